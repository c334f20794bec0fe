"""A store's runs for a script or a notebook: all as a DataFrame, and any one as a `Result`."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import pandas as pd

from ffp2core import InputError, Result
from ffp2core.bench.analysis import score
from ffp2core.bench.store import Runs
from ffp2core.errors import blaming, whole_number
from ffp2core.files import PathLike, as_path
from ffp2core.formats import checked_run

_COLUMNS = (
    *("run", "instance", "solver", "seed", "loss", "error", "reference", "gap", "proved"),
    *("seconds", "evaluations", "nodes", "fires", "floods", "firefighters", "rules", "imported"),
)


def read_runs(store: PathLike) -> pd.DataFrame:
    """The runs of a store, one a row. `run_result` gives a row's plan and instance.

    The columns are run, instance, solver, seed, loss, error (the standard error under chance),
    reference, gap, proved, seconds, evaluations, nodes, fires, floods, firefighters, rules and
    imported. Names, references and gaps are those of `ffp2 report`. What is unknown is missing.
    """
    runs = Runs.open(as_path(store))
    for note in runs.notes:
        warnings.warn(note, stacklevel=2)
    scored = score(runs.frame)
    uncounted = scored.imported & (scored.evaluations == 0)
    table = scored.assign(
        run=scored.index,
        error=scored.get("loss_se", float("nan")),
        evaluations=scored.evaluations.astype("Int64").mask(uncounted),
    )
    return table[list(_COLUMNS)].rename_axis(None)


def run_result(store: PathLike, run: Any) -> Result:
    """One run of a store, with its instance, plan and history. Its plan is checked as in a file.

    Parameters
    ----------
    run
        A row of `read_runs(store)`, or the number in its column `run`.
    """
    path, number = as_path(store), _number_of(run)
    runs = _opened(path.absolute(), str(path), _version_of(path))
    if number not in runs.frame.index:
        runs = runs.refreshed()
    if number not in runs.frame.index:
        raise InputError(f"{path} has no run {number}")
    doubts: list[str] = []
    stored = runs.result(number)
    with blaming(f"{path}: run {number}"):
        result = checked_run(stored, doubts.append)
    for doubt in doubts:
        warnings.warn(f"{path}: run {number}: {doubt}", stacklevel=2)
    return result


def _number_of(run: Any) -> int:
    if isinstance(run, pd.DataFrame):
        if len(run) != 1:
            raise InputError(f"give one row of the runs, not {len(run):,}")
        run = run.iloc[0]
    if isinstance(run, pd.Series | Mapping):
        if "run" not in run:
            raise InputError("give a row of read_runs with its column run, or that number")
        run = run["run"]
    return whole_number("run", getattr(run, "run", run), 1)


def _version_of(path: Path) -> object:
    with suppress(OSError):  # opening it tells the cause
        status = path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns
    return None


@lru_cache(maxsize=1)
def _opened(path: Path, name: str, _version: object) -> Runs:
    """So that a loop over the rows lists the store once."""
    return Runs.open(path, name=name)
