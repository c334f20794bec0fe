"""Axes for sizes, times and per cents, with ticks that leave each other room."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from explorer.drawing.chart import Unit
from explorer.views.runs.wording import duration_text

_PADDING = 0.05
_TICK_ROOM = 0.125
"""The share of an axis that a label needs."""
_WIDEST_LINEAR_SIZES = 20
_WIDEST_LINEAR_GAP = 40
_MOST_NAMED_SIZES = 8
# From the roundest times to the finest. A set is used whole, so that the ticks look regular.
_TIME_TICKS = (
    (1e-6, 1e-3, 1, 60, 3600, 360_000),
    (1e-5, 1e-4, 0.01, 0.1, 10, 600, 36_000),
    (*(3 * 10.0**power for power in range(-6, 1)), 30, 180, 1800, 10_800, 108_000),
)


class Axis(NamedTuple):
    """`low`, `high` and the keys of `ticks` are places, as `place` gives them."""

    label: str
    low: float
    high: float
    ticks: dict[float, str]
    log: bool = False
    unit: Unit = "plain"

    @property
    def title(self) -> str:
        return self.label + " (log scale above 1%)" * (self.unit == "compressed")

    def place(self, values: ArrayLike) -> np.ndarray:
        return np.arcsinh(values) if self.unit == "compressed" else np.asarray(values, float)


def size_axis(nodes: ArrayLike) -> Axis:
    """A few sizes are named themselves."""
    sizes = np.unique(nodes) if np.size(nodes) else np.ones(1)
    least, most = sizes[0], sizes[-1]
    log = bool(most > _WIDEST_LINEAR_SIZES * least)
    axis = Axis("nodes", *_padded(least, most, log), {}, log)
    if len(sizes) <= _MOST_NAMED_SIZES:
        ticks = _fitting(axis, ([size] for size in (least, most, *sizes[1:-1])), _TICK_ROOM * 0.7)
    elif log:
        decades = 10.0 ** np.arange(10)
        ticks = _fitting(axis, (decades[::2], decades[1::2], 3 * decades), _TICK_ROOM * 0.7)
    else:
        ticks = _round_numbers(least, most)
    return axis._replace(ticks={float(tick): f"{tick:,.0f}" for tick in ticks})


def time_axis(seconds: ArrayLike) -> Axis:
    first, last = (np.min(seconds), np.max(seconds)) if np.size(seconds) else (1, 1)
    axis = Axis("time", *_padded(first, max(last, 10 * first), True), {}, True, "seconds")
    ticks = _fitting(axis, _TIME_TICKS[:2], _TICK_ROOM * 0.8)
    if len(ticks) < 3:
        ticks = _fitting(axis, (ticks, _TIME_TICKS[2]), _TICK_ROOM * 0.8)
    return axis._replace(ticks={float(tick): duration_text(tick) for tick in ticks})


def percent_axis(label: str, percents: ArrayLike, compress: bool = True) -> Axis:
    """Wide gaps are compressed, or one poor solver would flatten all the others."""
    values = np.append(percents, 0)
    least, most = values.min(), values.max() if values.any() else 1
    if not compress or most - least <= _WIDEST_LINEAR_GAP:
        ticks = _round_numbers(least, most)
        labels = {tick: f"{tick:g}%" for tick in ticks}
        return Axis(label, *_padded(least, most), labels, unit="percent")
    ends = _padded(np.arcsinh(least), np.arcsinh(most))
    axis = Axis(label, *ends, {}, unit="compressed")
    decades = np.outer(10.0 ** np.arange(12), [1, -1])
    sets = [[0], *decades[1:], decades[0], 3 * decades.ravel()]
    places = _fitting(axis, map(axis.place, sets), _TICK_ROOM * 0.7)
    return axis._replace(ticks={place: f"{np.sinh(place):,.0f}%" for place in places})


def _padded(low: float, high: float, log: bool = False) -> tuple[float, float]:
    if log:
        start, end = np.exp(_padded(np.log(low), np.log(high)))
        return float(start), float(end)
    padding = _PADDING * (high - low) or 1
    return float(low - padding), float(high + padding)


def _fitting(axis: Axis, sets: Iterable[Sequence[float] | np.ndarray], room: float) -> list[float]:
    """The places on the axis, of each set that keeps this share of it clear between all."""
    scale = np.log if axis.log else np.asarray
    least = room * np.ptp(scale([axis.low, axis.high]))
    kept: list[float] = []
    for places in sets:
        wider = sorted({*kept, *(float(one) for one in places if axis.low <= one <= axis.high)})
        if (np.diff(scale(wider)) >= least).all():
            kept = wider
    return kept


def _round_numbers(low: float, high: float) -> list[float]:
    rough = (high - low) / 6
    decade = 10 ** np.floor(np.log10(rough))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= rough)
    return [float(step * count) for count in range(int(np.ceil(low / step)), int(high / step) + 1)]
