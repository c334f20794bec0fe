"""The styles of anneal, and the portfolio that learns which of them suit an instance."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ffp2core.kernels import wall_moves as moves
from ffp2core.kernels.rng import new_stream
from ffp2core.solvers.walls_board import Board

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


_WALL_MENU = menu(
    push=12, pull=4, slide=2, free=3, block=3, retreat=1, enclose=1, open=1, bend=2, trade=1,
    block_instead=1, delay_instead=1, enclose_instead=1,
)  # fmt: skip
_POCKET_MENU = menu(
    enclose_instead=16, exchange=3, enclose=2, block_instead=2, delay_instead=1, jump=1, free=2,
    open=2, slide=2, push=2, trade=1,
)  # fmt: skip
STYLES = (
    # Sparse graphs: many small walls, settled by their prices.
    Style(
        _WALL_MENU,
        {
            "hot": (0.3, 1.2),
            "cooling": (0.04, 0.15),
            "stiffness": (0.01, 0.15),
            "growth": (0.003, 0.05),
            "learning": (0.12, 1),
            "wall_cost": (0.01, 0.1),
            "delay_value": (0.05, 1),
            "focus": (0.01, 0.1),
            "patience": (500, 3000),
            "tries": (2, 6),
            "ramp": (0.1, 0.6),
            "ring": (1, 4),
        },
        ramp_chance=0.4,
    ),
    # Dense graphs: delay the spread, then enclose pockets.
    Style(
        _POCKET_MENU,
        {
            "hot": (0.2, 0.7),
            "cooling": (0.3, 0.7),
            "stiffness": (0.3, 4),
            "growth": (0.15, 1),
            "learning": (0.05, 0.4),
            "wall_cost": (0.03, 0.3),
            "delay_value": (0.1, 12),
            "focus": (0.3, 3),
            "patience": (1500, 8000),
            "tries": (20, 70),
            "ramp": (0.35, 1),
            "ring": (1, 5),
        },
        ramp_chance=0.85,
    ),
    # Geometric graphs: a few long walls, which have far to move.
    Style(
        _WALL_MENU,
        {
            "hot": (1.5, 12),
            "cooling": (0.04, 0.25),
            "stiffness": (0.3, 2),
            "growth": (0.03, 0.4),
            "learning": (0.05, 0.8),
            "wall_cost": (0.02, 0.5),
            "delay_value": (0.1, 3),
            "focus": (0.01, 0.1),
            "patience": (1500, 8000),
            "tries": (2, 10),
            "ramp": (0.2, 1),
            "ring": (1, 7),
        },
        ramp_chance=0.75,
    ),
)

_ELITE = 6
_EXPLORING, _POLISHING, _MUTATION = 0.25, 0.25, 0.5
_WORK_PER_ELEMENT, _LEAST_WORK, _MOST_FIRST_WORK = 1500, 1_000_000, 30_000_000


class Found(NamedTuple):
    """The best of one anneal."""

    loss: float
    walls: np.ndarray
    prices: np.ndarray


@dataclass(frozen=True, eq=False)
class Attempt:
    """One anneal to run, from scratch or from the walls that its `parent` found."""

    style: Style
    genes: dict[str, float]
    work: int
    stream: np.ndarray
    parent: "Attempt | None" = None
    found: Found | None = None


class Portfolio:
    """Draws attempts, more and more often like the best so far, and ever longer."""

    def __init__(self, board: Board, random: np.random.Generator) -> None:
        self._random = random
        self._shortest = min(max(_WORK_PER_ELEMENT * board.size, _LEAST_WORK), _MOST_FIRST_WORK)
        self._spent = 0
        # Each style has one turn at first, the likeliest first.
        dense = board.size > 3 * board.reach
        first = 0 if not dense else 1 if board.depth <= 2 * math.log10(board.reach) + 1 else 2
        self._untried = [STYLES[(first + turn) % len(STYLES)] for turn in range(len(STYLES))]
        self._elite: list[tuple[Attempt, Found]] = []

    @property
    def best_loss(self) -> float:
        return self._elite[0][1].loss if self._elite else math.inf

    def draw(self, most_work: float = math.inf) -> Attempt:
        random = self._random
        work = int(min(max(self._shortest, self._spent * self._between(0.005, 0.12)), most_work))
        self._spent += work
        choice, stream = random.random(), new_stream(random)
        if self._untried or not self._elite or choice < _EXPLORING:
            style = self._untried.pop(0) if self._untried else STYLES[random.integers(len(STYLES))]
            return Attempt(style, self._genes(style), work, stream)
        model, found = self._elite[int(len(self._elite) * random.random() ** 2)]
        if choice < _EXPLORING + _POLISHING:
            style = model.style if random.random() < _MUTATION else STYLES[random.integers(2)]
            genes = self._genes(style)
            reheat = genes["cooling"] ** random.uniform(0, 0.6)
            genes |= {"hot": genes["hot"] * reheat, "cooling": genes["cooling"] / reheat}
            return Attempt(style, genes, work, stream, model, found)
        kept = {name: gene for name, gene in model.genes.items() if random.random() > _MUTATION}
        return Attempt(model.style, self._genes(model.style) | kept, work, stream)

    def record(self, attempt: Attempt, found: Found) -> None:
        """A polished plan takes its parent's place, so that copies never crowd out the rest."""
        origin = attempt.parent or attempt
        if any(other is origin and old.loss < found.loss for other, old in self._elite):
            return
        others = [entry for entry in self._elite if entry[0] is not origin]
        self._elite = sorted([(origin, found), *others], key=lambda entry: entry[1].loss)[:_ELITE]

    def adopt(self, loss: float, walls: np.ndarray) -> None:
        """Take in a plan that came from elsewhere."""
        stand_in = Attempt(STYLES[0], self._genes(STYLES[0]), 0, new_stream(self._random))
        self.record(stand_in, Found(loss, walls, np.zeros(0)))

    def _genes(self, style: Style) -> dict[str, float]:
        genes = {name: self._between(*limits) for name, limits in style.ranges.items()}
        genes["ramp"] *= self._random.random() < style.ramp_chance
        return genes

    def _between(self, least: float, most: float) -> float:
        return float(least * (most / least) ** self._random.random())
