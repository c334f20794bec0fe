"""A plan on many outcomes, beside doing nothing on the same ones."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ffp2core import Instance, Timeline
from ffp2core.game import NEVER
from ffp2core.outcomes import Outcomes
from ffp2core.risk import Risk, growing_risk
from ffp2core.simulation import play_order

_MOST_OUTCOMES = 2**16
_GROWTH = 8
_SECONDS_FOR_A_ROUND = 2.0
# In nodes and edges, over all the outcomes of the first round and over all the courses.
_FIRST_WORK, _COURSES_WORK = 200_000, 1_000_000
_FEWEST_COURSES, _FIRST_COURSES, _MOST_COURSES = 8, 32, 256
_POINTS_IN_A_BAND = 120
_QUANTILES = (0.05, 0.25, 0.75, 0.95)


class Courses(NamedTuple):
    """How a few outcomes, played in full, go over time."""

    played: int
    times: np.ndarray
    """Steps, unless the game is timed."""
    losses: np.ndarray
    """(4, times): between the outer rows lie nine outcomes in ten, between the inner ones half."""
    lost: np.ndarray
    """The same for the number of nodes lost."""
    defended: np.ndarray
    """(n,) the share in which each node gets a firefighter."""


@dataclass(frozen=True, eq=False)
class Odds:
    """One round of measuring. The outcomes are those with the seeds 0, 1, 2, ..."""

    plan: Timeline
    risk: Risk
    unopposed: Risk
    courses: Courses
    seconds: float
    """Of the processor, so that a busy server gives the same picture, only later."""

    @property
    def outcomes(self) -> int:
        return len(self.risk.losses)

    @property
    def next_outcomes(self) -> int | None:
        """How many a further round can afford, or None if this one is the last."""
        growth = _GROWTH
        while growth * self.seconds > _SECONDS_FOR_A_ROUND:
            growth //= 2
        wanted = min(growth * self.outcomes, _MOST_OUTCOMES)
        return wanted if wanted > self.outcomes else None


def on_outcome(timeline: Timeline, seed: int) -> Timeline:
    """The same plan with other luck. Without chance there is only one outcome."""
    if seed == timeline.seed or not timeline.instance.is_random:
        return timeline
    return play_order(timeline.instance, timeline.order, timeline.waits, seed)


def measured(
    plan: Timeline, before: Odds | None = None, should_stop: Callable[[], bool] = bool
) -> Odds:
    """A first, quick round, or the one after `before`. What a stop leaves is of no use."""
    instance = plan.instance
    outcomes = (before and before.next_outcomes) or _first_outcomes(instance)
    start = time.thread_time()
    risk, unopposed = (
        next(growing_risk(game, [outcomes], should_stop=should_stop))
        for game in (plan, play_order(instance, plan.order[:0]))
    )
    seconds = time.thread_time() - start
    most = _MOST_COURSES if before else _FIRST_COURSES
    count = int(np.clip(_COURSES_WORK // _size(instance), _FEWEST_COURSES, most))
    if before and before.courses.played == count:
        return Odds(plan, risk, unopposed, before.courses, seconds)
    times = before.courses.times if before else None
    return Odds(plan, risk, unopposed, _courses(plan, count, times, should_stop), seconds)


def settled(plan: Timeline, should_stop: Callable[[], bool] = bool) -> Odds:
    """The last round, which takes a few seconds at most unless the graph is huge."""
    odds = measured(plan, None, should_stop)
    while odds.next_outcomes and not should_stop():
        odds = measured(plan, odds, should_stop)
    return odds


def _size(instance: Instance) -> int:
    return instance.num_nodes + instance.num_edges


def _first_outcomes(instance: Instance) -> int:
    affordable = int(np.clip(_FIRST_WORK // _size(instance), _FEWEST_COURSES, 512))
    return max(1 << affordable.bit_length() - 1, Outcomes(instance).block_size)


def _courses(
    plan: Timeline, count: int, times: np.ndarray | None, should_stop: Callable[[], bool]
) -> Courses:
    """Later rounds keep the `times` of the first, so that the charts' axes stay."""
    instance = plan.instance
    arrivals, ends, defended = [], [], np.zeros(instance.num_nodes)
    for seed in range(count):
        game = play_order(instance, plan.order, plan.waits, seed)
        steps = np.array([game.burned_at, game.flooded_at])
        moments = [game.burned_time, game.flooded_time] if instance.is_timed else steps
        arrivals.append(np.where(steps < NEVER, moments, np.inf))
        ends.append(game.end_time if instance.is_timed else game.num_steps)
        defended += game.defended_at < NEVER
        if should_stop():
            break
    if times is None:
        times = np.linspace(0, np.quantile(ends, 0.9, method="higher"), _POINTS_IN_A_BAND + 1)
        times = np.unique(times if instance.is_timed else times.round())

    def so_far(moments: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
        return np.bincount(np.searchsorted(times, moments), weights, len(times) + 1)[:-1].cumsum()

    stakes = np.concatenate([instance.fire_loss, instance.flood_loss])
    losses = np.quantile([so_far(one.ravel(), stakes) for one in arrivals], _QUANTILES, axis=0)
    lost = np.quantile([so_far(one.min(axis=0)) for one in arrivals], _QUANTILES, axis=0)
    return Courses(len(ends), times, losses, lost, defended / len(ends))
