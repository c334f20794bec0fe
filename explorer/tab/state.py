"""All that one browser tab is looking at."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import param

from explorer.drawing.board.component import Position
from explorer.drawing.graph_style import Look, look_for
from explorer.drawing.layouts import Drawing
from explorer.drawing.odds import Odds, on_outcome
from explorer.tab.chances import noted, with_setting
from ffp2core import Instance, Result, Timeline
from ffp2core.play import HandGame, carry_plan, crew_size, with_crew_size
from ffp2core.result import result_of

TABS = ("replay", "play", "solve", "compare", "edit", "runs", "learn")
VIEWS = (*TABS, "challenge")
_MOST_RUNS, _MOST_RUNS_WITH_GENERATIONS = 200, 2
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
    unscaled: Instance | None = None
    """The instance with the chances that it had before the sidebar changed them."""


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
    unscaled: Instance | None = _field()
    seed: int = _field(0, doc="The outcome on show, in a game of chance.")
    risk: str = _field("off", doc="The risk map that is on show instead of that outcome.")
    odds: Odds | None = _field(doc="Many outcomes of the plan on show, or still of the one before.")
    position: Position = _field(Position())
    selected: int | None = _field()
    view: str = _field(VIEWS[0])
    palette: str = _field("accessible")
    part: str = _field("whole", doc="How much of the graph is on show.")
    dark: bool = _field(False)
    game: HandGame | None = _field(doc="The game being played by hand.")
    lesson: str = _field("")
    learning: "State | None" = _field(doc="Learn's own state, which leaves this one alone.")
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
        self.param.update(vars(work) | fresh | {"odds": None} | changes)

    def open(self, work: Work, **changes: Any) -> None:
        """Show another instance from its start, keeping the user's own within reach."""
        shelved = self.work if self.origin is None and not self.borrowed else self.shelved
        if shelved and shelved.run is work.run:
            shelved = None
        start = {
            "position": Position(0, self.position.halves),
            "shelved": shelved,
            "seed": 0,
            "risk": "off",
        }
        self.show(work, **start | changes)

    def take(self, plan: Result | Timeline, **changes: Any) -> None:
        """Change the plan of the instance on show. A timeline brings its outcome along."""
        run = plan if isinstance(plan, Result) else result_of(plan)
        if isinstance(plan, Timeline) and plan.instance.is_random:
            changes = {"seed": plan.seed} | changes
        self.param.update(run=on_instance(run, self.instance), compared=None, **changes)

    def show_outcome(self, seed: int) -> None:
        """At its end, where outcomes differ most."""
        position = self._end_of(on_outcome(self.timeline, seed))
        # A game by hand was played on the last outcome.
        self.param.update(seed=seed, risk="off", position=position, game=None)

    def set_firefighters(self, count: int) -> None:
        if count != crew_size(self.instance):
            origin = self.origin and {**self.origin, "firefighters": str(count)}
            self._vary(with_crew_size(self.instance, count), origin=origin)

    def set_chance(self, name: str, value: float) -> None:
        """Change one of the `CHANCE_SETTINGS`."""
        unscaled = self.unscaled or self.instance
        instance = with_setting(self.instance, unscaled, name, value)
        if instance.fingerprint != self.instance.fingerprint:
            origin = self.origin and noted(self.origin, instance, unscaled, name, value)
            self._vary(instance, origin=origin, unscaled=unscaled)

    def _vary(self, instance: Instance, **changes: Any) -> None:
        """Keep the plan through one of the changes that an address can still describe."""
        run = result_of(carry_plan(self.timeline, instance))
        # A generator's own plan would be another for other firefighters.
        is_first = self.run is self.first_run and "unscaled" in changes
        first_run, position = run if is_first else None, self.position
        if (
            0
            < position.time_in(self.timeline)
            == self._end_of(self.timeline).time_in(self.timeline)
        ):
            position = self._end_of(on_outcome(run.timeline, self.seed))
        work = replace(self.work, run=run, first_run=first_run, borrowed=False, **changes)
        odds = self.odds if instance.is_random else None
        self.show(work, selected=self.selected, odds=odds, position=position)

    def _end_of(self, timeline: Timeline) -> Position:
        return Position.at_end(timeline)._replace(halves=self.position.halves)

    def keep(self, run: Result) -> None:
        """Add a run to this tab's, letting the oldest go if they take too much memory."""
        most = min(_MOST_RUNS, _MOST_NODES_IN_RUNS // run.instance.num_nodes)
        runs = [*self.runs, run][-most:]
        # An older run's generations can be worked out again from its seed.
        recorded = [index for index, each in enumerate(runs) if each.generations]
        for index in recorded[:-_MOST_RUNS_WITH_GENERATIONS]:
            runs[index] = replace(runs[index], generations=())
        self.runs = tuple(runs)

    def runs_here(self) -> list[Result]:
        """This tab's runs on the instance on show, newest first."""
        here = self.instance.fingerprint
        return [run for run in reversed(self.runs) if run.instance.fingerprint == here]


def on_instance(run: Result, instance: Instance) -> Result:
    """The same run on an instance that differs at most in names and coordinates."""
    return run if run.instance is instance else replace(run, instance=instance)
