"""One plan on many outcomes of any game, each played as the timed game that it is."""

from typing import NamedTuple

import numpy as np

from ffp2core.compiling import borrowing
from ffp2core.game import ENDLESS, NEVER, TimedGame
from ffp2core.kernels.timed import Play, play_order_timed

# What reaching a cell costs, in the units of `BitSample.work`.
_WORK_PER_CELL = 12


class TickSample(NamedTuple):
    """Blocks of outcomes, and one thread's memory for playing them."""

    game: TimedGame
    drawn: np.ndarray
    """(blocks, outcomes, arcs) as `draw_ticks` writes them."""
    play: Play
    work: np.ndarray


@borrowing
def play_ticks(
    sample: TickSample,
    block: int,
    order: np.ndarray,
    waits: np.ndarray,
    losses: np.ndarray,
    counts: np.ndarray,
) -> float:
    """Return the mean loss in a block; `losses` and `counts` may be empty.

    `losses` gets that of each of the first outcomes, and `counts` is as in `tally_bits`.
    """
    game, play, count = sample.game, sample.play, len(sample.game.state)
    size, total = len(losses) or sample.drawn.shape[1], 0.0
    for outcome in range(size):
        drawn = TimedGame(
            game.starts,
            game.heads,
            sample.drawn[block, outcome],
            game.losses,
            game.state,
            game.sources,
            game.crew_ticks,
            game.crew_sizes,
            game.horizon,
            game.delay,
            game.shift,
        )
        loss = play_order_timed(drawn, play, order, waits, waits[:0])
        total += loss
        sample.work[0] += 3 * count + _WORK_PER_CELL * play.cursor[1]
        if len(losses):
            losses[outcome] = loss
            for node in range(count):
                can_fall = (game.delay < ENDLESS) | (play.defended_at[node] == NEVER)
                fire, flood = play.passed[node] & can_fall, play.passed[count + node] & can_fall
                counts[0, node] += fire
                counts[1, node] += flood
                counts[2, node] += fire | flood
    return total / size
