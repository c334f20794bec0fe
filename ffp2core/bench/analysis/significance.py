"""Whether two solvers differ, over the instances that both ran."""

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
import pandas as pd

from ffp2core.bench.analysis.scoring import equal, runs_of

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
    """
    rows = []
    for a, b in pairs:
        losses = {
            side: runs_of(frame, solver).groupby(["nodes", "instance"]).loss
            for side, solver in (("a", a), ("b", b))
        }
        both = pd.DataFrame(
            {
                side: loss.min() if statistic == "best" else loss.mean()
                for side, loss in losses.items()
            }
        ).dropna()
        sizes = list(both.groupby("nodes")) if each_size else []
        for nodes, part in [*(sizes if len(sizes) > 1 else []), ("all", both)]:
            rows.append((a, b, str(nodes), *_tests(part.a, part.b)))
    return pd.DataFrame(rows, columns=_COLUMNS)


def _tests(a: pd.Series, b: pd.Series) -> tuple[Any, ...]:
    from scipy import stats

    b = b.mask(equal(a, b), a)
    counts = (len(a), int((a < b).sum()), int((a == b).sum()), int((a > b).sum()))
    if a.empty:
        return *counts, np.nan, np.nan
    if (a == b).all():
        return *counts, 1.0, 1.0
    # Wilcoxon's test leaves ties out; dropping them first lets scipy use the exact distribution.
    return *counts, stats.mannwhitneyu(a, b).pvalue, stats.wilcoxon((a - b)[a != b]).pvalue
