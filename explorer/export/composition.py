"""A game as marks: the graph or the map, between a heading and a legend."""

from collections.abc import Iterator

import numpy as np

from explorer.drawing import graph_style
from explorer.drawing.cells import Cells, cells_of
from explorer.drawing.crowding import least_piece
from explorer.drawing.excerpt import Excerpt
from explorer.drawing.graph_style import Look
from explorer.drawing.layouts import Drawing
from explorer.export.cell_map import map_marks
from explorer.export.edges import edge_marks
from explorer.export.excerpts import place_notes, stubs
from explorer.export.frames import Frames
from explorer.export.heading import heading, outcome_line
from explorer.export.labels import fits_inside, inner_labels, outer_labels
from explorer.export.legend import LINE_HEIGHT, legend, legend_rows
from explorer.export.marks import HEIGHT, MARGIN, WIDTH, Mark, Scene, placed
from explorer.export.nodes import holds, state_marks
from ffp2core import Result
from ffp2core.game import DEFENDED, NEVER
from ffp2core.text import printable

TOP = 84
_MOST_NODES_ALL_LABELLED = 60
_PIECE_SCALE = 1.2
_MOST_PIECES = 75


def describe(
    result: Result, frames: Frames, drawing: Drawing, excerpt: Excerpt, look: Look
) -> Scene:
    """The `frames` are of the result's plan, and under chance of one of its outcomes."""
    instance = frames.timeline.instance
    cells = cells_of(instance, drawing.coordinates)
    entries = legend_rows(frames, cells is not None, look)
    above_legend = HEIGHT - LINE_HEIGHT * (len(entries) + 1)
    bottom, notes = place_notes(instance, drawing, excerpt, above_legend, look)
    top = TOP + 22 * instance.is_random
    if cells is None:
        points, marks = _graph(frames, excerpt, top, bottom, look)
    else:
        points, marks = _map(frames, cells, excerpt.shown, top, bottom, look)
    if instance.is_random:
        marks += outcome_line(result, frames.timeline.seed, look)
    marks += [*heading(frames, look), *notes, *legend(entries, look)]
    return Scene(printable(instance.name), look.background, placed(marks), frames.times, points)


def _graph(
    frames: Frames, excerpt: Excerpt, top: float, bottom: float, look: Look
) -> tuple[np.ndarray, list[Mark]]:
    instance, shown = frames.timeline.instance, excerpt.shown
    diameters = graph_style.node_diameters(instance, excerpt.room_for)
    inside = np.zeros(instance.num_nodes, bool)
    all_labelled = excerpt.room_for <= _MOST_NODES_ALL_LABELLED
    # A defended node that is lost needs its inside for the element's shape.
    if all_labelled and instance.delay is None:
        inside[shown] = [fits_inside(instance.label(v)) for v in np.flatnonzero(shown).tolist()]
        diameters = np.where(inside, np.maximum(diameters, 25), diameters)
    points = node_places(excerpt.coordinates, diameters, top, bottom)
    outline = outline_width(diameters)
    spans = frames.spans[: DEFENDED + 1]
    least = _PIECE_SCALE * least_piece(excerpt.room_for)
    # Among many edges, an untouched node has only its outline to be seen by.
    rim = max(outline, least / 14)
    return points, [
        *stubs(instance, points, diameters, look, outline),
        *edge_marks(frames, points, diameters, look, outline),
        *holds(frames, points, diameters, look),
        *_nodes(frames, points, diameters, least, look, rim),
        *inner_labels(instance, np.flatnonzero(inside), points, diameters, spans, look),
        *outer_labels(instance, shown & ~inside, all_labelled, points, diameters, look),
    ]


def _nodes(
    frames: Frames,
    points: np.ndarray,
    diameters: np.ndarray,
    least: float,
    look: Look,
    outline: float,
) -> Iterator[Mark]:
    """Firefighters and sources, or all lost nodes if few, are at `least` this large."""
    lost = np.minimum(frames.timeline.burned_time, frames.timeline.flooded_time)
    chosen = lost < np.inf if np.count_nonzero(lost < np.inf) <= _MOST_PIECES else lost == 0
    if np.count_nonzero(chosen | (frames.defended < NEVER)) > 2 * _MOST_PIECES:
        least = 0
    for code, (since, until) in enumerate(frames.spans):
        is_piece = (chosen & (code > 0)) | (code >= DEFENDED)
        rows = np.column_stack([points, np.maximum(diameters, least * is_piece)])
        seen = since < until
        if code <= DEFENDED or seen.any():
            yield from state_marks(code, rows[seen], (since[seen], until[seen]), look, outline)


def _map(
    frames: Frames, cells: Cells, shown: np.ndarray, top: float, bottom: float, look: Look
) -> tuple[np.ndarray, list[Mark]]:
    instance = frames.timeline.instance
    points, size = cell_places(cells, shown, top, bottom)
    diameters = np.full(instance.num_nodes, min(size))
    return points, [
        *map_marks(frames, cells, points, size, look),
        *outer_labels(instance, shown, False, points, diameters, look),
    ]


def outline_width(diameters: np.ndarray) -> float:
    return float(np.clip(np.median(diameters) / 14, 0.3, 1.6))


def node_places(
    coordinates: np.ndarray, diameters: np.ndarray, top: float, bottom: float
) -> np.ndarray:
    return _placed(coordinates, 0.72 * diameters[~np.isnan(coordinates[:, 0])].max(), top, bottom)


def cell_places(
    cells: Cells, shown: np.ndarray, top: float, bottom: float
) -> tuple[np.ndarray, tuple[float, float]]:
    """Their centres, or NaN if hidden, and the size of one."""
    places = np.column_stack([cells.column, cells.row])
    places = np.where(shown[:, None], places - places[shown].min(axis=0), np.nan)
    counts = places[shown].max(axis=0) + 1
    low, high = _placed(np.array([(0, 0), counts]) * (cells.width, cells.height), 0, top, bottom)
    pitch = (high - low) / counts
    return low + (places + 0.5) * pitch, (float(pitch[0]), float(-pitch[1]))


def _placed(coordinates: np.ndarray, padding: float, top: float, bottom: float) -> np.ndarray:
    low, high = np.nanmin(coordinates, axis=0), np.nanmax(coordinates, axis=0)
    room = np.array([WIDTH - 2 * MARGIN, bottom - top]) - 2 * padding
    units_per_pixel = ((high - low) / room).max() or 1.0
    centred = (coordinates - (low + high) / 2) / units_per_pixel
    return centred * (1, -1) + (WIDTH / 2, (top + bottom) / 2)
