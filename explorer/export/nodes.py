"""The nodes' shapes, which tell their states."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.drawing.graph_style import STATE_SCALE, Look, look_for
from explorer.export.frames import Frames, Span
from explorer.export.marks import Shapes, blend, shown
from ffp2core.game import BOTH, BURNING, DEFENDED, FLOODED, UNTOUCHED

_PAPER_BOTH = look_for("paper").fills[BOTH]
_SHAPES = {UNTOUCHED: "circle", BURNING: "up", FLOODED: "down", DEFENDED: "square"}
_SMALLEST_WITH_A_SHAPE_INSIDE = 11


def state_marks(code: int, rows: np.ndarray, span: Span, look: Look, width: float) -> list[Shapes]:
    """`rows` are x, y and the node's diameter."""
    if code > DEFENDED:
        return _defended_but_lost(code & BOTH, rows, span, look, width)
    rows = rows * (1, 1, STATE_SCALE[code])

    def painted(shape: int, paint: int) -> Shapes:
        return Shapes(rows, *span, _SHAPES[shape], look.fills[paint], look.outlines[paint], width)

    if code != BOTH:
        return [painted(code, code)]
    both = look.fills[BOTH]
    if both == _PAPER_BOTH:
        # Filled again over the outlines, where the triangles cross.
        star = [painted(part, BOTH) for part in (FLOODED, BURNING)]
        outlines = [replace(part, width=2 * width) for part in star]
        return [*outlines, *(replace(part, outline=both, width=width / 4) for part in star)]
    heart = Shapes(rows * (1, 1, 0.66), *span, "circle", both, both, width / 4)
    return [painted(FLOODED, FLOODED), painted(BURNING, BURNING), heart]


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
    lower = {BURNING: 0.08, FLOODED: -0.08, BOTH: 0}[elements]
    flags = [flag for flag in (BURNING, FLOODED) if elements & flag]
    triangles = [inner(_SHAPES[flag], 0.5, colour, lower) for flag in flags]
    return [*square, inner("square", 0.74, look.background), *triangles]
