"""Greedy local search (GLS), on its own and as the inner step of ILS-SA and the EDA."""

import time
from dataclasses import dataclass
from typing import Any

import numpy as np

from ffp2core.compiling import parts
from ffp2core.errors import InputError
from ffp2core.evaluation import kernel_game, suits_batches
from ffp2core.kernels import climb, new_stream, transpose_randomly
from ffp2core.settings import setting
from ffp2core.solvers.entry import Solver
from ffp2core.solvers.search import Search, random_searches, sample_search

# Nodes and edges times evaluations in one kernel call: some milliseconds between stop checks.
_WORK_PER_CALL = 2_000_000
_SECONDS_BETWEEN_REPORTS = 0.25


@dataclass(frozen=True, kw_only=True)
class Settings:
    radius: int = setting(
        5,
        "Swaps per neighbour",
        "A neighbour is 1 to this many random swaps away.",
        symbol="ρ",
        least=1,
        most=10_000,
    )
    rounds: int = setting(10, "Local search rounds", "The most moves in one local search.")
    neighbours: int = setting(
        0, "Neighbours per round", "How many to draw in a round; 0 means one for each node."
    )
    scan: bool = setting(
        False, "Scan every swap", "Try all single swaps instead of a sample. Needs a radius of 1."
    )

    def __post_init__(self) -> None:
        if self.scan and self.radius != 1:
            raise InputError(f"scan needs radius 1, not {self.radius}")


def swap_range(settings: Settings) -> tuple[int, int]:
    """The fewest and the most swaps between an order and a sampled neighbour."""
    return 1, settings.radius


def improve(
    search: Search, settings: Settings, order: np.ndarray, stream: np.ndarray
) -> tuple[np.ndarray, float]:
    """Return the result of GLS from an int32 `order`, and its loss; early if the search stops."""
    instance, count = search.instance, search.instance.num_nodes
    per_round = count * (count - 1) // 2 if settings.scan else settings.neighbours or count
    swaps = swap_range(settings)
    shape = (suits_batches(instance), *swaps, settings.scan, per_round, settings.rounds)
    budget = max(1, _WORK_PER_CALL // (count + instance.num_edges + settings.radius))
    game: Any = kernel_game(instance)
    if search.judge:
        game = search.judge.sample.own
        budget = max(1, budget // search.judge.plays)
    orders, losses, cursor = np.array([order, order]), np.full(2, np.inf), np.zeros(4, np.int64)
    reported = time.perf_counter()
    while True:
        search.count(climb(game, *shape, orders, losses, cursor, stream, budget))
        if cursor[0] >= settings.rounds or search.should_stop():
            return orders[1], float(losses[1])
        if time.perf_counter() - reported > _SECONDS_BETWEEN_REPORTS:
            search.glimpse(orders[1], float(losses[1]))
            reported = time.perf_counter()


def random_order(search: Search) -> np.ndarray:
    return search.random.permutation(search.instance.num_nodes).astype(np.int32)


def run(search: Search, settings: Settings) -> None:
    start = random_order(search)
    search.offer(start)
    search.report()
    search.offer(improve(search, settings, start, new_stream(search.random))[0])


def warm_up(classic: bool = True) -> None:
    search = sample_search(classic)
    run(search, Settings())
    transpose_randomly(random_order(search), 1, new_stream(search.random))


def warm_up_timed() -> None:
    warm_up(classic=False)


def warm_up_random() -> None:
    for search in random_searches():
        run(search, Settings(rounds=1, neighbours=1))
    transpose_randomly(random_order(search), 1, new_stream(search.random))


SOLVER = Solver(
    name="gls",
    title="Greedy local search",
    summary="Improves one random order by swapping entries, until no sampled swap helps.",
    settings=Settings,
    run=run,
    rank=60,
    parts=(parts.LOCAL_SEARCH,),
    timed_parts=(parts.TIMED_LOCAL_SEARCH,),
    random_parts=(parts.RISK, parts.RANDOM_LOCAL_SEARCH),
)
