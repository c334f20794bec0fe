"""The sweep over the priority: its chart and words, and the replay of the plan that is clicked."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import panel as pn
import panel_material_ui as pmui
from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture, Position
from explorer.drawing.board.scene import Action, ActionBar, Pane, Scene
from explorer.drawing.graph_style import elements_present
from explorer.drawing.odds import on_outcome
from explorer.shell import widgets
from explorer.views.solve.solving import Solving
from explorer.views.solve.standings import outcome_note
from explorer.views.solve.sweeps.front import wording
from explorer.views.solve.sweeps.front.chart import FrontChart
from explorer.views.solve.sweeps.front.tracing import Tracing
from ffp2core import Instance, Timeline
from ffp2core.errors import whole_number
from ffp2core.game import BOTH
from ffp2core.text import capitalised, shortened
from ffp2core.trade_off import Front, Point

_SECONDS_PER_SEARCH = 1.5
_FEWEST_SEARCHES, _USUAL_SEARCHES, _MOST_SEARCHES = 3, 24, 200
_SCROLLING = """
@media (max-width: 1100px) {
  :host { overflow: hidden auto !important; }
  :host > :first-of-type { min-height: 280px !important; }
}
"""


def front_choice(instance: Instance) -> dict[str, str]:
    """Its entry in the menu of sweeps, if the game has both elements."""
    fire, flood = map(shortened, instance.elements)
    has_both = elements_present(instance) == BOTH
    return {"front": f"{capitalised(fire)} against {flood}"} if has_both else {}


class FrontSweep:
    """The board shows how the plan with the least total ends, until a dot is clicked."""

    def __init__(self, solving: Solving) -> None:
        self._solving, self._tab, self._state = solving, solving.tab, solving.state
        self.budget = pmui.IntInput(
            label="Searches: at most",
            description=f"One for each priority, of {_SECONDS_PER_SEARCH:g} seconds unless you "
            "give a limit. The sweep ends sooner if no priority is left to try.",
            value=_USUAL_SEARCHES,
            start=_FEWEST_SEARCHES,
            end=_MOST_SEARCHES,
            **widgets.FIELD,
        )
        self._verdict, self._small_print = widgets.Text(faint=False), widgets.Text()
        self._tracing: Tracing | None = None
        self._picked: Point | None = None
        self._clicks = 0
        self._drawn: object = None
        self._played: tuple[Point, int, Timeline] | None = None

    @cached_property
    def _chart(self) -> FrontChart:
        return FrontChart(self._pick)

    @cached_property
    def pane(self) -> Viewable:
        # Of a steady height, or the dots would move under the pointer as the words change.
        notes = widgets.column(self._verdict, self._small_print, min_height=124)
        return pn.Column(self._chart.pane, notes, stylesheets=[_SCROLLING], **widgets.FILL)

    def start(
        self, solver: str, settings: Mapping[str, Any], seed: int, seconds: float | None
    ) -> None:
        limits = (_FEWEST_SEARCHES, _MOST_SEARCHES)
        budget = whole_number("The number of searches", self.budget.value, *limits)
        self.clear()
        seconds = seconds or _SECONDS_PER_SEARCH
        self._tracing = Tracing(self._solving, budget, solver, settings, seed, seconds)

    def clear(self) -> None:
        if self._tracing:
            self._tracing.drop()
        self._tracing = self._picked = self._played = None

    def refresh(self) -> None:
        if self._tracing and self._tracing.outdated:
            self.clear()
        tracing, instance, look = self._tracing, self._state.instance, self._state.look
        front = tracing.front if tracing else Front()
        wanted = (instance, tracing and front, self._picked, look)
        if wanted != self._drawn:
            self._drawn = wanted
            self._chart.draw(instance, front, self._shown, look)
        if tracing and front.points:
            self._verdict.say(wording.verdict(tracing))
            self._small_print.say(wording.small_print(front))
        else:
            self._verdict.say("")
            self._small_print.say(wording.introduction(instance))

    def scene(self) -> Scene:
        point, tracing = self._shown, self._tracing
        if tracing is None:
            start = ActionBar("Press Start to search.", [Action("start", "Start", primary=True)])
            return replace(self._solving.scene(), bar=start)
        if point is None:
            return replace(self._solving.scene(), bar=self._bar(tracing))
        timeline = self._timeline(point)
        pane = Pane(timeline, wording.caption(point) + outcome_note(timeline))
        end = None if self._picked else Position.at_end(timeline).frame
        cue = self._clicks if self._picked else 0
        bar = self._bar(tracing)
        return Scene([pane], end, strip=False, side=False, bar=bar, cue=cue, restless=True)

    def respond(self, gesture: Gesture) -> None:
        tracing, point, name = self._tracing, self._shown, gesture.name
        if point and name == "download":
            self._tab.download_run(point.run)
        elif point and name == "replay":
            self._keep(point)
            self._tab.open_run(point.run, bool, view="replay", position=self._beginning)
        elif tracing and name in ("pause", "resume"):
            tracing.set_paused(name == "pause")
        elif tracing and name == "stop":
            tracing.stop()
        elif name in ("start", "roll"):
            self._solving.respond(gesture)
        self._solving.redraw()

    @property
    def _shown(self) -> Point | None:
        front = self._tracing.front if self._tracing else Front()
        return self._picked or (front.least_total if front.points else None)

    @property
    def _beginning(self) -> Position:
        return Position(0, self._state.position.halves)

    def _pick(self, point: Point) -> None:
        self._picked = point
        self._clicks += 1
        self._state.position = self._beginning
        self._keep(point)
        self._solving.redraw()

    def _keep(self, point: Point) -> None:
        """Among the tab's runs, for Compare."""
        if point.run not in self._state.runs:
            self._state.keep(point.run)

    def _timeline(self, point: Point) -> Timeline:
        seed = self._state.seed
        if self._played is None or self._played[:2] != (point, seed):
            self._played = (point, seed, on_outcome(point.run.timeline, seed))
        return self._played[2]

    def _bar(self, tracing: Tracing) -> ActionBar:
        actions = [Action("start", "Start", primary=True)]
        if tracing.task:
            pause = Action("resume", "Resume", True) if tracing.paused else Action("pause", "Pause")
            actions = [pause, Action("stop", "Stop", disabled=tracing.stopped)]
        if self._shown:
            actions += [Action("replay", "Open in Replay"), Action("download", "Download run")]
        if tracing.instance.is_random:
            actions.append(Action("roll", "Roll", help="Show this plan on another outcome"))
        return ActionBar(wording.status(tracing), actions)
