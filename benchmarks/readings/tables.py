"""The readings' runs beside the paper's published figures."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ffp2core.bench.analysis import by_group, by_instance, score
from ffp2core.bench.store import Runs

PAPER = pd.DataFrame(
    {
        "mape": [0.0030, 0.0302, 0.0650, 0.0837],
        "max_mape": [0.053, 0.331, 0.645, 0.475],
        "share": [485 / 500, 821 / 1000, 1450 / 1500, 1956 / 2000],
    },
    index=[50, 100, 150, 200],
)
RESAMPLES = 10_000
# A stored history keeps six digits of the current plan's loss.
SAME_LOSS = 1e-5


def with_last_plans(runs: Runs, frame: pd.DataFrame) -> pd.DataFrame:
    """Add the reading in which ILS-SA returns its last base, which its history holds."""
    ours = frame[frame.solver == "ils-sa"]
    last = np.array([runs.result(run).history[-1].mean for run in ours.index])
    # Rounded up, so that an equal loss still reaches it.
    returned = ours.assign(solver="ils-sa:return=last", loss=last * (1 + SAME_LOSS / 2))
    return pd.concat([frame, returned], ignore_index=True)


def lowest_correlation(runs: Runs, frame: pd.DataFrame) -> float:
    """Over all clusters of the runs that stand for Kendall's distance."""
    chosen = frame.index[frame.solver.str.contains("range_scale=0")]
    points = (point for run in chosen for point in runs.result(run).history)
    diameters = [part.diameter for point in points for part in point.components]
    return min(diameter for diameter in diameters if diameter is not None)


def pairings(frame: pd.DataFrame) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """Each EDA against the best of each ILS-SA with the same local search, by instance."""

    def neighbours(label: str) -> tuple[bool, bool]:
        return "radius=" in label, "swaps=" in label

    labels = sorted(frame.solver.unique())
    for ils in (label for label in labels if label.startswith("ils-sa")):
        table = by_instance(score(frame, ils))
        table["share"] = table.reached.astype(float) / table.runs
        for eda in labels:
            if eda.startswith("eda") and neighbours(eda) == neighbours(ils):
                yield ils, eda, table[table.solver == eda]


def with_first_ten(frame: pd.DataFrame) -> pd.DataFrame:
    """Add the best of 10 for an ILS-SA that ran more often, to compare like with like."""
    longer = frame.solver.isin(frame.solver[frame.seed >= 10])
    first = frame[longer & (frame.seed < 10)]
    named = frame.assign(solver=frame.solver.mask(longer, frame.solver + " (best of 100)"))
    return pd.concat([named, first], ignore_index=True)


def screening(frame: pd.DataFrame) -> pd.DataFrame:
    """EDA runs that reach the reference. More ILS-SA runs could only lower these counts."""
    counts: dict[str, dict[str, int]] = defaultdict(dict)
    for ils, eda, table in pairings(frame):
        changes = [name for name in ("range_scale", "favour") if name in eda]
        counts[ils]["+".join(changes) or "ours"] = table.reached.sum()
    table = pd.DataFrame.from_dict(counts, "index")
    return table.assign(together=table.sum(axis=1)).reset_index(names="ILS-SA")


def smallest(frame: pd.DataFrame, optima: pd.Series) -> pd.DataFrame:
    """On how many instances the 100 runs disagree, and on how many all miss the optimum."""
    frame = frame.assign(missed=frame.loss > frame.instance.map(optima) * (1 + SAME_LOSS))
    each = frame.groupby(["solver", "instance"]).agg(
        least=("loss", "min"), most=("loss", "max"), all_miss=("missed", "all")
    )
    each["disagree"] = each.most > each.least * (1 + SAME_LOSS)
    table = each.groupby("solver")[["disagree", "all_miss"]].sum()
    table.loc["paper"] = 6, 1
    return table.reset_index()


def resampled_means(table: pd.DataFrame, column: str) -> np.ndarray:
    """(sizes, RESAMPLES), drawing whole instances again within each size."""
    random = np.random.default_rng(0)
    sizes = [values.to_numpy() for _, values in table.groupby("nodes")[column]]
    return np.array([random.choice(each, (RESAMPLES, len(each))).mean(axis=1) for each in sizes])


def with_interval(value: float, resampled: np.ndarray, form: str) -> str:
    low, high = np.quantile(resampled, [0.025, 0.975])
    return f"{value:{form}} ({low:{form}} to {high:{form}})"


def confirmation(frame: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The paper's columns by size, and their mean absolute distance from it over the sizes."""
    columns, fits = [], []
    for ils, eda, table in pairings(frame):
        pair = {"ILS-SA": ils, "EDA": eda}
        sizes = by_group(table).set_index("nodes")[["instances", "max_mape", "gap"]]
        fit = {}
        for column, form in (("mape", ".3f"), ("share", ".0%")):
            means, resampled = table.groupby("nodes")[column].mean(), resampled_means(table, column)
            sizes[column] = [
                with_interval(*each, form) for each in zip(means, resampled, strict=True)
            ]
            distances = np.abs(resampled - PAPER[[column]].to_numpy()).mean(axis=0)
            fit[column] = with_interval((means - PAPER[column]).abs().mean(), distances, form)
        columns += [pair | row for row in sizes.reset_index().to_dict("records")]
        fits.append(pair | fit)
    return pd.DataFrame(columns), pd.DataFrame(fits)


def excess(frame: pd.DataFrame, optima: pd.Series) -> pd.DataFrame:
    """The mean excess over the true optimum: of an EDA run, and of the best ILS-SA run."""
    frame = frame.assign(excess=frame.loss / frame.instance.map(optima) - 1)
    each = frame.groupby(["solver", "nodes", "instance"]).excess
    is_eda = each.mean().index.get_level_values("solver").str.startswith("eda")
    chosen = each.mean().where(is_eda, each.min())
    return chosen.reset_index().pivot_table("excess", "solver", "nodes").reset_index()
