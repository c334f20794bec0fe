"""A HoloViews chart of bands, lines and dots, rendered once and then fed in place.

Sending new elements through a DynamicMap costs the server some 40 ms a chart, and every tab
waits meanwhile. Writing to the rendered sources costs a tenth of that.
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import Any, Literal, NamedTuple

import holoviews as hv
import holoviews.plotting.bokeh
import numpy as np
import panel as pn
from bokeh.core.properties import field, value
from bokeh.models import (
    CustomJS,
    CustomJSHover,
    CustomJSTickFormatter,
    DataRange1d,
    HoverTool,
    NoOverlap,
    TapTool,
)
from bokeh.models.annotations.legends import Legend, LegendItem
from numpy.typing import ArrayLike

from explorer.assets import ASSETS
from explorer.drawing.graph_style import FONTS, Look

Unit = Literal["plain", "seconds", "percent", "compressed"]
"""How an axis is read. A compressed one holds the inverse hyperbolic sine of per cents."""

# Bokeh takes these as the bodies of functions.
_NUMBERS = (ASSETS / "charts" / "numbers.js").read_text(encoding="utf-8").replace("export ", "")
_TICK_TEXT = _NUMBERS + "return tickText(tick, ticks, unit);"
_TIP_TEXT = _NUMBERS + "return tipText(value, format);"
_FINGER = (ASSETS / "charts" / "finger.js").read_text(encoding="utf-8")
_DOT_TIP = '<div style="white-space: pre-line; font-size: 13px">@name</div>'
_DOT_COLUMNS = {"size": "size", "marker": "marker", "fill_alpha": "alpha", "line_color": "outline"}


class Line(NamedTuple):
    name: str
    colour: str
    x: ArrayLike
    y: ArrayLike
    width: float = 2.0
    dash: str = "solid"


class Band(NamedTuple):
    name: str
    colour: str
    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    alpha: float = 0.18


class Dots(NamedTuple):
    """`names` is the hover text of each dot. The rest may be one value for all."""

    names: Sequence[str] = ()
    colours: Sequence[str] = ()
    x: ArrayLike = ()
    y: ArrayLike = ()
    sizes: ArrayLike = 8
    markers: ArrayLike = "circle"
    alphas: ArrayLike = 0.75
    outlines: ArrayLike | None = None
    """Colours; by default the dots' own."""
    kinds: ArrayLike = ""
    """For a legend."""


class Chart:
    """`figure` is the Bokeh figure to show. Names in legends and tooltips stay plain text."""

    def __init__(
        self,
        title: str,
        x_label: str,
        y_label: str = "",
        *,
        empty: str = "",
        legend: bool = False,
        log_x: bool = False,
        line_tips: bool = True,
        on_dot: Callable[[int], None] | None = None,
    ) -> None:
        self.figure = _rendered(title, log_x)
        self._bands, self._lines, self._dots = self.figure.renderers
        _read_style_from_columns(self._bands, fill_color="colour", fill_alpha="alpha")
        _read_style_from_columns(
            self._lines, line_color="colour", line_width="width", line_dash="dash"
        )
        _read_style_from_columns(self._dots, fill_color="colour", **_DOT_COLUMNS)
        self._empty_text = empty
        style = {"text_align": "center", "text_font_size": "13px", "text_color": "#808b9b"}
        self._empty = self.figure.text(
            "x", "y", "text", source={"x": [], "y": [], "text": []}, text_font=value(FONTS), **style
        )
        self.show()
        # Of dots that overlap, only the top one answers, as it does to a click.
        top: dict[str, Any] = {"renderers": [self._dots], "sort_by": [("layer", -1)], "limit": 1}
        self.figure.add_tools(HoverTool(tooltips=_DOT_TIP, visible=False, **top))
        self._line_tips = HoverTool(renderers=[self._lines], line_policy="nearest", visible=False)
        self._line_tips.formatters = dict.fromkeys(
            ("$snap_x", "$snap_y"), CustomJSHover(code=_TIP_TEXT)
        )
        self.name_axes(x_label, y_label)
        if line_tips:
            self.figure.add_tools(self._line_tips)
        if legend:
            items = [LegendItem(label=field("name"), renderers=[self._lines])]
            # Inside the frame: beside it, each new point would lay the whole page out again.
            self.figure.add_layout(Legend(items=items, ncols=3, label_height=12, margin=0))
            self.figure.y_range.range_padding = 0.25
        if on_dot:
            self._listen_for_taps(on_dot)
        arguments = {"dots": self._dots, "selects": on_dot is not None}
        self.figure.js_on_event("tap", CustomJS(args=arguments, code=_FINGER, module=True))

    @cached_property
    def pane(self) -> pn.Column:
        """It fills the room that it is given."""
        fill: dict[str, Any] = {"sizing_mode": "stretch_both", "margin": 0}
        styles = {"min-width": "0", "min-height": "0"}
        return pn.Column(pn.pane.Bokeh(self.figure, **fill), styles=styles, **fill)

    def show(
        self, lines: Sequence[Line] = (), bands: Sequence[Band] = (), dots: Dots | None = None
    ) -> None:
        dots = dots or Dots()
        self._say_if_empty(not (lines or bands or len(dots.names)))
        self._lines.data_source.data = {
            "xs": [np.asarray(line.x, float) for line in lines],
            "ys": [np.asarray(line.y, float) for line in lines],
            **_columns(lines, "name", "colour", "width", "dash"),
        }
        self._bands.data_source.data = {
            "xs": [[[_there_and_back(band.x, band.x)]] for band in bands],
            "ys": [[[_there_and_back(band.low, band.high)]] for band in bands],
            **_columns(bands, "name", "colour", "alpha"),
        }
        outlines = dots.colours if dots.outlines is None else dots.outlines
        styles = (dots.sizes, dots.markers, dots.alphas, outlines)
        self._dots.data_source.data = {
            "x": np.asarray(dots.x, float),
            "y": np.asarray(dots.y, float),
            "name": list(dots.names),
            "colour": list(dots.colours),
            "layer": np.arange(len(dots.names)),
            "kind": np.broadcast_to(dots.kinds, len(dots.names)).tolist(),
            **{
                column: np.broadcast_to(style, len(dots.names)).tolist()
                for column, style in zip(_DOT_COLUMNS.values(), styles, strict=True)
            },
        }

    def restyle(self, look: Look) -> None:
        """The page's theme colours the axes and the legend, but misses the title."""
        self.figure.title.text_color = look.text

    def _say_if_empty(self, empty: bool) -> None:
        # Bokeh draws nothing without a range, which the two blank corners give it.
        texts = ["", self._empty_text, ""]
        if texts * empty != self._empty.data_source.data["text"]:
            points: dict[str, list[Any]] = {"x": [1, 2, 3], "y": [1, 2, 3], "text": texts}
            self._empty.data_source.data = {name: row * empty for name, row in points.items()}
            for part in (*self.figure.axis, *self.figure.grid):
                part.visible = not empty

    def name_axes(
        self, x_label: str, y_label: str = "", x_unit: Unit = "plain", y_unit: Unit = "plain"
    ) -> None:
        for axis, label, unit in zip(
            self.figure.axis, (x_label, y_label), (x_unit, y_unit), strict=True
        ):
            axis.axis_label, axis.formatter.args = label, {"unit": unit}
        self._line_tips.tooltips = [
            ("", "@name"),
            (x_label or "at", f"$snap_x{{{x_unit}}}"),
            (y_label or "value", f"$snap_y{{{y_unit}}}"),
        ]

    def _listen_for_taps(self, on_dot: Callable[[int], None]) -> None:
        selection = self._dots.data_source.selected

        def tapped(attr: str, old: list[int], new: list[int]) -> None:
            if new:
                selection.indices = []
                on_dot(max(new))

        self.figure.add_tools(TapTool(renderers=[self._dots], visible=False))
        selection.on_change("indices", tapped)


def staircase(x: ArrayLike, y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Points for a value that holds until its next change."""
    return np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]


def _there_and_back(there: ArrayLike, back: ArrayLike) -> np.ndarray:
    return np.concatenate([there, np.flip(back)], dtype=float)


@cache
def _layers(log_x: bool) -> hv.Overlay:
    """Empty, and shared by all charts: HoloViews takes twice as long over any data."""
    plain: dict[str, Any] = {"backend": "bokeh", "default_tools": []}
    bands = hv.Polygons([]).opts(line_alpha=0, **plain)
    dots = hv.Scatter([]).opts(**plain)
    frame = {"responsive": True, "show_grid": True, "show_legend": False, "toolbar": None}
    overlay = bands * hv.Path([]).opts(**plain) * dots
    return overlay.opts(logx=log_x, active_tools=[], **frame, **plain)


def _rendered(title: str, log_x: bool) -> Any:
    figure = hv.render(_layers(log_x), backend="bokeh")
    figure.title.text = title
    # Software WebGL, which a machine without a graphics card falls back on, takes seconds a frame.
    figure.update(output_backend="canvas", outline_line_color=None, min_border_right=14)
    figure.update(x_range=DataRange1d(range_padding=0.03), y_range=DataRange1d(range_padding=0.08))
    # The page's theme sizes all of a chart's text relative to this.
    figure.styles = {"font-size": "12px"}
    figure.title.update(text_font=FONTS, text_font_size="1.05em", text_font_style="normal")
    for axis in figure.axis:
        axis.update(major_tick_out=0, minor_tick_out=0)
        axis.formatter = CustomJSTickFormatter(code=_TICK_TEXT)
        axis.ticker.desired_num_ticks = 4
    figure.xaxis.major_label_policy = NoOverlap(min_distance=6)
    figure.yaxis.major_label_policy = NoOverlap(min_distance=1)
    return figure


def _read_style_from_columns(renderer: Any, **columns: str) -> None:
    renderer.update(
        selection_glyph=None, nonselection_glyph=None, muted_glyph=None, hover_glyph=None
    )
    renderer.glyph.update(**{name: field(column) for name, column in columns.items()})


def _columns(rows: Sequence[Line] | Sequence[Band], *names: str) -> dict[str, list[Any]]:
    return {name: [getattr(row, name) for row in rows] for name in names}
