"""A game as marks: the graph or the map, between a heading and a legend."""

from collections.abc import Iterator

import numpy as np

from explorer.drawing import graph_style
from explorer.drawing.cells import Cells, cells_of
from explorer.drawing.graph_style import Look
from explorer.export.cell_map import map_marks
from explorer.export.edges import edge_marks
from explorer.export.frames import Frames
from explorer.export.heading import heading, outcome_line
from explorer.export.labels import fits_inside, inner_labels, outer_labels
from explorer.export.legend import LINE_HEIGHT, legend, legend_rows
from explorer.export.marks import HEIGHT, MARGIN, WIDTH, Mark, Scene
from explorer.export.nodes import holds, state_marks
from ffp2core import Result
from ffp2core.game import DEFENDED
from ffp2core.text import printable

TOP = 84
_MOST_NODES_ALL_LABELLED = 60


def describe(result: Result, frames: Frames, coordinates: np.ndarray, look: Look) -> Scene:
    """The `frames` are of the result's plan, and under chance of one of its outcomes."""
    instance = frames.timeline.instance
    cells = cells_of(instance, coordinates)
    entries = legend_rows(frames, cells is not None, look)
    bottom = HEIGHT - LINE_HEIGHT * (len(entries) + 1)
    top = TOP + 22 * instance.is_random
    if cells is None:
        points, marks = _graph(frames, coordinates, top, bottom, look)
    else:
        points, marks = _map(frames, cells, top, bottom, look)
    if instance.is_random:
        marks += outcome_line(result, frames.timeline.seed, look)
    marks += [*heading(frames, look), *legend(entries, look)]
    return Scene(printable(instance.name), look.background, marks, frames.times, points)


def _graph(
    frames: Frames, coordinates: np.ndarray, top: float, bottom: float, look: Look
) -> tuple[np.ndarray, list[Mark]]:
    instance = frames.timeline.instance
    diameters = graph_style.node_diameters(instance)
    inside = np.zeros(instance.num_nodes, bool)
    all_labelled = instance.num_nodes <= _MOST_NODES_ALL_LABELLED
    # A defended node that is lost needs its inside for the element's shape.
    if all_labelled and instance.delay is None:
        inside[:] = [fits_inside(instance.label(node)) for node in range(len(inside))]
        diameters = np.where(inside, np.maximum(diameters, 25), diameters)
    points = node_places(coordinates, diameters, top, bottom)
    outline = outline_width(diameters)
    spans = frames.spans[: DEFENDED + 1]
    return points, [
        *edge_marks(frames, points, diameters, look, outline),
        *holds(frames, points, diameters, look),
        *_nodes(frames, points, diameters, look, outline),
        *inner_labels(instance, np.flatnonzero(inside), points, diameters, spans, look),
        *outer_labels(instance, ~inside, all_labelled, points, diameters, look),
    ]


def _nodes(
    frames: Frames, points: np.ndarray, diameters: np.ndarray, look: Look, outline: float
) -> Iterator[Mark]:
    rows = np.column_stack([points, diameters])
    for code, (since, until) in enumerate(frames.spans):
        seen = since < until
        if code <= DEFENDED or seen.any():
            yield from state_marks(code, rows[seen], (since[seen], until[seen]), look, outline)


def _map(
    frames: Frames, cells: Cells, top: float, bottom: float, look: Look
) -> tuple[np.ndarray, list[Mark]]:
    instance = frames.timeline.instance
    points, size = cell_places(cells, top, bottom)
    everywhere = np.ones(instance.num_nodes, bool)
    diameters = np.full(instance.num_nodes, min(size))
    return points, [
        *map_marks(frames, cells, points, size, look),
        *outer_labels(instance, everywhere, False, points, diameters, look),
    ]


def outline_width(diameters: np.ndarray) -> float:
    return float(np.clip(np.median(diameters) / 14, 0.3, 1.6))


def node_places(
    coordinates: np.ndarray, diameters: np.ndarray, top: float, bottom: float
) -> np.ndarray:
    return _placed(coordinates, 0.72 * diameters.max(), top, bottom)


def cell_places(cells: Cells, top: float, bottom: float) -> tuple[np.ndarray, tuple[float, float]]:
    """Their centres, and the size of one."""
    corners = np.array([(-0.5, -0.5), (cells.columns - 0.5, cells.rows - 0.5)])
    low, high = _placed(corners * (cells.width, cells.height), 0, top, bottom)
    pitch = (high - low) / (cells.columns, cells.rows)
    points = low + (np.column_stack([cells.column, cells.row]) + 0.5) * pitch
    return points, (float(pitch[0]), float(-pitch[1]))


def _placed(coordinates: np.ndarray, padding: float, top: float, bottom: float) -> np.ndarray:
    low, high = coordinates.min(axis=0), coordinates.max(axis=0)
    room = np.array([WIDTH - 2 * MARGIN, bottom - top]) - 2 * padding
    units_per_pixel = ((high - low) / room).max() or 1.0
    centred = (coordinates - (low + high) / 2) / units_per_pixel
    return centred * (1, -1) + (WIDTH / 2, (top + bottom) / 2)
