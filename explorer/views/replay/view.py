"""The Replay view: its sidebar, and what it puts on the board."""

from dataclasses import replace

from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.overlays import arrival_map
from explorer.drawing.board.scene import Scene
from explorer.drawing.graph_style import elements_present
from explorer.shell import widgets
from explorer.shell.view import View
from explorer.views.replay.display_panel import DisplayPanel
from explorer.views.replay.plan_panel import PlanPanel
from explorer.views.replay.replaying import replay_scene, respond_in_replay
from ffp2core.game import BOTH
from ffp2core.play import HandGame

_PLAY_ON = ("Play on from this step", "Play on from this time")


class ReplayView(View):
    def build(self) -> None:
        self._plan = PlanPanel(self.tab)
        self._display = DisplayPanel(self.tab)
        self._colours = widgets.select("Colour by", {"states": "State"}, self._recolour)
        self._play_on = widgets.button(_PLAY_ON[False], self._take_over, icon="sports_esports")

    def __panel__(self) -> Viewable:
        return widgets.column(
            *(widgets.heading("Plan"), self._plan, self._play_on),
            *(widgets.heading("Display"), self._colours, self._display),
        )

    def refresh(self) -> None:
        self._plan.refresh()
        self._display.refresh()
        self._play_on.label = _PLAY_ON[self.state.instance.is_timed]
        titles, choice = self._colourings(), self._colours.widget.value
        self._colours.show(
            choice if choice in titles else "states", options=widgets.options(titles)
        )

    def scene(self) -> Scene:
        scene, timeline = replay_scene(self.state), self.state.timeline
        choice = self._colours.widget.value
        if choice == "states" or scene.overlay:
            return scene
        elements = {"fire": [0], "flood": [1]}.get(choice, [0, 1])
        title = self._colourings()[choice]
        return replace(scene, overlay=arrival_map(timeline, elements, title, self.state.look))

    def respond(self, gesture: Gesture) -> None:
        respond_in_replay(self.state, gesture)

    def _recolour(self, _: str) -> None:
        self.state.risk = "off"
        self.redraw()

    def _colourings(self) -> dict[str, str]:
        fire, flood = self.state.instance.elements
        arrivals = {"fire": f"Arrival of {fire}", "flood": f"Arrival of {flood}"}
        has_both = elements_present(self.state.instance) == BOTH
        return {"states": "State", "first": "Arrival time"} | (arrivals if has_both else {})

    def _take_over(self) -> None:
        timeline = self.state.timeline
        step, midway = divmod(self.state.position.frame_in(timeline), 2)
        game = HandGame.taking_over(timeline, step, midway=bool(midway))
        while game.over and game.done:
            game = game.before()
        self.state.param.update(game=game, view="play")
