"""Proofs of optimality with OR-Tools CP-SAT, on ever longer models of the game."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np

from ffp2core.game import BURNING, FLOODED, NEVER
from ffp2core.simulation import play_order
from ffp2core.solvers import cp_model
from ffp2core.solvers.cp_objective import TOLERANCE
from ffp2core.solvers.exact_start import start
from ffp2core.solvers.search import Search, Solver

_MOST_CLAUSES = 300_000
_SECONDS_BETWEEN_CHECKS = 0.01
_SECONDS_BETWEEN_REPORTS = 0.25
_PARAMETERS: dict[str, Any] = {
    "num_workers": 1,
    "linearization_level": 2,
    "catch_sigint_signal": False,
}


@dataclass(frozen=True)
class Settings:
    pass


def run(search: Search, settings: Settings) -> None:
    prove(search)


def prove(search: Search) -> None:
    """Offer plans and raise the bound until they meet, on one core.

    Other threads may offer plans meanwhile. Returns early, with the bound so far, when the
    search stops or the next model would be too large.
    """
    import_module("ortools.sat.python.cp_model")  # here, so that warming up pays for it
    instance = search.instance
    unopposed = start(search)
    longest = min(search.game.horizon, 2 * instance.num_nodes)
    steps = min(2, longest)
    while not search.should_stop() and cp_model.size(unopposed, steps) <= _MOST_CLAUSES:
        game = cp_model.CutOffGame(unopposed, steps)
        if not game.build(search.should_stop):
            return
        before = search.best_loss
        finished = _Round(search, game).solve()
        search.report()
        if finished and steps == longest and search.best_loss == before:
            return
        if finished:
            steps = min(steps + 1 + steps // 4, longest)


class _Round:
    """One model, solved for a plan that beats the best so far."""

    def __init__(self, search: Search, game: cp_model.CutOffGame) -> None:
        self._search, self._game = search, game
        state = search.game.state
        self._at_start = float(
            search.game.fire_loss[state & BURNING > 0].sum()
            + search.game.flood_loss[state & FLOODED > 0].sum()
        )
        to_beat = search.best_loss - self._at_start
        self._objective, self._cutoff = game.minimise(to_beat, to_beat * (1 - TOLERANCE / 2))
        self._bound = 0.0

    def solve(self) -> bool:
        """False if it was cut short. CP-SAT cannot wait, so a pause cuts it short too."""
        from ortools.sat.python import cp_model as ortools

        found = self._offer

        class Listener(ortools.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                found(np.array(list(self.response_proto.solution)))

        search, solver = self._search, ortools.CpSolver()
        solver.parameters.random_seed = search.seed % 2**31
        for name, value in _PARAMETERS.items():
            setattr(solver.parameters, name, value)
        solver.best_bound_callback = self._raise_bound
        # This thread only watches, so that it hears Ctrl-C.
        with ThreadPoolExecutor(1, thread_name_prefix="ffp2-cp-sat") as pool:
            job = pool.submit(solver.solve, self._game.model, Listener())
            try:
                reported = search.seconds
                while wait([job], _SECONDS_BETWEEN_CHECKS).not_done:
                    self._settle()
                    if search.control.paused or search.should_stop():
                        return False
                    if search.seconds - reported > _SECONDS_BETWEEN_REPORTS:
                        search.report()
                        reported = search.seconds
            finally:
                # Repeated, because a stop that comes before the solve has begun is lost.
                while not job.done():
                    solver.stop_search()
                    wait([job], _SECONDS_BETWEEN_CHECKS)
        status = job.result()
        if status not in (ortools.OPTIMAL, ortools.INFEASIBLE):
            raise RuntimeError(f"CP-SAT gave up: {solver.solution_info() or status}")
        self._raise_bound(solver.objective_value if status == ortools.OPTIMAL else self._cutoff)
        return True

    def _offer(self, values: np.ndarray) -> None:
        search = self._search
        defenders = self._game.defenders(values)
        # Past the model's last step, defend what would be reached first.
        played = play_order(search.instance, defenders)
        arrival = np.minimum(played.burned_at, played.flooded_at)
        arrival[defenders] = NEVER
        rest = np.argsort(arrival, kind="stable")[: np.count_nonzero(arrival < NEVER)]
        before = search.best_loss
        search.count(1)
        if search.offer(np.concatenate([defenders, rest])) < before:
            search.report()

    def _raise_bound(self, units: float) -> None:
        # The model holds only plans below the cutoff; the others lose at least that.
        self._bound = max(self._bound, self._objective.loss(min(units, self._cutoff)))
        self._settle()

    def _settle(self) -> None:
        best = self._search.best_loss
        met = self._bound >= (best - self._at_start) * (1 - TOLERANCE)
        self._search.raise_bound(best if met else self._at_start + self._bound)


SOLVER = Solver(
    name="cp-sat",
    title="Exact (CP-SAT)",
    summary="Proves a plan optimal, or shows how far from the optimum it can be.",
    settings=Settings,
    run=run,
    rank=20,
)
