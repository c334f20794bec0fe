"""What a plan loses on average, and what else many outcomes tell."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ffp2core.errors import whole_number
from ffp2core.game import NEVER
from ffp2core.instance import Instance
from ffp2core.limits import LARGEST_SEED, MOST_OUTCOMES
from ffp2core.outcomes import NO_WAITS, Outcomes, Tally, first_outcome
from ffp2core.simulation import Timeline, simulate
from ffp2core.text import loss_text

USUAL_OUTCOMES = 10_000
_GOOD_ERROR = 0.005
_MOST_FOR_GOOD_ERROR = 2**21
# From fewer, a standard error is itself a matter of luck.
_FEWEST_FOR_AN_ERROR = 8


@dataclass(frozen=True, eq=False, repr=False)
class Risk:
    """One plan on many outcomes.

    Attributes
    ----------
    losses
        Of each outcome.
    seeds
        With which `simulate` plays each outcome.
    burned, flooded, lost
        (n,) by node position: the share of outcomes in which it burns, floods, or does either.
    """

    losses: np.ndarray
    seeds: range
    burned: np.ndarray
    flooded: np.ndarray
    lost: np.ndarray

    @cached_property
    def loss(self) -> float:
        """The mean, which estimates the expected loss."""
        return float(self.losses[0] + (self.losses - self.losses[0]).mean())

    @cached_property
    def error(self) -> float:
        """The standard error of `loss`. One outcome has none: NaN."""
        return standard_error(self.losses)

    def __repr__(self) -> str:
        return f"<Risk over {len(self.losses):,} outcomes: loss {loss_text(self.loss, self.error)}>"


def expect(
    instance: Instance, order: Iterable[Any] = (), outcomes: int = USUAL_OUTCOMES, seed: int = 0
) -> Risk:
    """Play a plan, as `simulate` takes it, on many outcomes.

    The same seed gives the same outcomes for every plan, and more outcomes only add to them.
    """
    count, first = checked_outcomes(outcomes, seed)
    return next(growing_risk(simulate(instance, order), [count], first))


def checked_outcomes(outcomes: int, seed: int) -> tuple[int, int]:
    """How many a user asks for, and the number of the first."""
    count = whole_number("outcomes", outcomes, 1, MOST_OUTCOMES)
    return count, first_outcome(whole_number("seed", seed, 0, LARGEST_SEED))


def growing_risk(
    plan: Timeline, sizes: Sequence[int], first: int = 0, should_stop: Callable[[], bool] = bool
) -> Iterator[Risk]:
    """The risk of the plan behind a timeline, once each of these numbers of outcomes is reached.

    A stop gives what there is, which is one block at least.
    """
    total, waiting = _Total(first), list(sizes)
    for tally in _tallies(plan, first, sizes[-1]):
        total.add(tally)
        stops = should_stop()
        if stops or total.outcomes >= waiting[0]:
            yield total.risk()
            waiting = [size for size in waiting if size > total.outcomes]
        if stops:
            return


def measure(
    plan: Timeline, first: int, most_work: float, should_stop: Callable[[], bool] = bool
) -> Risk:
    """To half a per cent, unless that takes more work, as `Tally` counts it."""
    total, wanted = _Total(first), USUAL_OUTCOMES
    for tally in _tallies(plan, first, _MOST_FOR_GOOD_ERROR, most_work):
        total.add(tally)
        if total.outcomes >= _FEWEST_FOR_AN_ERROR and (total.work >= most_work or should_stop()):
            break
        if total.outcomes >= wanted:
            risk = total.risk()
            if risk.error <= _GOOD_ERROR * risk.loss:
                return risk
            wanted = total.outcomes * 5 // 4
    return total.risk()


def standard_error(losses: np.ndarray) -> float:
    """Of their mean. Given the differences of two plans' losses, it is that of the comparison."""
    if len(losses) < 2:
        return math.nan
    # Scaled, since losses may be so large that their squares are not.
    deviations = losses - losses[0]
    scale = float(np.abs(deviations).max())
    return scale and scale * float((deviations / scale).std(ddof=1)) / math.sqrt(len(losses))


def margin(error: Any, other: Any) -> Any:
    """How far apart luck may put two estimates with these standard errors: 19 times in 20."""
    return 2 * np.hypot(error, other)


class _Total:
    def __init__(self, first: int) -> None:
        self._first = first
        self._losses: list[np.ndarray] = []
        self._counts: Any = 0
        self.outcomes = self.work = 0

    def add(self, tally: Tally) -> None:
        self._losses.append(tally.losses)
        self._counts = self._counts + tally.counts
        self.outcomes += len(tally.losses)
        self.work += tally.work

    def risk(self) -> Risk:
        seeds = range(self._first, self._first + self.outcomes)
        return Risk(np.concatenate(self._losses), seeds, *(self._counts / self.outcomes))


def _tallies(
    plan: Timeline, first: int, count: int, most_work: float = math.inf
) -> Iterator[Tally]:
    if plan.instance.is_random:
        waits = NO_WAITS if plan.waits is None else plan.waits
        # Without a plan nothing depends on time, so bits are quick.
        outcomes = Outcomes(plan.instance, most_work=most_work if len(plan.order) else math.inf)
        return outcomes.tallies(plan.order, waits, first, count)
    burned, flooded = plan.burned_at < NEVER, plan.flooded_at < NEVER
    counts = count * np.array([burned, flooded, burned | flooded], np.int64)
    return iter([Tally(np.full(count, plan.loss), counts, 0)])


def warm_up() -> None:
    for delay in (None, 1):  # one for each evaluator
        instance = Instance([0, 1], [(0, 1)], state=[1, 0], fire_chance=0.5, delay=delay)
        expect(instance, outcomes=1)
        Outcomes(instance).mean_losses(np.zeros((1, 1), np.int32), 0, 512)
