"""The nodes' shapes, which tell their states."""

from collections.abc import Iterator

import numpy as np

from explorer.drawing.diamond import LEAST_IN_HALVES, is_two_tone
from explorer.drawing.graph_style import STATE_SCALE, Look
from explorer.export.frames import Frames, Span
from explorer.export.marks import Shapes, blend, only, shown
from ffp2core.game import BOTH, BURNING, DEFENDED, FLOODED, UNTOUCHED

_SHAPES = {UNTOUCHED: "circle", BURNING: "up", FLOODED: "down", DEFENDED: "square"}
_SMALLEST_WITH_A_SHAPE_INSIDE = 11
_DIAMOND_INRADIUS = 0.442
_HAIRLINE = 0.01
"""A canvas takes a width of 0 for no change."""


def state_marks(code: int, rows: np.ndarray, span: Span, look: Look, width: float) -> list[Shapes]:
    """`rows` are x, y and the node's diameter."""
    if code > DEFENDED:
        return _defended_but_lost(code & BOTH, rows, span, look, width)
    rows = rows * (1, 1, STATE_SCALE[code])
    if code == BOTH:
        rim = look.fills[BOTH] if is_two_tone(look) else look.outlines[BOTH]
        return diamonds(rows, span, look, rim, width)
    return [Shapes(rows, *span, _SHAPES[code], look.fills[code], look.outlines[code], width)]


def diamonds(
    rows: np.ndarray, span: Span, look: Look, rim: str, width: float = _HAIRLINE
) -> list[Shapes]:
    """Fire above and flood below, or one colour where halves would blur or the palette says so."""
    _, fire, flood, both, _ = look.fills
    halved = (rows[:, 2] >= LEAST_IN_HALVES) & is_two_tone(look)
    inside = rows - (0, 0, width / 2 / _DIAMOND_INRADIUS)
    return [
        only(Shapes(rows, *span, "diamond", both, rim, width), ~halved),
        only(Shapes(rows, *span, "diamond", flood, rim, width), halved),
        only(Shapes(inside, *span, "upper half", fire, fire, _HAIRLINE), halved),
    ]


def holds(
    frames: Frames, points: np.ndarray, diameters: np.ndarray, look: Look
) -> Iterator[Shapes]:
    """A ring round each defended node for as long as it holds an element back."""
    timeline = frames.timeline
    if timeline.instance.delay is None:
        return
    nodes = np.flatnonzero(timeline.defended_time < np.inf)
    for arrivals, colour, scale in (
        (timeline.flooded_time[nodes], look.flood, 1.85),
        (timeline.burned_time[nodes], look.fire, 1.55),
    ):
        rows = np.column_stack([points[nodes], scale * diameters[nodes]])
        since = frames.first_showing(arrivals)
        until = frames.first_showing(arrivals + timeline.instance.delay)
        fill = blend(colour, look.background, 0.2)
        yield shown(Shapes(rows, since, until, "circle", fill, colour, 1.2))


def _defended_but_lost(
    elements: int, rows: np.ndarray, span: Span, look: Look, width: float
) -> list[Shapes]:
    """The elements' shape in a window of the square, or where that is too small, their colour."""

    def inner(shape: str, scale: float, colour: str, lower: float = 0) -> Shapes:
        placed = rows * (1, 1, scale) + rows[:, 2:] * (0, lower, 0)
        return Shapes(placed, *span, shape, colour, colour, width / 4)

    square = state_marks(DEFENDED, rows, span, look, width)
    colour = look.fills[elements]
    if rows[:, 2].max(initial=0) <= _SMALLEST_WITH_A_SHAPE_INSIDE:
        return [*square, inner("square", 0.6, colour)]
    window = inner("square", 0.74, look.background)
    if elements == BOTH:
        return [*square, window, *diamonds(rows * (1, 1, 0.44), span, look, colour)]
    lower = 0.08 if elements == BURNING else -0.08
    return [*square, window, inner(_SHAPES[elements], 0.5, colour, lower)]
