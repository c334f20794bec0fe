"""Running a solver on the server's terms."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from explorer.server import warm_up
from explorer.server.hosting import HOSTING
from explorer.server.pools import SOLVERS, Job
from ffp2core import Instance, Result
from ffp2core.limits import usable_cores
from ffp2core.solvers import Update, find_solver, overrun, prepare_for_plugins, run_solver


def solve_in(
    job: Job,
    instance: Instance,
    solver: str = "auto",
    time_limit: float | None = None,
    settings: Mapping[str, Any] | None = None,
    seed: int = 0,
    listener: Callable[[Update], None] | None = None,
    threads: int | None = None,
    recording: bool = False,
) -> Result:
    """Run a solver inside a job, within the server's time cap and its share of the cores."""
    warm_up.wait_to_solve(solver, instance.kind, job.cancelled)
    chosen = find_solver(solver)
    wanted = time_limit or chosen.time_limit or math.inf
    threads = threads or max(usable_cores() // min(max(SOLVERS.busy, 1), HOSTING.jobs), 1)
    limit = min(wanted, HOSTING.time_cap)
    terms = (dict(settings or {}), seed, limit, threads, job.control, listener)
    try:
        result = run_solver(instance, chosen, *terms, recording=recording)
    finally:
        if chosen.origin:
            prepare_for_plugins()  # its process may have been ended
    if note := overrun(chosen, result.seconds, limit):
        job.warnings.append(note)
    return result
