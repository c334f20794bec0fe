"""The styles of anneal: which moves each makes, and the ranges of its settings."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ffp2core.solvers.walls.kernels import moves

_MOVES = {
    "pull": (moves.PULL, moves.NOTHING, moves.SAME),
    "retreat": (moves.RETREAT, moves.NOTHING, moves.SAME),
    "block": (moves.BLOCK, moves.NOTHING, moves.SAME),
    "enclose": (moves.ENCLOSE, moves.NOTHING, moves.SAME),
    "free": (moves.NOTHING, moves.FREE, moves.SAME),
    "push": (moves.NOTHING, moves.PUSH, moves.SAME),
    "open": (moves.NOTHING, moves.OPEN, moves.SAME),
    "slide": (moves.PULL, moves.FREE, moves.SAME),
    "bend": (moves.PULL, moves.PUSH, moves.NEAR),
    "trade": (moves.PULL, moves.PUSH, moves.ANY),
    "jump": (moves.BLOCK, moves.FREE, moves.ANY),
    "block_instead": (moves.BLOCK, moves.EVICT, moves.SAME),
    "delay_instead": (moves.DELAY, moves.EVICT, moves.SAME),
    "enclose_instead": (moves.ENCLOSE, moves.EVICT, moves.SAME),
    "exchange": (moves.ENCLOSE, moves.OPEN_AND_EVICT, moves.ANY),
}


def menu(**weights: int) -> np.ndarray:
    return np.repeat(np.array([_MOVES[name] for name in weights]), list(weights.values()), axis=0)


@dataclass(frozen=True, eq=False)
class Style:
    """A menu of moves, and the range of each gene, drawn from uniformly on a log scale.

    The genes are fields of `Recipe`, with `ramp` (the share of the nodes that the opening may
    let be reached, or 0 for no opening) and `ring` (how far from the sources the first walls
    stand when there is no opening).
    """

    menu: np.ndarray
    ranges: Mapping[str, tuple[float, float]]
    ramp_chance: float
    rehearses: bool = False
    """Does it anneal under the opening's last horizon first, and keep that step in focus?"""


_WALL_MENU = menu(
    push=12, pull=4, slide=2, free=3, block=3, retreat=1, enclose=1, open=1, bend=2, trade=1,
    block_instead=1, delay_instead=1, enclose_instead=1,
)  # fmt: skip
_POCKET_MENU = menu(
    enclose_instead=16, exchange=3, enclose=2, block_instead=2, delay_instead=1, jump=1, free=2,
    open=2, slide=2, push=2, trade=1,
)  # fmt: skip
# A column for each style.
_RANGES: dict[str, tuple[tuple[float, float] | None, ...]] = {
    "hot": ((0.3, 1.2), (0.2, 0.7), (1.5, 12), (0.3, 0.7)),
    "cooling": ((0.04, 0.15), (0.3, 0.7), (0.04, 0.25), (0.5, 0.7)),
    "stiffness": ((0.01, 0.15), (0.3, 4), (0.3, 2), (2.5, 7)),
    "growth": ((0.003, 0.05), (0.15, 1), (0.03, 0.4), (0.2, 0.8)),
    "learning": ((0.12, 1), (0.05, 0.4), (0.05, 0.8), (0.07, 0.3)),
    "wall_cost": ((0.01, 0.1), (0.03, 0.3), (0.02, 0.5), (0.05, 0.2)),
    "delay_value": ((0.05, 1), (0.1, 12), (0.1, 3), (0.05, 0.5)),
    "focus": ((0.01, 0.1), (0.3, 3), (0.01, 0.1), (1.8, 4)),
    "patience": ((500, 3000), (1500, 8000), (1500, 8000), (2000, 6000)),
    "tries": ((2, 6), (20, 70), (2, 10), (25, 60)),
    "ramp": ((0.1, 0.6), (0.35, 1), (0.2, 1), (0.4, 0.95)),
    "ring": ((1, 4), (1, 5), (1, 7), None),
}


def _ranges(column: int) -> dict[str, tuple[float, float]]:
    return {gene: limits for gene, row in _RANGES.items() if (limits := row[column])}


STYLES = (
    # Sparse graphs: many small walls, settled by their prices.
    Style(_WALL_MENU, _ranges(0), ramp_chance=0.4),
    # Dense graphs: delay the spread, then enclose pockets.
    Style(_POCKET_MENU, _ranges(1), ramp_chance=0.85),
    # Geometric graphs: a few long walls, which have far to move.
    Style(_WALL_MENU, _ranges(2), ramp_chance=0.75),
    # Dense graphs again: of the plans that are best up to some step, seek one that ends well.
    Style(_POCKET_MENU, _ranges(3), ramp_chance=1.0, rehearses=True),
)
