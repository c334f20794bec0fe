"""The styles of anneal for timed games."""

import math

import numpy as np

from ffp2core.solvers.walls.styles import Style
from ffp2core.solvers.walls.timed import moves

# The kind, the most walls in its group, and the most walls that it may evict.
_MOVES = {
    "slide": (moves.SLIDE, 1, 0),
    "wriggle": (moves.SLIDE, 3, 0),
    "shift": (moves.SHIFT, 17, 1),
    "pull": (moves.PULL, 1, 1),
    "pull_line": (moves.PULL, 17, 1),
    "push": (moves.PUSH, 1, 2),
    "push_line": (moves.PUSH, 16, 3),
    "extend": (moves.EXTEND, 0, 1),
    "prolong": (moves.PROLONG, 0, 4),
    "double": (moves.DOUBLE, 0, 1),
    "block": (moves.BLOCK, 0, 1),
    "cut": (moves.CUT, 0, 1),
    "enclose": (moves.ENCLOSE, 0, 8),
}


def _menu(**weights: int) -> np.ndarray:
    return np.repeat(np.array([_MOVES[name] for name in weights]), list(weights.values()), axis=0)


_LINE_MENU = _menu(
    slide=6, extend=6, block=1, shift=2, pull_line=1, push=2, wriggle=2, prolong=1, double=1,
    push_line=1,
)  # fmt: skip
_SCATTER_MENU = _menu(
    slide=2, extend=2, block=4, cut=2, pull=2, push=5, double=2, enclose=2, wriggle=1
)


def styles_for(reach: int, size: int, depth: float) -> tuple[Style, ...]:
    """The likeliest first. `depth` is how many usual arcs the unopposed spread takes."""
    width = math.sqrt(max(reach, 30)) / 30
    lines = Style(
        _LINE_MENU,
        {
            "hot": (4 * width, 16 * width),
            "cooling": (0.03, 0.12),
            "haste": (0.7, 6),
            "fading": (0.05, 0.3),
            "lead": (0.15, 1),
            "outlook": (1.2, 3),
            "ramp": (0.05, 0.6),
        },
        ramp_chance=0.2,
    )
    scatter = Style(
        _SCATTER_MENU,
        {
            "hot": (0.4, 4),
            "cooling": (0.03, 0.2),
            "haste": (0.1, 4),
            "fading": (0.02, 0.3),
            "lead": (0.5, 1),
            "outlook": (1, 3),
            "ramp": (0.1, 0.9),
        },
        ramp_chance=0.6,
    )
    return (lines, scatter) if depth > 0.4 * math.sqrt(reach) else (scatter, lines)
