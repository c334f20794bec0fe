"""How long the exact solvers take to prove an optimum, in seconds of processor time.

    python -m benchmarks.exact [FOLDER...] [--timed]

A folder holds instance files and a cases.csv with the columns file, family, nodes, firefighters,
loss and proven. Its proven cases of up to 50 nodes, and all of family ffp2, are checked too.
"""

import argparse
import csv
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import median

import numpy as np

from ffp2core import Instance, generate, load, solve
from ffp2core.solvers import warm_up

TIME_LIMIT = 30
Case = tuple[Instance, float | None]


def measure(title: str, solver: str, cases: Iterable[Case]) -> None:
    warm_up(solver)
    warm_up(solver, kind="timed")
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


def variants(nodes: int, seed: int) -> dict[str, Instance]:
    """One graph of the paper's recipe, under the paper's rules and under others."""
    sources = 3 if nodes <= 50 else 6
    plain = generate(nodes, sources, sources, sources, seed)
    random = np.random.default_rng(seed)
    arcs = np.concatenate([plain.edges, plain.edges[:, ::-1]])
    whole = random.integers(1, 4, (2, plain.num_edges))
    real = random.uniform(0.5, 2.5, (2, plain.num_edges))
    timed = plain.replace(
        fire_time=real[0], flood_time=real[1], firefighters=1, interval=1.5 / sources
    )
    timetable = [(time, sources) for time in (1, 3, 6)]
    return {
        "The paper's rules": plain,
        "Directed": plain.replace(edges=arcs[random.random(len(arcs)) < 0.75], directed=True),
        "Times of 1 to 3, a timetable": plain.replace(
            fire_time=whole[0], flood_time=whole[1], timetable=timetable
        ),
        "Any times": timed,
        "Any times, a delay": timed.replace(delay=2.2, horizon=5),
    }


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
    parser.add_argument("--timed", action="store_true", help="games with directions and times")
    arguments = parser.parse_args()
    print("| Instances | Solver | Proved | Median | Longest |\n|---|---|---|---|---|")
    if arguments.timed:
        for nodes, solver in ((50, "branch-and-bound"), (150, "cp-sat")):
            games = [variants(nodes, seed) for seed in range(10)]
            for kind in games[0]:
                measure(f"{kind}, {nodes} nodes", solver, [(game[kind], None) for game in games])
        return
    small = [(generate(25, k, k, k, seed), None) for k in (1, 2) for seed in range(100)]
    for solver in ("branch-and-bound", "cp-sat"):
        measure("The paper's recipe, 25 nodes", solver, small)
    for folder in arguments.folders:
        measure(folder.name, "cp-sat", list(published(folder))[:: arguments.every])


if __name__ == "__main__":
    main()
