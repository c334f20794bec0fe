"""What the searches so far show together."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ffp2core.trade_off.points import (
    EQUAL,
    FIRE_ONLY,
    FLOOD_ONLY,
    ROUNDING,
    Point,
    Search,
    level_weights,
)

# A proof is good to a billionth of the cost, so it says little of a much smaller part of that.
_LEAST_SHARE_OF_A_PROOF = 1e-6


@dataclass(frozen=True, eq=False)
class Front:
    searches: tuple[Search, ...] = ()

    def after(self, search: Search) -> "Front":
        """Beaten plans are let go, as each holds a whole game."""
        kept = set(_unbeaten([*self.points, *search.points]))
        return Front(
            tuple(
                each._replace(points=tuple(point for point in each.points if point in kept))
                for each in (*self.searches, search)
            )
        )

    @cached_property
    def points(self) -> list[Point]:
        """Those that no plan found beats, by rising fire loss. Of equals, the first found."""
        return _unbeaten([point for search in self.searches for point in search.points])

    @cached_property
    def corners(self) -> list[Point]:
        """The convex part: each of these is the best found for a range of weights."""
        hull: list[Point] = []
        for point in self.points:
            while len(hull) > 1 and not _is_below(hull[-1], hull[-2], point):
                hull.pop()
            hull.append(point)
        return hull

    @property
    def least_total(self) -> Point:
        """Of several with that total, one that is optimal as a run."""
        optimal = [point for point in self.points if point.run.optimal]
        return min(optimal or self.points, key=lambda point: point.cost(EQUAL))

    def has_least_total(self, point: Point) -> bool:
        return point.cost(EQUAL) <= self.least_total.cost(EQUAL) * (1 + ROUNDING)

    def priorities(self, point: Point) -> tuple[float, float] | None:
        """The range of `Weights.priority` in which no plan found costs less, if there is one."""
        corners = self.corners
        levels = [level_weights(*pair) for pair in pairwise(corners)]
        if point in corners:
            limits, index = [FIRE_ONLY, *levels, FLOOD_ONLY], corners.index(point)
            return limits[index + 1].priority, limits[index].priority
        for weights, corner in zip(levels, corners, strict=False):
            if point.cost(weights) <= corner.cost(weights) * (1 + ROUNDING):
                return weights.priority, weights.priority
        return None

    def is_proved(self, point: Point) -> bool:
        """Whether no plan at all is better in one loss and as good in the other.

        A weight of zero leaves open whether that element could lose less, and so does a tiny one.
        """
        return any(
            search.proves(point)
            and all(
                not loss or weight * loss > _LEAST_SHARE_OF_A_PROOF * point.cost(search.weights)
                for weight, loss in zip(search.weights, (point.fire, point.flood), strict=True)
            )
            for search in self.searches
        )

    def is_closed(self, left: Point, right: Point) -> bool:
        """Whether it is proved that no plan lies below the line through two neighbours."""
        return any(search.proves(left) and search.proves(right) for search in self.searches)

    @property
    def is_complete(self) -> bool:
        """Whether it is proved that the corners hold a best plan for any weights."""
        corners = self.corners
        ends = zip((FIRE_ONLY, FLOOD_ONLY), (corners[:1], corners[-1:]), strict=True)
        return all(
            any(s.weights == only and any(map(s.proves, end)) for s in self.searches)
            for only, end in ends
        ) and all(self.is_closed(*pair) for pair in pairwise(corners))

    def least_flood(self, fire: np.ndarray) -> np.ndarray:
        """By the bounds, a flood loss that no plan beats at each fire loss; infinite if none is."""
        least = np.zeros(len(fire))
        for weights, _, bound in self.searches:
            if bound is not None:
                left = bound - weights.fire * fire
                wall = np.where(left > 0, np.inf, 0)
                least = np.maximum(least, left / weights.flood if weights.flood else wall)
        return least


def _unbeaten(points: list[Point]) -> list[Point]:
    kept: list[Point] = []
    for point in points:
        if not any(other.covers(point) for other in kept):
            kept = [other for other in kept if not point.covers(other)] + [point]
    return sorted(kept, key=lambda point: point.fire)


def _is_below(point: Point, left: Point, right: Point) -> bool:
    weights = level_weights(left, right)
    return point.cost(weights) < left.cost(weights) * (1 - ROUNDING)
