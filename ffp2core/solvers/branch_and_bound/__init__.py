"""Exact search for small graphs: defend each threatened node or not, and prune by a bound."""

import math
from typing import Any

from ffp2core.compiling import parts
from ffp2core.evaluation import kernel_game
from ffp2core.solvers.branch_and_bound import kernels, timed_kernels
from ffp2core.solvers.entry import NoSettings, Solver
from ffp2core.solvers.exact_start import nodes_at_stake, start
from ffp2core.solvers.search import Search, sample_search

# A few milliseconds between stop checks.
_WORK_PER_CALL = 500_000
_SECONDS_BETWEEN_REPORTS = 0.25
_TOO_MANY_NODES = 150


def run(search: Search, settings: NoSettings) -> None:
    at_stake = nodes_at_stake(start(search))
    if at_stake > _TOO_MANY_NODES and not search.instance.is_classic and not search.proved:
        search.control.warn(
            f"branch-and-bound can seldom prove a game with {at_stake:,} nodes at stake; "
            "auto finds better plans for such games",
            stacklevel=4,
        )
    explore(search)


def explore(search: Search, most_work: float = math.inf) -> None:
    """Search the tree, after `exact_start.start`. Other threads may offer plans meanwhile."""
    instance = search.instance
    method: Any = kernels if instance.is_classic else timed_kernels
    game = kernel_game(instance)
    tree = method.plant(game)
    to_beat = search.best_loss
    reported = search.seconds
    while most_work > 0 and not search.should_stop():
        most_work -= _WORK_PER_CALL
        # Nothing runs beside it on the paper's game, whose count of branches must stay as it is.
        before = to_beat if instance.is_classic else min(to_beat, search.best_loss)
        to_beat = method.explore(game, tree, before, _WORK_PER_CALL)
        search.count(tree.cursor[kernels.LEAVES])
        tree.cursor[kernels.LEAVES] = 0
        if to_beat < before:
            search.offer(tree.plan[: tree.cursor[kernels.PLAN_LENGTH]])
        search.raise_bound(min(kernels.least_open_loss(tree), search.best_loss))
        if to_beat < before or search.seconds - reported > _SECONDS_BETWEEN_REPORTS:
            search.report()
            reported = search.seconds


def warm_up() -> None:
    run(sample_search(), NoSettings())


SOLVER = Solver(
    name="branch-and-bound",
    title="Exact (branch and bound)",
    summary="Tries every choice that could still win. For graphs of a few dozen nodes.",
    settings=NoSettings,
    run=run,
    rank=30,
    parts=(parts.GREEDY, parts.BRANCHING),
    timed_parts=(parts.TIMED_GREEDY, parts.OUTLOOK, parts.TIMED_BRANCHING),
)
