"""Budgets in counted work, so that a seed repeats. The clock steps in only on a slow machine."""

import math
from collections.abc import Callable, Sequence
from typing import Self, TypeVar

import numpy as np

from ffp2core.kernels import new_stream
from ffp2core.solvers.judging import WORK_PER_SECOND
from ffp2core.solvers.search import Search

Item = TypeVar("Item")
Made = TypeVar("Made")
_SECONDS_WITHOUT_LIMIT = 60
# Until this share of its time is gone, a task does not hurry.
_PATIENCE = 0.8
# A part may take this many times its share of the time, since the work leaves time to spare.
_LEEWAY = 1.3
_MOST_WORK_IN_A_CALL = 20_000_000


class Effort:
    """The work that each thread may spend on a task, and the search's age when it must be over."""

    def __init__(
        self, search: Search, work: float, until: float, whole: Self | None = None
    ) -> None:
        self._search, self._whole = search, whole
        self.work, self._spent = max(work, 1), 0.0
        self._since, self.until = search.seconds, until

    @classmethod
    def of(cls, search: Search, enough: float) -> "Effort":
        limit = search.time_limit
        seconds = _SECONDS_WITHOUT_LIMIT if limit == math.inf else limit
        return cls(search, min(seconds * WORK_PER_SECOND, enough), limit)

    @property
    def left(self) -> float:
        return max(self.work - self._spent, 0)

    @property
    def progress(self) -> float:
        """From 0 to 1, which means stop."""
        counted, now = min(self._spent / self.work, 1), self._search.seconds
        if self._search.should_stop() or now >= self.until:
            timed = 1.0
        else:
            timed = ((now - self._since) / (self.until - self._since) - _PATIENCE) / (1 - _PATIENCE)
        if timed > counted:
            self._search.hurry()
        return max(counted, timed)

    def part(self, share: float) -> "Effort":
        """This share of what is left."""
        return Effort(self._search, share * self.left, self._deadline(share), self)

    def all_but(self, share: float) -> "Effort":
        """What is left, less a share that is kept back both in work and in time."""
        now = self._search.seconds
        until = now + (1 - share) * (self.until - now)
        return Effort(self._search, (1 - share) * self.left, until, self)

    def slice(self, slices: int) -> int:
        """The work for one kernel call."""
        return max(min(int(self.work / slices), _MOST_WORK_IN_A_CALL), 1)

    def spend(self, work: float, evaluations: int = 0) -> None:
        self._spent += work
        self._search.count(evaluations)
        if self._whole:
            self._whole.spend(work)

    def map(
        self, make: Callable[[Item, "Effort", np.ndarray], Made], items: Sequence[Item]
    ) -> list[Made]:
        """Share it among the items, on all threads. Each gets an effort and a stream of its own."""
        search = self._search
        streams = [new_stream(search.random) for _ in items]
        turns = math.ceil(len(items) / search.threads)
        made: dict[int, tuple[Made, float]] = {}

        def make_one(index: int) -> None:
            until = self._deadline(1 / (turns - index // search.threads))
            own = Effort(search, self.left / turns, until)
            made[index] = (make(items[index], own, streams[index]), own._spent)

        search.for_each(make_one, range(len(items)))
        self.spend(math.fsum(spent for _, spent in made.values()) / search.threads)
        return [made[index][0] for index in range(len(items))]

    def _deadline(self, share: float) -> float:
        now = self._search.seconds
        return min(now + _LEEWAY * share * (self.until - now), self.until)
