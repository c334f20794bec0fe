"""One line for each solver, the best first."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np
import pandas as pd

from ffp2core.bench.analysis.estimates import least, mean
from ffp2core.bench.analysis.scoring import equal
from ffp2core.bench.analysis.significance import Statistic, differences, holm, signed_rank
from ffp2core.risk import margin
from ffp2core.text import counted, listed

_LEVEL = 0.05
_FIGURES = ["instances", "runs", "gap", "wins", "ties", "optima", "proved", "seconds"]
_COLUMNS = ["rank", "solver", *_FIGURES, "wilcoxon", "holm", "verdict"]
_MOST_NAMED = 5


class Verdict(StrEnum):
    """How a solver stands to the best."""

    BEST = "best"
    TIED = "tied"
    WORSE = "worse"
    BETTER = "better"
    UNCLEAR = "not significant"
    TOO_FEW = "too few instances"
    APART = "no shared instance"


class Ranking(NamedTuple):
    table: pd.DataFrame
    notes: list[str]
    """Which instances and solvers it leaves out."""


def ranking(scored: pd.DataFrame, statistic: Statistic = "mean") -> Ranking:
    """Rank the solvers by their mean gap on the instances that all of them ran.

    A solver that shares too few comes last, with no rank and the figures of its own instances.
    Wins and tests compare each instance's mean or best loss.
    """
    if scored.empty:
        return Ranking(pd.DataFrame(columns=_COLUMNS), [])
    cells = _cells(scored, statistic)
    ran = cells.runs.unstack().notna()
    ranked, shared = _comparable(ran)
    instance, solver = (cells.index.get_level_values(name) for name in ("instance", "solver"))
    counting = cells[instance.isin(shared) | ~solver.isin(ranked)]
    table = _in_order(_figures(counting), ranked)
    table = table.join(_against_the_first(table.index, counting, cells))
    if len(table) == 1:
        table = table.assign(wins=pd.NA, ties=pd.NA, verdict=None)
    elif ranked.empty:
        table = table.assign(verdict=Verdict.APART.value)
    table = table.astype({"rank": "Int64", "wins": "Int64", "ties": "Int64", "optima": "Int64"})
    table["optima"] = table.optima.mask(table.proved == 0)
    return Ranking(table.reset_index()[_COLUMNS], _notes(ran, ranked, shared, counting))


def ranking_method(statistic: Statistic = "mean") -> str:
    return (
        f"Wilcoxon signed-rank test against the best, on each instance's {statistic} loss; "
        f"two-sided, Holm-corrected, at the {_LEVEL:.0%} level"
    )


def _cells(scored: pd.DataFrame, statistic: Statistic) -> pd.DataFrame:
    """A row for each instance and solver."""
    keys = ["instance", "solver"]
    runs = scored.assign(
        optima=equal(scored.loss, scored.optimum),
        proved=scored.optimum.notna(),
        # For all solvers alike: leaving out only the runs that miss a 0 would reward them.
        gap=scored.gap.mask(scored.gap.isna().groupby(scored.instance).transform("any")),
    )
    cells = runs.groupby(keys).agg(
        runs=("loss", "size"),
        **{name: (name, "mean") for name in ("gap", "error", "seconds")},
        **{name: (name, "any") for name in ("optima", "proved")},
    )
    cells = cells.join((least if statistic == "best" else mean)(scored, keys))
    by_instance = cells.groupby("instance")
    leaders = cells.sort_values("loss").groupby("instance").head(1).droplevel("solver")
    leader = leaders.reindex(cells.index, level="instance")
    luck = margin(cells.loss_se.fillna(0), leader.loss_se.fillna(0))
    leads = (by_instance.loss.transform("size") > 1) & equal(cells.loss, leader.loss, luck)
    alone = leads.groupby("instance").transform("sum") == 1
    return cells.assign(wins=leads & alone, ties=leads & ~alone)


def _comparable(ran: pd.DataFrame) -> tuple[pd.Index, pd.Index]:
    """Solvers, and the instances that all of them ran, chosen to give the most comparisons.

    So one missing run costs an instance, and a solver with a few runs does not cost the rest.
    """
    grid = ran.to_numpy().T
    choices = []
    for own in np.unique(grid, axis=0):
        order = np.argsort(-(grid & own).sum(axis=1), kind="stable")
        shared = np.logical_and.accumulate(grid[order])
        for rivals, count in enumerate(shared.sum(axis=1)):
            merit = (rivals * count, rivals * bool(count))
            choices.append((merit, order[: rivals + 1]))
    chosen = max(choices, key=lambda choice: choice[0])[1]
    if len(chosen) == 1 < len(grid):
        return ran.columns[:0], ran.index[:0]
    return ran.columns[chosen], ran.index[grid[chosen].all(axis=0)]


def _figures(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.groupby("solver").agg(
        instances=("runs", "size"),
        **{name: (name, "mean") for name in ("gap", "error", "seconds")},
        **{name: (name, "sum") for name in ("runs", "wins", "ties", "optima", "proved")},
    )


def _in_order(table: pd.DataFrame, ranked: pd.Index) -> pd.DataFrame:
    """Where gaps are equal or missing, the losses decide. Equals share a rank, the faster first."""
    merit = pd.DataFrame(
        {
            "unranked": ~table.index.isin(ranked),
            "gap": table.gap.round(12),
            "error": table.error.map(lambda error: float(f"{error:.9g}")),
            "behind": table.instances - table.wins - table.ties,
        }
    )
    merit = merit.assign(seconds=table.seconds).sort_values([*merit, "seconds", "solver"])
    places = pd.Series(range(1, len(merit) + 1), merit.index)
    ranks = places.mask(merit.drop(columns="seconds").duplicated()).ffill()
    return table.loc[merit.index].assign(rank=ranks.mask(merit.unranked))


def _against_the_first(
    solvers: pd.Index, counting: pd.DataFrame, cells: pd.DataFrame
) -> pd.DataFrame:
    best = cells.xs(solvers[0], level="solver")
    excess = {name: differences(counting.xs(name, level="solver"), best) for name in solvers[1:]}
    raw = pd.Series({name: signed_rank(each) for name, each in excess.items()}, dtype=float)
    corrected = holm(raw)
    verdicts = {solvers[0]: Verdict.BEST.value} | {
        name: _verdict(each, corrected[name], raw.count()).value for name, each in excess.items()
    }
    columns = {"wilcoxon": raw, "holm": corrected, "verdict": verdicts}
    return pd.DataFrame(columns, solvers)


def _verdict(excess: pd.Series, p: float, tests: int) -> Verdict:
    if excess.empty:
        return Verdict.APART
    unequal = excess[excess != 0]
    if unequal.empty:
        return Verdict.TIED
    if p <= _LEVEL:
        # The test weighs ranks, so it may disagree with a mean that one instance decides.
        balance = (np.sign(unequal) * unequal.abs().rank()).sum()
        return Verdict.WORSE if balance > 0 else Verdict.BETTER
    losing_all = tests * 2.0 ** (1 - len(excess))
    return Verdict.TOO_FEW if losing_all > _LEVEL else Verdict.UNCLEAR


def _notes(
    ran: pd.DataFrame, ranked: pd.Index, shared: pd.Index, counting: pd.DataFrame
) -> list[str]:
    notes = []
    if len(shared) < len(ran) and len(ranked):
        notes.append(
            f"Ranked on {len(shared):,} of {len(ran):,} instances: "
            "those that every ranked solver ran."
        )
    if others := ran.columns.difference(ranked).tolist():
        notes.append(
            f"Not ranked, for too few instances in common: {listed(others, _MOST_NAMED)}. "
            "Such a line holds for the solver's own instances."
        )
    if gapless := counting[counting.gap.isna()].index.unique("instance").size:
        notes.append(
            f"Mean gaps leave out {counted(gapless, 'instance')} whose reference is 0 or missing."
        )
    return notes
