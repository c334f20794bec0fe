"""The dice. An arc's luck is a hash of its ends and the outcome's number, so nothing is stored.

Outcome s is lane s % 64 of word s // 64, whatever the width that it is drawn in. A try succeeds
if a uniform number is below the chance, so the same outcome at a higher chance only spreads more.
"""

import math
from typing import Any

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.game import Luck, TimedGame
from ffp2core.kernels.chance.lanes import Lanes, counting, has_any, load, store, word_of

MOST_DIGITS = 62
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_signed: Any = np.int64
_NONE, _ONE = np.uint64(0), np.uint64(1)
# A branch costs as much as a few rounds.
_ROUNDS_BETWEEN_TESTS = 4
# exp(-this) is below 2**-64, which no draw can tell from 0.
_BEYOND_DOUBT = 45.0


@inner
def _mixed(words: Lanes) -> Lanes:
    """SplitMix64's output function, as in `rng`."""
    words = (words ^ (words >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    words = (words ^ (words >> 27)) * np.uint64(0x94D049BB133111EB)
    return words ^ (words >> 31)


@inner
def salt_of(rows: np.ndarray, first_word: int) -> Lanes:
    """What tells these outcomes from all others."""
    return _mixed((counting(rows) + first_word + 1) * _GOLDEN)


@inner
def _below(streams: Lanes, chance: float) -> Lanes:
    """Compare a uniform number in each lane with `chance`, bit by bit until all are decided."""
    below = streams & 0
    undecided = ~below
    if chance >= 1:
        return undecided
    bits = np.uint64(chance * 2.0**64)
    while bits and has_any(undecided):
        for _ in range(_ROUNDS_BETWEEN_TESTS):
            streams += _GOLDEN
            bit = _NONE - (bits >> np.uint64(63))
            differs = _mixed(streams) ^ bit
            below |= undecided & differs & bit
            undecided &= ~differs
            bits <<= _ONE
    return below


@inner
def draw_arc(
    luck: Luck, cell: int, head: int, arc: int, salt: Lanes, rows: np.ndarray, row: int, digits: int
) -> None:
    """Write one arc's luck to `rows`, from `row` on.

    With no `digits` there is one try, and one row says where it succeeds. Otherwise that many rows
    hold the number of failures in binary, and the last is also set for any larger number. The
    digits of a geometric variable are independent, so each is drawn like a try.
    """
    count, chance = luck.num_nodes, luck.chances[arc]
    element = _signed(cell >= count)
    ends = (element << 62) + ((cell - element * count) << 31) + (head - element * count)
    streams = _mixed(salt + np.uint64(ends) * _GOLDEN)
    if not digits:
        store(rows, row, _below(streams, chance))
        return
    for digit in range(digits):
        store(rows, row + digit, streams & 0)
    hazard = -math.log1p(-chance)
    digit = 0
    while hazard < _BEYOND_DOUBT and digit < MOST_DIGITS:
        streams += _GOLDEN * np.uint64(64)
        place = row + min(digit, digits - 1)
        store(rows, place, load(rows, place) | _below(streams, 1 / (1 + math.exp(hazard))))
        hazard *= 2
        digit += 1


def digits_for(chance: float) -> int:
    """How many digits the number of failures can have."""
    hazard = -math.log1p(-chance) if chance < 1 else math.inf
    return max(1, sum(hazard * 2**digit < _BEYOND_DOUBT for digit in range(MOST_DIGITS)))


@borrowing
def draw_ticks(
    game: TimedGame, luck: Luck, digits: int, first: int, rows: np.ndarray, ticks: np.ndarray
) -> None:
    """Write how long each arc takes in outcome `first` + i to `ticks[i]`.

    Never is a time past the horizon. The outcomes lie in one word, and `rows` has one for each
    digit.
    """
    salt = salt_of(rows, first >> 6)
    never = game.horizon + 1
    for cell in range(len(game.starts) - 1):
        for arc in range(game.starts[cell], game.starts[cell + 1]):
            draw_arc(luck, cell, _signed(game.heads[arc]), arc, salt, rows, 0, digits)
            used = len(rows)
            while used > 1 and not has_any(load(rows, used - 1)):
                used -= 1
            once = game.ticks[arc]
            most_tries = max(luck.longest // once, 1)
            too_long = never if luck.longest >= game.horizon else most_tries * once
            for outcome in range(len(ticks)):
                lane, number = np.uint64((first & 63) + outcome), 0
                for digit in range(used):
                    number |= _signed((word_of(load(rows, digit), 0) >> lane) & _ONE) << digit
                if digits:
                    ticks[outcome, arc] = (number + 1) * once if number < most_tries else too_long
                else:
                    ticks[outcome, arc] = once if number else never
