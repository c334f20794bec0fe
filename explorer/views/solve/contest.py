"""Solver runs that a tab watches live: a single one, a race, or a sweep."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from explorer.server.hosting import HOSTING
from explorer.server.pools import SOLVERS, Job
from explorer.server.solver_runs import solve_in
from explorer.tab.background import Task
from explorer.tab.tab import Tab
from ffp2core import Instance, Result
from ffp2core.result import Progress, thinned
from ffp2core.solvers import Update

_LONGEST_HISTORY = 2000


@dataclass(eq=False)
class Entrant:
    name: str
    instance: Instance
    solver: str
    settings: Mapping[str, Any]
    history: Sequence[Progress] = field(default_factory=list)
    latest: Update | None = None
    task: Task | None = None
    result: Result | None = None
    ended: bool = False
    error: str | None = None

    def listen(self, job: Job, update: Update) -> None:
        """On the solver's thread. Only the small points queue up; the arrays replace each other."""
        self.latest = update
        job.inbox.append(update.progress)

    def settle_for(self, run: Result) -> None:
        """End with a plan that the solver did not find."""
        self.result, self.latest, self.ended = run, None, True
        self.history = [Progress(0.0, 0, run.loss, error=run.error)]


class Contest:
    """Entrants start in turn, so that one tab never fills the queue that all tabs share."""

    def __init__(
        self,
        tab: Tab,
        slot: str,
        entrants: Sequence[Entrant],
        seed: int,
        time_limit: float | None,
        changed: Callable[[], None],
    ) -> None:
        self.entrants, self.instance = entrants, tab.state.instance
        self.paused = self.stopping = False
        self.news = 0
        """Grows with every point that arrives."""
        self._tab, self._slot, self._changed = tab, slot, changed
        self.seed, self._time_limit = seed, time_limit
        self._start_next()

    @property
    def running(self) -> bool:
        return not all(entrant.ended for entrant in self.entrants)

    @property
    def error(self) -> str | None:
        """Only once nothing else can come of it: a failure costs no other entrant its run."""
        errors = [entrant.error for entrant in self.entrants if entrant.error]
        return errors[0] if len(errors) == len(self.entrants) else None

    @property
    def tasks(self) -> list[Task]:
        return [entrant.task for entrant in self.entrants if entrant.task and not entrant.ended]

    @property
    def outdated(self) -> bool:
        """Whether the instance has changed, even if an undo has since brought it back."""
        dropped = any(task.slot not in self._tab.tasks for task in self.tasks)
        return dropped or self.instance is not self._tab.state.instance

    def leader(self) -> Entrant | None:
        started = [
            (e.history[-1].loss, index) for index, e in enumerate(self.entrants) if e.history
        ]
        return self.entrants[min(started)[1]] if started else None

    def set_paused(self, paused: bool) -> None:
        self.paused = paused
        for task in self.tasks:
            (SOLVERS.pause if paused else SOLVERS.submit)(task.job)
        self._start_next()

    def stop(self) -> None:
        self.paused, self.stopping = False, True
        for entrant in self.entrants:
            if entrant.task:
                entrant.task.stop()
            else:
                entrant.ended = True

    def drop(self) -> None:
        for task in self.tasks:
            self._tab.tasks.drop(task.slot)

    def _start_next(self) -> None:
        waiting = [entrant for entrant in self.entrants if not (entrant.task or entrant.ended)]
        for entrant in waiting[: 0 if self.paused else HOSTING.jobs - len(self.tasks)]:
            entrant.task = self._tab.tasks.start(
                f"{self._slot}:{self.entrants.index(entrant)}",
                f"Solving: {entrant.name}",
                partial(self._solve, entrant),
                partial(self._finish, entrant),
                pool=SOLVERS,
                failed=partial(self._fail, entrant),
                polled=partial(self._collect, entrant),
            )

    def _solve(self, entrant: Entrant, job: Job) -> Result:
        # In a race all get the same means.
        alone = len(self.entrants) == 1
        return solve_in(
            job,
            entrant.instance,
            entrant.solver,
            self._time_limit,
            entrant.settings,
            self.seed,
            partial(entrant.listen, job),
            threads=None if alone else 1,
            recording=alone,
        )

    def _collect(self, entrant: Entrant) -> None:
        inbox = entrant.task.job.inbox if entrant.task else deque()
        if points := [inbox.popleft() for _ in range(len(inbox))]:
            history = [*entrant.history, *points]
            long = len(history) > 2 * _LONGEST_HISTORY
            entrant.history = thinned(history, _LONGEST_HISTORY) if long else history
            self.news += 1
        self._changed()

    def _finish(self, entrant: Entrant, result: Result) -> None:
        entrant.result, entrant.history = result, result.history
        self._end(entrant)
        self._tab.state.keep(result)

    def _fail(self, entrant: Entrant, message: str | None) -> None:
        if message:
            entrant.error, entrant.history, entrant.latest = message, [], None
        self._tab.browser.complain(message)
        self._end(entrant)

    def _end(self, entrant: Entrant) -> None:
        entrant.ended = True
        self.news += 1
        if entrant.task and entrant.task.job.cancelled():
            self.stop()
        self._start_next()
        self._changed()
