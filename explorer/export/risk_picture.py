"""The risk map as marks: a still of many outcomes."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from explorer.drawing.board.risk_map import risk_map
from explorer.drawing.board.scene import Kind, Overlay
from explorer.drawing.cells import cells_of, map_colours
from explorer.drawing.excerpt import Excerpt
from explorer.drawing.graph_style import STATE_SCALE, Look, node_diameters, state_names
from explorer.drawing.layouts import Drawing
from explorer.drawing.odds import Odds
from explorer.export.composition import TOP, cell_places, node_places, outline_width
from explorer.export.edges import bare_edges
from explorer.export.excerpts import place_notes, stubs
from explorer.export.fonts import fitted
from explorer.export.heading import risk_heading
from explorer.export.labels import outer_labels
from explorer.export.legend import LINE_HEIGHT, Entry, legend
from explorer.export.marks import HEIGHT, WIDTH, Boxes, Mark, Scene, Shapes, Text, always, placed
from explorer.export.nodes import state_marks
from ffp2core.game import BOTH, DEFENDED, UNTOUCHED
from ffp2core.text import printable

_BOTTOM = HEIGHT - 3 * LINE_HEIGHT
_RAMP_LENGTH = 250
_MOST_NODES_ALL_LABELLED = 60
_SMALLEST_CELL_WITH_SHAPE = 6


def describe_risk(odds: Odds, risk: str, drawing: Drawing, excerpt: Excerpt, look: Look) -> Scene:
    instance, overlay = odds.plan.instance, risk_map(odds, risk, look)
    cells = cells_of(instance, drawing.coordinates)
    bottom, marks = place_notes(instance, drawing, excerpt, _BOTTOM, look)
    if cells is None:
        diameters = node_diameters(instance, excerpt.room_for)
        points = node_places(excerpt.coordinates, diameters, TOP, bottom)
        width = outline_width(diameters)
        marks += stubs(instance, points, diameters, look, width)
        marks += bare_edges(instance, points, look, width)
    else:
        points, size = cell_places(cells, excerpt.shown, TOP, bottom)
        diameters, width = np.full(len(points), 0.75 * min(size)), 1.0
        marks += _cells(overlay, points, size, look)
    rows = np.column_stack([points, diameters])
    entries: dict[int, Entry] = {}
    for index in np.unique(overlay.index).tolist():
        kind = overlay.kinds[index]
        if cells is None or (kind.shape and diameters[0] >= _SMALLEST_CELL_WITH_SHAPE):
            marks += _nodes(kind, rows[overlay.index == index], look, width)
        if kind.label:
            element = fitted(state_names(instance)[kind.shape], 120, 15)
            name = f"{element} at the start" if kind.shape & BOTH else kind.label
            entries.setdefault(kind.shape, Entry(partial(_picture, kind, look), name))
    few = excerpt.room_for <= _MOST_NODES_ALL_LABELLED
    marks += outer_labels(instance, excerpt.shown, few, points, diameters, look)
    marks += [
        *risk_heading(odds, look),
        *_ramp(overlay, look),
        *legend([[*entries.values()]], look),
    ]
    return Scene(printable(instance.name), look.background, placed(marks), np.zeros(1), points)


def _nodes(kind: Kind, rows: np.ndarray, look: Look, width: float) -> Sequence[Mark]:
    span = always(len(rows))
    if kind.shape not in (UNTOUCHED, DEFENDED):
        return state_marks(kind.shape, rows, span, look, width)
    rows = rows * (1, 1, STATE_SCALE[kind.shape])
    if kind.outline:
        return [Shapes(rows, *span, "square", kind.colour, kind.outline, 1.5 * width)]
    return [Shapes(rows, *span, "circle", kind.colour, look.outlines[UNTOUCHED], width)]


def _picture(kind: Kind, look: Look, x: float, y: float) -> Sequence[Mark]:
    return _nodes(kind, np.array([[x, y, 15]]), look, 1.2)


def _cells(
    overlay: Overlay, points: np.ndarray, size: tuple[float, float], look: Look
) -> Iterator[Boxes]:
    for index in np.unique(overlay.index).tolist():
        colour, own = overlay.kinds[index].colour, points[overlay.index == index]
        colour = map_colours(look).ground[0] if colour == look.fills[UNTOUCHED] else colour
        yield Boxes(own, *always(len(own)), colour, size)


def _ramp(overlay: Overlay, look: Look) -> Iterator[Mark]:
    left, y = (WIDTH - _RAMP_LENGTH) / 2, HEIGHT - 2 * LINE_HEIGHT
    pitch = _RAMP_LENGTH / len(overlay.ramp)
    for index, colour in enumerate(overlay.ramp):
        yield Boxes(np.array([[left + (index + 0.5) * pitch, y]]), *always(1), colour, (pitch, 13))
    yield Text(left - 8, y, fitted(overlay.title, 300, 15) + "  0", 15, look.faint_text, align=1)
    yield Text(left + _RAMP_LENGTH + 8, y, "100%", 15, look.faint_text)
