"""Under chance, a search compares plans on one sample and tells their losses from another."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ffp2core.instance import Instance
from ffp2core.kernels import BitSample, play_sample
from ffp2core.outcomes import NO_WAITS, Outcomes, SharedSample, first_outcome
from ffp2core.risk import Risk, measure
from ffp2core.simulation import Timeline, play_order

SHARE_FOR_MEASURING = 0.1
"""Of a time limit, kept back from the search. One that ends early leaves more."""
_MOST_SHARE_FOR_MEASURING, _MOST_SHARE_FOR_A_BLOCK = 0.25, 0.1
WORK_PER_SECOND = 3.5e8
"""What a core does with time to spare. Effort is counted, not timed, so that seeds repeat."""
# Each has outcomes of its own.
_SEARCHING, _MEASURING, RUN_OFF = 1, 2, 3
_NOBODY = np.empty(0, np.int32)
_WORK_FOR_PROGRESS, _WORK_WITHOUT_LIMIT = 3e6, 3e9
# The size of a sample, which is what one evaluation has to read.
_USUAL_BYTES, _MOST_BYTES = 2**17, 2**26
_MOST_WORK, _SHARE_FOR_A_PLAN = 1_500_000, 0.007
_ARCS_IN_GAMES, _MOST_GAMES = 300_000, 32
_FEWEST_OUTCOMES, _MOST_OUTCOMES = 64, 2**14


class Judge:
    """A search flatters a plan on the outcomes that it tunes it on, so those are never shown."""

    def __init__(self, instance: Instance, seed: int, time_limit: float) -> None:
        self._instance, self._seed = instance, seed
        self._budget = time_limit * WORK_PER_SECOND
        self.outcomes = Outcomes(instance, most_work=_MOST_SHARE_FOR_A_BLOCK * self._budget)
        self.breadth = 1
        """Before the first plan, a solver that plays few may ask for a sample so much larger."""
        self._glanced: tuple[np.ndarray, Risk] | None = None

    @cached_property
    def sample(self) -> SharedSample:
        size, memory = self.outcomes.block_size, self.outcomes.block_bytes
        usual = max(_USUAL_BYTES // memory, _FEWEST_OUTCOMES // size, 1)
        blocks = min(usual * self.breadth, _MOST_OUTCOMES // size, max(_MOST_BYTES // memory, 1))
        first = first_outcome(self._seed, _SEARCHING)
        if blocks > usual:
            trial = next(self.outcomes.tallies(_NOBODY, NO_WAITS, first, size))
            most_work = min(_MOST_WORK * self.breadth, _SHARE_FOR_A_PLAN * self._budget)
            blocks = min(blocks, max(int(most_work / trial.work), usual))
        return self.outcomes.drawn(first, blocks)

    @property
    def plays(self) -> int:
        """How many passes over the graph one evaluation takes."""
        own = self.sample.own
        return len(own.drawn) * (1 if isinstance(own, BitSample) else self.outcomes.block_size)

    def loss_of(self, order: np.ndarray) -> float:
        """On the search's own outcomes."""
        return float(self.losses_of(order[np.newaxis])[0])

    def losses_of(self, orders: np.ndarray) -> np.ndarray:
        losses = np.empty(len(orders))
        play_sample(self.sample.own, orders, losses)
        return losses

    def unopposed_games(self) -> list[Timeline]:
        """A few of the search's outcomes, played without firefighters."""
        first, size = first_outcome(self._seed, _SEARCHING), len(self._instance.timed_game.heads)
        count = np.clip(_ARCS_IN_GAMES // (size + self._instance.num_nodes), 1, _MOST_GAMES)
        return [play_order(self._instance, _NOBODY, seed=first + each) for each in range(count)]

    def glance(self, order: np.ndarray) -> Risk:
        """On a few fresh outcomes, for a report of progress."""
        if self._glanced is None or self._glanced[0] is not order:
            self._glanced = (order, self._measure(order, _WORK_FOR_PROGRESS))
        return self._glanced[1]

    def verdict(self, order: np.ndarray, should_stop: Callable[[], bool]) -> Risk:
        """On as many fresh outcomes as are needed, or as the time limit affords."""
        work = _MOST_SHARE_FOR_MEASURING * self._budget
        if work == math.inf:
            work = _WORK_WITHOUT_LIMIT
        risk = self._measure(order, work, should_stop)
        return max(risk, self.glance(order), key=lambda each: len(each.losses))

    def _measure(self, order: np.ndarray, work: float, stop: Callable[[], bool] = bool) -> Risk:
        plan = play_order(self._instance, order)
        return measure(plan, first_outcome(self._seed, _MEASURING), work, stop)
