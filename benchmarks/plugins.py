"""What a solver of one's own pays for a plan, and a plugin for its process."""

import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import ffp2core
from benchmarks.timing import print_table, side_by_side
from ffp2core.solvers import end_hosts, load_plugins, plugins, run_solver

PLANS = 4096


@ffp2core.register_solver("replaying")
def replaying(search: Any, plans: int = PLANS, batch: int = 1) -> None:
    """Plays the same random orders again and again, so that making them costs nothing."""
    rows = search.random.permuted(np.tile(np.arange(search.instance.num_nodes), (batch, 1)), axis=1)
    for _ in range(plans // batch):
        search.offer(rows[search.evaluate(rows).argmin() if batch > 1 else 0])


def main() -> None:
    load_plugins([Path(__file__)])
    end_hosts()
    instance = ffp2core.generate(200, 10, firefighters=10, seed=0)
    solvers = {"In the program": "replaying", "As a plugin": plugins()["replaying"].solver}
    run_solver(instance, "replaying", {"plans": 1})
    started = time.perf_counter()
    run_solver(instance, solvers["As a plugin"], {"plans": 1})
    print(f"The plugin's process starts in {time.perf_counter() - started:.1f} s.\n")
    cases = {"offer": {}, "evaluate": {"batch": 256}, "run": {"plans": 1}}
    work = {
        f"{where} {case}": partial(run_solver, instance, solver, settings)
        for where, solver in solvers.items()
        for case, settings in cases.items()
    }
    seconds = side_by_side(work, rounds=11)
    units = {"offer": 1e6 / PLANS, "evaluate": 1e6 / PLANS, "run": 1e3}
    rows = [
        [where, *(f"{seconds[f'{where} {case}'] * unit:.1f}" for case, unit in units.items())]
        for where in solvers
    ]
    print_table(
        ["The solver runs", "`offer`, µs a plan", "`evaluate` of 256, µs a plan", "A run, ms"], rows
    )


if __name__ == "__main__":
    main()
