"""Whether two solvers differ, over the instances that both ran."""

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
import pandas as pd

from ffp2core.bench.analysis.estimates import least, mean
from ffp2core.bench.analysis.scoring import equal, runs_of
from ffp2core.risk import margin

Statistic = Literal["mean", "best"]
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
        both = sides[0].add_suffix("_a").join(sides[1].add_suffix("_b"), how="inner")
        sizes = list(both.groupby("nodes")) if each_size else []
        for nodes, part in [*(sizes if len(sizes) > 1 else []), ("all", both)]:
            rows.append((a, b, str(nodes), *_tests(part)))
    return pd.DataFrame(rows, columns=_COLUMNS)


def _tests(both: pd.DataFrame) -> tuple[Any, ...]:
    from scipy import stats

    a, b = both.loss_a, both.loss_b
    b = b.mask(equal(a, b, margin(both.loss_se_a.fillna(0), both.loss_se_b.fillna(0))), a)
    counts = (len(a), int((a < b).sum()), int((a == b).sum()), int((a > b).sum()))
    if a.empty:
        return *counts, np.nan, np.nan
    if (a == b).all():
        return *counts, 1.0, 1.0
    # Wilcoxon's test leaves ties out; dropping them first lets scipy use the exact distribution.
    return *counts, stats.mannwhitneyu(a, b).pvalue, stats.wilcoxon((a - b)[a != b]).pvalue
