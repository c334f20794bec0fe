"""A plot as SVG for a paper: black on white, with real text, and legible in greyscale."""

import io
import textwrap
import threading
import warnings
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from explorer.drawing.graph_style import look_for
from explorer.views.runs.charts.plots import MARKERS, Plot, Series
from ffp2core.text import printable

_WIDTH, _HEIGHT = 5.5, 3.3
"""Inches, without the legend."""
_MOST_COLUMNS = 5
_LONGEST_LINE = 60
_MARKERS = dict(zip(MARKERS, "os^DvP", strict=True))
# Five, against six markers and seven colours: no two of thirty solvers look alike in grey.
_DASHES = ("-", (0, (5, 1.6)), (0, (1, 1.2)), (0, (5, 1.4, 1, 1.4)), (0, (2.6, 2.6)))
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "ffp2",
    "text.parse_math": False,
    "font.size": 9,
    "font.sans-serif": ["Helvetica", "Arial", "Liberation Sans", "DejaVu Sans"],
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e3e3e3",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "legend.handlelength": 3.4,
    "legend.columnspacing": 1.3,
    "legend.handletextpad": 0.5,
}
_LOCK = threading.Lock()
"""Matplotlib's style is global."""

# Its fonts only measure the text here; the reader's own draw it.
warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from|Matplotlib currently does not")


def svg_of(plot: Plot) -> bytes:
    names = [textwrap.fill(printable(one.name), _LONGEST_LINE) for one in plot.series]
    with _LOCK, matplotlib.style.context(["default", _STYLE]):
        figure = Figure((_WIDTH, _HEIGHT), layout="constrained")
        axes = figure.subplots()
        axes.set(title=plot.title, xlabel=plot.x.title, ylabel=plot.y.title)
        axes.set_xscale("log" if plot.x.log else "linear")
        for drawn, axis in ((axes.xaxis, plot.x), (axes.yaxis, plot.y)):
            drawn.set_ticks(list(axis.ticks), list(axis.ticks.values()))
        axes.minorticks_off()
        axes.set(xlim=(plot.x.low, plot.x.high), ylim=(plot.y.low, plot.y.high))
        lines = [_draw(axes, plot, place, one) for place, one in enumerate(plot.series)]
        _add_legend(figure, lines, names)
        file = io.BytesIO()
        metadata = {"Title": plot.title, "Date": None, "Creator": None}
        figure.savefig(file, format="svg", metadata=metadata)
    return file.getvalue()


def _draw(axes: Any, plot: Plot, place: int, one: Series) -> Any:
    colour, marker = one.style.of(look_for().series), _MARKERS[one.style.of(MARKERS)]
    faint = {"color": colour, "linewidth": 0}
    if one.band:
        axes.fill_between(one.x, *map(plot.y.place, one.band), alpha=0.13, **faint)
    if one.dots:
        x, y = [dot.x for dot in one.dots], plot.y.place([dot.y for dot in one.dots])
        axes.scatter(x, y, 7, marker=marker, alpha=0.45, **faint)
    # Staggered along a curve, so that lines which coincide still show each marker.
    spacing = None if one.marks else (0.16 * place / len(plot.series), 0.16)
    dash = one.style.of(_DASHES) if one.joined else "none"
    style = {"linestyle": dash, "marker": marker, "markevery": spacing}
    on_top = 3 - place / len(plot.series)
    return axes.plot(one.x, plot.y.place(one.y), color=colour, zorder=on_top, **style)[0]


def _add_legend(figure: Figure, lines: list[Any], names: list[str]) -> None:
    """Under the chart, in as many columns as fit. The figure grows to hold it."""
    for columns in range(_MOST_COLUMNS, 0, -1):
        # Named afterwards, since a label that starts with "_" would be left out.
        legend = figure.legend(lines, ["-"] * len(lines), loc="outside lower center", ncols=columns)
        for text, name in zip(legend.get_texts(), names, strict=True):
            text.set_text(name)
        width, height = (pixels / figure.dpi for pixels in legend.get_window_extent().size)
        if width <= _WIDTH or columns == 1:
            figure.set_size_inches(max(_WIDTH, width + 0.1), _HEIGHT + height)
            return
        legend.remove()
