"""Expected loss against the chance: where an outbreak takes off, and how firefighters move that."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from explorer.drawing.chart import Chart, Line
from explorer.server.pools import Job
from explorer.views.solve.contest import Contest, Entrant
from explorer.views.solve.progress_charts import error_band
from explorer.views.solve.solving import Solving
from explorer.views.solve.sweeps.base import Sweep
from explorer.views.solve.sweeps.chance_curves import (
    Point,
    borrowed_plans,
    loss_curve,
    swept_elements,
)
from ffp2core import InputError, Instance, Result
from ffp2core.edges import CHANCE_NAMES
from ffp2core.instance import crews_text
from ffp2core.result import Progress
from ffp2core.solvers import DEFAULT_SOLVER

_SECONDS_PER_CHANCE = 0.8


class ChanceSweep(Sweep):
    """Doing nothing is drawn unasked, and `start` adds the best plan that is found at each chance.

    Any instance will do: see `at_chance` for what a chance means for it. `with_plan` also draws
    the plan on show unasked, which needs no solver.
    """

    def __init__(self, solving: Solving, with_plan: bool = False) -> None:
        super().__init__(solving)
        self._with_plan = with_plan
        self._plan_curve: list[Point] = []
        self._tasks, self._slot = solving.tab.tasks, f"unopposed {solving.slot}"
        self._asked: tuple[Instance, float] | None = None
        self._curve: list[Point] = []
        self._is_measured = False
        self._wanted: tuple[str, Mapping[str, Any], int, float] | None = None
        self._chances: dict[Entrant, float] = {}
        self._lent: Contest | None = None
        self._drawn: object = None

    def _new_chart(self) -> Chart:
        empty = "Playing many outcomes at each chance…"
        chart = Chart(
            "Expected loss",
            "chance, %",
            empty=empty,
            legend=True,
            line_tips=False,
            on_dot=self._pick,
        )
        chart.figure.xaxis[0].ticker.desired_num_ticks = 6
        chart.figure.legend[0].update(ncols=1, location="top_left")
        return chart

    @property
    def is_finished(self) -> bool:
        """Whether every chance has its plan."""
        contest = self._solving.contest
        return contest is not None and all(entrant.result for entrant in contest.entrants)

    def start(
        self,
        solver: str = DEFAULT_SOLVER,
        settings: Mapping[str, Any] | None = None,
        seed: int = 0,
        seconds: float | None = None,
    ) -> None:
        """The searches begin once doing nothing has been measured."""
        if not self._state.instance.num_edges:
            raise InputError("There is no edge to cross yet. Join two nodes in Edit first.")
        self._wanted = (solver, settings or {}, seed, seconds or _SECONDS_PER_CHANCE)
        if self._is_measured:
            self._search()

    def refresh(self, most: float = 1.0) -> None:
        """The chances run from 0 to `most`."""
        self._solving.drop_outdated()
        asked = (self._state.instance, most)
        if asked != self._asked:
            self.clear()
            self._asked = asked
            self._measure(*asked)
        elif not self._is_measured and self._slot not in self._tasks and self._wanted:
            self._measure(*asked)
        contest = self._solving.contest
        if contest and self.is_finished and self._lent is not contest:
            self._lent = contest
            self._lend_plans(contest)
        points = len(self._curve) + len(self._plan_curve)
        news = (contest, contest and contest.news, self._picked, points)
        if (shown := (asked, news, self._state.look)) != self._drawn:
            self._drawn = shown
            self._draw()

    def clear(self) -> None:
        self._solving.clear()
        self._tasks.drop(self._slot)
        self._asked = self._wanted = self._picked = None
        self._curve, self._plan_curve, self._is_measured = [], [], False

    def _adopt(self, entrant: Entrant) -> None:
        chance = self._chance_of()[entrant]
        for element in swept_elements(self._state.instance):
            self._state.set_chance(CHANCE_NAMES[element], chance)

    def _chance_of(self) -> dict[Entrant, float]:
        """Of every run that has a dot, doing nothing first."""
        points = self._curve + self._plan_curve
        measured = {point.entrant: point.chance for point in points if point.entrant}
        return measured | {entrant: self._chances[entrant] for entrant in self._swept()}

    def _measure(self, instance: Instance, most: float) -> None:
        self._curve, self._plan_curve = [], []
        curves = [(self._curve, None), (self._plan_curve, self._state.run.plan)]
        unscaled = self._state.unscaled

        def measure(job: Job) -> None:
            # One by one, so that the page can draw a large graph's curve as it grows.
            for curve, plan in curves[: 1 + self._with_plan]:
                curve.extend(loss_curve(instance, most, unscaled, job.cancelled, plan))

        def finish(_: None) -> None:
            self._is_measured = True
            self._search()
            self._solving.redraw()

        def give_up(message: str | None) -> None:
            self._wanted = None
            self._solving.tab.browser.complain(message)

        label, show_news = "Measuring the loss at each chance", self._solving.redraw_in_turn
        self._tasks.start(self._slot, label, measure, finish, failed=give_up, polled=show_news)

    def _search(self) -> None:
        if self._wanted is None:
            return
        (solver, settings, seed, seconds), self._wanted = self._wanted, None
        self._chances = {
            Entrant(point.name, point.entrant.instance, solver, settings): point.chance
            for point in self._curve
            if point.entrant and point.chance
        }
        self._solving.start(list(self._chances), seed, seconds)

    def _lend_plans(self, contest: Contest) -> None:
        runs = [entrant.result for entrant in contest.entrants if entrant.result]

        def show(better: dict[int, Result]) -> None:
            for index, run in better.items():
                contest.entrants[index].settle_for(run)
            contest.news += 1
            self._solving.redraw()

        self._tasks.start(
            f"{self._solving.slot}:lending",
            "Trying each plan at the other chances",
            lambda job: borrowed_plans(runs, job.cancelled),
            show,
        )

    def _draw(self) -> None:
        instance, look, curve = self._state.instance, self._state.look, list(self._curve)
        idle, planned = look.series[1], look.series[0]
        swept = self._swept()
        # Where nothing spreads, a plan changes nothing.
        with_plans = [(point.chance, point.end) for point in curve[: bool(swept)]]
        with_plans += [(self._chances[entrant], entrant.history[-1]) for entrant in swept]
        series: list[tuple[str, str, list[tuple[float, Progress]]]] = [
            ("Doing nothing", idle, [(point.chance, point.end) for point in curve]),
            (
                f"This plan, with {crews_text(instance)}",
                planned,
                [(point.chance, point.end) for point in list(self._plan_curve)],
            ),
            (f"Best found with {crews_text(instance)}", planned, with_plans),
        ]
        lines, bands = [], []
        for name, colour, points in series:
            if points:
                chances, ends = zip(*points, strict=True)
                losses = [end.loss for end in ends]
                lines.append(Line(name, colour, 100 * np.array(chances), losses, 2.5))
                bands += error_band(lines[-1], ends)
        marked = self._chance_of()
        unopposed = {point.entrant for point in list(self._curve)}
        colours = [idle if entrant in unopposed else planned for entrant in marked]
        dots = self._dots(list(marked), [100 * chance for chance in marked.values()], colours)
        tries = ", with repeated tries" * instance.retry
        self._chart.figure.title.text = f"Expected loss by chance{tries}, ± its standard error"
        self._chart.restyle(look)
        self._chart.show(lines, bands, dots)
