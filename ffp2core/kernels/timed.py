"""One timed game at a time: Dijkstra's algorithm on a timing wheel.

A quantum is no longer than the quickest arc. No cell can then speed up another of its own
quantum, so a quantum needs no sorting, and the firefighters who come in it can be placed first.
"""

from typing import NamedTuple

import numpy as np

from ffp2core.compiling import inner, kernel
from ffp2core.game import DEFENDED, ENDLESS, NEVER, TimedGame
from ffp2core.kernels.wheel import Wheel, clear_wheel, new_wheel, put, take, turn


class Play(NamedTuple):
    """The memory of one game."""

    ticks: np.ndarray
    """(2n,) when an element is due at each cell, or a tick past the horizon."""
    defended_at: np.ndarray
    passed: np.ndarray
    """(2n,) whether the cell's turn has come."""
    wheel: Wheel
    cursor: np.ndarray
    """The wheel's quantum, and the last entry used. Entries are used in order, and only once."""


@kernel
def new_play(game: TimedGame) -> Play:
    count = len(game.state)
    return Play(
        np.empty(2 * count, np.int64),
        np.empty(count, np.int32),
        np.empty(2 * count, np.uint8),
        new_wheel(len(game.heads) + len(game.sources)),
        np.empty(2, np.int64),
    )


@inner
def start_play(game: TimedGame, play: Play) -> None:
    for cell in range(len(play.ticks)):
        play.ticks[cell] = game.horizon + 1
        play.passed[cell] = False
    for node in range(len(game.state)):
        play.defended_at[node] = 0 if game.state[node] == DEFENDED else NEVER
    clear_wheel(play.wheel)
    for index in range(len(game.sources)):
        play.ticks[game.sources[index]] = 0
        put(play.wheel, index + 1, game.sources[index], 0, 0)
    play.cursor[0] = 0
    play.cursor[1] = len(game.sources)


@inner
def spread_until(game: TimedGame, play: Play, tick: int) -> bool:
    """Go on until all is known that happens before `tick`; false if nothing is left to happen."""
    ticks, wheel, shift = play.ticks, play.wheel, game.shift & 63
    count = np.uint32(len(game.state))
    now = turn(wheel, ticks, shift, play.cursor[0])
    used = play.cursor[1]
    while 0 <= now < tick >> shift:
        entry = take(wheel, now)
        while entry:
            cell = wheel.entries[entry, 0]
            entry = wheel.entries[entry, 1]
            if play.passed[cell]:
                continue
            play.passed[cell] = True
            leaves = ticks[cell]
            if play.defended_at[cell - count if cell >= count else cell] != NEVER:
                leaves += game.delay
            for arc in range(game.starts[cell], game.starts[cell + np.uint32(1)]):
                other, arrives = game.heads[arc], leaves + game.ticks[arc]
                if arrives < ticks[other]:
                    ticks[other] = arrives
                    used += 1
                    put(wheel, used, other, arrives >> shift, now)
        now = turn(wheel, ticks, shift, now)
    play.cursor[0] = now
    play.cursor[1] = used
    return now >= 0


@inner
def is_untouched(play: Play, node: int, tick: int) -> bool:
    first = min(play.ticks[node], play.ticks[len(play.defended_at) + node])
    return bool(first >= tick and play.defended_at[node] == NEVER)


@inner
def play_order_timed(
    game: TimedGame, play: Play, order: np.ndarray, not_before: np.ndarray, read_at: np.ndarray
) -> float:
    """Return the loss. `not_before` and `read_at` are per entry of the order, or empty.

    With `read_at`, firefighters keep coming when all is over, as a try may yet have to fail.
    """
    start_play(game, play)
    step = read = 0
    while True:
        placing = read < len(order) and step < len(game.crew_ticks)
        tick = game.crew_ticks[step] if placing else ENDLESS
        if not spread_until(game, play, tick) and not (placing and len(read_at)):
            return _loss(game, play)
        left = game.crew_sizes[step]
        step += 1
        while left and read < len(order):
            if len(not_before) and not_before[read] > step:
                break
            if len(read_at):
                read_at[read] = step
            if is_untouched(play, order[read], tick):
                play.defended_at[order[read]] = step
                left -= 1
            read += 1


@inner
def _loss(game: TimedGame, play: Play) -> float:
    """Added in the order of the other evaluators, so that all agree to the last bit."""
    count = len(game.state)
    flood_losses, flood_passed = game.losses[count:], play.passed[count:]
    fire = flood = 0.0
    for node in range(count):
        can_fall = (game.delay < ENDLESS) | (play.defended_at[node] == NEVER)
        fire += game.losses[node] * (play.passed[node] & can_fall)
        flood += flood_losses[node] * (flood_passed[node] & can_fall)
    return fire + flood


@kernel
def play_each_timed(game: TimedGame, orders: np.ndarray, losses: np.ndarray) -> None:
    """Write the loss of each row of `orders` (count, length) to `losses`."""
    play, nothing = new_play(game), np.empty(0, np.int32)
    for row in range(len(orders)):
        losses[row] = play_order_timed(game, play, orders[row], nothing, nothing)


@kernel
def record_timed(
    game: TimedGame, order: np.ndarray, not_before: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
    """Play one order, whose entry i waits for step `not_before[i]`.

    Returns `Play.ticks`, the step at which each node is defended, the step at which each entry
    was used or skipped, and the loss. Some firefighters may be placed after all is over.
    """
    play, read_at = new_play(game), np.empty(len(order), np.int32)
    for entry in range(len(order)):
        read_at[entry] = NEVER
    loss = play_order_timed(game, play, order, not_before, read_at)
    return play.ticks, play.defended_at, read_at, loss
