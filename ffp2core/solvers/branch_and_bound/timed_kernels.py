"""Depth-first branch and bound on the events of any game, in short slices.

When an element first comes to a node and a firefighter is to spare, the node is defended, and
later let through instead. Firefighters may be saved up, since the plan can place them early.
"""

from typing import NamedTuple

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.game import DEFENDED, ENDLESS, UNTOUCHED, TimedGame
from ffp2core.instance import Instance
from ffp2core.solvers.branch_and_bound.kernels import DEPTH, EXHAUSTED, LEAVES, PLACED, PLAN_LENGTH
from ffp2core.solvers.outlook import (
    WORK_PER_EVENT,
    Events,
    certain_loss,
    come_by,
    first_events,
    happen,
    next_event,
    node_of,
    take_back,
    took_firefighter,
    under_way,
)

_WORK_PER_BOUND = 200_000


class Tree(NamedTuple):
    events: Events
    loss_before: np.ndarray
    """Per depth."""
    untried: np.ndarray
    """Per depth, a bound on letting the element through if that is yet to be tried; else inf."""
    plan: np.ndarray
    cursor: np.ndarray


def plant(game: TimedGame) -> Tree:
    room = 2 * len(game.state) + 1
    return Tree(
        first_events(game),
        np.zeros(room),
        np.full(room, np.inf),
        np.zeros(len(game.state), np.int32),
        np.zeros(EXHAUSTED + 1, np.int64),
    )


@borrowing
def explore(game: TimedGame, tree: Tree, to_beat: float, budget: int) -> float:
    """Search on for about `budget` operations.

    Returns the loss to beat next. If it fell, `tree.plan` holds the nodes that did it.
    """
    events, loss_before, untried, cursor = tree.events, tree.loss_before, tree.untried, tree.cursor
    depth, placed = cursor[DEPTH], cursor[PLACED]
    while budget > 0:
        budget -= under_way(events, depth) + WORK_PER_EVENT
        bound = loss = loss_before[depth]
        if loss < to_beat and under_way(events, depth):
            index = next_event(game, events, depth)
            cell = events.cells[index]
            state = events.state[node_of(game, cell)]
            is_choice = (
                state == UNTOUCHED
                and come_by(game, events, events.ticks[cell]) > placed
                and _defence_can_help(game, events, cell)
            )
            if is_choice:
                to_come, work = certain_loss(game, events, depth, placed, _WORK_PER_BOUND)
                budget -= work
                bound += to_come
            if bound < to_beat:
                untried[depth] = bound if is_choice else np.inf
                placed += is_choice
                defended = is_choice or state == DEFENDED
                loss_before[depth + 1] = loss + happen(game, events, depth, index, defended)
                depth += 1
                continue
        elif loss < to_beat:
            to_beat = loss
            budget -= depth
            cursor[PLAN_LENGTH] = 0
            for earlier in range(depth):
                if took_firefighter(game, events, earlier):
                    tree.plan[cursor[PLAN_LENGTH]] = node_of(game, events.cells[earlier])
                    cursor[PLAN_LENGTH] += 1

        # Back up to the last element that is worth letting through.
        cursor[LEAVES] += 1
        while depth > 0:
            depth -= 1
            placed -= took_firefighter(game, events, depth)
            take_back(game, events, depth)
            bound = untried[depth]
            untried[depth] = np.inf
            if bound < to_beat:
                lost = happen(game, events, depth, next_event(game, events, depth), False)
                loss_before[depth + 1] = loss_before[depth] + lost
                depth += 1
                break
        else:
            cursor[EXHAUSTED] = 1
            break
    cursor[DEPTH], cursor[PLACED] = depth, placed
    return to_beat


@inner
def _defence_can_help(game: TimedGame, events: Events, cell: int) -> bool:
    """A delay is of no use at a node from which neither element could be first anywhere."""
    if game.delay == ENDLESS:
        return True
    for own in range(node_of(game, cell), len(events.ticks), len(game.state)):
        for arc in range(game.starts[own], game.starts[own + 1]):
            if events.ticks[cell] + game.ticks[arc] < events.ticks[game.heads[arc]]:
                return True
    return False


def warm_up() -> None:
    game = Instance([0], []).timed_game
    explore(game, plant(game), np.inf, 1)
