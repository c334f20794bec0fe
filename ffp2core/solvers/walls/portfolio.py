"""Choosing the next anneal, by what has worked on this instance so far."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ffp2core.kernels import new_stream
from ffp2core.solvers.walls.styles import Style

_ELITE = 6
_ELEMENTS = ((0, 1), (0, 1), (0, 1), (0,), (1,))
_EXPLORING, _POLISHING, _MUTATION = 0.25, 0.25, 0.5
_SHARE_OF_WORK_SO_FAR = (0.001, 0.12)
_WORK_PER_ELEMENT, _LEAST_WORK, _MOST_FIRST_WORK = 1500, 1_000_000, 30_000_000


class Ground(Protocol):
    """What a portfolio needs to know of a board."""

    size: int
    has_two_elements: bool
    styles: tuple[Style, ...]
    first_style: Style
    """The likeliest to suit."""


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

    @property
    def elements(self) -> tuple[int, ...]:
        """Those that it first tries to stop. One may be stopped where both cannot."""
        return _ELEMENTS[int(self.genes["elements"])]


class Portfolio:
    """Draws attempts, more and more often like the best so far, and ever longer."""

    def __init__(self, board: Ground, random: np.random.Generator) -> None:
        self._random = random
        self._element_choices = len(_ELEMENTS) if board.has_two_elements else 1
        self._shortest = min(max(_WORK_PER_ELEMENT * board.size, _LEAST_WORK), _MOST_FIRST_WORK)
        self._spent = 0
        self._styles = board.styles
        # Each style has one turn at first, the likeliest first.
        self._untried = sorted(board.styles, key=lambda style: style is not board.first_style)
        self._elite: list[tuple[Attempt, Found]] = []

    @property
    def best_loss(self) -> float:
        return self._elite[0][1].loss if self._elite else math.inf

    def draw(self, most_work: float) -> Attempt:
        random, styles = self._random, self._styles
        work = int(
            min(max(self._shortest, self._spent * self._between(*_SHARE_OF_WORK_SO_FAR)), most_work)
        )
        self._spent += work
        choice, stream = random.random(), new_stream(random)
        if self._untried or not self._elite or choice < _EXPLORING:
            style = self._untried.pop(0) if self._untried else styles[random.integers(len(styles))]
            return Attempt(style, self._genes(style), work, stream)
        model, found = self._elite[int(len(self._elite) * random.random() ** 2)]
        if choice < _EXPLORING + _POLISHING:
            style = model.style if random.random() < _MUTATION else styles[random.integers(2)]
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
        style = self._styles[0]
        stand_in = Attempt(style, self._genes(style), 0, new_stream(self._random))
        self.record(stand_in, Found(loss, walls, np.zeros(0)))

    def _genes(self, style: Style) -> dict[str, float]:
        genes = {name: self._between(*limits) for name, limits in style.ranges.items()}
        genes["ramp"] *= self._random.random() < style.ramp_chance
        genes["elements"] = int(self._random.integers(self._element_choices))
        return genes

    def _between(self, least: float, most: float) -> float:
        return float(least * (most / least) ** self._random.random())
