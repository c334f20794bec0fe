"""A plan as two losses, and what one search for a weighted sum of them shows."""

from dataclasses import dataclass
from typing import NamedTuple

from ffp2core.result import Result

ROUNDING = 1e-11
"""Sums of different losses can differ by this share and still be a tie."""


class Weights(NamedTuple):
    """What each element's loss is multiplied by."""

    fire: float
    flood: float

    @property
    def priority(self) -> float:
        """The fire's share of the weight."""
        return self.fire / (self.fire + self.flood)

    def scaled(self) -> "Weights":
        """With 1 for the larger, so that no loss grows beyond what an instance may hold."""
        return Weights(self.fire / max(self), self.flood / max(self))


EQUAL, FIRE_ONLY, FLOOD_ONLY = Weights(1.0, 1.0), Weights(1.0, 0.0), Weights(0.0, 1.0)


@dataclass(frozen=True, eq=False)
class Point:
    """`run` is on the game itself, and the losses are its own. Under chance they are means."""

    run: Result
    fire: float
    flood: float
    weights: Weights
    """Of the search that met it."""
    errors: tuple[float, float] | None = None

    def cost(self, weights: Weights) -> float:
        return weights.fire * self.fire + weights.flood * self.flood

    def covers(self, other: "Point") -> bool:
        """Whether it is at least as good in both losses."""
        slack = 1 + ROUNDING
        return self.fire <= other.fire * slack and self.flood <= other.flood * slack


def level_weights(left: Point, right: Point) -> Weights:
    """Those at which two neighbours cost the same. `left` loses less to fire."""
    return Weights(left.flood - right.flood, right.fire - left.fire).scaled()


class Search(NamedTuple):
    """One run of a solver on weighted losses."""

    weights: Weights
    points: tuple[Point, ...]
    """Its best plan, then others that it met. A front keeps only those that are unbeaten."""
    bound: float | None = None
    """No plan costs less with these weights."""

    def proves(self, point: Point) -> bool:
        """Whether that is a best plan for these weights, whichever search found it."""
        return self.bound is not None and point.cost(self.weights) <= self.bound * (1 + ROUNDING)
