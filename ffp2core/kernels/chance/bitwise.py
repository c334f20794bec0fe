"""One plan on hundreds of outcomes at once, one bit each, in a game where all arcs take a step."""

from typing import Any, NamedTuple

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.game import DEFENDED, ENDLESS, Luck
from ffp2core.kernels.chance.lanes import (
    Lanes,
    count_lanes,
    has_any,
    load,
    store,
    word_of,
    words_in,
)
from ffp2core.kernels.chance.luck import draw_arc, salt_of

CREW_DIGITS = 32
_signed: Any = np.int64
# Looking at every cell beats following the arcs, unless they are this many times fewer.
_SPARSE = 3


class BitSample(NamedTuple):
    """Blocks of outcomes, and one thread's memory for playing them. See also `TimedGame`."""

    starts: np.ndarray
    heads: np.ndarray
    losses: np.ndarray
    state: np.ndarray
    crews: np.ndarray
    """(crews, 2) int64: the step before whose spread they come, and how many they are."""
    last_step: int
    """ENDLESS without a horizon."""
    luck: Luck
    digits: int
    """Of an arc's number of failures; 0 for one try."""
    first: int
    """The first outcome, a multiple of 64."""
    drawn: np.ndarray
    """(blocks, 2n) bool: whether the arcs out of a cell have their luck yet."""
    masks: np.ndarray
    """Lanes, by block, arc and digit, as `draw_arc` writes them."""
    closed: np.ndarray
    """(3n,) lanes: where each cell is reached or defended; then, where each node is defended."""
    hit: np.ndarray
    """(2n,) lanes: where an element has come to a cell."""
    trying: np.ndarray
    """Lanes by cell: where its try is due, or under `retry` the digits of its failures so far."""
    left: np.ndarray
    """Lanes: the digits of the number of firefighters still to place."""
    queues: np.ndarray
    """(2, 2n + 1) uint32: the cells that try in this step, and in the next."""
    is_queued: np.ndarray
    """(2n,) bool: for the next step."""
    work: np.ndarray
    """(1,) int64: a measure of the effort so far."""


@inner
def _start(sample: BitSample, none: Lanes) -> None:
    count = len(sample.state)
    for node in range(count):
        state = sample.state[node]
        defended = ~none if state & DEFENDED else none
        store(sample.closed, 2 * count + node, defended)
        for element in range(2):
            store(sample.closed, element * count + node, defended)
            store(sample.hit, element * count + node, ~none if state & element + 1 else none)
            sample.is_queued[element * count + node] = False
    for row in range(len(sample.trying)):
        store(sample.trying, row, none)


@inner
def _defend(
    sample: BitSample, order: np.ndarray, waits: np.ndarray, read: int, crew: int, going: Lanes
) -> int:
    """Place a crew in the lanes that are `going`; return how many entries all are done with.

    Each lane counts its firefighters down in binary. It needs no place of its own in the order,
    since what it has passed is defended or lost.
    """
    count, closed, left = len(sample.state), sample.closed, sample.left
    size, digits = sample.crews[crew, 1], 0
    while size >> digits:
        store(left, digits, going & -(size >> digits & 1))
        digits += 1
    wanting, entry = going & -_signed(size > 0), read
    while entry < len(order) and has_any(wanting) and (not len(waits) or waits[entry] <= crew + 1):
        node = order[entry]
        fire, flood = load(closed, node), load(closed, count + node)
        untouched = going & ~(fire | flood)
        taken = untouched & wanting
        store(closed, node, fire | taken)
        store(closed, count + node, flood | taken)
        store(closed, 2 * count + node, load(closed, 2 * count + node) | taken)
        read += (read == entry) & (not has_any(untouched ^ taken))
        entry += 1
        wanting &= 0
        for row in range(digits):
            digit = load(left, row)
            store(left, row, digit ^ taken)
            wanting |= digit ^ taken
            taken &= ~digit
        sample.work[0] += 4
    return read


@inner
def _enter(sample: BitSample, cell: int) -> Lanes:
    """Let the element in where it has come and may; return those lanes."""
    closed = load(sample.closed, cell)
    new = load(sample.hit, cell) & ~closed
    store(sample.closed, cell, closed | new)
    return new


@inner
def _arrive(sample: BitSample, cell: int, queue: np.ndarray, size: int) -> int:
    """Return the queue's new size. Branch-free, as arrivals are a matter of chance."""
    new = _enter(sample, cell)
    if not sample.digits:
        store(sample.trying, cell, load(sample.trying, cell) | new)
    joins = has_any(new) & (not sample.is_queued[cell])
    sample.is_queued[cell] |= joins
    queue[np.uint32(size)] = cell
    return size + joins


@inner
def _try_once(sample: BitSample, cell: int, block: int, trying: Lanes) -> None:
    first = block * len(sample.heads)
    for arc in range(sample.starts[cell], sample.starts[cell + 1]):
        through = trying if sample.digits else trying & load(sample.masks, first + arc)
        store(sample.hit, sample.heads[arc], load(sample.hit, sample.heads[arc]) | through)


@inner
def _try_again(sample: BitSample, cell: int, block: int) -> Lanes:
    """An arc is crossed where the cell has failed as often as the arc asks.

    Returns the lanes in which there was something left to try.
    """
    digits, failures = sample.digits, cell * sample.digits
    reached = _reached(sample, cell)
    going = reached & 0
    for arc in range(sample.starts[cell], sample.starts[cell + 1]):
        head, asked = sample.heads[arc], (block * len(sample.heads) + arc) * digits
        through = reached & ~load(sample.closed, head)
        going |= through
        for digit in range(digits):
            through &= ~(load(sample.trying, failures + digit) ^ load(sample.masks, asked + digit))
        store(sample.hit, head, load(sample.hit, head) | through)
    for row in range(failures, failures + digits):
        so_far = load(sample.trying, row)
        store(sample.trying, row, so_far ^ reached)
        reached &= so_far
    return going


@inner
def _reached(sample: BitSample, cell: int) -> Lanes:
    count = len(sample.state)
    defended = load(sample.closed, cell + (count if cell >= count else 2 * count))
    return load(sample.closed, cell) & ~defended


@inner
def draw_cell(sample: BitSample, block: int, cell: int, salt: Lanes) -> None:
    planes = max(sample.digits, 1)
    for arc in range(sample.starts[cell], sample.starts[cell + 1]):
        head, row = _signed(sample.heads[arc]), (block * len(sample.heads) + arc) * planes
        draw_arc(sample.luck, cell, head, arc, salt, sample.masks, row, sample.digits)
    sample.drawn[block, cell] = True


@inner
def _salt(sample: BitSample, block: int) -> Lanes:
    return salt_of(sample.masks, (sample.first >> 6) + block * words_in(load(sample.closed, 0)))


@borrowing
def draw_all(sample: BitSample, block: int) -> None:
    """Beforehand, for a sample that threads share. `play_bits` draws only what it reaches."""
    for cell in range(len(sample.losses)):
        draw_cell(sample, block, cell, _salt(sample, block))


@borrowing
def play_bits(sample: BitSample, block: int, order: np.ndarray, waits: np.ndarray) -> float:
    """Return the mean loss in a block. `waits` is `not_before` of `record_timed`, or empty."""
    salt, cells = _salt(sample, block), len(sample.losses)
    _start(sample, salt & 0)
    queue, coming = sample.queues[0], sample.queues[1]
    queued = kept = step = crew = read = work = 0
    going, arcs = ~(salt & 0), cells
    # Once nothing depends on time, lanes need not keep in step, and a retry is sure to succeed.
    is_timeless = False
    while True:
        if arcs * _SPARSE >= cells:
            for cell in range(cells):
                kept = _arrive(sample, cell, coming, kept)
        else:
            for index in range(queued):
                for arc in range(sample.starts[queue[index]], sample.starts[queue[index] + 1]):
                    kept = _arrive(sample, _signed(sample.heads[arc]), coming, kept)
        work += 2 * min(arcs * _SPARSE, cells) + 4 * kept
        queue, coming, queued = coming, queue, kept
        if not queued or step == sample.last_step:
            break
        step += 1
        while crew < len(sample.crews) and sample.crews[crew, 0] <= step and read < len(order):
            read = _defend(sample, order, waits, read, crew, going)
            crew += 1
        if (crew == len(sample.crews) or read == len(order)) and sample.last_step == ENDLESS:
            is_timeless = True
        going, kept, arcs = going & 0, 0, 0
        for index in range(queued):
            cell = _signed(queue[index])
            arcs += _signed(sample.starts[cell + 1] - sample.starts[cell])
            if not (sample.drawn[block, cell] or (is_timeless and sample.digits)):
                draw_cell(sample, block, cell, salt)
            if sample.digits and not is_timeless:
                trying = _try_again(sample, cell, block)
                stays = has_any(trying)
            else:
                trying = _enter(sample, cell) if is_timeless else going & 0
                trying |= _reached(sample, cell) if sample.digits else load(sample.trying, cell)
                store(sample.trying, cell, going & 0)
                _try_once(sample, cell, block, trying)
                stays = False
            going |= trying
            sample.is_queued[cell] = stays
            coming[np.uint32(kept)] = cell
            kept += stays
        work += arcs if is_timeless else arcs * (sample.digits + 1)
    sample.work[0] += work + 4 * cells
    total = 0.0
    for cell in range(cells):
        total += sample.losses[cell] * count_lanes(_reached(sample, cell))
    return total / (64 * words_in(salt))


@borrowing
def tally_bits(sample: BitSample, used: np.ndarray, sums: np.ndarray, counts: np.ndarray) -> None:
    """After `play_bits`, add up the lanes of the one row `used`.

    `sums` (2, lanes) gets each outcome's fire and flood loss. `counts` (3, n) gets how often each
    node burns, floods, and does either.
    """
    count, lanes = len(sample.state), load(used, 0)
    for node in range(count):
        lost = lanes & 0
        for element in range(2):
            reached = _reached(sample, element * count + node) & lanes
            loss = sample.losses[element * count + node]
            counts[element, node] += count_lanes(reached)
            lost |= reached
            for index in range(words_in(lanes)):
                word, first = word_of(reached, index), np.uint64(64 * index)
                if word:
                    for lane in range(64):
                        bit = np.uint64(1) << np.uint64(lane)
                        sums[element, first + np.uint64(lane)] += loss if word & bit else 0.0
        counts[2, node] += count_lanes(lost)
