"""The judge's sample may favour a worse plan by luck, so the best few meet on more outcomes."""

import numpy as np

from ffp2core.kernels import play_sample
from ffp2core.outcomes import first_outcome
from ffp2core.solvers.chance.effort import Effort
from ffp2core.solvers.judging import RUN_OFF, Judge

_FINALISTS = 5
_MOST_OUTCOMES = 2**16
# For each byte drawn, in the units of `Effort`.
_WORK_PER_BYTE = 0.25


def winner(
    entrants: dict[float, np.ndarray], judge: Judge, effort: Effort, threads: int
) -> np.ndarray:
    """`entrants` are int32 orders of one length, by their loss on the judge's sample."""
    losses = sorted(entrants)[:_FINALISTS]
    orders, outcomes = np.array([entrants[loss] for loss in losses]), judge.outcomes

    def play_afresh(_: int, own: Effort, stream: np.ndarray) -> np.ndarray:
        first, (totals, means) = first_outcome(int(stream[0]), RUN_OFF), np.zeros((2, len(orders)))
        for start in range(first, first + _MOST_OUTCOMES, outcomes.block_size):
            if own.progress >= 1:
                break
            sample = outcomes.drawn(start, 1).own
            play_sample(sample, orders, means)
            totals += means
            own.spend(int(sample.work[0]) + _WORK_PER_BYTE * outcomes.block_bytes)
        return totals

    fresh = effort.map(play_afresh, range(threads if len(orders) > 1 else 0))
    return orders[np.argmin(sum(fresh, len(judge.sample.own.drawn) * np.array(losses)))]
