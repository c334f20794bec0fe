"""How good runs were after any time, from their improvement curves.

`scored` is any selection of the rows that `score` gave for `runs.frame`. Runs without a time are
left out.
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from ffp2core.bench.analysis.estimates import errors_of, run_margins
from ffp2core.bench.analysis.scoring import ROUNDING
from ffp2core.bench.store import Runs

_EARLIEST_SECONDS = 1e-6


def convergence(
    runs: Runs, scored: pd.DataFrame, measure: Literal["gap", "loss"] = "gap", points: int = 60
) -> pd.DataFrame:
    """solver, seconds, mean, low, high: the mean, best and worst seed, averaged over instances.

    A solver's rows begin once all its runs have a plan. A run that has ended keeps its loss.
    Gaps leave out the instances whose reference is 0 or missing. Under chance, low and high
    lie one standard error further out, and a gap that may be luck is 0.
    """
    if measure == "gap":
        scored = scored[scored.reference > 0]
    scored = scored[scored.seconds.notna()].sort_values(["solver", "instance"])
    times, values = _best_by_time(runs, scored, points)
    errors = errors_of(scored).to_numpy()[:, None]
    if measure == "gap":
        references = scored.reference.to_numpy()[:, None]
        values /= references
        values -= 1
        errors = errors / references
        margins = run_margins(scored).to_numpy()[:, None] / references
        values[np.abs(values) <= np.maximum(margins, ROUNDING)] = 0
    parts = []
    for solver, rows in scored.groupby("solver").indices.items():
        own, error = (table[rows[0] : rows[-1] + 1] for table in (values, errors))
        starts = np.flatnonzero(~scored.instance.iloc[rows].duplicated())
        seeds = np.diff(starts, append=len(rows))[:, None]
        lines = {
            "mean": (np.add.reduceat(own, starts) / seeds).mean(axis=0),
            "low": np.minimum.reduceat(own - error, starts).mean(axis=0),
            "high": np.maximum.reduceat(own + error, starts).mean(axis=0),
        }
        part = pd.DataFrame({"solver": solver, "seconds": times, **lines})
        parts.append(part[np.isfinite(lines["mean"])])
    return _stacked(parts, "mean", "low", "high")


def share_within(
    runs: Runs, scored: pd.DataFrame, gaps: float | Sequence[float] = 0.0, points: int = 120
) -> pd.DataFrame:
    """solver, seconds, share: of the runs with a reference, those within the gap by then.

    With several gaps it is the share of (run, gap) pairs, as in IOHanalyzer's aggregated ECDF.
    Under chance the error is allowed for, and a run counts from when it stays within the gap.
    """
    scored = scored[scored.reference.notna() & scored.seconds.notna()]
    rows, times, moments, losses = _points(runs, scored, points)
    references = scored.reference.to_numpy()[rows]
    margins, places = run_margins(scored).to_numpy()[rows], np.arange(len(rows))
    solver_of, solvers = pd.factorize(scored.solver, sort=True)
    targets = np.atleast_1d(gaps)
    arrivals = np.zeros((len(solvers), len(times) + 1))
    for gap in targets:
        hit = losses <= references * (1 + gap) * (1 + ROUNDING) + margins
        last_miss = np.full(len(scored), -1)
        np.maximum.at(last_miss, rows[~hit], places[~hit])
        hit &= places > last_miss[rows]
        first = np.full(len(scored), len(times))
        np.minimum.at(first, rows[hit], moments[hit])
        np.add.at(arrivals, (solver_of, first), 1)
    shares = arrivals[:, :-1].cumsum(axis=1) / arrivals.sum(axis=1, keepdims=True)
    parts = [
        pd.DataFrame({"solver": solver, "seconds": times, "share": share})
        for solver, share in zip(solvers, shares, strict=True)
    ]
    return _stacked(parts, "share")


def _points(runs: Runs, scored: pd.DataFrame, count: int) -> tuple[np.ndarray, ...]:
    """Each improvement's row in `scored`; a log scale of times; each one's place on it and loss."""
    rows = scored.index.get_indexer(runs.frame.index)[runs.curves.row]
    seconds, losses = runs.curves.seconds[rows >= 0], runs.curves.loss[rows >= 0]
    times = np.empty(0)
    if len(seconds):
        first = max(seconds.min(), _EARLIEST_SECONDS)
        times = np.geomspace(first, max(seconds.max(), scored.seconds.max(), 2 * first), count)
    return rows[rows >= 0], times, np.searchsorted(times, seconds), losses


def _best_by_time(runs: Runs, scored: pd.DataFrame, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The times, and (runs, times) best losses, which are infinite before a run's first plan."""
    rows, times, moments, losses = _points(runs, scored, count)
    # The latest point and not the lowest, since an estimate may rise. 0 stands for none.
    latest = np.zeros(len(scored) * len(times), np.int64)
    np.maximum.at(latest, rows * len(times) + moments, np.arange(1, len(rows) + 1))
    table = latest.reshape(len(scored), len(times))
    return times, np.append(np.inf, losses)[np.maximum.accumulate(table, axis=1, out=table)]


def _stacked(parts: list[pd.DataFrame], *columns: str) -> pd.DataFrame:
    if not parts:
        empty = pd.DataFrame(columns=["solver", "seconds", *columns], dtype=float)
        return empty.astype({"solver": str})
    return pd.concat(parts, ignore_index=True)
