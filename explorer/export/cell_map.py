"""A game on a grid as a map of cells, in the board's colours."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from explorer.drawing.cells import Cells, map_colours, slowness, stakes
from explorer.drawing.diamond import LEAST_IN_HALVES, is_two_tone
from explorer.drawing.graph_style import Look
from explorer.export.contours import isochrones
from explorer.export.failures import failure_marks
from explorer.export.frames import Frames, Span
from explorer.export.marks import Boxes, Mark, Shapes, blend, shown
from explorer.export.nodes import diamonds, state_marks
from ffp2core.game import BOTH, BURNING, CODE_LETTERS, DEFENDED, FLOODED, NEVER, UNTOUCHED

Size = tuple[float, float]

_SHADES = 6
_GLOWS = ((0.03, 0.7), (0.06, 0.4), (0.1, 0.17))
"""Up to which share of the game a cell glows after it is reached, and how strongly."""
_MOST_MARKED_SOURCES = 40
_SMALLEST_WITH_WATER = 4
_DIAMOND_SHARE = 0.55


def map_marks(
    frames: Frames, cells: Cells, points: np.ndarray, size: Size, look: Look
) -> Iterator[Mark]:
    lines, labels = isochrones(frames, cells, points, look)
    yield from _ground(frames, points, size, look)
    for state in (BURNING, FLOODED, BOTH):
        since, until = _reached(frames, state)
        yield shown(Boxes(points, since, until, cell_colour(state, look), size))
    for element in range(2):
        yield from _glow(frames, element, points, size, look)
    for state in (FLOODED, BOTH):
        yield from map(shown, water(state, points, _reached(frames, state), size, look))
    yield from lines
    yield from failure_marks(frames, points, 0.8 * min(size), look, as_map=True)
    yield from _costly(frames, points, min(size), look)
    yield from _pieces(frames, points, min(size), look)
    yield from labels


def cell_colour(state: int, look: Look) -> str:
    ground = blend(*map_colours(look).ground, 0.65)
    return ground if state == UNTOUCHED else blend(look.fills[state], ground, 0.8)


def water(
    state: int, points: np.ndarray, span: Span, size: Size, look: Look
) -> Sequence[Boxes | Shapes]:
    """Colour never carries a state alone: a flooded cell has a dash, or a diamond if it burns."""
    if not state & FLOODED or min(size) < _SMALLEST_WITH_WATER:
        return []
    colour = blend("#ffffff", cell_colour(state, look), 0.6)
    if state != BOTH:
        return [Boxes(points, *span, colour, (min(size) / 2, max(min(size) / 12, 0.8)))]
    rows = np.column_stack([points, np.full(len(points), _DIAMOND_SHARE * min(size))])
    if is_two_tone(look) and _DIAMOND_SHARE * min(size) >= LEAST_IN_HALVES:
        return diamonds(rows, span, look, cell_colour(BOTH, look))
    return [Shapes(rows * (1, 1, 0.65), *span, "diamond", colour, colour, 0.25)]


def _reached(frames: Frames, state: int) -> Span:
    """While just these elements hold each cell, defended or not."""
    if state == BOTH:
        return np.maximum(frames.burned, frames.flooded), np.full_like(frames.burned, NEVER)
    return (frames.burned, frames.flooded) if state == BURNING else (frames.flooded, frames.burned)


def _ground(frames: Frames, points: np.ndarray, size: Size, look: Look) -> Iterator[Mark]:
    quick, slow = map_colours(look).ground
    shades = np.rint(_SHADES * slowness(frames.timeline.instance)).astype(int)
    reached = np.minimum(frames.burned, frames.flooded)
    for shade in np.unique(shades).tolist():
        until = np.where(shades == shade, reached, 0)
        colour = blend(slow, quick, shade / _SHADES)
        yield shown(Boxes(points, np.zeros_like(until), until, colour, size))


def _glow(
    frames: Frames, element: int, points: np.ndarray, size: Size, look: Look
) -> Iterator[Mark]:
    timeline = frames.timeline
    arrivals = (timeline.burned_time, timeline.flooded_time)[element]
    state = BURNING << element
    since, alone_until = _reached(frames, state)
    latest = np.minimum(alone_until, frames.end)
    duration = arrivals[arrivals < np.inf].max(initial=0)
    for share, strength in _GLOWS:
        until = np.minimum(frames.first_showing(arrivals + share * duration), latest)
        colour = blend(map_colours(look).glows[element], cell_colour(state, look), strength)
        yield shown(Boxes(points, since, until, colour, size))
        since = until


def _costly(frames: Frames, points: np.ndarray, pitch: float, look: Look) -> Iterator[Mark]:
    """A dot on the cells that cost far more than most."""
    shares = stakes(frames.timeline.instance)
    rows = np.column_stack([points, 0.6 * pitch * np.sqrt(shares)])
    until = np.where(shares > 0, frames.defended, 0)
    ink = blend(look.text, cell_colour(UNTOUCHED, look), 0.7)
    yield shown(Shapes(rows, np.zeros_like(until), until, "circle", ink, ink, 0.25))


def _pieces(frames: Frames, points: np.ndarray, pitch: float, look: Look) -> Iterator[Mark]:
    """The sources and the firefighters keep the shapes that they have in any graph."""
    start = frames.timeline.instance.state
    outline = float(np.clip(pitch / 16, 0.4, 1.2))
    if np.count_nonzero(start & BOTH) <= _MOST_MARKED_SOURCES:
        rows = np.column_stack([points, np.full(len(points), max(0.62 * pitch, 10))])
        for state in (BURNING, FLOODED, BOTH):
            span = (np.zeros(len(start), np.int32), np.where(start == state, NEVER, 0))
            shapes = [shown(shape) for shape in state_marks(state, rows, span, look, 1.2)]
            yield from (replace(shape, outline=look.background, width=4) for shape in shapes)
            yield from shapes
    rows = np.column_stack([points, np.full(len(points), pitch * (0.92 if pitch > 11 else 1.15))])
    for code in range(DEFENDED, len(CODE_LETTERS)):
        yield from map(shown, state_marks(code, rows, frames.spans[code], look, outline))
