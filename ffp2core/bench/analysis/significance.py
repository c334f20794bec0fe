"""Whether two solvers differ, over the instances that both ran."""

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
import pandas as pd

from ffp2core.bench.analysis.estimates import least, mean
from ffp2core.bench.analysis.scoring import equal, runs_of
from ffp2core.risk import margin

Statistic = Literal["mean", "best"]
_MOST_TO_ENUMERATE = 13
_COLUMNS = ("a", "b", "nodes", "instances", "a_wins", "ties", "b_wins", "mann_whitney", "wilcoxon")


def paired_tests(
    frame: pd.DataFrame,
    pairs: Iterable[tuple[str, str]],
    statistic: Statistic = "mean",
    *,
    each_size: bool = False,
) -> pd.DataFrame:
    """Two-sided p-values on each instance's mean or best loss: a row for each pair of solvers.

    With `each_size`, rows for the sizes come before the one whose `nodes` is "all".
    Under chance, a difference that may be luck is a tie.
    """
    rows = []
    measure = least if statistic == "best" else mean
    for a, b in pairs:
        sides = [measure(runs_of(frame, solver), ["nodes", "instance"]) for solver in (a, b)]
        both = _side_by_side(*sides)
        sizes = list(both.groupby("nodes")) if each_size else []
        for nodes, part in [*(sizes if len(sizes) > 1 else []), ("all", both)]:
            rows.append((a, b, str(nodes), *_tests(part.a, part.b)))
    return pd.DataFrame(rows, columns=_COLUMNS)


def differences(a: pd.DataFrame, b: pd.DataFrame) -> pd.Series:
    """How much more `a` loses than `b`, where both have a loss; 0 if they are level."""
    both = _side_by_side(a, b)
    return both.a - both.b


def signed_rank(excess: pd.Series) -> float:
    """Wilcoxon's two-sided p-value."""
    from scipy import stats

    if not excess.any():
        return 1.0 if len(excess) else np.nan
    # The test leaves ties out; dropping them first lets scipy use the exact distribution.
    unequal = excess[excess != 0]
    if len(unequal) > _MOST_TO_ENUMERATE:
        return float(stats.wilcoxon(unequal).pvalue)
    # SciPy tries every choice of signs here too, but with equal ranks it takes up to a second.
    ranks, sums = unequal.abs().rank(), np.zeros(1)
    for rank in ranks:
        sums = np.append(sums, sums + rank)
    lesser = min(ranks[unequal > 0].sum(), ranks[unequal < 0].sum())
    return min(2 * float(np.mean(sums <= lesser)), 1.0)


def holm(p_values: pd.Series) -> pd.Series:
    """Corrected for their number by Holm's method. A missing one is no test."""
    rising = p_values.dropna().sort_values()
    scaled = rising * np.arange(len(rising), 0, -1)
    return scaled.cummax().clip(upper=1).reindex(p_values.index)


def _side_by_side(a: pd.DataFrame, b: pd.DataFrame) -> pd.DataFrame:
    """Their losses as the columns a and b, with level ones made equal."""
    a, b = a.align(b, join="inner", axis=0)
    level = equal(a.loss, b.loss, margin(a.loss_se.fillna(0), b.loss_se.fillna(0)))
    return pd.DataFrame({"a": a.loss, "b": b.loss.mask(level, a.loss)})


def _tests(a: pd.Series, b: pd.Series) -> tuple[Any, ...]:
    from scipy import stats

    counts = (len(a), int((a < b).sum()), int((a == b).sum()), int((a > b).sum()))
    wilcoxon = signed_rank(a - b)
    return *counts, stats.mannwhitneyu(a, b).pvalue if (a != b).any() else wilcoxon, wilcoxon
