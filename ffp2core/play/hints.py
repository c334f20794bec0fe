"""Hints and verdicts for a game played by hand, from any solver."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ffp2core.game import BURNING, DEFENDED, NEVER
from ffp2core.instance import Instance
from ffp2core.play.hand_game import HandGame
from ffp2core.play.present import Rest, rest_of_random_game, with_crews_left
from ffp2core.result import Result
from ffp2core.simulation import Timeline, play_order

Solve = Callable[[Instance], Result]


class Continuation(NamedTuple):
    timeline: Timeline
    """The whole game: the moves made so far, then the best ones found."""
    optimal: bool


class Hint(NamedTuple):
    nodes: list[int]
    """The positions to defend now, besides those already placed."""
    loss: float
    """Of the whole game, with the best plan found from here; under chance, on average."""
    error: float | None
    optimal: bool


class Review(NamedTuple):
    best: Continuation
    slipped_at: int | None
    """The first step after which the best loss was out of reach; None if the game reached it."""
    certain: bool
    """Whether `slipped_at` is proved, rather than the outcome of searches that were cut short."""


def hint_for(game: HandGame, solve: Solve) -> Hint:
    """For a game that is not over. Under chance the solver gets only what the player has seen."""
    if not game.instance.is_random:
        best, optimal = best_continuation(game.timeline, game.step, solve, game.placed)
        nodes = np.flatnonzero(best.defended_at == game.step + 1).tolist()
        return Hint([node for node in nodes if node not in game.placed], best.loss, None, optimal)
    rest = rest_of_random_game(game)
    result = solve(rest.instance)
    # No try is decided before the first arrival, so every outcome has the same first move.
    nodes = np.flatnonzero(result.timeline.defended_at == 1).tolist() if game.left else []
    return Hint(nodes, rest.lost + result.loss, result.error, False)


def best_continuation(
    timeline: Timeline, step: int, solve: Solve, placed: Sequence[int] = ()
) -> Continuation:
    """Keep a game up to `step`, and the positions `placed` in the next one; solve the rest.

    Not for games of chance.
    """
    instance = timeline.instance
    rest_of = _rest_of_game if instance.is_classic else _rest_of_timed_game
    rest = rest_of(timeline, step, placed)
    result = solve(rest.instance)
    found = result.timeline
    later = found.order[found.used]
    later = later[(later < instance.num_nodes) & ~np.isin(later, placed)]
    kept = timeline.used & (timeline.read_at <= step)
    order = np.concatenate([timeline.order[kept], placed, later])
    waits = np.concatenate([timeline.read_at[kept], np.full(len(placed) + len(later), step + 1)])
    return Continuation(play_order(instance, order, waits), result.optimal and rest.exact)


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


def _rest_of_game(timeline: Timeline, step: int, placed: Sequence[int]) -> Rest:
    """The instance that starts where the game stands, with positions for ids.

    No instance has fewer firefighters in its first step, so those already placed are forced
    instead: one more fire beside them threatens a loss above all others together.
    """
    instance, count = timeline.instance, timeline.instance.num_nodes
    fire_loss = np.append(instance.fire_loss, 0)
    fire_loss[list(placed)] = math.ceil(2 * (fire_loss.sum() + instance.flood_loss.sum())) + 1
    threats = np.array([(node, count) for node in placed], np.int32).reshape(-1, 2)
    rest = Instance(
        range(count + 1),
        np.concatenate([instance.edges, threats]),
        fire_loss=fire_loss,
        flood_loss=np.append(instance.flood_loss, 0),
        state=np.append(timeline.codes(step), BURNING),
        firefighters=instance.firefighters,
        horizon=None if instance.game.horizon == NEVER else instance.game.horizon - step,
    )
    return Rest(rest, exact=True)


def _rest_of_timed_game(timeline: Timeline, step: int, placed: Sequence[int]) -> Rest:
    """The whole game, with the defences so far standing from the start and their arrivals gone.

    That changes nothing, as each stood before anything came to its node.
    """
    instance = timeline.instance
    state = np.where(timeline.defended_at <= step, DEFENDED, instance.state)
    state[list(placed)] = DEFENDED
    return with_crews_left(instance.replace(state=state), instance, step, len(placed), 0)
