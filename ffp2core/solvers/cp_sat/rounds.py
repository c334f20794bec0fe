"""One call of CP-SAT, with its plans and bounds passed on to the search."""

from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

import numpy as np

from ffp2core.simulation import play_order
from ffp2core.solvers.cp_sat.clauses import Relaxation
from ffp2core.solvers.cp_sat.objective import TOLERANCE
from ffp2core.solvers.search import Search

_SECONDS_TO_WIND_DOWN = 0.1
_SECONDS_BETWEEN_CHECKS = 0.01
_SECONDS_BETWEEN_REPORTS = 0.25
_PARAMETERS: dict[str, Any] = {
    # The proofs come from the full linear relaxation, which several workers would not use.
    "num_workers": 1,
    "linearization_level": 2,
    "root_lp_iterations": 100_000,
    # On this model these cost more than they save.
    "cut_level": 0,
    "symmetry_level": 0,
    "cp_model_probing_level": 0,
    # That presolve rule can give false optima with coefficients above 2^31, such as ours.
    "presolve_inclusion_work_limit": 0,
    # Or Ctrl-C would abort the process.
    "catch_sigint_signal": False,
}


class Round:
    """Solves a model for a plan that beats `best_loss`."""

    def __init__(self, search: Search, game: Relaxation, best_loss: float) -> None:
        self._search, self._game = search, game
        self._objective = game.minimise(best_loss - game.loss_at_start)
        self._bound = 0.0
        self._over = False
        self.plans: list[np.ndarray] = []
        """The defenders of each solution so far."""

    def solve(self) -> bool:
        """False if it was cut short. CP-SAT cannot wait, so a pause cuts it short too."""
        from ortools.sat.python import cp_model

        offer = self._offer

        class Listener(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                offer(np.array(list(self.response_proto.solution)))

        solver = cp_model.CpSolver()
        for name, value in _PARAMETERS.items():
            setattr(solver.parameters, name, value)
        solver.parameters.random_seed = self._search.seed % 2**31
        solver.best_bound_callback = self._raise_bound
        # This thread only watches, so that it hears Ctrl-C.
        pool = ThreadPoolExecutor(2, thread_name_prefix="ffp2-cp-sat")
        job = pool.submit(solver.solve, self._game.model, Listener())
        try:
            if not self._watch(job):
                return False
        finally:
            self._over = True
            # Presolving a large model is slow to stop, and the caller need not wait for that.
            stopping = pool.submit(_stop, solver, job)
            pool.shutdown(wait=bool(wait([stopping], _SECONDS_TO_WIND_DOWN).done))
        status = job.result()
        if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
            raise RuntimeError(f"CP-SAT gave up: {solver.solution_info() or status}")
        found = status == cp_model.OPTIMAL
        self._bound = self._objective.bound(solver.objective_value if found else np.inf)
        self._pass_on_bound()
        return True

    def _watch(self, job: Future[Any]) -> bool:
        search = self._search
        reported = search.seconds
        while wait([job], _SECONDS_BETWEEN_CHECKS).not_done:
            self._pass_on_bound()
            if search.control.paused or search.should_stop():
                return False
            if search.seconds - reported > _SECONDS_BETWEEN_REPORTS:
                search.report()
                reported = search.seconds
        return True

    def _offer(self, values: np.ndarray) -> None:
        if self._over:
            return
        search, defenders = self._search, self._game.defenders(values)
        self.plans.append(defenders)
        # Past the model's last step, defend what would be reached first.
        played = play_order(search.instance, defenders)
        arrival = np.minimum(played.burned_time, played.flooded_time)
        arrival[defenders] = np.inf
        rest = np.argsort(arrival, kind="stable")[: np.count_nonzero(arrival < np.inf)]
        before = search.best_loss
        search.count(1)
        if search.offer(np.concatenate([defenders, rest])) < before:
            search.report()

    def _raise_bound(self, units: float) -> None:
        self._bound = max(self._bound, self._objective.bound(units))

    def _pass_on_bound(self) -> None:
        best, at_start = self._search.best_loss, self._game.loss_at_start
        met = self._bound >= (best - at_start) * (1 - TOLERANCE)
        self._search.raise_bound(best if met else at_start + self._bound)


def _stop(solver: Any, job: Future[Any]) -> None:
    # Repeated, because a stop that comes before the solve has begun is lost.
    while not job.done():
        solver.stop_search()
        wait([job], _SECONDS_BETWEEN_CHECKS)
