"""The generations of a run that was saved without them. Its seed makes it run the same again."""

import math
from collections.abc import Callable
from functools import partial

from explorer.server.pools import SOLVERS, Job
from explorer.server.solver_runs import solve_in
from explorer.tab.tab import Tab
from ffp2core import InputError, Result
from ffp2core.result import Generation

SECONDS_OF_A_SHORT_RUN = 10
# A store rounds what is only drawn.
_ROUNDING = 1e-5


class Recall:
    """A short run is recalled unasked. `changed` is called when there is news."""

    def __init__(self, tab: Tab, slot: str, run: Result, changed: Callable[[], None]) -> None:
        self.generations = run.generations
        self._tab, self._slot, self._run, self._changed = tab, slot, run, changed
        self._is_possible = run.solver == "eda" and run.seed is not None and bool(_marks(run))
        if self.is_on_offer and run.seconds <= SECONDS_OF_A_SHORT_RUN:
            self.start()

    @property
    def is_on_offer(self) -> bool:
        return self._is_possible and not self.generations and self._slot not in self._tab.tasks

    def start(self) -> None:
        label, work = "Working out the generations from the seed", partial(recall, self._run)
        self._tab.tasks.start(
            self._slot, label, work, self._done, pool=SOLVERS, failed=self._failed
        )

    def _done(self, generations: tuple[Generation, ...]) -> None:
        self.generations = generations
        self._changed()

    def _failed(self, message: str | None) -> None:
        if message:
            self._is_possible = False
            self._tab.browser.warn(f"This run's generations cannot be shown: {message}")
        self._changed()


def recall(run: Result, job: Job) -> tuple[Generation, ...]:
    """As many as the server's time cap allows, if they agree with the run's history."""
    saved = _marks(run)
    settings = {**run.settings, "generations": max(saved)}
    again = solve_in(job, run.instance, "eda", None, settings, run.seed or 0, recording=True)
    found = _marks(again)
    for number in saved.keys() & found.keys():
        if not math.isclose(saved[number], found[number], rel_tol=_ROUNDING):
            raise InputError("its seed and settings give another run")
    return again.generations if saved.keys() & found.keys() else ()


def _marks(run: Result) -> dict[int, float]:
    """The population's mean loss, by generation."""
    return {
        point.iteration: point.mean
        for point in run.history
        if point.iteration and point.mean is not None
    }
