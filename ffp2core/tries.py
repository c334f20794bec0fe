"""The tries of one outcome that did not get across."""

from typing import NamedTuple

import numpy as np

from ffp2core.game import ENDLESS, NEVER, TimedGame
from ffp2core.instance import Instance


class Failures(NamedTuple):
    """One entry for each arc on which a try failed while its far end was still open. In ticks."""

    tails: np.ndarray
    heads: np.ndarray
    """Cells, as in `TimedGame`."""
    first: np.ndarray
    """When the first try would have arrived."""
    period: np.ndarray
    """How long each try takes."""
    number: np.ndarray
    """How many failed in a row; 1 without `retry`."""

    @property
    def last(self) -> np.ndarray:
        return self.first + (self.number - 1) * self.period


def failures(
    instance: Instance, outcome: TimedGame, due: np.ndarray, defended_at: np.ndarray
) -> Failures:
    """`due` and `defended_at` are those of `record_timed` on the `outcome`."""
    tails, heads, leaves, period, taken = _tried(instance, outcome, due, defended_at)
    closes = np.minimum(due[heads], outcome.horizon + 1)
    if outcome.delay == ENDLESS:
        crew_ticks = np.concatenate([[0], outcome.crew_ticks, [ENDLESS]])
        defended = np.minimum(np.tile(defended_at, 2)[heads], len(crew_ticks) - 1)
        closes = np.minimum(closes, crew_ticks[defended])
    number = (np.minimum(closes, leaves + taken) - 1 - leaves) // period
    if not instance.retry:
        number = np.minimum(number, 1)
    return Failures(*(each[number > 0] for each in (tails, heads, leaves + period, period, number)))


def last_step_with_a_try(
    instance: Instance, outcome: TimedGame, due: np.ndarray, defended_at: np.ndarray
) -> int:
    """Nobody knows that a try will fail, so firefighters keep coming while one is under way."""
    _, heads, leaves, period, taken = _tried(instance, outcome, due, defended_at)
    in_time = (outcome.horizon - leaves) // period * period
    ends = leaves + np.minimum(taken if instance.retry else period, in_time)
    steps = np.searchsorted(outcome.crew_ticks, np.minimum(ends, due[heads]), side="right")
    if outcome.delay == ENDLESS:
        steps = np.minimum(steps, np.tile(defended_at, 2)[heads])
    return int(steps.max(initial=0))


def _tried(
    instance: Instance, outcome: TimedGame, due: np.ndarray, defended_at: np.ndarray
) -> list[np.ndarray]:
    """Of the arcs that are tried in time: their ends, the start, one try's ticks and all tries'."""
    tails = np.repeat(np.arange(len(due)), np.diff(outcome.starts))
    leaves = (due + np.tile(defended_at < NEVER, 2) * np.int64(outcome.delay))[tails]
    period = instance.timed_game.ticks
    tried = leaves + period <= outcome.horizon
    arcs = (tails, outcome.heads.astype(np.int64), leaves, period, outcome.ticks)
    return [each[tried] for each in arcs]
