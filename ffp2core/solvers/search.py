"""One run, as a solver and its caller share it."""

import math
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np

from ffp2core.instance import Instance
from ffp2core.result import Generation, Progress, Result, thinned
from ffp2core.risk import Risk
from ffp2core.simulation import play_order
from ffp2core.solvers.control import Control
from ffp2core.solvers.judging import SHARE_FOR_MEASURING, Judge

Item = TypeVar("Item")
_LONGEST_HISTORY = 2_000
_ROUNDING = 1e-12
_SECONDS_BETWEEN_GLIMPSES, _SHARE_FOR_GLIMPSES = 0.2, 0.05
_SECONDS_TO_MEASURE_AFTER_A_STOP = 0.25


class Update(NamedTuple):
    """What a listener hears. The arrays hold positions and are never changed afterwards."""

    progress: Progress
    best_order: np.ndarray
    done: float | None
    """The share of the work that is done, if known."""
    generations: tuple[Generation, ...]
    """Those that are on record, the latest last."""


class Search:
    """One run: its clock, its threads, the best plan and the best bound. Thread-safe."""

    def __init__(
        self,
        instance: Instance,
        seed: int,
        threads: int,
        time_limit: float | None = None,
        control: Control | None = None,
        listener: Callable[[Update], None] | None = None,
        recording: bool = False,
    ) -> None:
        self.control = control or Control()
        self._started = self.control.clock()
        self._ceiling = math.inf
        self.instance, self.game = instance, instance.game
        self.seed, self.threads = seed, threads
        self.time_limit = math.inf if time_limit is None else time_limit
        self.judge = Judge(instance, seed, self.time_limit) if instance.is_random else None
        self.whole_limit = self.time_limit
        """Under chance, it includes the time for measuring the result."""
        if self.judge:
            self.time_limit *= 1 - SHARE_FOR_MEASURING
        self.random = np.random.default_rng(seed)
        """For the solver's main thread alone."""
        self.best_order = np.empty(0, np.int32)
        self.best_loss = math.inf
        self.lower_bound: float | None = None
        self.evaluations = 0
        self.recording = recording
        """Whether a solver with a population should keep `generations` up to date."""
        self.generations: tuple[Generation, ...] = ()
        self._glimpsed = (self.best_order, self.best_loss)
        self._next_glimpse = _SECONDS_BETWEEN_GLIMPSES
        self._listener = listener
        self._history: list[Progress] = []
        self._ended: str | None = None
        self._was_hurried = False
        self._lock = threading.RLock()
        self._pool = ThreadPoolExecutor(max(threads - 1, 1), thread_name_prefix="ffp2-search")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if error[0] is not None:
            self._ended = "stopped"
        self._pool.shutdown()

    @property
    def seconds(self) -> float:
        return min(self.control.clock() - self._started, self._ceiling)

    @contextmanager
    def compiling(self, share: float) -> Iterator[None]:
        """Meanwhile the clock stands still once this share of a time limit is used."""
        self._ceiling = max(self.seconds, share * self.time_limit if share else 0)
        try:
            yield
        finally:
            self._started = self.control.clock() - self.seconds
            self._ceiling = math.inf

    @property
    def proved(self) -> bool:
        return self.lower_bound is not None and self.lower_bound >= self.best_loss * (1 - _ROUNDING)

    @property
    def ran_out_of_time(self) -> bool:
        return self._ended == "time limit"

    def should_stop(self) -> bool:
        """Ask every few milliseconds. Blocks during a pause; true also once optimal."""
        self.control.wait_while_paused()
        if self._ended is None:
            if self.proved:
                self._ended = "finished"
            elif self.control.stopped:
                self._ended = "stopped"
            elif self.seconds >= self.time_limit:
                self._ended = "time limit"
        return self._ended is not None

    def hurry(self) -> None:
        """Record that the clock cut some work short, so that the seed need not repeat."""
        self._was_hurried = True

    def count(self, evaluations: int) -> None:
        with self._lock:
            self.evaluations += int(evaluations)

    def offer(self, order: np.ndarray) -> float:
        """Keep an order of distinct positions if it is the best yet; return its loss.

        A short order is completed with the remaining nodes, which never raises its loss.
        Under chance, losses are means over the judge's sample.
        """
        whole, loss = self._played(order)
        with self._lock:
            if loss < self.best_loss:
                self.best_order, self.best_loss = whole, loss
        return loss

    def settle_on(self, order: np.ndarray) -> None:
        """Under chance, end with this order, whatever the judge made of it."""
        with self._lock:
            self._glimpsed = self.best_order, self.best_loss = self._played(order)

    def glimpse(self, order: np.ndarray, loss: float) -> None:
        """Show unfinished work during a long step, without keeping it as the best plan.

        Keeping it would let timing decide between plans of equal loss. The solver must later
        offer a plan that is at least as good.
        """
        with self._lock:
            if loss < min(self.best_loss, self._glimpsed[1]):
                self._glimpsed = (order.copy(), loss)
            self.report()

    def glimpse_now_and_then(self, order: np.ndarray) -> None:
        """The same for a plan whose loss is not known. Call it often; it takes little time."""
        started = self.seconds
        if started >= self._next_glimpse:
            self._next_glimpse = math.inf
            self.glimpse(*self._played(order))
            pause = (self.seconds - started) / _SHARE_FOR_GLIMPSES
            self._next_glimpse = self.seconds + max(pause, _SECONDS_BETWEEN_GLIMPSES)

    def raise_bound(self, bound: float) -> None:
        """Record that no plan loses less than `bound`."""
        with self._lock:
            if self.lower_bound is None or bound > self.lower_bound:
                self.lower_bound = float(bound)

    def report(self, done: float | None = None, **details: Any) -> None:
        """Add a point to the history; `details` are optional fields of `Progress`."""
        with self._lock:
            kept = (self.best_order, self.best_loss)
            order, loss = min(kept, self._glimpsed, key=lambda plan: plan[1])
            if loss == math.inf:
                return
            if self.judge:
                risk = self.judge.glance(order)
                loss, details["error"] = risk.loss, risk.error
            point = Progress(self.seconds, self.evaluations, loss, self._bound, **details)
            if 0 < self.time_limit < math.inf:
                done = min(max(done or 0.0, point.seconds / self.time_limit), 1.0)
            self._record(Update(point, order, done, self.generations))

    def for_each(self, work: Callable[[Item], object], items: Sequence[Item]) -> None:
        """Do `work` on every item, on all threads, the caller's included."""
        waiting = iter(items)

        def drain() -> None:
            try:
                for item in waiting:
                    work(item)
            except BaseException:
                self._ended = "stopped"
                raise

        helpers = [self._pool.submit(drain) for _ in range(min(self.threads, len(items)) - 1)]
        drain()
        for helper in helpers:
            helper.result()

    def result(self, solver: str, settings: Mapping[str, Any], origin: str = "") -> Result:
        if self.best_loss == math.inf:
            self.offer(self.best_order)
        last = self._history[-1] if self._history else None
        now = (self.best_loss, self._bound, self.evaluations)
        loss, error, outcomes = self.best_loss, None, 0
        if self.judge:
            risk = self._verdict(self.judge)
            loss, error, outcomes = risk.loss, risk.error, len(risk.losses)
            point = Progress(self.seconds, self.evaluations, loss, error=error)
            self._record(Update(point, self.best_order, None, self.generations))
        elif last is None or (last.loss, last.lower_bound, last.evaluations) != now:
            self.report()
        ended = self._ended or ("time limit" if self._was_hurried else "finished")
        return Result(
            instance=self.instance,
            plan=self.instance.ids_at(self.best_order),
            loss=loss,
            solver=solver,
            settings=settings,
            seed=self.seed,
            lower_bound=self._bound,
            optimal=self.proved,
            seconds=self.seconds,
            evaluations=self.evaluations,
            ended="finished" if self.proved else ended,
            history=thinned(self._history, _LONGEST_HISTORY),
            error=error,
            outcomes=outcomes,
            generations=self.generations,
            origin=origin,
        )

    def _record(self, update: Update) -> None:
        self._history.append(update.progress)
        if len(self._history) > 2 * _LONGEST_HISTORY:
            self._history = list(thinned(self._history, _LONGEST_HISTORY))
        if self._listener is not None:
            self._listener(update)

    def _played(self, order: np.ndarray) -> tuple[np.ndarray, float]:
        missing = np.ones(self.instance.num_nodes, bool)
        missing[order] = False
        whole = np.concatenate([order, np.flatnonzero(missing)]).astype(np.int32)
        if self.judge:
            return whole, self.judge.loss_of(whole)
        return whole, play_order(self.instance, whole).loss

    def _verdict(self, judge: Judge) -> Risk:
        limit, started = self.whole_limit, self.seconds

        def should_stop() -> bool:
            if self.control.stopped:
                return self.seconds >= started + _SECONDS_TO_MEASURE_AFTER_A_STOP
            is_late = self.seconds >= max(limit, started + SHARE_FOR_MEASURING * limit / 2)
            self._was_hurried |= is_late
            return is_late

        return judge.verdict(self.best_order, should_stop)

    @property
    def _bound(self) -> float | None:
        return self.best_loss if self.proved else self.lower_bound


def sample_search(classic: bool = True, **changes: Any) -> Search:
    """On one thread and a tiny game, for calling kernels once."""
    ladder = [(node, node + step) for node in range(10) for step in (1, 2)]
    sample = Instance(range(12), ladder, state=[0] * 4 + [1, 0, 0, 2] + [0] * 4)
    return Search(sample.replace(fire_time=1 if classic else 1.5, **changes), seed=0, threads=1)


def random_searches() -> list[Search]:
    """The same under chance: one for each of its evaluators."""
    return [sample_search(classic, fire_chance=0.5) for classic in (True, False)]
