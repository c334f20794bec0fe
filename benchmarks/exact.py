"""How long the exact solvers take to prove an optimum, in seconds of processor time.

    python -m benchmarks.exact [FOLDER...]

A folder holds instance files and a cases.csv with the columns file, family, nodes, firefighters,
loss and proven. Its proven cases of up to 50 nodes, and all of family ffp2, are checked too.
"""

import argparse
import csv
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import median

from ffp2core import Instance, generate, load, solve
from ffp2core.solvers import warm_up

TIME_LIMIT = 30
Case = tuple[Instance, float | None]


def measure(title: str, solver: str, cases: Iterable[Case]) -> None:
    warm_up(solver)
    seconds, proved = [], 0
    for instance, optimum in cases:
        started = time.process_time()
        result = solve(instance, solver, time_limit=TIME_LIMIT)
        seconds.append(time.process_time() - started)
        if result.optimal and optimum is not None and abs(result.loss - optimum) > 1e-3:
            raise SystemExit(f"{instance.name}: proved {result.loss}, but {optimum} is published")
        proved += result.optimal
    times = f"{median(seconds):.3f} s | {max(seconds):.3f} s"
    print(f"| {title} | `{solver}` | {proved} of {len(seconds)} | {times} |", flush=True)


def published(folder: Path) -> Iterator[Case]:
    with (folder / "cases.csv").open() as file:
        for row in csv.DictReader(file):
            if row["proven"] == "yes" and (int(row["nodes"]) <= 50 or row["family"] == "ffp2"):
                instance = load(folder / row["file"], firefighters=int(row["firefighters"]))
                yield instance, float(row["loss"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take each K-th published case")
    arguments = parser.parse_args()
    print("| Instances | Solver | Proved | Median | Longest |\n|---|---|---|---|---|")
    small = [(generate(25, k, k, k, seed), None) for k in (1, 2) for seed in range(100)]
    for solver in ("branch-and-bound", "cp-sat"):
        measure("The paper's recipe, 25 nodes", solver, small)
    for folder in arguments.folders:
        measure(folder.name, "cp-sat", list(published(folder))[:: arguments.every])


if __name__ == "__main__":
    main()
