"""Losses as the whole numbers that CP-SAT needs, rounded so that bounds stay valid."""

import math
from typing import Any

import numpy as np

TOLERANCE = 1e-9
"""A plan counts as optimal when no other saves this share of its loss, the sources' left out."""

_LARGEST_TOTAL = 2.0**52
# More than the error of scaling, so that 0.29 becomes 29 hundredths and not 28.
_NUDGE = 1 + 2e-15


class Objective:
    """`weights` are the `losses` in whole units, rounded down; a better plan is below `cutoff`.

    `to_beat` is the positive loss of a known plan. It sets the unit and caps each loss, so that a
    huge loss that good plans avoid does not drown the small ones.
    """

    def __init__(self, losses: np.ndarray, to_beat: float) -> None:
        capped = np.minimum(losses, to_beat)
        # All the rounding together stays under half the tolerance, unless the sum would overflow.
        units = min(20 * len(losses) / TOLERANCE, _LARGEST_TOTAL / max(capped.sum() / to_beat, 1))
        digits = math.floor(math.log10(units) - math.log10(to_beat))
        # In two factors, because one could overflow.
        self._factors = (10.0 ** (digits // 2), 10.0 ** (digits - digits // 2))
        weights = np.floor(self._scaled(capped) * _NUDGE).astype(np.int64)
        self._divisor = max(int(np.gcd.reduce(weights)), 1)
        self.weights = weights // self._divisor
        self.cutoff = math.ceil(self._scaled(to_beat) * (1 - TOLERANCE / 2) / self._divisor)

    def bound(self, units: float) -> float:
        """A loss that no plan beats, if none below the cutoff has fewer than these units."""
        return min(units, self.cutoff) * self._divisor / self._factors[0] / self._factors[1]

    def _scaled(self, losses: Any) -> Any:
        return losses * self._factors[0] * self._factors[1]
