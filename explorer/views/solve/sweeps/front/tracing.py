"""The searches behind a front, one after another, as each decides the weights of the next."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from explorer.server.pools import SOLVERS, Job
from explorer.server.solver_runs import solve_in
from explorer.tab.background import Task
from explorer.views.solve.solving import Solving
from ffp2core import Instance, Result
from ffp2core.solvers import Update
from ffp2core.trade_off import Front, Search, next_weights, search_with


class Tracing:
    """Each search queues for itself, so that other tabs get their turn in between."""

    def __init__(
        self,
        solving: Solving,
        budget: int,
        solver: str,
        settings: Mapping[str, Any],
        seed: int,
        seconds: float,
    ) -> None:
        self._solving, self._tasks = solving, solving.tab.tasks
        self._slot = f"{solving.slot}:front"
        self.instance, self.budget, self.solver = solving.state.instance, budget, solver
        self._settings, self._seed, self._seconds = settings, seed, seconds
        self.front = Front()
        self.weights = next_weights(self.front)
        """Of the search under way, or of the one that would come next."""
        self.task: Task | None = None
        self.error: str | None = None
        self.paused = self.stopped = False
        self._go_on()

    @property
    def outdated(self) -> bool:
        """Whether the instance has changed, even if an undo has since brought it back."""
        dropped = self.task is not None and self._slot not in self._tasks
        return dropped or self.instance is not self._solving.state.instance

    def set_paused(self, paused: bool) -> None:
        self.paused = paused
        if self.task:
            (SOLVERS.pause if paused else SOLVERS.submit)(self.task.job)

    def stop(self) -> None:
        if self.task:
            self.paused, self.stopped = False, True
            self.task.stop()

    def drop(self) -> None:
        self._tasks.drop(self._slot)

    def _go_on(self) -> None:
        weights, front = self.weights, self.front
        self.task = None
        if weights is None or self.stopped or len(front.searches) >= self.budget:
            return
        self.task = self._tasks.start(
            self._slot,
            f"Solving: priority {len(front.searches) + 1} of at most {self.budget}",
            lambda job: search_with(self.instance, weights, partial(self._solve, job), front),
            self._finish,
            pool=SOLVERS,
            failed=self._fail,
            polled=self._solving.redraw_in_turn,
        )
        # A search can end just as it is paused.
        if self.paused:
            SOLVERS.pause(self.task.job)

    def _solve(self, job: Job, game: Instance, meet: Callable[[np.ndarray], None]) -> Result:
        def listen(update: Update) -> None:
            meet(update.best_order)

        return solve_in(job, game, self.solver, self._seconds, self._settings, self._seed, listen)

    def _finish(self, search: Search) -> None:
        # The page's list of activities can stop a job too.
        self.stopped |= self.task is not None and self.task.job.cancelled()
        self.front = self.front.after(search)
        self.weights = next_weights(self.front)
        self._go_on()
        (self._solving.redraw_in_turn if self.task else self._solving.redraw)()

    def _fail(self, message: str | None) -> None:
        self.error, self.stopped, self.task = message, True, None
        self._solving.tab.browser.complain(message)
        self._solving.redraw()
