"""A plot on the page."""

from collections.abc import Callable

from bokeh.models import FixedTicker, LinearScale, LogScale, Range1d

from explorer.drawing.chart import Band, Chart, Dots, Line
from explorer.drawing.graph_style import Look
from explorer.views.runs.charts.plots import MARKERS, Plot, Style

_DASHES = ("solid", "dashed", "dotted", "dashdot")
_MANY_MARKS = 12


def dash_of(style: Style, look: Look) -> str:
    """Solid until the colours run out."""
    return _DASHES[style.number // len(look.series) % len(_DASHES)]


class PlotChart(Chart):
    """`on_run` gets the id of the run behind a clicked dot."""

    def __init__(self, on_run: Callable[[int], None], over_time: bool) -> None:
        self._runs: list[int] = []
        self._on_run = on_run
        on_dot = None if over_time else self._tapped
        super().__init__("", "", log_x=over_time, line_tips=over_time, on_dot=on_dot)
        self.figure.update(x_range=Range1d(), y_range=Range1d(), min_border_right=18)
        for axis, grid in zip(self.figure.axis, self.figure.grid, strict=True):
            axis.ticker = grid.ticker = FixedTicker()

    def draw(self, plot: Plot, look: Look, large: bool) -> None:
        self.restyle(look)
        zoom = 1.3 if large else 1
        self.figure.title.update(text=plot.short_title, text_font_size=f"{1.05 * zoom}em")
        for axis in self.figure.axis:
            axis.axis_label_text_font_size = f"{zoom}em"
            axis.major_label_text_font_size = f"{0.925 * zoom}em"
        self._frame(plot)
        lines, bands, dots, marks = [], [], [], []
        # The best last, and so on top.
        for one in reversed(plot.series):
            colour, marker = one.style.of(look.series), one.style.of(MARKERS)
            if one.joined:
                dash = dash_of(one.style, look)
                lines.append(Line(one.name, colour, one.x, plot.y.place(one.y), 2 * zoom, dash))
            if one.band:
                low, high = map(plot.y.place, one.band)
                bands.append(Band(one.name, colour, one.x, low, high, 0.14))
            size = zoom * (9 if len(one.marks) < _MANY_MARKS else 6.5)
            dots += [(dot, colour, 5.5 * zoom, marker, 0.45, "transparent") for dot in one.dots]
            marks += [(dot, colour, size, marker, 1.0, colour) for dot in one.marks]
        self._runs = [dot.run for dot, *_ in dots + marks]
        rows = [
            (dot.tip, colour, dot.x, plot.y.place(dot.y), *style)
            for dot, colour, *style in dots + marks
        ]
        self.show(lines, bands, Dots(*zip(*rows, strict=True)))

    def _frame(self, plot: Plot) -> None:
        figure = self.figure
        self.name_axes(plot.x.label, plot.y.label, plot.x.unit, plot.y.unit)
        self._empty_text = plot.empty
        ranges = (figure.x_range, figure.y_range)
        for axis, drawn, span in zip((plot.x, plot.y), figure.axis, ranges, strict=True):
            drawn.update(axis_label=axis.title, major_label_overrides=axis.ticks)
            drawn.ticker.ticks = list(axis.ticks)
            low, high = (axis.low, axis.high) if plot.series else (1, 4 if axis.log else 3)
            span.update(start=low, end=high)
        if plot.x.log != isinstance(figure.x_scale, LogScale):
            figure.x_scale = LogScale() if plot.x.log else LinearScale()

    def _tapped(self, index: int) -> None:
        # The filter may have changed since the browser drew them.
        if index < len(self._runs):
            self._on_run(self._runs[index])
