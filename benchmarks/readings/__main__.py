"""Try other readings of the paper's open points against its published tables.

    python -m benchmarks.readings STORE

It takes about half an hour on one core, and does only the runs that the store lacks.
"""

import argparse
from pathlib import Path

import pandas as pd

from benchmarks.readings import tables
from benchmarks.readings.stages import CONFIRMATION, SCREENING, SMALLEST, frame_of, run_missing
from ffp2core import InputError
from ffp2core.bench.store import Runs

OPTIMA = Path(__file__).parents[2] / "assets" / "paper-optima.csv"


def show(title: str, table: pd.DataFrame) -> None:
    print(f"{title}\n{table.to_string(index=False, float_format='{:.3f}'.format)}\n")


def report(runs: Runs) -> None:
    optima = pd.read_csv(OPTIMA, index_col="instance").loss
    stored = [frame_of(runs, stages) for stages in (SCREENING, SMALLEST, CONFIRMATION)]
    screened, small, fresh = (tables.with_last_plans(runs, frame) for frame in stored)
    fresh = tables.with_first_ten(fresh)
    columns, fits = tables.confirmation(fresh)
    show("Screening: of 10 EDA runs, those that reach the best of 10", tables.screening(screened))
    show("Instances of 25 nodes, out of 20", tables.smallest(small, optima))
    show("The paper", tables.PAPER.reset_index(names="nodes"))
    show("Fresh instances, with 95% intervals; against the best of 10 unless stated", columns)
    show("Mean distance from the paper over the four sizes", fits)
    show("Mean excess over the optimum, by size", tables.excess(fresh, optima))
    everything = pd.concat(stored)
    print(f"Lowest Kendall correlation: {tables.lowest_correlation(runs, everything):.3f}")
    print(f"{len(everything):,} runs took {everything.seconds.sum() / 60:.0f} minutes.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("store", type=Path)
    parser.add_argument("--workers", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.workers < 1:
        parser.error("--workers must be at least 1")
    try:
        run_missing(arguments.store, SCREENING + SMALLEST + CONFIRMATION, arguments.workers)
        report(Runs.open(arguments.store))
    except InputError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
