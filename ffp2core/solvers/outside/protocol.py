"""The `search` that an outside solver gets. Its members are public: see docs/own-solver.md."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ffp2core.errors import InputError, quoted
from ffp2core.evaluation import checked_orders, evaluate
from ffp2core.instance import Instance
from ffp2core.settings import real_number
from ffp2core.solvers.search import Search, random_searches, sample_search

_SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_FOR_LAST_OFFERS = 0.05
_MEMBERS = "instance random offer evaluate best best_loss should_stop report seconds time_limit"


class Over(SystemExit):
    """Ends a solver that goes on after its time. It ends a thread quietly, too."""


class Reporter:
    """Tells of a search now and then, and if `promptly` also of each better plan."""

    def __init__(
        self, search: Search, tell: Callable[[float | None], None], promptly: bool
    ) -> None:
        self._search, self._tell, self._promptly = search, tell, promptly
        self._told, self._due = math.inf, 0.0
        self.done: float | None = None

    @classmethod
    def into_history(cls, search: Search) -> "Reporter":
        """Under chance each point measures a plan afresh, which would slow the search."""
        return cls(search, search.report, promptly=search.judge is None)

    def __call__(self) -> None:
        loss = self._search.best_loss
        is_news = loss < self._told and (self._promptly or self._told == math.inf)
        if is_news or self._search.seconds >= self._due:
            self._told = loss
            self._tell(self.done)
            self._due = self._search.seconds + _SECONDS_BETWEEN_REPORTS


class OutsideSearch:
    """One run of your solver. Orders hold positions, 0 to `instance.num_nodes` - 1."""

    __slots__ = ("_is_over", "_last_call", "_report", "_scored", "_search")

    def __init__(self, search: Search, report: Reporter) -> None:
        self._search, self._report = search, report
        self._last_call = math.inf
        self._is_over = False
        self._scored = (math.inf, search.best_order)
        """The best that `evaluate` has seen, for a solver that is ended before it can offer it."""

    @property
    def instance(self) -> Instance:
        return self._search.instance

    @property
    def random(self) -> np.random.Generator:
        """Seeded with the run's seed."""
        return self._search.random

    @property
    def best(self) -> np.ndarray:
        """A copy of the best order that was offered, with every node; empty before the first."""
        return self._search.best_order.copy()

    @property
    def best_loss(self) -> float:
        return self._search.best_loss

    @property
    def seconds(self) -> float:
        return self._search.seconds

    @property
    def time_limit(self) -> float:
        """The `seconds` at which to stop; infinite if there is no limit."""
        return self._search.time_limit

    def offer(self, order: Iterable[int]) -> float:
        """Play an order, keep it if it is the best yet, and return its loss.

        Nodes that it leaves out are put at its end, which never raises the loss.
        """
        self._check_open()
        listed: Any = list(order) if isinstance(order, Iterator | set) else order
        loss = self._search.offer(checked_order(listed, self.instance))
        self._count(1)
        return loss

    def evaluate(self, orders: ArrayLike) -> np.ndarray:
        """The loss of each row, played just as it is. Much faster than `offer`, and keeps none."""
        self._check_open()
        if isinstance(orders, list | tuple) and not orders:
            return np.empty(0)
        rows, judge = checked_orders(orders, self.instance.num_nodes), self._search.judge
        losses = judge.losses_of(rows) if judge else evaluate(self.instance, rows)
        if len(rows) and losses.min() < self._scored[0]:
            self._scored = (losses.min(), rows[losses.argmin()])
        self._count(len(rows))
        return losses

    def should_stop(self) -> bool:
        """True once time is up or someone has pressed Stop. It waits during a pause."""
        self._check_open()
        self._report()
        return self._search.should_stop()

    def report(self, done: float) -> None:
        """Say what share of the work is done, from 0 to 1, for progress bars."""
        self._check_open()
        self._report.done = real_number("the share that is done", done, 0, 1)
        self._report()

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"search has no {quoted(name)}; it has {', '.join(_MEMBERS.split())}")

    def _count(self, evaluations: int) -> None:
        search = self._search
        search.count(evaluations)
        self._report()
        if search.should_stop():
            self._last_call = min(self._last_call, search.seconds + _SECONDS_FOR_LAST_OFFERS)
            self._is_over = search.seconds > self._last_call
        if self._is_over and self._scored[0] < search.best_loss:
            search.offer(self._scored[1])
            self._report()

    def _check_open(self) -> None:
        if self._is_over:
            raise Over


def checked_order(order: Any, instance: Instance) -> np.ndarray:
    try:
        row = np.asarray(order)
    except ValueError:
        row = np.empty(())
    if row.ndim != 1 or (row.size and row.dtype.kind not in "iu"):
        raise InputError(
            f"offer takes one list of node positions, 0 to {instance.num_nodes - 1}, not "
            f"{quoted(order)}; search.instance.position(node) gives that of an id"
        )
    return checked_orders(row[np.newaxis], instance.num_nodes)[0]


def call(
    function: Callable[..., object], settings: dict[str, Any], search: Search, report: Reporter
) -> None:
    given = OutsideSearch(search, report)
    try:
        function(given, **settings)
    except Over:
        pass
    finally:
        given._is_over = True  # to any thread that it has left running


def check_offered(name: str, search: Search) -> None:
    """Any plan that we put in its place would pass for its own."""
    if search.best_loss == math.inf:
        when = "before it had to stop" if search.should_stop() else "to search.offer"
        raise InputError(f"{name} gave no plan {when}")


def warm_up(search: Search | None = None) -> None:
    search = search or sample_search()
    given = OutsideSearch(search, Reporter.into_history(search))
    given.offer([0])
    given.offer(given.best)
    given.evaluate([[0], [1], [2], [3]])


def warm_up_timed() -> None:
    warm_up(sample_search(classic=False))


def warm_up_random() -> None:
    for search in random_searches():
        warm_up(search)
