"""What tells that a picture has only some of the nodes, or has them in rings."""

from collections.abc import Iterator

import numpy as np

from explorer.drawing.excerpt import Excerpt, stubs_of
from explorer.drawing.graph_style import Look
from explorer.drawing.layouts import Drawing
from explorer.export.marks import WIDTH, Lines, Mark, Text, always
from ffp2core import Instance

_NOTE_HEIGHT = 26


def place_notes(
    instance: Instance, drawing: Drawing, excerpt: Excerpt, bottom: float, look: Look
) -> tuple[float, list[Mark]]:
    """Where the graph then ends, and a line under it if there is anything to say."""
    notes = [drawing.legend_for(instance.game.sources), excerpt.note]
    words = "  ·  ".join(filter(None, notes))
    if not words:
        return bottom, []
    return bottom - _NOTE_HEIGHT, [Text(WIDTH / 2, bottom, words, 14, look.faint_text, align=0.5)]


def stubs(
    instance: Instance, points: np.ndarray, diameters: np.ndarray, look: Look, width: float
) -> Iterator[Lines]:
    if np.isnan(points).any():
        nodes, angles = stubs_of(instance, points)
        along = np.column_stack([np.cos(angles), np.sin(angles)]) * (diameters[nodes, None] + 1)
        rows = np.hstack([points[nodes], points[nodes] + 0.9 * along])
        yield Lines(rows, *always(len(rows)), look.edge, width)
