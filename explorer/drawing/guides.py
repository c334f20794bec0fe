"""Lines and words on a chart that explain it, and so have no legend and no tooltip."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from bokeh.core.properties import field, value
from bokeh.models import ColumnDataSource

from explorer.drawing.chart import Chart, Line
from explorer.drawing.graph_style import FONTS


class Label(NamedTuple):
    """`dx` and `dy` are pixels, to the right and downwards."""

    text: str
    colour: str
    x: float
    y: float
    anchor: str = "center"
    dx: int = 0
    dy: int = 0
    backing: str = "transparent"


class Guides:
    """Make it before the chart is first shown."""

    def __init__(self, chart: Chart) -> None:
        self._lines, self._labels = ColumnDataSource(), ColumnDataSource()
        self.show()
        styles = {"line_color": "colour", "line_width": "width", "line_dash": "dash"}
        columns = {name: field(column) for name, column in styles.items()}
        chart.figure.multi_line("xs", "ys", source=self._lines, **columns)
        chart.figure.text(
            source=self._labels,
            **{name: field(name) for name in ("x", "y", "text", "anchor")},
            text_color=field("colour"),
            background_fill_color=field("backing"),
            x_offset=field("dx"),
            y_offset=field("dy"),
            text_font=value(FONTS),
            text_font_size="12px",
            text_font_style="bold",
        )

    def show(self, lines: Sequence[Line] = (), labels: Sequence[Label] = ()) -> None:
        self._lines.data = {
            "xs": [np.asarray(line.x, float) for line in lines],
            "ys": [np.asarray(line.y, float) for line in lines],
            **{name: [getattr(line, name) for line in lines] for name in Line._field_defaults},
            "colour": [line.colour for line in lines],
        }
        self._labels.data = {
            name: [getattr(label, name) for label in labels] for name in Label._fields
        }
