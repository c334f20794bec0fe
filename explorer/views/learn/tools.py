"""What a lesson puts on the board, by its `tool`."""

from collections.abc import Callable
from dataclasses import replace

from panel.viewable import Viewable

from explorer.content.lessons import Lesson
from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Action, ActionBar, Card, Scene
from explorer.tab.tab import Tab
from explorer.views.play import PlayView
from explorer.views.replay import replay_scene, respond_in_replay
from explorer.views.solve import ChanceSweep, Entrant, Solving, Watch
from ffp2core import Instance, Result

SLOT = "lesson"
_SWEEP = ActionBar(
    "See all chances at once, with and without the firefighter.", [Action("sweep", "Sweep")]
)
_INVITATION = Card(
    "Look closer", ["Click a node to see how often it burns, or a bar to see such an outcome."]
)
_SHOW_THE_MOVE = Action("hint", "Show the move")
_BACK = ActionBar(
    "Click a dot to see an outcome at that chance.", [Action("back", "Back to the map", True)]
)


class Tool:
    """Replay's board, on which the learner rearranges the order."""

    gives_hints = False
    """Whether its board has a Hint button."""

    def __init__(self, lesson: Lesson, tab: Tab, redraw: Callable[[], None]) -> None:
        self.lesson, self.tab, self.state, self.redraw = lesson, tab, tab.state, redraw
        self.build()

    def build(self) -> None:
        """Make what it borrows from another view."""

    def refresh(self) -> None:
        """Bring that up to date."""

    def scene(self) -> Scene:
        return replay_scene(self.state)

    def main(self) -> Viewable | None:
        return None

    def respond(self, gesture: Gesture) -> None:
        respond_in_replay(self.state, gesture)

    def attempt(self) -> Result:
        """The learner's plan."""
        return self.state.run

    def unfinished(self) -> str:
        """What to say in place of a verdict that fails, if it is too early for one."""
        return ""


class _Play(Tool):
    """A game's first hint is the lesson's own, in words. Later ones give the move away."""

    gives_hints = True

    def build(self) -> None:
        self._playing = PlayView(self.tab, self.redraw)
        self._has_told = self._is_telling = False

    def refresh(self) -> None:
        self._playing.refresh()
        if self._playing.game.over:
            self._has_told = self._is_telling = False

    def scene(self) -> Scene:
        scene = self._playing.scene()
        if self._is_telling and scene.card and scene.card.tone == "plain":
            card = Card("Hint", [self.lesson.hint], actions=[_SHOW_THE_MOVE], tone="good")
            return replace(scene, card=card)
        return scene

    def respond(self, gesture: Gesture) -> None:
        if gesture.name == "hint":
            self._is_telling, self._has_told = not self._has_told, True
        if gesture.name == "hint" and self._is_telling:
            self.redraw()
        else:
            self._playing.respond(gesture)

    def unfinished(self) -> str:
        return "" if self._playing.game.over else "Play the game to its end first."


class _Solve(Tool):
    def build(self) -> None:
        self._solving = Solving(self.tab, SLOT, self._start, self.redraw)
        self._watch = Watch(self._solving)

    def refresh(self) -> None:
        self._watch.refresh(eda_expected=True)

    def scene(self) -> Scene:
        return self._watch.scene()

    def main(self) -> Viewable:
        return self._watch.pane

    def respond(self, gesture: Gesture) -> None:
        self._watch.respond(gesture)

    def attempt(self) -> Result:
        return self._watch.result or self.state.run

    def unfinished(self) -> str:
        is_under_way = self._solving.contest and not self._watch.result
        return "Watch the run to its end first, or skip there." if is_under_way else ""

    def _start(self) -> None:
        entrant = Entrant("eda", self.state.instance, "eda", self.lesson.solver_settings)
        self._solving.start([entrant], seed=0, time_limit=None)


class _Sweep(Tool):
    """Replay's board, or the sweep over the chance until the learner changes the game."""

    def build(self) -> None:
        self._sweep = ChanceSweep(Solving(self.tab, SLOT, self._start, self.redraw), with_plan=True)
        self._swept: Instance | None = None

    def refresh(self) -> None:
        if self._swept is self.state.instance:
            self._sweep.refresh()
        elif self._swept is not None:
            self._leave()

    def scene(self) -> Scene:
        return self._map() if self._swept is None else replace(self._sweep.scene(), bar=_BACK)

    def main(self) -> Viewable | None:
        return None if self._swept is None else self._sweep.pane

    def respond(self, gesture: Gesture) -> None:
        if gesture.name == "sweep":
            self._start()
        elif gesture.name == "back":
            self._leave()
            self.redraw()
        elif self._swept is None:
            super().respond(gesture)
        else:
            self._sweep.respond(gesture)

    def _map(self) -> Scene:
        """Without the controls for the order, which is the lesson's."""
        scene = super().scene()
        asked = scene.card if self.state.selected is not None else None
        card = replace(asked, actions=()) if asked else _INVITATION
        return replace(scene, strip=False, card=card, bar=_SWEEP)

    def _start(self) -> None:
        self.state.set_firefighters(max(self.lesson.firefighter_choices))
        self._swept = self.state.instance
        self.redraw()

    def _leave(self) -> None:
        self._swept = None
        self._sweep.clear()


TOOLS = {"order": Tool, "play": _Play, "solve": _Solve, "sweep": _Sweep}
