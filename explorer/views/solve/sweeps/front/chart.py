"""The front as dots. No line joins them, as no plan need lie between two."""

from collections.abc import Callable
from typing import Any

import numpy as np
from bokeh.core.properties import field
from bokeh.models import Range1d
from bokeh.models.annotations.legends import Legend, LegendItem

from explorer.drawing.chart import Band, Chart, Dots, Line, staircase
from explorer.drawing.graph_style import Look
from explorer.views.solve.sweeps.front.wording import tooltip
from ffp2core import Instance
from ffp2core.text import capitalised
from ffp2core.trade_off import Front, Point

_MARGIN = 0.1
_STEPS_OF_THE_FLOOR = 400


class FrontChart(Chart):
    def __init__(self, on_point: Callable[[Point], None]) -> None:
        self._dotted: list[Point] = []
        self._on_point = on_point
        empty = "The best plans for different priorities appear here."
        super().__init__("", "", empty=empty, line_tips=False, on_dot=self._tapped)
        self._dots.glyph.line_width = 1.8
        self._ring = self.figure.scatter(
            "x", "y", source={"x": [], "y": []}, size=27, fill_color=None, line_width=2.5
        )
        items = [
            LegendItem(label=field("kind"), renderers=[self._dots]),
            LegendItem(label=field("name"), renderers=[self._bands]),
        ]
        # That corner is beaten by every plan, and so has room.
        sizes: dict[str, Any] = {
            "label_height": 12,
            "glyph_width": 26,
            "glyph_height": 26,
            "spacing": -4,
        }
        self.figure.add_layout(Legend(items=items, location="top_right", margin=6, **sizes))
        self.figure.update(x_range=Range1d(start=0, end=4), y_range=Range1d(start=0, end=4))
        for axis in self.figure.axis:
            axis.ticker.desired_num_ticks = 6

    def draw(self, instance: Instance, front: Front, shown: Point | None, look: Look) -> None:
        self._label(instance)
        self.restyle(look)
        points, ringed = front.points, [point for point in front.points if point is shown]
        # The later, the further on top.
        self._dotted = sorted(points, key=lambda p: (front.has_least_total(p), front.is_proved(p)))
        self._ring.glyph.line_color = look.accent
        self._ring.data_source.data = {
            "x": [point.fire for point in ringed],
            "y": [point.flood for point in ringed],
        }
        if not points:
            for each in (self.figure.x_range, self.figure.y_range):
                each.update(start=0, end=4)
            self.show()
            return
        x, y = np.array([(point.fire, point.flood) for point in points]).T
        errors = np.array([point.errors or (0, 0) for point in points]).T
        (left, right), (bottom, top) = _extent(x, errors[0]), _extent(y, errors[1])
        self.figure.x_range.update(start=left, end=right)
        self.figure.y_range.update(start=bottom, end=top)
        stairs = staircase(np.append(x, right), np.append(y, y[-1]))
        ceiling = np.full(len(stairs[0]), top)
        bands = [Band("Beaten by a plan found", look.series[0], *stairs, ceiling, 0.1)]
        if any(search.bound for search in front.searches):
            across = np.linspace(left, right, _STEPS_OF_THE_FLOOR)
            across = np.sort(np.concatenate([across, x, x - 1e-6 * (right - left)]))
            floor = np.clip(front.least_flood(across), bottom, top)
            ground = np.full(len(across), bottom)
            bands.append(Band("Proved out of reach", look.series[6], across, ground, floor, 0.26))
        bars = [bar for point in points for bar in _error_bars(point, look.series[0])]
        dots = zip(*(_dot(front, point, look) for point in self._dotted), strict=True)
        self.show(bars, bands, Dots(*dots))

    def _tapped(self, index: int) -> None:
        # A search may have ended since the browser drew them.
        if index < len(self._dotted):
            self._on_point(self._dotted[index])

    def _label(self, instance: Instance) -> None:
        fire, flood = instance.elements
        loss = "expected loss" if instance.is_random else "loss"
        self.figure.title.text = _plain(f"{capitalised(fire)} against {flood}")
        self.figure.xaxis[0].axis_label = _plain(f"{loss} to {fire}")
        self.figure.yaxis[0].axis_label = _plain(f"{loss} to {flood}")


def _plain(text: str) -> str:
    """Bokeh reads text between these marks as TeX."""
    for mark in ("$$", r"\[", r"\("):
        text = text.replace(mark, "\u2060".join(mark))
    return text


def _dot(front: Front, point: Point, look: Look) -> tuple[Any, ...]:
    """One value for each field of `Dots`."""
    colour, is_proved = look.series[0], front.is_proved(point)
    kind, size, marker = ("Proved", 11, "circle") if is_proved else ("Not proved", 9, "circle")
    if front.has_least_total(point):
        kind, size, marker = "Least total loss (star)", 19, "star"
    fill = colour if is_proved else look.background
    return tooltip(front, point), fill, point.fire, point.flood, size, marker, 1.0, colour, kind


def _error_bars(point: Point, colour: str) -> list[Line]:
    if point.errors is None:
        return []
    x, y, (across, up) = point.fire, point.flood, point.errors
    return [
        Line("", colour, [x - across, x + across], [y, y], 1.2),
        Line("", colour, [x, x], [y - up, y + up], 1.2),
    ]


def _extent(values: np.ndarray, errors: np.ndarray) -> tuple[float, float]:
    low, high = float((values - errors).min()), float((values + errors).max())
    margin = _MARGIN * ((high - low) or 5 * high or 10)
    return low - margin, high + margin
