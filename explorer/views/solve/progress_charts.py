"""A solver's progress, live or recorded: the best loss, and the mixture that the EDA learns."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import panel as pn
from panel.viewable import Viewable, Viewer

from explorer.drawing.chart import Band, Chart, Dots, Line, staircase
from explorer.drawing.graph_style import Look
from explorer.shell.widgets import FILL
from ffp2core.result import Progress, thinned
from ffp2core.text import counted, loss_text

_MOST_POINTS = 300
_MIXTURE_TITLES = (
    "Probability of each component, by generation",
    "Range: swaps from its centre",
    "Kendall diameter: how alike its plans are",
)


class LossChart(Chart):
    def __init__(self) -> None:
        empty = "The best loss appears here as it falls."
        super().__init__("Loss over time", "seconds", empty=empty, legend=True)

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
        self.restyle(look)
        self.show(best + lines if points else [], bands, _ends({"Best": points}, look))

    def show_race(self, histories: Mapping[str, Sequence[Progress]], look: Look) -> None:
        lines = [
            Line(name, colour, *staircase(*_series(thinned(history, _MOST_POINTS), "loss")), 2.5)
            for (name, history), colour in zip(histories.items(), look.series, strict=False)
            if history
        ]
        self.restyle(look)
        self.show(lines, dots=_ends(histories, look))


class SweepChart(Chart):
    """`on_dot` gets the place in the sweep of a clicked point."""

    def __init__(self, on_dot: Callable[[int], None]) -> None:
        title = "Best loss by firefighters; green points are proved"
        empty = "Start runs the solver once for each number of firefighters."
        super().__init__(title, "firefighters", empty=empty, on_dot=on_dot)
        self.figure.xaxis[0].ticker.update(min_interval=1, desired_num_ticks=10)

    def show_sweep(self, ends: Mapping[int, Progress], look: Look, turn: str) -> None:
        """`ends` holds the last point of the run for each number of firefighters per `turn`."""
        self.figure.xaxis[0].axis_label = f"firefighters per {turn}"
        counts, losses = list(ends), [point.loss for point in ends.values()]
        names = [f"{counted(n, 'firefighter')}: {loss_text(ends[n].loss)}" for n in counts]
        colours = [look.series[2 if end.lower_bound == end.loss else 0] for end in ends.values()]
        lines = [Line("Best loss", look.series[0], counts, losses)] if ends else []
        self.restyle(look)
        self.show(lines, dots=Dots(names, colours, counts, losses))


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
        (f"{name}: {loss_text(history[-1].loss)}", colour, history[-1].seconds, history[-1].loss)
        for (name, history), colour in zip(histories.items(), look.series, strict=False)
        if history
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
