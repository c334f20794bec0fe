"""64 games at once: each node keeps one bit per game, and a pass over the edges moves them all."""

import numpy as np

from ffp2core.compiling import inner, kernel
from ffp2core.game import BURNING, DEFENDED, FLOODED, Game

LANES = 64
_NONE, _ONE, _ALL = np.uint64(0), np.uint64(1), np.uint64(2**64 - 1)


@inner
def _defend(
    orders: np.ndarray,
    first: int,
    lane: int,
    entry: np.uint64,
    firefighters: int,
    untouched: np.ndarray,
    passable: np.ndarray,
) -> np.uint64:
    """Place one game's firefighters; return its next entry. Branch-free, as skips are random."""
    shift, length = np.uint64(lane), np.uint64(orders.shape[1])
    bit = _ONE << shift
    left = np.uint64(firefighters)
    row = np.uint64(first + lane)
    while left != _NONE and entry < length:
        node = np.uint32(orders[row, entry])
        free = untouched[node] & bit
        passable[node] ^= free
        left -= free >> shift
        entry += _ONE
    return entry


@inner
def _add_losses(words: np.ndarray, element: int, weights: np.ndarray, sums: np.ndarray) -> None:
    for lane in range(LANES):
        sums[lane] = 0.0
    for node in range(len(weights)):
        word, weight = words[node, element], weights[node]
        if word != _NONE:
            for lane in range(LANES):
                sums[lane] += weight if word & (_ONE << np.uint64(lane)) else 0.0


@kernel
def play_batches(game: Game, orders: np.ndarray, losses: np.ndarray) -> None:
    """Write the loss of each row of `orders` (count, length) to `losses`."""
    count, edges = len(game.state), game.edges
    reached = np.empty((count, 2), np.uint64)
    exposed = np.empty((count, 2), np.uint64)
    untouched, passable = np.empty(count, np.uint64), np.empty(count, np.uint64)
    entries = np.empty(LANES, np.uint64)
    fire, flood = np.empty(LANES), np.empty(LANES)
    for first in range(0, len(orders), LANES):
        lanes = min(LANES, len(orders) - first)
        moving = used = _ALL >> np.uint64(LANES - lanes)
        for node in range(count):
            state = game.state[node]
            reached[node, 0] = exposed[node, 0] = used if state & BURNING else _NONE
            reached[node, 1] = exposed[node, 1] = used if state & FLOODED else _NONE
            passable[node] = _NONE if state & DEFENDED else used
            untouched[node] = _NONE if state else used
        for lane in range(lanes):
            entries[lane] = _NONE
        step = 0
        while moving != _NONE and step < game.horizon:
            step += 1
            for lane in range(lanes):
                if moving >> np.uint64(lane) & _ONE:
                    entries[lane] = _defend(
                        orders, first, lane, entries[lane], game.firefighters, untouched, passable
                    )
            for edge in range(len(edges)):
                a, b = np.uint32(edges[edge, 0]), np.uint32(edges[edge, 1])
                fire_a, flood_a = reached[a, 0], reached[a, 1]
                fire_b, flood_b = reached[b, 0], reached[b, 1]
                exposed[a, 0] |= fire_b
                exposed[a, 1] |= flood_b
                exposed[b, 0] |= fire_a
                exposed[b, 1] |= flood_a
            moving = _NONE
            for node in range(count):
                burning = exposed[node, 0] & passable[node]
                flooded = exposed[node, 1] & passable[node]
                moving |= (burning ^ reached[node, 0]) | (flooded ^ reached[node, 1])
                reached[node, 0], reached[node, 1] = burning, flooded
                untouched[node] = passable[node] & ~(burning | flooded)
        _add_losses(reached, 0, game.fire_loss, fire)
        _add_losses(reached, 1, game.flood_loss, flood)
        for lane in range(lanes):
            losses[first + lane] = fire[lane] + flood[lane]
