"""The default solver: the wall search for plans, and an exact method beside it for a proof."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, cast

from ffp2core import compiling
from ffp2core.compiling import parts
from ffp2core.simulation import play_order, simulate
from ffp2core.solvers import chance, cp_sat, greedy, proving, walls
from ffp2core.solvers.cp_sat.model import count_clauses
from ffp2core.solvers.entry import NoSettings, Solver
from ffp2core.solvers.exact_start import nodes_at_stake
from ffp2core.solvers.search import Search

# Shares of the time limit. On one thread the search has the time before and after the proof.
_PROOF_STARTS_BY, _PROOF_IS_REVIEWED, _PROOF_ENDS = 0.2, 0.25, 0.7
_SHARE_WHILE_COMPILING = 0.1
_HEAD_START_PER_ELEMENT = 1e-4
_ANNEALS_WITHOUT_LIMIT = 40
_WIDE_GAP, _LARGE_MODEL = 1 / 3, 15_000
_MANY_AT_STAKE = 100


class _ProofTurn:
    """The search as a proof sees it: over also when its core is better spent on annealing."""

    def __init__(self, search: Search, is_over: Callable[[], bool]) -> None:
        self._search = search
        self._is_over = is_over
        self._review_at = search.seconds + _PROOF_IS_REVIEWED * search.time_limit

    def __getattr__(self, name: str) -> Any:
        return getattr(self._search, name)

    def should_stop(self) -> bool:
        search = self._search
        if search.should_stop() or self._is_over():
            return True
        return search.seconds >= self._review_at and self._is_hopeless

    @cached_property
    def _is_hopeless(self) -> bool:
        search = self._search
        if (search.lower_bound or 0) >= (1 - _WIDE_GAP) * search.best_loss:
            return False
        best = play_order(search.instance, search.best_order)
        if not search.instance.is_classic:
            return nodes_at_stake(best) > _MANY_AT_STAKE
        return count_clauses(simulate(search.instance), best.num_steps) > _LARGE_MODEL


def caveat() -> str | None:
    fault = cp_sat.import_fault()
    return fault and f"{fault}, so auto relies on the wall search and proves little"


def run(search: Search, settings: NoSettings) -> None:
    if search.judge:
        chance.run(search, search.judge)
        return
    classic, endless = search.instance.is_classic, search.time_limit == math.inf
    if (classic or endless) and cp_sat.import_fault():
        # Without a proof, only a limit ends the search.
        walls.run(search, walls.Settings(anneals=_ANNEALS_WITHOUT_LIMIT if endless else 0))
        return
    greedy.run(search, greedy.Settings())
    if compiling.is_under_way(walls.part_for(search)):
        with search.compiling(_SHARE_WHILE_COMPILING):
            _prove(search, lambda: not compiling.is_under_way(walls.part_for(search)))
    walls.wait_for_kernels(search)
    if search.should_stop():
        return
    annealing = walls.WallSearch(search)
    proof_ends = math.inf
    if search.threads == 1:
        proof_ends = _PROOF_ENDS * search.time_limit

    def work(thread: int) -> None:
        if thread == 0:
            # In a timed game the best plan so far decides whether a proof is tried.
            if search.threads == 1 or not classic:
                size = search.instance.num_nodes + search.instance.num_edges
                head_start = min(
                    _HEAD_START_PER_ELEMENT * size, _PROOF_STARTS_BY * search.time_limit
                )
                annealing.run_until(search.seconds + head_start)
            _prove(search, lambda: search.seconds >= proof_ends)
        annealing.run_until()

    search.for_each(work, range(annealing.threads))


def _prove(search: Search, is_over: Callable[[], bool]) -> None:
    prove = cp_sat.prove if search.instance.is_classic else proving.prove
    prove(cast(Search, _ProofTurn(search, is_over)))


SOLVER = Solver(
    name="auto",
    title="Automatic",
    summary="Finds a good plan at once and improves it until it is proved or time is up.",
    settings=NoSettings,
    run=run,
    rank=0,
    time_limit=10.0,
    caveat=caveat,
    parts=(parts.GREEDY,),
    slow_parts=(parts.WALLS,),
    timed_parts=proving.PARTS,
    slow_timed_parts=(parts.TIMED_WALLS,),
    random_parts=(*greedy.RANDOM_PARTS, parts.CHANCE),
)
