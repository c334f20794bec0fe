"""The styles of anneal for timed games."""

import math

import numpy as np

from ffp2core.solvers.walls.styles import Style
from ffp2core.solvers.walls.timed import moves
from ffp2core.solvers.walls.timed.anneal import MOVE

_MOVES = {
    "extend": (moves.EXTEND, moves.NOTHING, 0, 0),
    "double": (moves.DOUBLE, moves.NOTHING, 0, 0),
    "retreat": (moves.RETREAT, moves.NOTHING, 0, 0),
    "block": (moves.BLOCK, moves.NOTHING, 0, 0),
    "cut": (moves.CUT, moves.NOTHING, 0, 0),
    "enclose": (moves.ENCLOSE, moves.NOTHING, 0, 0),
    "bend": (moves.DOUBLE, moves.PUSH, 1, 0),
    "lift": (moves.NOTHING, moves.LIFT, 1, 0),
    "open": (moves.NOTHING, moves.LIFT, 4, 0),
    "slide": (moves.NOTHING, moves.SLIDE, 1, 0),
    "wriggle": (moves.NOTHING, moves.SLIDE, 3, 0),
    "push": (moves.NOTHING, moves.PUSH, 1, 0),
    "extend_instead": (moves.EXTEND, moves.NOTHING, 0, 1),
    "prolong_instead": (moves.PROLONG, moves.NOTHING, 0, 4),
    "double_instead": (moves.DOUBLE, moves.NOTHING, 0, 1),
    "block_instead": (moves.BLOCK, moves.NOTHING, 0, 1),
    "cut_instead": (moves.CUT, moves.NOTHING, 0, 1),
    "enclose_instead": (moves.ENCLOSE, moves.NOTHING, 0, 8),
    "pull_instead": (moves.NOTHING, moves.PULL, 1, 1),
    "push_instead": (moves.NOTHING, moves.PUSH, 1, 2),
    "shift_line": (moves.NOTHING, moves.SHIFT, 17, 1),
    "pull_line": (moves.NOTHING, moves.PULL, 17, 1),
    "push_line": (moves.NOTHING, moves.PUSH, 16, 3),
}


def _menu(**weights: int) -> np.ndarray:
    return np.repeat(np.array([_MOVES[name] for name in weights], MOVE), list(weights.values()))


_SCATTER_MENU = _menu(
    push=12, double=4, extend=1, slide=2, lift=3, block=2, cut=1, retreat=1, enclose=1, open=1,
    bend=2, cut_instead=1, double_instead=1, enclose_instead=1,
)  # fmt: skip
_LINE_MENU = _menu(
    push=6, double=2, extend=3, slide=6, wriggle=2, lift=2, cut=1, bend=1, extend_instead=4,
    prolong_instead=1, shift_line=2, pull_line=1, push_line=1,
)  # fmt: skip
_STRICT_LINE_MENU = _menu(
    slide=6, wriggle=2, extend_instead=6, prolong_instead=1, block_instead=1, double_instead=1,
    push_instead=2, shift_line=2, pull_line=1, push_line=1,
)  # fmt: skip
EXCHANGE_MENU = _menu(
    slide=2, wriggle=1, extend_instead=2, block_instead=4, cut_instead=2, double_instead=2,
    enclose_instead=2, pull_instead=2, push_instead=5,
)  # fmt: skip
"""For the parts of a priced anneal that keep to playable walls: its opening and its close."""

# A column for each style. Beside the genes of the paper's game: a cell that is reached early costs
# up to 1 + `haste` times its stake, and that bonus shrinks by `fading` over the anneal. It starts
# at `outlook` times the unopposed game's length, or at the horizon, and is full `lead` of that
# time before.
_RANGES: dict[str, tuple[tuple[float, float] | None, ...]] = {
    "hot": ((0.3, 2.5), (1.3, 6), (5, 14)),
    "cooling": ((0.04, 0.15), (0.04, 0.2), (0.03, 0.1)),
    "haste": ((0.02, 1), (0.7, 5), (1.5, 5)),
    "fading": ((0.02, 0.3), (0.05, 0.25), (0.05, 0.25)),
    "lead": ((0.4, 1), (0.25, 0.8), (0.25, 0.8)),
    "outlook": ((1, 3), (1.2, 3), (1.2, 3)),
    "patience": ((500, 5_000), (3_000, 40_000), (20_000, 100_000)),
    "ramp": ((0.1, 0.6), (0.05, 0.6), (0.05, 0.6)),
    "ring": ((1, 5), (1, 8), None),
    "stiffness": ((0.01, 0.4), (0.2, 2), None),
    "growth": ((0.003, 0.08), (0.03, 0.3), None),
    "learning": ((0.12, 1), (0.3, 1), None),
    "wall_cost": ((0.01, 0.1), (0.01, 0.15), None),
}
_WIDTH_OF_THE_RANGES = 30
_FLAT = 0.6


def styles_for(reach: int, depth: float) -> tuple[Style, ...]:
    """The likeliest first. `depth` is how many usual arcs the unopposed spread takes."""
    # Moving a line stakes about as many nodes as a flat graph is wide.
    width = math.sqrt(max(reach, 30)) / _WIDTH_OF_THE_RANGES
    scatter = Style(_SCATTER_MENU, _ranges(0, 1), ramp_chance=0.4)
    lines = Style(_LINE_MENU, _ranges(1, width), ramp_chance=0.2)
    strict_lines = Style(_STRICT_LINE_MENU, _ranges(2, width), ramp_chance=0.15)
    if depth > _FLAT * math.sqrt(reach):
        return lines, strict_lines, scatter
    return scatter, lines, strict_lines


def _ranges(column: int, heat: float) -> dict[str, tuple[float, float]]:
    ranges = {gene: limits for gene, row in _RANGES.items() if (limits := row[column])}
    least, most = ranges["hot"]
    return ranges | {"hot": (heat * least, heat * most)}
