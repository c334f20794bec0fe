"""The luck of one outcome, edge by edge, for the board and the exported pictures."""

from typing import NamedTuple

import numpy as np

from ffp2core import Instance, Timeline
from ffp2core.game import NEVER
from ffp2core.simulation import play_outcome


class Tries(NamedTuple):
    """One entry for each way out of a reached node on which the first try does not get across."""

    ways: np.ndarray
    """Twice the row of `instance.edges`, and one more for the way back."""
    needed: np.ndarray
    """How many tries it takes; infinity if none succeeds."""
    failed: np.ndarray
    """How many of them failed while the far end was still open."""


def tries_of(timeline: Timeline, element: int) -> Tries:
    """Of fire (0) or flood (1)."""
    instance, taken, failures = timeline.instance, timeline.outcome.ticks, timeline.failures
    game, count = instance.timed_game, instance.num_nodes
    reached = np.zeros((2, count), bool)
    reached[element] = (timeline.burned_time, timeline.flooded_time)[element] < np.inf
    tails = np.repeat(np.arange(2 * count), np.diff(game.starts))
    slow = np.flatnonzero((taken != game.ticks) & reached.ravel()[tails])
    ways = _ways(instance, tails[slow] % count, game.heads[slow] % count)
    needed = np.ceil(taken[slow] / game.ticks[slow]) if instance.retry else np.inf
    own = failures.tails // count == element
    failed = np.zeros(2 * instance.num_edges)
    failed_ways = _ways(instance, failures.tails[own] % count, failures.heads[own] % count)
    failed[failed_ways] = failures.number[own]
    return Tries(ways, np.broadcast_to(needed, len(ways)), failed[ways])


def foreseen(timeline: Timeline, now: int) -> Timeline:
    """The same game up to the tick `now`, after which every try succeeds.

    So it is all that a player can know, and no countdown in it tells which tries will fail.
    """
    instance, outcome = timeline.instance, timeline.outcome
    period = instance.timed_game.ticks
    assert timeline.due_ticks is not None
    leaves = timeline.due_ticks + (timeline.defended_at < NEVER) * np.int64(outcome.delay)
    past = np.maximum(now - np.repeat(leaves.ravel(), np.diff(outcome.starts)), 0) // period
    hoped = (past + 1) * period if instance.retry else np.where(past, outcome.ticks, period)
    game = outcome._replace(ticks=np.minimum(outcome.ticks, hoped))
    waits = np.zeros_like(timeline.order) if timeline.waits is None else timeline.waits
    known = play_outcome(instance, game, timeline.order, waits, timeline.seed)
    vars(known)["outcome"] = game
    return known


def _ways(instance: Instance, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    back = (tails > heads) & (not instance.directed)
    first, second = np.where(back, [heads, tails], [tails, heads]).astype(np.int64)
    keys = instance.edges.astype(np.int64) @ (instance.num_nodes, 1)
    rows = np.searchsorted(keys, first * instance.num_nodes + second)
    return (2 * rows + back).astype(np.int32)
