"""Proofs of optimality with OR-Tools CP-SAT, on ever longer models of the game."""

from collections.abc import Callable
from importlib import import_module

from ffp2core.compiling import parts
from ffp2core.errors import InputError, quoted
from ffp2core.simulation import Timeline
from ffp2core.solvers.cp_sat.model import CutOffGame, count_clauses
from ffp2core.solvers.cp_sat.moments import Moments
from ffp2core.solvers.cp_sat.rounds import Round
from ffp2core.solvers.cp_sat.timed_model import SampledGame
from ffp2core.solvers.entry import NoSettings, Solver
from ffp2core.solvers.exact_start import MANY_AT_STAKE, nodes_at_stake, start
from ffp2core.solvers.search import Search, sample_search

# A few hundred megabytes. One worker gets nowhere with more.
_MOST_CLAUSES = 200_000


def import_fault() -> str | None:
    """Why CP-SAT cannot be used. Another package's native library can clash with its own."""
    try:
        import_module("ortools.sat.python.cp_model")
    except Exception as error:  # a wrong protobuf raises a kind of its own
        return f"OR-Tools' CP-SAT cannot be imported ({quoted(error, 200)})"
    return None


def run(search: Search, settings: NoSettings) -> None:
    if fault := import_fault():
        raise InputError(f"{fault}; reinstall ortools, or choose another solver")
    if search.instance.delay is not None:
        at_stake = nodes_at_stake(start(search))
        if at_stake > MANY_AT_STAKE and not search.proved:
            search.control.warn(
                f"cp-sat can seldom prove a game with a delay and {at_stake:,} nodes at stake; "
                "auto finds better plans for such games",
                stacklevel=4,
            )
    prove(search)
    if not search.should_stop():
        search.control.warn(
            "cp-sat cannot prove this game, as its model would be too large; "
            "the plan and the lower bound are the best that it found",
            stacklevel=4,
        )


def prove(search: Search) -> None:
    """Offer plans and raise the bound until they meet, on one core.

    Other threads may offer plans meanwhile. Returns early, with the bound so far, when the
    search stops or the next model would be too large.
    """
    unopposed = start(search)
    if search.instance.is_classic:
        _prove_by_steps(search, unopposed)
    elif not search.should_stop():
        prove_by_moments(search)


def _prove_by_steps(search: Search, unopposed: Timeline) -> None:
    longest = min(search.game.horizon, search.instance.num_nodes)
    steps = min(2, longest)
    while not search.should_stop() and count_clauses(unopposed, steps) <= _MOST_CLAUSES:
        game = CutOffGame(unopposed, steps)
        # Read before the stop checks, so that it is not a loss that is already proved.
        before = search.best_loss
        if not game.build(search.should_stop):
            return
        finished = Round(search, game, before).solve()
        search.report()
        if finished and steps == longest and search.best_loss == before:
            return
        if finished:
            steps = min(steps + 1 + steps // 4, longest)


def prove_by_moments(search: Search, is_worth: Callable[[int], bool] = lambda size: True) -> None:
    """`prove` for a game with directions or times, after `exact_start.start`.

    `is_worth` is asked about each model, by its size in clauses.
    """
    moments = Moments(search.instance)
    moments.refine([search.best_order])
    while True:
        # Read before the stop checks, so that it is not a loss that is already proved.
        before = search.best_loss
        if search.should_stop():
            return
        game = SampledGame(moments)
        if game.size > _MOST_CLAUSES or not is_worth(game.size):
            return
        if not game.build(search.should_stop):
            return
        attempt = Round(search, game, before)
        finished = attempt.solve()
        search.report()
        if finished:
            changed = moments.refine([*attempt.plans, search.best_order])
            if not changed and search.best_loss == before:
                return


def warm_up() -> None:
    run(sample_search(), NoSettings())


def warm_up_timed() -> None:
    run(sample_search(classic=False), NoSettings())


SOLVER = Solver(
    name="cp-sat",
    title="Exact (CP-SAT)",
    summary="Proves a plan optimal, or shows how far from the optimum it can be.",
    settings=NoSettings,
    run=run,
    rank=20,
    parts=(parts.GREEDY, __name__),
    timed_parts=(parts.TIMED_GREEDY, parts.OUTLOOK, f"{__name__}:warm_up_timed"),
)
