"""Annealing on the set of defended nodes, instead of on their order."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ffp2core import compiling
from ffp2core.compiling import parts
from ffp2core.game import NEVER
from ffp2core.settings import setting
from ffp2core.simulation import play_order
from ffp2core.solvers import greedy
from ffp2core.solvers.entry import Solver
from ffp2core.solvers.search import Search, sample_search
from ffp2core.solvers.walls.annealer import Annealer
from ffp2core.solvers.walls.board import Board
from ffp2core.solvers.walls.portfolio import Attempt, Found, Portfolio
from ffp2core.solvers.walls.timed.annealer import TimedAnnealer
from ffp2core.solvers.walls.timed.board import TimedBoard

_ANNEALS_PER_ROUND, _MOST_WORK_IN_ROUNDS = 4, 300_000_000
_SECONDS_BETWEEN_NEWS, _SECONDS_BETWEEN_REPORTS = 0.06, 0.25
# For each node and edge. It keeps the cost of playing plans near 5% of the time.
_WORK_BETWEEN_PLAYS = 600
_FIRST_WORK_PER_SECOND = 2e8
_SHORTEST_ANNEAL_SECONDS = 0.02
# A thread needs about 100 bytes a node.
_MOST_NODES_IN_ALL_THREADS = 3_000_000


@dataclass(frozen=True)
class Settings:
    anneals: int = setting(
        0,
        "Anneals",
        "Stop after this many anneals, with the same plan for the same seed on any number of "
        "threads. 0 uses all of the time.",
    )


class WallSearch:
    """Anneals for one `Search`, on any number of threads."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._board: Board | TimedBoard
        self._new_annealer: Callable[[], Annealer | TimedAnnealer]
        self._order_of: Callable[[np.ndarray], np.ndarray]
        if search.instance.is_classic:
            self._board = Board(search.game)
            self._new_annealer = partial(Annealer, self._board)
            self._order_of = partial(self._board.order, self._board.new_field())
        else:
            self._board = TimedBoard(search.instance)
            self._new_annealer = partial(TimedAnnealer, self._board)
            self._order_of = self._board.order
        self._portfolio = Portfolio(self._board, search.random.spawn(1)[0])
        self._own = threading.local()
        self._lock = threading.Lock()
        self._work_per_second = _FIRST_WORK_PER_SECOND
        self._reported_at, self._reported_loss = search.seconds, search.best_loss
        self._shown = (search.best_order, search.best_loss)
        self.threads = min(
            search.threads, max(2, _MOST_NODES_IN_ALL_THREADS // search.instance.num_nodes)
        )

    def run_rounds(self, anneals: int) -> None:
        """Run a number of anneals, with a result that timing cannot change."""
        for first in range(0, anneals, _ANNEALS_PER_ROUND):
            if self._board.is_settled or self._search.should_stop():
                return
            self._run_round(min(_ANNEALS_PER_ROUND, anneals - first))

    def run_until(self, seconds: float = math.inf) -> None:
        """Anneal on the calling thread, at least once, until the search is `seconds` old."""
        search = self._search
        end = min(seconds, search.time_limit)

        def is_over() -> bool:
            return search.should_stop() or search.seconds >= end

        while not (self._board.is_settled or search.should_stop()):
            # An anneal that is cut off has not cooled, so the last ones are made to fit.
            left = max(0.9 * (end - search.seconds), _SHORTEST_ANNEAL_SECONDS)
            with self._lock:
                self._adopt()
                attempt = self._portfolio.draw(left * self._work_per_second)
            self._keep(attempt, *self._run(attempt, is_over))
            if is_over():
                return

    def _run_round(self, size: int) -> None:
        self._adopt()
        attempts = [self._portfolio.draw(_MOST_WORK_IN_ROUNDS) for _ in range(size)]
        outcomes: dict[Attempt, tuple[Found, np.ndarray]] = {}

        def run_one(attempt: Attempt) -> None:
            if not self._search.should_stop():
                outcomes[attempt] = self._run(attempt, self._search.should_stop)

        self._search.for_each(run_one, attempts)
        for attempt in attempts:
            if attempt in outcomes:
                self._keep(attempt, *outcomes[attempt])

    def _adopt(self) -> None:
        """Let the portfolio build on a better plan from the greedy rules or CP-SAT."""
        search = self._search
        if search.best_loss < self._portfolio.best_loss:
            played = play_order(search.instance, search.best_order)
            placed = (played.defended_at > 0) & (played.defended_at < NEVER)
            self._portfolio.adopt(played.loss, np.flatnonzero(placed))

    def _run(self, attempt: Attempt, is_over: Callable[[], bool]) -> tuple[Found, np.ndarray]:
        """Return the best of an attempt, and its order."""
        search = self._search
        if not hasattr(self._own, "annealer"):
            self._own.annealer = self._new_annealer()
        annealer: Annealer | TimedAnnealer = self._own.annealer
        started, first_work = search.seconds, annealer.work
        gap = _WORK_BETWEEN_PLAYS * (self._board.size + search.instance.num_nodes + 10_000)
        plays: list[tuple[float, np.ndarray, np.ndarray]] = []
        played, next_play = None, annealer.work + gap
        for _ in annealer.run(attempt):
            search.count(annealer.moves)
            annealer.moves = 0
            if is_over():
                break
            if annealer.work >= next_play and annealer.best is not played:
                played, next_play = annealer.best, annealer.work + gap
                plays = [min([self._play(played), *plays], key=lambda play: play[0])]
            self._report()
        if search.seconds > started:
            self._work_per_second = (annealer.work - first_work) / (search.seconds - started)
        loss, walls, order = min([self._play(annealer.best), *plays], key=lambda play: play[0])
        return Found(loss, walls, annealer.prices), order

    def _play(self, walls: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        with self._lock:
            order = self._order_of(walls)
            loss = play_order(self._search.instance, order).loss
            if loss < self._shown[1]:
                self._shown = (order, loss)
        return loss, walls, order

    def _keep(self, attempt: Attempt, found: Found, order: np.ndarray) -> None:
        with self._lock:
            self._portfolio.record(attempt, found)
        if found.loss < self._search.best_loss:
            self._search.offer(order)
        self._report()

    def _report(self) -> None:
        with self._lock:
            now, (order, loss) = self._search.seconds, self._shown
            news = loss < self._reported_loss
            pause = _SECONDS_BETWEEN_NEWS if news else _SECONDS_BETWEEN_REPORTS
            if now - self._reported_at < pause:
                return
            self._reported_at, self._reported_loss = now, loss
        self._search.glimpse(order, loss)


def part_for(search: Search) -> str:
    return parts.WALLS if search.instance.is_classic else parts.TIMED_WALLS


def wait_for_kernels(search: Search) -> None:
    """Off the clock. They are ready afterwards, unless the search should stop."""
    with search.compiling(share=0):
        compiling.wait_for(part_for(search), search.should_stop)
        if not search.should_stop():
            compiling.finish(part_for(search))


def run(search: Search, settings: Settings) -> None:
    greedy.run(search, greedy.Settings())
    wait_for_kernels(search)
    if search.should_stop():
        return
    walls = WallSearch(search)
    if settings.anneals:
        walls.run_rounds(settings.anneals)
    else:
        search.for_each(lambda _: walls.run_until(), range(walls.threads))


def warm_up() -> None:
    WallSearch(sample_search()).run_rounds(1)


def warm_up_timed() -> None:
    WallSearch(sample_search(classic=False)).run_rounds(1)


SOLVER = Solver(
    name="walls",
    title="Wall search",
    summary="Moves walls of defended nodes around by annealing. The best choice on large graphs.",
    settings=Settings,
    run=run,
    rank=10,
    time_limit=10.0,
    parts=(parts.GREEDY,),
    slow_parts=(parts.WALLS,),
    timed_parts=(parts.TIMED_GREEDY,),
    slow_timed_parts=(parts.TIMED_WALLS,),
)
