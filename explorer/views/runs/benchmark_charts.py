"""The charts of a benchmark: gaps by size, convergence, and the share of runs within a gap."""

from collections.abc import Callable
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from explorer.drawing.chart import Band, Chart, Dots, Line, staircase
from explorer.drawing.graph_style import Look
from explorer.views.runs.overview import Overview
from ffp2core.text import loss_text

_MOST_DOTS = 3000
_CONVERGENCE = "Convergence, with the range of seeds"


class OverviewCharts:
    """`on_run` gets the id of the best run behind a clicked dot."""

    def __init__(self, on_run: Callable[[int], None]) -> None:
        self._dotted: list[int] = []
        self.gaps = Chart(
            "Gap by solver and size",
            "nodes",
            "gap, %",
            on_dot=lambda index: on_run(self._dotted[index]),
        )
        self.convergence = Chart(_CONVERGENCE, "seconds", "gap, %", log_x=True)
        self.shares = Chart("Runs within the gap", "seconds", "% of runs", log_x=True)
        self.convergence.figure.x_range = self.shares.figure.x_range

    def show(self, overview: Overview, look: Look) -> None:
        colours = solver_colours(overview, look)
        for chart in (self.gaps, self.convergence, self.shares):
            chart.restyle(look)
        self._show_gaps(overview, colours)
        self.convergence.figure.title.text = _CONVERGENCE + " ± error" * (
            "mean_se" in overview.instances
        )
        curves = list(overview.convergence.groupby("solver"))
        self.convergence.show(
            [Line(name, colours[name], part.seconds, 100 * part["mean"]) for name, part in curves],
            [
                Band(name, colours[name], part.seconds, 100 * part.low, 100 * part.high)
                for name, part in curves
            ],
        )
        gap = overview.selection.gap
        self.shares.figure.title.text = (
            f"Runs within {100 * gap:g}% of the reference" if gap else "Runs at the reference"
        )
        shares = []
        for name, part in overview.shares.groupby("solver"):
            steps = staircase(part.seconds.to_numpy(), 100 * part.share.to_numpy())
            shares.append(Line(name, colours[name], *steps))
        self.shares.show(shares)

    def _show_gaps(self, overview: Overview, colours: dict[str, str]) -> None:
        rows = overview.instances.dropna(subset="gap")
        rows = rows.iloc[:: len(rows) // _MOST_DOTS + 1]
        # Sizes stand evenly spaced, and each solver in a lane of its own beside the size.
        sizes = np.unique(overview.gaps.nodes)
        solvers = sorted(overview.gaps.solver.unique())
        lanes = {
            name: 0.6 * ((index + 0.5) / len(solvers) - 0.5) for index, name in enumerate(solvers)
        }

        def across(table: pd.DataFrame) -> np.ndarray:
            return np.searchsorted(sizes, table.nodes) + table.solver.map(lanes).to_numpy(float)

        means = [
            Line(name, colours[name], across(part), 100 * part["mean"], 1.5)
            for name, part in overview.gaps.groupby("solver")
        ]
        names = list(map(_dot_name, rows.itertuples()))
        self._dotted = rows.best_run.tolist()
        self.gaps.show(
            means, dots=Dots(names, rows.solver.map(colours).tolist(), across(rows), 100 * rows.gap)
        )
        self.gaps.label_x({index: f"{size:,}" for index, size in enumerate(sizes)})


def _dot_name(row: Any) -> str:
    name = f"{row.instance}, {row.solver}: {100 * row.gap:+.1f}%"
    error = getattr(row, "mean_se", np.nan)
    return name if np.isnan(error) else f"{name}, mean loss {loss_text(row.mean, error)}"


def solver_colours(overview: Overview, look: Look) -> dict[str, str]:
    """Over all of the store's solvers, so that a filter changes no colour."""
    return dict(zip(overview.runs.solvers, cycle(look.series)))
