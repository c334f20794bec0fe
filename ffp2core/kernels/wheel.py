"""A hierarchical timing wheel (Varghese and Lauck): a queue of cells that never compares them.

Time is cut into quanta. Level k has 64 slots of 64**k quanta each, and a word that tells which
of them are in use. A slot is a linked list of entries, and entry 0 ends it.
"""

from typing import Any, NamedTuple

import numpy as np
from numba.cpython.unsafe import numbers

from ffp2core.compiling import inner, kernel

_LEVELS = 11
_NONE, _ONE, _SIX, _SLOT = np.uint64(0), np.uint64(1), np.uint64(6), np.uint64(63)
_leading_zeros: Any = numbers.leading_zeros
_trailing_zeros: Any = numbers.trailing_zeros


class Wheel(NamedTuple):
    entries: np.ndarray
    """(capacity, 2) uint32: a cell, and the next entry of its slot."""
    slots: np.ndarray
    """uint32: the first entry of each slot that is in use."""
    in_use: np.ndarray
    """uint64, one for each level."""


@kernel
def new_wheel(capacity: int) -> Wheel:
    """For entries 1 to `capacity`. Clear it before use."""
    entries = np.empty((capacity + 1, 2), np.uint32)
    return Wheel(entries, np.empty(64 * _LEVELS, np.uint32), np.empty(_LEVELS, np.uint64))


@inner
def clear_wheel(wheel: Wheel) -> None:
    for level in range(_LEVELS):
        wheel.in_use[level] = _NONE


@inner
def put(wheel: Wheel, entry: int, cell: int, quantum: int, now: int) -> None:
    """File a cell under a free entry, for a quantum that is not before `now`."""
    level = (_SLOT - _leading_zeros(np.uint64(quantum ^ now) | _ONE)) // _SIX
    slot = (np.uint64(quantum) >> (_SIX * level)) & _SLOT
    word, place = wheel.in_use[level], (level << _SIX) + slot
    wheel.entries[np.uint32(entry), 0] = cell
    wheel.entries[np.uint32(entry), 1] = wheel.slots[place] * ((word >> slot) & _ONE)
    wheel.slots[place] = entry
    wheel.in_use[level] = word | (_ONE << slot)


@inner
def turn(wheel: Wheel, ticks: np.ndarray, shift: int, now: int) -> int:
    """The first quantum from `now` on that has entries, or -1. It is the next call's `now`.

    A cell belongs in quantum `ticks[cell] >> shift`. If that has passed, its entry may be dropped.
    """
    level = _NONE
    while level < _LEVELS:
        word = wheel.in_use[level]
        if not word:
            level += _ONE
            continue
        slot, bits = _trailing_zeros(word), _SIX * level
        now = int(np.int64((((np.uint64(now) >> bits) & ~_SLOT) | slot) << bits))
        if not level:
            return now
        wheel.in_use[level] = word ^ (_ONE << slot)
        entry = wheel.slots[(level << _SIX) + slot]
        while entry:
            cell = wheel.entries[entry, 0]
            following = wheel.entries[entry, 1]
            if ticks[cell] >> shift >= now:
                put(wheel, entry, cell, ticks[cell] >> shift, now)
            entry = following
        level = _NONE
    return -1


@inner
def take(wheel: Wheel, now: int) -> np.uint32:
    """Empty the slot that `turn` has come to, and return its first entry."""
    slot = np.uint64(now) & _SLOT
    wheel.in_use[0] ^= _ONE << slot
    return wheel.slots[slot]
