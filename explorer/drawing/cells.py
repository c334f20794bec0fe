"""Timed games on a grid are drawn as a map of cells, with lines of equal arrival time."""

import math
from typing import NamedTuple

import numpy as np

from explorer.drawing.graph_style import Look, elements_present, node_stakes
from ffp2core import Instance
from ffp2core.game import FLOODED

_FEWEST_CELLS = 100
_LEAST_FILLED = 0.4
_LEAST_JOINED = 0.8
_MOST_CONTOURS = 10


class Cells(NamedTuple):
    """Node v is centred on `(left + column[v] * width, bottom + row[v] * height)`.

    Rows count upwards. A place of the grid that has no node is a hole.
    """

    column: np.ndarray
    row: np.ndarray
    columns: int
    rows: int
    left: float
    bottom: float
    width: float
    height: float


class MapColours(NamedTuple):
    ground: tuple[str, str]
    """Untouched cells, at a `slowness` of 0 and of 1."""
    glows: tuple[str, str]
    """Cells that fire and flood have only just reached."""
    isochrones: tuple[str, str]
    """The lines of equal arrival time on burnt and on flooded cells."""


class _Axis(NamedTuple):
    places: np.ndarray
    length: int
    first: float
    pitch: float


def cells_of(instance: Instance, coordinates: np.ndarray) -> Cells | None:
    """The map for nodes drawn at `coordinates`, or None if dots and lines tell more."""
    if not instance.is_timed or instance.num_nodes < _FEWEST_CELLS:
        return None
    across = _axis(coordinates[:, 0])
    up = _axis(coordinates[:, 1])
    if across is None or up is None or not 0.5 <= across.pitch / up.pitch <= 2:
        return None
    if instance.num_nodes < _LEAST_FILLED * across.length * up.length:
        return None
    cells = Cells(
        column=across.places,
        row=up.places,
        columns=across.length,
        rows=up.length,
        left=across.first,
        bottom=up.first,
        width=across.pitch,
        height=up.pitch,
    )
    return cells if _joins_neighbours(cells, instance.game.edges) else None


def map_colours(look: Look) -> MapColours:
    ground = ("#39443f", "#1f2b2c") if look.dark else ("#f1efdf", "#b9cbb0")
    return MapColours(ground, ("#ffd23f", "#a5e3ff"), ("#6b2200", "#0a3566"))


def stakes(instance: Instance) -> np.ndarray:
    """(n,) up to 1 for the cells that get a dot, as they cost far more than most; else 0."""
    stake = node_stakes(instance)
    costly = stake > 2 * np.median(stake)
    return np.where(costly, stake / (stake.max() or 1), 0)


def slowness(instance: Instance) -> np.ndarray:
    """(n,) the ground's shade: from 0 where it is entered soonest to 1 where it never is.

    It is the fire's, unless only the flood has a source.
    """
    _, heads, times = instance.arcs(int(elements_present(instance) == FLOODED))
    ways_in = np.bincount(heads, minlength=instance.num_nodes)
    entered = ways_in > 0
    shades = np.ones(instance.num_nodes)
    if entered.any():
        usual = np.bincount(heads, np.log(times), instance.num_nodes)[entered] / ways_in[entered]
        low, high = np.quantile(usual, [0.02, 0.98])
        shades[entered] = 0.7 * np.clip((usual - low) / max(high - low, 0.5), 0, 1)
    return shades


def contour_times(arrivals: np.ndarray) -> np.ndarray:
    """Evenly spaced round times, above 0 and before the last of `arrivals` (inf = never)."""
    last = float(arrivals[np.isfinite(arrivals)].max(initial=0))
    if last == 0:
        return np.zeros(0)
    unit = 10.0 ** math.floor(math.log10(last / _MOST_CONTOURS))
    gap = next(unit * size for size in (1, 2, 5, 10) if unit * size * _MOST_CONTOURS >= last)
    times = np.unique(np.round(gap * np.arange(1, _MOST_CONTOURS), 6))
    return times[(times > 0) & (times < last)]


def _axis(values: np.ndarray) -> _Axis | None:
    ordered = np.sort(values)
    span = float(ordered[-1] - ordered[0])
    gaps = np.diff(ordered)
    gaps = gaps[gaps > 1e-6 * span]
    if not len(gaps):
        return None
    last = int(np.rint(gaps / np.median(gaps)).sum())
    exact = (values - ordered[0]) * last / span
    places = np.rint(exact)
    if np.abs(exact - places).max() > 0.05:
        return None
    return _Axis(places.astype(np.int32), last + 1, float(ordered[0]), span / last)


def _joins_neighbours(cells: Cells, edges: np.ndarray) -> bool:
    """A map hides the edges, so they must be what it suggests: no maze, and no long jumps."""
    taken = np.zeros((cells.rows, cells.columns), bool)
    taken[cells.row, cells.column] = True
    if taken.sum() < len(cells.row):
        return False
    places = np.column_stack([cells.column, cells.row])
    moves = np.abs(places[edges[:, 0]] - places[edges[:, 1]])
    sides = (taken[1:] & taken[:-1]).sum() + (taken[:, 1:] & taken[:, :-1]).sum()
    joined = np.count_nonzero(moves.sum(axis=1) == 1)
    return bool(moves.max(initial=0) == 1 and joined >= _LEAST_JOINED * sides)
