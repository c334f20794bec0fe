"""Playing rows of orders with whichever evaluator suits the game."""

from typing import Any

import numpy as np
from numba.extending import overload

from ffp2core.compiling import borrowing, kernel
from ffp2core.game import Game, TimedGame
from ffp2core.kernels.batch import LANES, play_batches
from ffp2core.kernels.chance.bitwise import BitSample, play_bits
from ffp2core.kernels.chance.one_by_one import TickSample, play_ticks
from ffp2core.kernels.scalar import play_each
from ffp2core.kernels.timed import play_each_timed

_AS_INNER: Any = {"_nrt": False, "forceinline": True}


def play_rows(game: Any, batched: bool, orders: np.ndarray, losses: np.ndarray) -> None:
    """Write the loss of each row of `orders` to `losses`. Only a `Game` is ever batched.

    On a sample of outcomes, a loss is the mean.
    """
    _evaluator_for(type(game))(game, batched, orders, losses)


@overload(play_rows, inline="always")
def _play_rows_in_kernels(game: Any, batched: Any, orders: Any, losses: Any) -> Any:
    """The choice is made by type, so a kernel compiles only the evaluator that it needs."""
    return _evaluator_for(game.instance_class)


def _evaluator_for(kind: type) -> Any:
    return {Game: _play_classic, TimedGame: _play_timed}.get(kind, _play_sample)


def _play_classic(game: Any, batched: Any, orders: Any, losses: Any) -> None:
    if batched:
        play_batches(game, orders, losses)
    else:
        play_each(game, orders, losses)


def _play_timed(game: Any, batched: Any, orders: Any, losses: Any) -> None:
    play_each_timed(game, orders, losses)


def _play_sample(game: Any, batched: Any, orders: Any, losses: Any) -> None:
    play_sample(game, orders, losses)


@borrowing
def play_sample(sample: BitSample | TickSample, orders: np.ndarray, losses: np.ndarray) -> None:
    """Write the mean loss of each row of int32 `orders` to `losses`."""
    for row in range(len(orders)):
        total = 0.0
        for block in range(len(sample.drawn)):
            total += block_loss(sample, block, orders[row])
        losses[row] = total / len(sample.drawn)


def block_loss(sample: Any, block: int, order: np.ndarray) -> float:
    """The mean loss of an int32 order in one block of a `BitSample` or a `TickSample`."""
    play = _bit_block_loss if isinstance(sample, BitSample) else _tick_block_loss
    return play(sample, block, order)


@overload(block_loss, jit_options=_AS_INNER)
def _block_loss_in_kernels(sample: Any, block: Any, order: Any) -> Any:
    return {BitSample: _bit_block_loss, TickSample: _tick_block_loss}[sample.instance_class]


def _bit_block_loss(sample: Any, block: Any, order: Any) -> Any:
    return play_bits(sample, block, order, order[:0])


def _tick_block_loss(sample: Any, block: Any, order: Any) -> Any:
    nothing = sample.drawn[0, :0]
    return play_ticks(sample, block, order, order[:0], sample.game.losses[:0], nothing)


@kernel
def first_faulty(orders: np.ndarray, count: int) -> int:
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
        faulty = first_faulty(block, len(game.state))
        if faulty >= 0:
            return first + faulty
        play_rows(game, batched, block, losses[first:])
    return -1
