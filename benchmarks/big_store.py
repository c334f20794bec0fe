"""Build a store as large as the paper's full experiment, and time reading it.

    python -m benchmarks.big_store FOLDER

It holds the 520 instances with 100 ILS-SA, 15 EDA and 1 greedy run each: 60,320 runs. Only one
run of each solver on one instance of each of the 52 settings is real. The rest repeat that run's
record on the setting's ten instances under other seeds, so the store has a true size and shape,
but its losses are no results, and only instances whose names end in "-0" replay to them.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

from ffp2core.bench.analysis import anytime, ranking, summaries
from ffp2core.bench.analysis.scoring import score
from ffp2core.bench.contestant import parse_contestant
from ffp2core.bench.running.job import Job
from ffp2core.bench.running.local import run_locally
from ffp2core.bench.running.suite import PER_SETTING, paper_suite
from ffp2core.bench.store.runs import Runs
from ffp2core.bench.store.writer import StoreWriter
from ffp2core.limits import usable_cores

REPEATS = {"ils-sa": 100, "eda": 15, "greedy": 1}


def build(path: Path) -> None:
    draft = path.with_suffix(".part")
    with closing(StoreWriter(draft)) as store:
        ids = store.add_instances((instance, instance.name) for instance in paper_suite())
        jobs = (
            Job(first, parse_contestant(solver), 0, 1, store.content(first))
            for first in ids[::PER_SETTING]
            for solver in REPEATS
        )
        for arrived in run_locally(jobs, usable_cores()):
            for job, record in arrived:
                if isinstance(record, str):
                    sys.exit(record)
                store.add_runs(
                    (job.instance_id + index, job.contestant, seed, record)
                    for index in range(PER_SETTING)
                    for seed in range(REPEATS[job.contestant.solver])
                )
    draft.replace(path)


def overview(runs: Runs) -> None:
    scored = score(runs.frame)
    ranking(scored)
    instances = summaries.by_instance(scored)
    summaries.by_group(instances)
    summaries.gap_by_size(instances)
    anytime.convergence(runs, scored)
    anytime.share_within(runs, scored, 0.01)


def measure(path: Path) -> None:
    def row(what: str, work: Callable[[int], Any]) -> None:
        spans = []
        for repeat in range(5):
            wall, cpu = time.perf_counter(), time.process_time()
            work(repeat)
            spans.append((time.perf_counter() - wall, time.process_time() - cpu))
        wall, cpu = map(statistics.median, zip(*spans, strict=True))
        print(f"| {what} | {wall:.3f} | {cpu:.3f} |")

    runs = Runs.open(path)
    real = runs.frame.query("solver == 'eda' and nodes == 200 and seed == 0")
    real = real[real.instance.str.endswith("-0")]
    print(f"{len(runs.frame):,} runs, {path.stat().st_size / 1e6:.0f} MB; medians of 5\n")
    print("| Step | Seconds | CPU seconds |\n|---|---:|---:|")
    row("Open, tables and three charts' data", lambda _: overview(Runs.open(path)))
    row("One EDA run, with history and replay", lambda i: runs.result(real.index[i]).timeline)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"\nPeak memory: {peak / (1e6 if sys.platform == 'darwin' else 1e3):.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="where big-runs.sqlite is, or is to be built")
    path = parser.parse_args().folder / "big-runs.sqlite"
    if path.exists():
        measure(path)
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        build(path)
        # A fresh process, so that the peak memory is the reader's alone.
        subprocess.run([sys.executable, *sys.argv], check=True)


if __name__ == "__main__":
    main()
