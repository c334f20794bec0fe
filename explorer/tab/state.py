"""All that one browser tab is looking at."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import param

from explorer.drawing.board.component import Position
from explorer.drawing.board.scene import Drawing
from explorer.drawing.graph_style import Look, look_for
from ffp2core import Instance, Result, Timeline
from ffp2core.play import HandGame, carry_plan, crew_size, with_crew_size
from ffp2core.result import result_of
from ffp2core.simulation import play_order

VIEWS = ("replay", "play", "solve", "compare", "edit", "runs", "learn")
_MOST_RUNS = 200
_MOST_NODES_IN_RUNS = 3_000_000


@dataclass(frozen=True)
class Work:
    """An instance with a plan, ready to show."""

    run: Result
    drawing: Drawing
    origin: Mapping[str, str] | None = None
    """The address that makes the instance again; None for one that was uploaded or edited."""
    layout: str = "auto"
    first_run: Result | None = None
    """The plan that `origin` opens with, which an address need not spell out."""
    borrowed: bool = False
    """Whether it comes from a run, and so is not lost when another instance takes its place."""
    reading: str = ""
    """How the file that it came from was read."""
    offer: str = ""
    """What else that file holds for a game, such as "directions"."""


def _field(default: object = None, doc: str = "") -> Any:
    """A parameter that takes its type from its annotation."""
    return param.Parameter(default, doc=doc)


class State(param.Parameterized):
    run: Result = _field(doc="The instance and the plan on show.")
    drawing: Drawing = _field()
    origin: Mapping[str, str] | None = _field()
    layout: str = _field("auto")
    first_run: Result | None = _field()
    borrowed: bool = _field(False)
    reading: str = _field("")
    offer: str = _field("")
    seed: int = _field(0, doc="The outcome on show, in a game of chance.")
    position: Position = _field(Position())
    selected: int | None = _field()
    view: str = _field(VIEWS[0])
    palette: str = _field("accessible")
    dark: bool = _field(False)
    game: HandGame | None = _field(doc="The game being played by hand.")
    lesson: str = _field("")
    runs: tuple[Result, ...] = _field((), doc="Made or opened in this tab, oldest first.")
    compared: tuple[Result, Result] | None = _field()
    store: Any = _field(doc="The open run store.")
    shelved: Work | None = _field(doc="The user's own instance, while another is open.")
    opening: bool = _field(False, doc="Whether the tab still waits for what its address names.")
    _played: tuple[Result, Timeline] | None = None

    @property
    def instance(self) -> Instance:
        return self.run.instance

    @property
    def timeline(self) -> Timeline:
        """The plan, played on the outcome on show."""
        run, played = self.run, self._played
        if played is None or played[0] is not run or played[1].seed != self.seed:
            played = self._played = run, on_outcome(run.timeline, self.seed)
        return played[1]

    @property
    def look(self) -> Look:
        return look_for(self.palette, self.dark)

    @property
    def work(self) -> Work:
        return Work(**{field.name: getattr(self, field.name) for field in fields(Work)})

    def show(self, work: Work, **changes: Any) -> None:
        """Change the instance, dropping all that belonged to the last one."""
        fresh = {"selected": None, "game": None, "compared": None, "opening": False}
        self.param.update(vars(work) | fresh | changes)

    def open(self, work: Work, **changes: Any) -> None:
        """Show another instance from its start, keeping the user's own within reach."""
        shelved = self.work if self.origin is None and not self.borrowed else self.shelved
        if shelved and shelved.run is work.run:
            shelved = None
        start = {"position": Position(0, self.position.halves), "shelved": shelved, "seed": 0}
        self.show(work, **start | changes)

    def take(self, plan: Result | Timeline, **changes: Any) -> None:
        """Change the plan of the instance on show. A timeline brings its outcome along."""
        run = plan if isinstance(plan, Result) else result_of(plan)
        if isinstance(plan, Timeline) and plan.instance.is_random:
            changes = {"seed": plan.seed} | changes
        self.param.update(run=on_instance(run, self.instance), compared=None, **changes)

    def set_firefighters(self, count: int) -> None:
        """The one change to an instance that an address can still describe."""
        if count == crew_size(self.instance):
            return
        run = result_of(carry_plan(self.timeline, with_crew_size(self.instance, count)))
        origin = self.origin and {**self.origin, "firefighters": str(count)}
        self.show(
            Work(run, self.drawing, origin, self.layout, reading=self.reading, offer=self.offer),
            selected=self.selected,
        )

    def keep(self, run: Result) -> None:
        """Add a run to this tab's, letting the oldest go if they take too much memory."""
        most = min(_MOST_RUNS, _MOST_NODES_IN_RUNS // run.instance.num_nodes)
        self.runs = (*self.runs, run)[-most:]

    def runs_here(self) -> list[Result]:
        """This tab's runs on the instance on show, newest first."""
        here = self.instance.fingerprint
        return [run for run in reversed(self.runs) if run.instance.fingerprint == here]


def on_outcome(timeline: Timeline, seed: int) -> Timeline:
    """The same plan with other luck. Without chance there is only one outcome."""
    if seed == timeline.seed or not timeline.instance.is_random:
        return timeline
    return play_order(timeline.instance, timeline.order, timeline.waits, seed)


def on_instance(run: Result, instance: Instance) -> Result:
    """The same run on an instance that differs at most in names and coordinates."""
    return run if run.instance is instance else replace(run, instance=instance)
