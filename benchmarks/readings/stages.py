"""Which readings run on which instances, and how often."""

from contextlib import closing
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from benchmarks.readings.variants import perform_reading, reading
from ffp2core import Instance
from ffp2core.bench.contestant import Contestant
from ffp2core.bench.running import Experiment, Job, Outcome, run_locally
from ffp2core.bench.running.suite import paper_suite
from ffp2core.bench.store import Runs, StoreWriter


class Stage(NamedTuple):
    instances: list[Instance]
    contestants: list[Contestant]
    runs: int


def sample(fires_by_size: dict[int, range], index: int) -> list[Instance]:
    """The suite's instance `index` of each of these settings."""
    names = {
        f"paper-n{nodes:03}-b{fires:02}-{index}"
        for nodes, chosen in fires_by_size.items()
        for fires in chosen
    }
    return [each for each in paper_suite(list(fires_by_size), index + 1) if each.name in names]


NEIGHBOURS = ("", "swaps=exactly", "radius=1")
ACCEPTANCES = ("", "accept=always", "accept=never")
# Kendall's distance, (1 - correlation) / 2, gives the smallest range for any correlation above
# -1/8, and so does a scale of 0. The report prints the lowest correlation that occurred.
RANGES = ("", "range_scale=0")
PROBABILITIES = ("", "favour=low")

_FEW = sample({100: range(2, 11, 2), 200: range(3, 20, 4)}, 0)
SCREENING = [
    Stage(_FEW, [reading("ils-sa", *each) for each in product(NEIGHBOURS, ACCEPTANCES)], 10),
    Stage(_FEW, [reading("eda", *each) for each in product(NEIGHBOURS, RANGES, PROBABILITIES)], 1),
]

_ONE_CHANGE = [reading("ils-sa", entry) for entry in (*NEIGHBOURS, *ACCEPTANCES[1:])]
SMALLEST = [Stage(list(paper_suite([25])), _ONE_CHANGE, 100)]

# None of these took part in choosing the contenders.
_FRESH = [
    *sample({50: range(1, 6), 100: range(1, 11), 150: range(1, 16, 2), 200: range(1, 21, 2)}, 1),
    *sample({50: range(1, 6), 100: range(1, 11)}, 2),
]
CONFIRMATION = [
    Stage(_FRESH, [reading("eda", entry) for entry in (*RANGES, *PROBABILITIES[1:])], 3),
    Stage(_FRESH, [reading("ils-sa")], 10),
    Stage(_FRESH, [reading("ils-sa", "accept=always")], 100),
]


def run_missing(path: Path, stages: list[Stage], workers: int) -> None:
    executor = partial(run_locally, workers=workers, work=perform_reading)
    with closing(StoreWriter(path)) as store:
        for instances, contestants, runs in stages:
            ids = store.add_instances((each, each.name) for each in instances)
            experiment = Experiment(store, ids, contestants, range(runs))
            experiment.run(executor, _stop_at_a_failure)


def _stop_at_a_failure(job: Job, outcome: Outcome) -> None:
    if isinstance(outcome, str):
        raise SystemExit(f"{job.contestant.label}, seed {job.seed}: {outcome}")


def frame_of(runs: Runs, stages: list[Stage]) -> pd.DataFrame:
    """The runs of these stages, whatever else the store holds."""
    frame = runs.frame
    return pd.concat(
        frame[
            frame.instance.isin([each.name for each in stage.instances])
            & frame.solver.isin([each.label for each in stage.contestants])
            & (frame.seed < stage.runs)
        ]
        for stage in stages
    )
