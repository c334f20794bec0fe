"""What it costs to turn off CP-SAT's inclusion presolve, in seconds of processor time.

python -m benchmarks.presolve
"""

import time
from statistics import geometric_mean
from unittest.mock import patch

from ffp2core import Instance, solve
from ffp2core.bench.running.suite import paper_suite
from ffp2core.solvers import warm_up
from ffp2core.solvers.cp_sat import rounds as cp_rounds

TIME_LIMIT = 10
PRECAUTION = "presolve_inclusion_work_limit"


def seconds_to_prove(instance: Instance, careful: bool) -> tuple[float, float | None]:
    """And the optimum, if it was proved in time."""
    with patch.dict(cp_rounds._PARAMETERS):
        if not careful:
            del cp_rounds._PARAMETERS[PRECAUTION]
        started = time.process_time()
        result = solve(instance, "cp-sat", time_limit=TIME_LIMIT)
    return time.process_time() - started, result.loss if result.optimal else None


def main() -> None:
    warm_up("cp-sat")
    runs = [
        (seconds_to_prove(instance, careful=True), seconds_to_prove(instance, careful=False))
        for instance in paper_suite([25, 50, 100, 150, 200], 2)
    ]
    for (_, ours), (_, theirs) in runs:
        if ours is not None and theirs is not None and abs(ours - theirs) > 1e-6:
            raise SystemExit(f"the optima differ: {ours} and {theirs}")
    for title, side in (("Off", 0), ("On", 1)):
        proved = sum(run[side][1] is not None for run in runs)
        total = sum(run[side][0] for run in runs)
        print(f"{title}: {proved} of {len(runs)} proved, {total:.1f} s in all")
    ratio = geometric_mean(off[0] / on[0] for off, on in runs)
    print(f"Off takes {ratio:.2f} times as long (geometric mean)")


if __name__ == "__main__":
    main()
