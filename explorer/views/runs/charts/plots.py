"""What each chart shows, whatever draws it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from explorer.drawing.chart import staircase
from explorer.views.runs.charts.axes import Axis, percent_axis, size_axis, time_axis
from explorer.views.runs.overview import Overview
from explorer.views.runs.wording import gap_text
from ffp2core.text import counted, loss_text

MARKERS = ("circle", "square", "triangle", "diamond", "inverted_triangle", "plus")
_MOST_DOTS = 3000
_MOST_LONE_SIZES = 12
_NO_TIMES = "No run has a time."
_NO_GAPS = "No gaps to show."


class Style(NamedTuple):
    """A solver's place among all of the store's, so that a filter changes no colour."""

    number: int

    def of(self, choices: Sequence[Any]) -> Any:
        return choices[self.number % len(choices)]


class Dot(NamedTuple):
    x: float
    y: float
    tip: str
    run: int
    """The one to open."""


class Series(NamedTuple):
    """One solver's line, with a band round it, dots near it, or marks on its points."""

    name: str
    style: Style
    x: np.ndarray
    y: np.ndarray
    band: tuple[np.ndarray, np.ndarray] | None = None
    dots: Sequence[Dot] = ()
    marks: Sequence[Dot] = ()
    joined: bool = True
    """False where a line would only zigzag from one instance to the next."""


class Plot(NamedTuple):
    short_title: str
    title: str
    """For where no words stand round it."""
    x: Axis
    y: Axis
    series: list[Series]
    empty: str
    """What to say if there are none."""


def solver_styles(overview: Overview) -> dict[str, Style]:
    """Of the solvers on show, the best first."""
    everyone = overview.runs.solvers
    return {name: Style(everyone.index(name)) for name in overview.ranking.table.solver}


def plots_of(overview: Overview) -> dict[str, Plot]:
    """By the name of their files."""
    styles = solver_styles(overview)
    time = time_axis(np.append(overview.convergence.seconds, overview.shares.seconds))
    return {
        "gap-by-size": _gap_by_size(overview, styles),
        "gap-over-time": _gap_over_time(overview, styles, time),
        "within-gap": _within_gap(overview, styles, time),
    }


def _gap_by_size(overview: Overview, styles: dict[str, Style]) -> Plot:
    rows = overview.instances.dropna(subset="gap")
    step = len(rows) // _MOST_DOTS + 1
    sizes = rows.nodes.nunique()
    joined = sizes <= _MOST_LONE_SIZES or rows.instance.nunique() >= 2 * sizes
    series = []
    for name, own in _by_solver(rows, styles):
        means = overview.gaps[overview.gaps.solver == name]
        distance = (own.gap - own.groupby("nodes").gap.transform("mean")).abs()
        typical = own.loc[distance.groupby(own.nodes).idxmin()]
        marks = list(map(_mark, means.itertuples(), typical.itertuples()))
        dots = list(map(_dot, own[own.nodes.duplicated(keep=False)][::step].itertuples()))
        x, y = means.nodes.to_numpy(float), 100 * means["mean"].to_numpy()
        series.append(Series(name, styles[name], x, y, dots=dots, marks=marks, joined=joined))
    gaps = percent_axis("gap", 100 * rows.gap)
    title = "Gap by size"
    if any(one.dots for one in series):
        title += ": the mean, and each instance as a small mark"
    return Plot("Gap by size", title, size_axis(rows.nodes), gaps, series, _NO_GAPS)


def _gap_over_time(overview: Overview, styles: dict[str, Style], time: Axis) -> Plot:
    series = []
    for name, own in _by_solver(overview.convergence, styles):
        seconds, low, mean, high = _held(own, time, "low", "mean", "high")
        series.append(Series(name, styles[name], seconds, mean, (low, high)))
    title = "Gap over time: the mean, and the seeds' range"
    if "mean_se" in overview.instances:
        title += " ± error"
    gaps = percent_axis("mean gap", 100 * overview.convergence[["low", "high"]].to_numpy())
    return Plot("Gap over time", title, time, gaps, series, _why_empty(overview))


def _within_gap(overview: Overview, styles: dict[str, Style], time: Axis) -> Plot:
    series = [
        Series(name, styles[name], *staircase(*_held(own, time, "share")))
        for name, own in _by_solver(overview.shares, styles)
    ]
    gap = overview.selection.gap
    short = f"Runs within {100 * gap:g}%" if gap else "Runs at the reference"
    title = f"{short} of the reference" if gap else short
    shares = percent_axis("share of runs", [100], compress=False)
    return Plot(short, title, time, shares, series, _why_empty(overview))


def _held(curve: pd.DataFrame, time: Axis, *columns: str) -> tuple[np.ndarray, ...]:
    """Seconds and per cents up to the chart's edge: the slowest solver may have only one point."""
    values = 100 * curve[list(columns)].to_numpy()
    return np.append(curve.seconds, time.high), *np.vstack([values, values[-1]]).T


def _why_empty(overview: Overview) -> str:
    seconds = overview.instances.seconds
    return _NO_TIMES if len(seconds) and seconds.isna().all() else _NO_GAPS


def _by_solver(table: pd.DataFrame, styles: dict[str, Style]) -> list[tuple[str, pd.DataFrame]]:
    parts = dict(list(table.groupby("solver")))
    return [(name, parts[name]) for name in styles if name in parts]


def _dot(row: Any) -> Dot:
    tip = f"{row.solver} on {row.instance}\n{counted(row.nodes, 'node')}, gap {gap_text(row.gap)}"
    if not np.isnan(error := getattr(row, "mean_se", np.nan)):
        tip += f", mean loss {loss_text(row.mean, error)}"
    return Dot(row.nodes, 100 * row.gap, tip, row.best_run)


def _mark(size: Any, typical: Any) -> Dot:
    if size.instances == 1:
        return _dot(typical)
    tip = (
        f"{size.solver} on {counted(size.instances, 'instance')}\n"
        f"{counted(size.nodes, 'node')}, mean gap {gap_text(size.mean)}\n"
        "Choose it for the one nearest to this mean."
    )
    return Dot(size.nodes, 100 * size.mean, tip, typical.best_run)
