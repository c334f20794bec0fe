"""One game at a time, with a queue: the cost is that of the nodes and edges reached."""

import numpy as np

from ffp2core.compiling import inner, kernel
from ffp2core.game import BURNING, DEFENDED, FLOODED, NEVER, UNTOUCHED, Game


@inner
def enqueue_sources(game: Game, element: int, queue: np.ndarray) -> int:
    tail = 0
    for node in game.sources:
        if game.state[node] & element:
            queue[tail] = node
            tail += 1
    return tail


@inner
def spread(
    game: Game, state: np.ndarray, element: int, queue: np.ndarray, head: int, tail: int
) -> int:
    """Move one element out of `queue[head:tail]`; return the queue's new tail."""
    starts, neighbours = game.starts, game.neighbours
    end = tail
    for index in range(head, tail):
        node = queue[index]
        for arc in range(starts[node], starts[node + 1]):
            other = neighbours[arc]
            if not state[other] & (element | DEFENDED):
                state[other] |= element
                queue[end] = other
                end += 1
    return end


@inner
def can_spread(
    game: Game, state: np.ndarray, element: int, queue: np.ndarray, head: int, tail: int
) -> bool:
    found = False
    for index in range(head, tail):
        node = queue[index]
        for arc in range(game.starts[node], game.starts[node + 1]):
            found |= not state[game.neighbours[arc]] & (element | DEFENDED)
    return found


@inner
def final_loss(game: Game, state: np.ndarray) -> float:
    """Every evaluator adds in node order, fire apart from flood, so all agree to the last bit."""
    fire = flood = 0.0
    for node in range(len(state)):
        fire += game.fire_loss[node] * (state[node] & 1)
        flood += game.flood_loss[node] * (state[node] >> 1 & 1)
    return fire + flood


@inner
def sort_falling(keys: np.ndarray, nodes: np.ndarray, first: int, end: int) -> None:
    """Shell sort: quick on a handful, and copes with a million. numba's own is slow to compile."""
    gap = 1
    while gap < (end - first) // 3:
        gap = 3 * gap + 1
    while gap:
        for index in range(first + gap, end):
            key, node, slot = keys[index], nodes[index], index
            while slot - gap >= first and keys[slot - gap] < key:
                keys[slot], nodes[slot] = keys[slot - gap], nodes[slot - gap]
                slot -= gap
            keys[slot], nodes[slot] = key, node
        gap //= 3


@kernel
def play_each(game: Game, orders: np.ndarray, losses: np.ndarray) -> None:
    """Write the loss of each row of `orders` (count, length) to `losses`."""
    count = len(game.state)
    state = np.empty(count, np.uint8)
    burning, flooded = np.empty(count, np.int32), np.empty(count, np.int32)
    for row in range(len(orders)):
        for node in range(count):
            state[node] = game.state[node]
        fire_head, fire_tail = 0, enqueue_sources(game, BURNING, burning)
        flood_head, flood_tail = 0, enqueue_sources(game, FLOODED, flooded)
        entry = step = 0
        # Defending in a game that is already contained changes no loss, so it needs no test.
        while (fire_head < fire_tail or flood_head < flood_tail) and step < game.horizon:
            step += 1
            placed = 0
            while placed < game.firefighters and entry < orders.shape[1]:
                if state[orders[row, entry]] == UNTOUCHED:
                    state[orders[row, entry]] = DEFENDED
                    placed += 1
                entry += 1
            end = spread(game, state, BURNING, burning, fire_head, fire_tail)
            fire_head, fire_tail = fire_tail, end
            end = spread(game, state, FLOODED, flooded, flood_head, flood_tail)
            flood_head, flood_tail = flood_tail, end
        losses[row] = final_loss(game, state)


@kernel
def record(
    game: Game, order: np.ndarray, not_before: np.ndarray
) -> tuple[np.ndarray, np.ndarray, int, float]:
    """Play one order, whose entry i waits for step `not_before[i]`.

    Returns the (3, n) steps at which each node burns, floods and is defended; the step at which
    each entry was used or skipped; the number of steps; and the loss. A step may be NEVER.
    """
    count = len(game.state)
    state = game.state.copy()
    events = np.empty((3, count), np.int32)
    for node in range(count):
        for kind in range(3):
            events[kind, node] = 0 if state[node] >> kind & 1 else NEVER
    read_at = np.full(len(order), NEVER, np.int32)
    burning, flooded = np.empty(count, np.int32), np.empty(count, np.int32)
    fire_head, fire_tail = 0, enqueue_sources(game, BURNING, burning)
    flood_head, flood_tail = 0, enqueue_sources(game, FLOODED, flooded)
    entry = step = 0
    while step < game.horizon and (
        can_spread(game, state, BURNING, burning, fire_head, fire_tail)
        or can_spread(game, state, FLOODED, flooded, flood_head, flood_tail)
    ):
        step += 1
        placed = 0
        while placed < game.firefighters and entry < len(order) and not_before[entry] <= step:
            read_at[entry] = step
            if state[order[entry]] == UNTOUCHED:
                state[order[entry]] = DEFENDED
                events[2, order[entry]] = step
                placed += 1
            entry += 1
        end = spread(game, state, BURNING, burning, fire_head, fire_tail)
        fire_head, fire_tail = fire_tail, end
        for index in range(fire_head, fire_tail):
            events[0, burning[index]] = step
        end = spread(game, state, FLOODED, flooded, flood_head, flood_tail)
        flood_head, flood_tail = flood_tail, end
        for index in range(flood_head, flood_tail):
            events[1, flooded[index]] = step
    return events, read_at, step, final_loss(game, state)
