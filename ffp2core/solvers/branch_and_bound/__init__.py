"""Exact search for small graphs: defend each threatened node or not, and prune by a bound."""

from ffp2core.compiling import parts
from ffp2core.solvers.branch_and_bound import kernels
from ffp2core.solvers.exact_start import start
from ffp2core.solvers.search import NoSettings, Search, Solver, sample_search

# A few milliseconds between stop checks.
_WORK_PER_CALL = 500_000
_SECONDS_BETWEEN_REPORTS = 0.25


def run(search: Search, settings: NoSettings) -> None:
    start(search)
    tree, to_beat, reported = kernels.plant(search.game), search.best_loss, search.seconds
    while not search.should_stop():
        before, to_beat = to_beat, kernels.explore(search.game, tree, to_beat, _WORK_PER_CALL)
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
)
