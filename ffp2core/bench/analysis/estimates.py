"""Losses under chance, which are estimates. A column X_se holds the standard errors of X.

Only tables with such a run have those columns, and they are empty for the other runs.
"""

from typing import Any

import numpy as np
import pandas as pd

from ffp2core.risk import margin

SUFFIX = "_se"
_POOLING_ROUNDS = 2
_SHARPEST = 1e-150


def is_estimated(frame: pd.DataFrame) -> pd.Series:
    """Which runs are under chance."""
    return frame.reindex(columns=["loss_se"]).loss_se.notna()


def errors_of(frame: pd.DataFrame, column: str = "loss") -> pd.Series:
    """With 0 for what is exact."""
    return frame.reindex(columns=[column + SUFFIX]).iloc[:, 0].astype(float).fillna(0.0)


def run_margins(scored: pd.DataFrame) -> pd.Series:
    """How far luck may put each run from its reference."""
    return margin(errors_of(scored), errors_of(scored, "reference"))


def least(frame: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """loss and loss_se: the least loss of each group of runs.

    The lowest of many estimates is too low by luck. So under chance it is the mean of the runs
    that are level with the best, weighted by precision. They may share outcomes, so its error is
    taken as no smaller than theirs.
    """
    found = frame.groupby(by).loss.min().to_frame().assign(loss_se=np.nan)
    runs = frame[is_estimated(frame)]
    if runs.empty:
        return found
    keys = [runs[column] for column in by]
    values = runs[["loss", "loss_se"]]
    # A rough estimate that is low by luck must not lead.
    leader = (runs.loss + margin(runs.loss_se, 0)).groupby(keys).transform("idxmin")
    pooled = values.loc[leader].set_axis(runs.index)
    for _ in range(_POOLING_ROUNDS):
        is_level = runs.loss - pooled.loss <= margin(runs.loss_se, pooled.loss_se)
        errors = runs.loss_se.clip(lower=_SHARPEST).where(is_level | (runs.index == leader))
        weights = (errors.groupby(keys).transform("min") / errors).fillna(0.0) ** 2
        shares = weights / weights.groupby(keys).transform("sum")
        pooled = values.mul(shares, axis=0).groupby(keys).transform("sum")
    best = pooled.groupby(keys).first()
    found.loc[best.index] = best
    return found


def mean(frame: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """The same for the mean. Runs with different seeds are measured on different outcomes."""
    keys: list[Any] = [frame[column] for column in by]
    errors = errors_of(frame)
    scale = errors.groupby(keys).transform("max").clip(lower=_SHARPEST)  # squares may overflow
    spread = np.sqrt(((errors / scale) ** 2).groupby(keys).sum()) * scale.groupby(keys).first()
    losses = frame.loss.groupby(keys)
    estimated = is_estimated(frame).groupby(keys).any()
    return pd.DataFrame({"loss": losses.mean(), "loss_se": (spread / losses.size())[estimated]})


def beside_their_losses(table: pd.DataFrame, errors: dict[str, Any]) -> pd.DataFrame:
    """Put each of these columns of standard errors after the column that it is named for."""
    for column, values in errors.items():
        table.insert(list(table).index(column) + 1, column + SUFFIX, np.asarray(values, float))
    return table
