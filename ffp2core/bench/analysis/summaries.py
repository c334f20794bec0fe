"""The paper's tables, from scored runs. MAPE and gaps are fractions."""

import re
from collections.abc import Sequence

import pandas as pd

from ffp2core.bench.analysis.estimates import (
    SUFFIX,
    beside_their_losses,
    errors_of,
    is_estimated,
    mean,
)

SIZE = ("nodes",)
SETTING = ("nodes", "fires", "floods", "firefighters", "rules")


def by_instance(scored: pd.DataFrame) -> pd.DataFrame:
    """A row for each instance and solver. `best_run` is the id of a run with the least loss."""
    runs = scored.assign(mae=scored.error.abs(), mape=scored.gap.abs())
    table = runs.groupby(["instance", "solver"], as_index=False).agg(
        **{column: (column, "first") for column in SETTING},
        runs=("loss", "size"),
        reference=("reference", "first"),
        proved=("proved", "first"),
        min=("loss", "min"),
        max=("loss", "max"),
        mean=("loss", "mean"),
        sd=("loss", "std"),
        mae=("mae", "mean"),
        mape=("mape", "mean"),
        gap=("gap", "mean"),
        reached=("reached", "sum"),
        seconds=("seconds", "mean"),
        best_run=("loss", "idxmin"),
    )
    table["reached"] = table.reached.astype("Int64").mask(table.reference.isna())
    if is_estimated(scored).any():
        keys = ["instance", "solver"]
        groups = scored.groupby(keys)
        errors = {
            "reference": groups.reference_se.first(),
            "min": scored.loss_se[groups.loss.idxmin()],
            "max": scored.loss_se[groups.loss.idxmax()],
            "mean": mean(scored, keys).loss_se,
        }
        table = beside_their_losses(table, errors)
    table = _rules_last(table)
    return table.sort_values(["nodes", "instance", "solver"], key=_natural, ignore_index=True)


def by_group(instances: pd.DataFrame, group: Sequence[str] = SIZE) -> pd.DataFrame:
    """A row for each SIZE or SETTING and solver, from `by_instance`. Instances weigh alike."""
    columns = [column for column in group if column in instances]
    groups = instances.groupby([*columns, "solver"], as_index=False)
    table = groups.agg(
        instances=("instance", "size"),
        proved=("proved", "sum"),
        runs=("runs", "sum"),
        mean_reference=("reference", "mean"),
        mean_best=("min", "mean"),
        mean_loss=("mean", "mean"),
        mean_mape=("mape", "mean"),
        max_mape=("mape", "max"),
        gap=("gap", "mean"),
        reached=("reached", "sum"),
        seconds=("seconds", "mean"),
    )
    if "mean_se" in instances:
        means = {"mean_reference": "reference", "mean_best": "min", "mean_loss": "mean"}
        keys = [instances[column] for column in (*columns, "solver")]
        errors = {name: _error_of_mean(instances, of, keys) for name, of in means.items()}
        table = beside_their_losses(table, errors)
    return _rules_last(table.assign(reached=table.reached.mask(table.mean_reference.isna())))


def gap_by_size(instances: pd.DataFrame) -> pd.DataFrame:
    """From `by_instance`: solver, nodes, and the mean and quartiles of the instances' gaps."""
    gaps = instances.dropna(subset="gap").groupby(["solver", "nodes"]).gap
    quartiles = {"low": gaps.quantile(0.25), "median": gaps.median(), "high": gaps.quantile(0.75)}
    return pd.DataFrame({"instances": gaps.size(), "mean": gaps.mean(), **quartiles}).reset_index()


def _error_of_mean(instances: pd.DataFrame, column: str, keys: list[pd.Series]) -> pd.Series:
    """At most: games on one graph share their luck, so their errors need not cancel."""
    errors = errors_of(instances, column).where(instances[column].notna()).groupby(keys).mean()
    return errors.where(instances[column + SUFFIX].notna().groupby(keys).any())


def _rules_last(table: pd.DataFrame) -> pd.DataFrame:
    """Their text is long. Where all play the paper's game, there is no such column."""
    others = table.drop(columns="rules", errors="ignore")
    if "rules" not in table or (table.rules == "").all():
        return others
    return others.assign(rules=table.rules)


def _natural(column: pd.Series) -> pd.Series:
    """Sort "graph 2" before "graph 10"."""
    if column.name == "nodes":
        return column
    return column.map(lambda name: re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name))
