"""Playing rows of orders with whichever evaluator suits the game."""

from typing import Any

import numpy as np
from numba.extending import overload

from ffp2core.compiling import kernel
from ffp2core.game import Game, TimedGame
from ffp2core.kernels.batch import LANES, play_batches
from ffp2core.kernels.scalar import play_each
from ffp2core.kernels.timed import play_each_timed


def play_rows(game: Any, batched: bool, orders: np.ndarray, losses: np.ndarray) -> None:
    """Write the loss of each row of `orders` to `losses`. A `TimedGame` is never batched."""
    _evaluator_for(type(game))(game, batched, orders, losses)


@overload(play_rows, inline="always")
def _play_rows_in_kernels(game: Any, batched: Any, orders: Any, losses: Any) -> Any:
    """The choice is made by type, so a kernel compiles only the evaluator that it needs."""
    return _evaluator_for(game.instance_class)


def _evaluator_for(kind: type) -> Any:
    return _play_timed if kind is TimedGame else _play_classic


def _play_classic(game: Any, batched: Any, orders: Any, losses: Any) -> None:
    if batched:
        play_batches(game, orders, losses)
    else:
        play_each(game, orders, losses)


def _play_timed(game: Any, batched: Any, orders: Any, losses: Any) -> None:
    play_each_timed(game, orders, losses)


@kernel
def _first_faulty(orders: np.ndarray, count: int) -> int:
    """The first row with a repeat or with a number that is no position, or -1."""
    seen, outside = np.zeros(count + 1, np.uint8), np.uint64(count)
    for row in range(len(orders)):
        for entry in range(orders.shape[1]):
            seen[min(np.uint64(orders[row, entry]), outside)] = 1
        distinct = np.int32(0)
        for node in range(count):
            distinct = np.int32(distinct + seen[node])
            seen[node] = 0
        if distinct != orders.shape[1]:
            return row
    return -1


@kernel
def play_checked(
    game: Game | TimedGame, batched: bool, orders: np.ndarray, losses: np.ndarray
) -> int:
    """Play a user's orders up to the first faulty one; return its row, or -1.

    A block at a time, which is still in the processor's cache when it has been checked.
    """
    for first in range(0, len(orders), LANES):
        block = orders[first : first + LANES]
        faulty = _first_faulty(block, len(game.state))
        if faulty >= 0:
            return first + faulty
        play_rows(game, batched, block, losses[first:])
    return -1
