"""A solver's progress, live or recorded: the best loss, and the mixture that the EDA learns."""

from collections.abc import Mapping, Sequence

import numpy as np
import panel as pn
from panel.viewable import Viewable, Viewer

from explorer.drawing.chart import Band, Chart, Dots, Line, staircase
from explorer.drawing.graph_style import Look
from explorer.shell.widgets import FILL
from ffp2core.result import Progress, thinned
from ffp2core.text import loss_text

_MOST_POINTS = 300
_TITLE, _EXPECTED_TITLE = "Loss over time", "Expected loss over time, ± its standard error"
_MIXTURE_TITLES = (
    "Probability of each component, by generation",
    "Range: swaps from its centre",
    "Kendall diameter: how alike its plans are",
)


class LossChart(Chart):
    def __init__(self) -> None:
        empty = "The best loss appears here as it falls."
        super().__init__(_TITLE, "seconds", empty=empty, legend=True)

    def show_run(self, history: Sequence[Progress], look: Look) -> None:
        """The best loss, with the bound and the population's mean and spread if there are any."""
        # An EDA's random start is so bad that it would flatten all that follows.
        generations = [point for point in history if point.spread is not None]
        points = thinned(history, _MOST_POINTS)
        if len(generations) > 1:
            points = tuple(
                point
                for point in points
                if point.iteration is not None or point.seconds > generations[0].seconds
            )
        lines, bands = [], []
        if generations:
            seconds, mean, spread = _series(points, "mean", "spread")
            bands.append(Band("Spread", look.series[1], seconds, mean - spread, mean + spread))
            lines.append(Line("Population mean ± spread", look.series[1], seconds, mean, 1.5))
        elif any(point.mean is not None for point in points):
            seconds, mean = _series(points, "mean")
            lines.append(Line("Current plan", look.series[1], seconds, mean, 1.2))
        if any(point.lower_bound is not None for point in points):
            bound = staircase(*_series(points, "lower_bound"))
            lines.append(Line("Lower bound", look.series[2], *bound, dash="dashed"))
        best = [Line("Best", look.series[0], *staircase(*_series(points, "loss")), 3)]
        bands += _stepped_band(best[0], points)
        self._restyle_for(points, look)
        self.show(best + lines if points else [], bands, _ends({"Best": points}, look))

    def show_race(self, histories: Mapping[str, Sequence[Progress]], look: Look) -> None:
        lines, bands = [], []
        for (name, history), colour in zip(histories.items(), look.series, strict=False):
            if points := thinned(history, _MOST_POINTS):
                lines.append(Line(name, colour, *staircase(*_series(points, "loss")), 2.5))
                bands += _stepped_band(lines[-1], points)
        self._restyle_for([history[-1] for history in histories.values() if history], look)
        self.show(lines, bands, _ends(histories, look))

    def _restyle_for(self, points: Sequence[Progress], look: Look) -> None:
        estimated = any(point.error is not None for point in points)
        self.figure.title.text = _EXPECTED_TITLE if estimated else _TITLE
        self.restyle(look)


def error_band(line: Line, points: Sequence[Progress]) -> list[Band]:
    """One standard error to either side of a line through these points; none without chance."""
    if all(point.error is None for point in points):
        return []
    errors = np.nan_to_num([point.error or 0.0 for point in points])
    losses = np.asarray(line.y, float)
    return [Band("Standard error", line.colour, line.x, losses - errors, losses + errors, 0.25)]


def _stepped_band(line: Line, points: Sequence[Progress]) -> list[Band]:
    """The same for a `staircase`."""
    return error_band(line, [point for point in points for _ in range(2)][:-1])


class MixtureCharts:
    """One line or band for each component. Component 1 has the best centre."""

    def __init__(self) -> None:
        self.charts = [
            Chart(title, "", empty="Appears once the EDA runs.") for title in _MIXTURE_TITLES
        ]
        for chart in self.charts:
            chart.figure.update(min_border_left=44, min_border_bottom=0)
            chart.figure.yaxis[0].ticker.desired_num_ticks = 2
        self.charts[1].figure.yaxis[0].ticker.update(min_interval=1, desired_num_ticks=3)

    def show(self, history: Sequence[Progress], look: Look) -> None:
        points = thinned([point for point in history if point.components], _MOST_POINTS // 2)
        size = len(points[0].components) if points else 0
        points = tuple(point for point in points if len(point.components) == size)
        generations = [point.iteration or 0 for point in points]
        values = np.array([point.components for point in points], float).reshape(
            len(points), size, 3
        )
        styles = [(f"Component {k + 1}", look.series[k % len(look.series)]) for k in range(size)]
        tops = values[:, :, 0].cumsum(axis=1)
        shares = [
            Band(*style, generations, tops[:, k] - values[:, k, 0], tops[:, k], alpha=0.85)
            for k, style in enumerate(styles)
        ]
        for chart in self.charts:
            chart.restyle(look)
        self.charts[0].show(bands=shares)
        for column in (1, 2):
            lines = [
                Line(*style, generations, values[:, k, column], 1.5)
                for k, style in enumerate(styles)
            ]
            self.charts[column].show(lines[::-1])


def _series(points: Sequence[Progress], *names: str) -> tuple[np.ndarray, ...]:
    """The seconds and the named values, of the points that have them all."""
    rows = [[getattr(point, name) for name in ("seconds", *names)] for point in points]
    table = np.array([row for row in rows if None not in row], float)
    return tuple(table.reshape(-1, len(names) + 1).T)


def _ends(histories: Mapping[str, Sequence[Progress]], look: Look) -> Dots:
    ends = [
        (f"{name}: {loss_text(end.loss, end.error)}", colour, end.seconds, end.loss)
        for (name, history), colour in zip(histories.items(), look.series, strict=False)
        for end in history[-1:]
    ]
    return Dots(*zip(*ends, strict=True))


class ProgressPanel(Viewer):
    """The mixture's charts are made when first needed, as every tab waits while one is made."""

    def __init__(self) -> None:
        super().__init__()
        self.loss = LossChart()
        self._mixture: MixtureCharts | None = None
        self._lower = pn.Column(visible=False, styles={"flex": "0 0 54%"}, **FILL)
        self._column = pn.Column(self.loss.pane, self._lower, **FILL)

    def __panel__(self) -> Viewable:
        return self._column

    def expect_mixture(self, expected: bool) -> bool:
        """Returns whether its charts are yet to be made."""
        self._lower.visible = expected
        return expected and self._mixture is None

    def make_mixture(self) -> None:
        if self._mixture is None:
            self._mixture = MixtureCharts()
            self._lower.extend(chart.pane for chart in self._mixture.charts)

    def display(self, history: Sequence[Progress], look: Look) -> None:
        self.loss.show_run(history, look)
        if self._mixture and self._lower.visible:
            self._mixture.show(history, look)
