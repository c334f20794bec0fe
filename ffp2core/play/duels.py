"""Telling skill from luck: a plan against another on the same outcomes, or against itself."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ffp2core.risk import USUAL_OUTCOMES, Risk, growing_risk, margin, standard_error
from ffp2core.simulation import Timeline


class Duel(NamedTuple):
    differences: np.ndarray
    """The first plan's loss less the second's, on the outcomes with the seeds 0, 1, 2, ..."""

    @property
    def shares(self) -> tuple[float, float, float]:
        """Of the outcomes in which the first loses less, as much, and more."""
        less, same, more = (float(np.mean(np.sign(self.differences) == to)) for to in (-1, 0, 1))
        return less, same, more

    @property
    def mean(self) -> float:
        return float(self.differences.mean())

    @property
    def error(self) -> float:
        return standard_error(self.differences)

    @property
    def winner(self) -> int | None:
        """0 or 1 for the plan that loses less on average; None if that is within the error."""
        return int(self.mean > 0) if abs(self.mean) > margin(self.error, 0) else None

    def won_by(self, side: int, after: int) -> int | None:
        """The seed of the next outcome in which plan 0 or 1 loses less, going round."""
        seeds = np.flatnonzero(self.differences > 0 if side else self.differences < 0)
        return int(seeds[np.count_nonzero(seeds <= after) % len(seeds)]) if len(seeds) else None


def duel(a: Timeline, b: Timeline, is_enough: Callable[[], bool] = bool) -> Duel:
    """The plans behind two timelines of one instance. `is_enough` can cut the outcomes short."""
    sizes = [*(2**power for power in range(5, USUAL_OUTCOMES.bit_length())), USUAL_OUTCOMES]
    for first, second in zip(growing_risk(a, sizes), growing_risk(b, sizes), strict=True):
        found = Duel(_excess(first.losses, second.losses))
        if is_enough():
            break
    return found


def luck_of(loss: float, risk: Risk) -> tuple[float, float]:
    """The shares of a plan's outcomes that are better and worse than one with this loss."""
    better, _, worse = Duel(_excess(risk.losses, np.array(loss))).shares
    return better, worse


def _excess(losses: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Sums of different losses can differ by their rounding alone, which is a tie."""
    return np.where(np.isclose(losses, others, rtol=1e-9, atol=0), 0.0, losses - others)
