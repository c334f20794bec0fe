"""For a game with directions or times: the exact method that suits it, if any does."""

from ffp2core.compiling import parts
from ffp2core.simulation import play_order
from ffp2core.solvers import branch_and_bound, cp_sat
from ffp2core.solvers.exact_start import MANY_AT_STAKE, nodes_at_stake, start
from ffp2core.solvers.search import Search

PARTS = (parts.TIMED_GREEDY, parts.OUTLOOK, parts.TIMED_BRANCHING)
"""Those of `compiling.parts` that `prove` needs."""

# In nodes at stake.
_FEW = 60
_MOST_WITHOUT_CP_SAT = 120
# What branch and bound gets before CP-SAT takes over: about a second, or a twenty-fifth.
_WORK_ON_FEW = 500_000_000
_WORK_ON_OTHERS = 20_000_000
# In clauses: solved within a second or so.
_QUICK_MODEL = 2_500


def prove(search: Search) -> None:
    """Offer plans and raise the bound until they meet, on one core.

    Other threads may offer plans meanwhile. Returns early when the search stops, or when the game
    is too large for a proof and the core is better spent on plans.
    """
    at_stake = nodes_at_stake(start(search))
    if search.should_stop():
        return
    if at_stake > MANY_AT_STAKE and search.instance.delay is not None:
        return
    branch_and_bound.explore(search, _WORK_ON_FEW if at_stake <= _FEW else _WORK_ON_OTHERS)
    if search.should_stop():
        return
    if not cp_sat.import_fault():
        cp_sat.prove_by_moments(search, lambda size: size <= _QUICK_MODEL or _is_contained(search))
    elif at_stake <= _MOST_WITHOUT_CP_SAT:
        branch_and_bound.explore(search)


def _is_contained(search: Search) -> bool:
    """A large graph is within reach of a proof if a plan keeps the elements to a part of it."""
    return nodes_at_stake(play_order(search.instance, search.best_order)) <= MANY_AT_STAKE
