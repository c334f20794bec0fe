"""The generations of a run that was saved without them. Its seed makes it run the same again."""

import math

from explorer.server.pools import Job
from explorer.server.solver_runs import solve_in
from ffp2core import InputError, Result
from ffp2core.result import Generation

# A store rounds what is only drawn.
_ROUNDING = 1e-5


def can_recall(run: Result) -> bool:
    return run.solver == "eda" and run.seed is not None and bool(_marks(run))


def recall(run: Result, job: Job) -> tuple[Generation, ...]:
    """As many as the server's time cap allows, if they agree with the run's history."""
    saved = _marks(run)
    settings = {**run.settings, "generations": max(saved)}
    again = solve_in(job, run.instance, "eda", None, settings, run.seed or 0, recording=True)
    found = _marks(again)
    for number in saved.keys() & found.keys():
        if not math.isclose(saved[number], found[number], rel_tol=_ROUNDING):
            raise InputError(
                "This run's generations cannot be shown: its seed and settings give another run."
            )
    return again.generations if saved.keys() & found.keys() else ()


def _marks(run: Result) -> dict[int, float]:
    """The population's mean loss, by generation."""
    return {
        point.iteration: point.mean
        for point in run.history
        if point.iteration and point.mean is not None
    }
