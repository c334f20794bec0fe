"""Neighbours of a permutation, and how alike permutations are."""

import numpy as np

from ffp2core.compiling import borrowing, inner, kernel
from ffp2core.game import Game, TimedGame
from ffp2core.kernels.batch import LANES
from ffp2core.kernels.rng import below
from ffp2core.kernels.rows import play_rows


@inner
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@borrowing
def transpose_randomly(order: np.ndarray, times: int, stream: np.ndarray) -> None:
    """Swap two different entries, `times` times."""
    if len(order) > 1:
        for _ in range(times):
            first = below(stream, len(order))
            second = below(stream, len(order) - 1)
            second += second >= first
            order[first], order[second] = order[second], order[first]


@kernel
def climb(
    game: Game | TimedGame,
    batched: bool,
    fewest: int,
    most: int,
    scan: bool,
    per_round: int,
    rounds: int,
    orders: np.ndarray,
    losses: np.ndarray,
    cursor: np.ndarray,
    stream: np.ndarray,
    budget: int,
) -> int:
    """Go on with a greedy local search for about `budget` evaluations; return how many.

    A sampled neighbour is `fewest` to `most` swaps away.
    `orders` (2, n) and `losses` (2,) hold the round's base, then the best seen. A base of infinite
    loss is scored first. `cursor` holds the rounds done (`rounds` once the search is over), the
    neighbours drawn in this round, and the pair of entries that a scan has come to.
    """
    base, best = orders[0], orders[1]
    width = LANES if batched else 1
    rows, scores = np.empty((width, len(base)), np.int32), np.empty(width)
    spent = 0
    if losses[0] == np.inf:
        play_rows(game, False, orders[:1], losses)
        losses[1] = losses[0]
        spent += 1
    while cursor[0] < rounds and spent < budget:
        size = min(width, per_round - cursor[1])
        for row in range(size):
            _copy(base, rows[row])
            if scan:
                cursor[2] += 1
                if cursor[2] >= cursor[3]:
                    cursor[2], cursor[3] = 0, cursor[3] + 1
                rows[row, cursor[2]], rows[row, cursor[3]] = base[cursor[3]], base[cursor[2]]
            else:
                swaps = fewest + int(below(stream, most - fewest + 1))
                transpose_randomly(rows[row], swaps, stream)
        play_rows(game, batched, rows[:size], scores)
        for row in range(size):
            if scores[row] < losses[1]:
                losses[1] = scores[row]
                _copy(rows[row], best)
        spent += size
        cursor[1] += size
        if cursor[1] == per_round:
            cursor[0] = cursor[0] + 1 if losses[1] < losses[0] else rounds
            cursor[1] = cursor[2] = cursor[3] = 0
            losses[0] = losses[1]
            _copy(best, base)
    return spent


@kernel
def agreement(members: np.ndarray, first: int, last: int) -> int:
    """Sum Kendall's C - D over all pairs of rows, for column pairs i < j with i in first..last-1.

    With s the sum over the M rows of sign(row[j] - row[i]), a column pair adds (s*s - M) / 2,
    so the cost is linear in the rows instead of quadratic.
    """
    size, length = members.shape
    rising = np.empty(length, np.int32)
    total = 0
    for column in range(first, last):
        later = length - column - 1
        rising[:later] = 0
        for member in range(size):
            pivot, rest = members[member, column], members[member, column + 1 :]
            for index in range(later):
                rising[index] += rest[index] > pivot
        for index in range(later):
            signs = 2 * rising[index] - size
            total += signs * signs - size
    return total // 2
