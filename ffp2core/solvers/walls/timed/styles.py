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


_LINE_MENU = _menu(
    slide=6, wriggle=2, extend_instead=6, prolong_instead=1, block_instead=1, double_instead=1,
    push_instead=2, shift_line=2, pull_line=1, push_line=1,
)  # fmt: skip
EXCHANGE_MENU = _menu(
    slide=2, wriggle=1, extend_instead=2, block_instead=4, cut_instead=2, double_instead=2,
    enclose_instead=2, pull_instead=2, push_instead=5,
)  # fmt: skip
_MARKET_MENU = _menu(
    push=12, double=4, extend=1, slide=2, lift=3, block=2, cut=1, retreat=1, enclose=1, open=1,
    bend=2, cut_instead=1, double_instead=1, enclose_instead=1,
)  # fmt: skip


def styles_for(reach: int, depth: float) -> tuple[Style, ...]:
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
            "patience": (20_000, 100_000),
            "ramp": (0.05, 0.6),
        },
        ramp_chance=0.2,
    )
    exchange = Style(
        EXCHANGE_MENU,
        {
            "hot": (0.4, 4),
            "cooling": (0.03, 0.2),
            "haste": (0.1, 4),
            "fading": (0.02, 0.3),
            "lead": (0.5, 1),
            "outlook": (1, 3),
            "patience": (1_500, 8_000),
            "ramp": (0.1, 0.9),
        },
        ramp_chance=0.6,
    )
    market = Style(
        _MARKET_MENU,
        {
            "hot": (0.3, 4),
            "cooling": (0.04, 0.15),
            "haste": (0.02, 1),
            "fading": (0.02, 0.3),
            "lead": (0.5, 1),
            "outlook": (1, 3),
            "patience": (500, 5_000),
            "ramp": (0.1, 0.6),
            "ring": (1, 5),
            "stiffness": (0.01, 0.5),
            "growth": (0.003, 0.1),
            "learning": (0.12, 1),
            "wall_cost": (0.01, 0.1),
        },
        ramp_chance=0.4,
    )
    is_flat = depth > 0.6 * math.sqrt(reach)
    return (lines, market, exchange) if is_flat else (market, exchange, lines)
