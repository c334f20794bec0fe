"""Hints and verdicts for a game played by hand, from any solver."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ffp2core.game import BURNING, DEFENDED, NEVER
from ffp2core.instance import Instance
from ffp2core.result import Result
from ffp2core.simulation import Timeline, play_order

Solve = Callable[[Instance], Result]


class Continuation(NamedTuple):
    timeline: Timeline
    """The whole game: the moves made so far, then the best ones found."""
    optimal: bool


class Review(NamedTuple):
    best: Continuation
    slipped_at: int | None
    """The first step after which the best loss was out of reach; None if the game reached it."""
    certain: bool
    """Whether `slipped_at` is proved, rather than the outcome of searches that were cut short."""


def best_continuation(
    timeline: Timeline, step: int, solve: Solve, placed: Sequence[int] = ()
) -> Continuation:
    """Keep a game up to `step`, and the positions `placed` in the next one; solve the rest."""
    instance = timeline.instance
    rest_of = _rest_of_game if instance.is_classic else _rest_of_timed_game
    result = solve(rest_of(timeline, step, placed))
    found = result.timeline
    later = found.order[found.used]
    later = later[(later < instance.num_nodes) & ~np.isin(later, placed)]
    kept = timeline.used & (timeline.read_at <= step)
    order = np.concatenate([timeline.order[kept], placed, later])
    waits = np.concatenate([timeline.read_at[kept], np.full(len(placed) + len(later), step + 1)])
    return Continuation(play_order(instance, order, waits), result.optimal)


def review(timeline: Timeline, solve: Solve) -> Review:
    """Find the best game, and the step at which a finished game fell behind it."""
    best = best_continuation(timeline, 0, solve)
    if _at_most(timeline.loss, best.timeline.loss):
        return Review(Continuation(timeline, best.optimal), None, best.optimal)
    # What can still be reached only gets worse from step to step, so bisect.
    within, beyond, certain = 0, timeline.num_steps, True
    while beyond - within > 1:
        middle = (within + beyond) // 2
        rest = best_continuation(timeline, middle, solve)
        if _at_most(rest.timeline.loss, best.timeline.loss):
            within, best = middle, Continuation(rest.timeline, best.optimal)
        else:
            beyond, certain = middle, rest.optimal
    return Review(best, beyond, certain and best.optimal)


def _at_most(loss: float, other: float) -> bool:
    return loss <= other or math.isclose(loss, other, rel_tol=1e-9)


def _rest_of_game(timeline: Timeline, step: int, placed: Sequence[int]) -> Instance:
    """The instance that starts where the game stands, with positions for ids.

    No instance has fewer firefighters in its first step, so those already placed are forced
    instead: one more fire beside them threatens a loss above all others together.
    """
    instance, count = timeline.instance, timeline.instance.num_nodes
    fire_loss = np.append(instance.fire_loss, 0)
    fire_loss[list(placed)] = math.ceil(2 * (fire_loss.sum() + instance.flood_loss.sum())) + 1
    threats = np.array([(node, count) for node in placed], np.int32).reshape(-1, 2)
    return Instance(
        range(count + 1),
        np.concatenate([instance.edges, threats]),
        fire_loss=fire_loss,
        flood_loss=np.append(instance.flood_loss, 0),
        state=np.append(timeline.codes(step), BURNING),
        firefighters=instance.firefighters,
        horizon=None if instance.game.horizon == NEVER else instance.game.horizon - step,
    )


def _rest_of_timed_game(timeline: Timeline, step: int, placed: Sequence[int]) -> Instance:
    """The whole game, with the defences so far standing from the start and their arrivals gone.

    That changes nothing, as each stood before anything came to its node.
    """
    instance = timeline.instance
    state = np.where(timeline.defended_at <= step, DEFENDED, instance.state)
    state[list(placed)] = DEFENDED
    last = min(len(instance.timed_game.crew_ticks), step + 1 + instance.num_nodes)
    crews = [instance.crew(later) for later in range(step + 1, last + 1)]
    if crews:
        crews[0] = (crews[0][0], crews[0][1] - len(placed))
    return instance.replace(state=state, timetable=crews)
