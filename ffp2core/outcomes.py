"""The outcomes of a game of chance: one as a timed game, or many as a sample to play plans on."""

import math
import threading
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ffp2core.game import ENDLESS, TimedGame
from ffp2core.instance import Instance
from ffp2core.kernels import (
    CREW_DIGITS,
    WORDS,
    BitSample,
    TickSample,
    digits_for,
    draw_all,
    draw_ticks,
    new_play,
    new_rows,
    play_bits,
    play_sample,
    play_ticks,
    record_timed,
    tally_bits,
)

NO_WAITS = np.empty(0, np.int32)
_MOST_BYTES_IN_BLOCK = 2**30
_MOST_TICKS_IN_BLOCK, _MOST_TICKS_IN_DRAW = 2**20, 2**24
_MOST_OUTCOMES_IN_TICKS = 32
# Under `retry` bits pay for every step, while a queue skips those in which nothing happens.
_MOST_STEPS_IN_BITS = 1_000
_TRIES_IN_A_GAME = 10
# Nothing interrupts a block, but one of this much work is never too slow.
_BEARABLE_WORK = 3e8
# What drawing one arc costs, in the units of `BitSample.work`.
_WORK_PER_DRAW = 12


class Tally(NamedTuple):
    losses: np.ndarray
    """Of each outcome."""
    counts: np.ndarray
    """(3, n): in how many each node burns, floods, and does either."""
    work: int
    """What it took, counted and not timed, in units of roughly a nanosecond."""


def outcome_game(instance: Instance, seed: int) -> TimedGame:
    """The timed game that the outcome with this number is."""
    game = instance.timed_game
    if not instance.is_random:
        return game
    ticks = np.empty((1, len(game.heads)), np.int64)
    _draw(instance, seed, ticks)
    return game._replace(ticks=ticks[0])


def first_outcome(seed: int, purpose: int = 0) -> int:
    """Where a seed's outcomes begin, far from those of other seeds and purposes. 0 for 0 and 0."""
    if not (seed or purpose):
        return 0
    return int(np.random.SeedSequence([purpose, seed]).generate_state(1, np.uint64)[0]) >> 12 << 10


class Outcomes:
    """Plays a random instance in blocks of outcomes, by the fastest evaluator that suits it.

    A caller who cannot wait longer than `most_work` for a block may get smaller, slower ones.
    """

    def __init__(self, instance: Instance, words: int = WORDS, most_work: float = math.inf) -> None:
        self.instance = instance
        game = instance.timed_game
        if not game.crew_sizes.any():
            game = game._replace(crew_ticks=game.crew_ticks[:0], crew_sizes=game.crew_sizes[:0])
        self._game, self._words = game, words
        self._steps = self._in_steps(max(most_work, _BEARABLE_WORK))
        self._blocks_in_draw = 1
        arcs = max(len(game.heads), 1)
        if self._steps:
            self.block_size = 64 * words
            self.block_bytes = 8 * words * arcs * max(self._steps[2], 1)
        if not self._steps or self.block_bytes > _MOST_BYTES_IN_BLOCK:
            self._steps = None
            most = min(max(_MOST_TICKS_IN_BLOCK // arcs, 1), _MOST_OUTCOMES_IN_TICKS)
            self.block_size = 1 << most.bit_length() - 1
            self.block_bytes = 8 * arcs * self.block_size
            # Drawing one outcome costs nearly as much as drawing many.
            most = min(_MOST_TICKS_IN_DRAW // arcs, _MOST_OUTCOMES_IN_TICKS)
            self._blocks_in_draw = 1 << max(most // self.block_size, 1).bit_length() - 1

    def tallies(
        self, order: np.ndarray, waits: np.ndarray, first: int, count: int
    ) -> Iterator[Tally]:
        """Play outcomes `first`, a multiple of a block, and on. Each block takes milliseconds."""
        sample = self._new_sample(first, self._blocks_in_draw)
        for index, start in enumerate(range(first, first + count, self.block_size)):
            size = min(self.block_size, first + count - start)
            counts = np.zeros((3, self.instance.num_nodes), np.int64)
            sample.work[0] = 0
            if isinstance(sample, BitSample):
                sample.drawn[:] = False
                play_bits(sample._replace(first=start), 0, order, waits)
                used = np.packbits(np.arange(self.block_size) < size, bitorder="little")
                sums = np.zeros((2, self.block_size))
                tally_bits(sample, used.view(sample.masks.dtype), sums, counts)
                losses = (sums[0] + sums[1])[:size]
                draws = int(np.diff(sample.starts) @ sample.drawn[0]) * max(sample.digits, 1)
            else:
                block, losses, draws = index % self._blocks_in_draw, np.empty(size), 0
                if not block:
                    draws = _draw(
                        self.instance, start, _by_outcome(sample)[: first + count - start]
                    )
                play_ticks(sample, block, order, waits, losses, counts)
            yield Tally(losses, counts, int(sample.work[0]) + _WORK_PER_DRAW * draws)

    def mean_losses(self, orders: np.ndarray, first: int, count: int) -> np.ndarray:
        """Of int32 orders. Each whole block is drawn once for all of them."""
        whole = count - count % self.block_size
        totals, means = np.zeros((2, len(orders)))
        for start in range(first, first + whole, self._blocks_in_draw * self.block_size):
            blocks = min(self._blocks_in_draw, (first + whole - start) // self.block_size)
            play_sample(self.drawn(start, blocks).own, orders, means)
            totals += means * blocks * self.block_size
        for row, order in enumerate(orders):
            for tally in self.tallies(order, NO_WAITS, first + whole, count - whole):
                totals[row] += tally.losses.sum()
        return totals / count

    def drawn(self, first: int, blocks: int) -> "SharedSample":
        """Draw these outcomes once, for playing many plans on them."""
        sample = self._new_sample(first, blocks)
        if isinstance(sample, BitSample):
            for block in range(blocks):
                draw_all(sample, block)
        else:
            _draw(self.instance, first, _by_outcome(sample))
        return SharedSample(sample)

    def _in_steps(self, most_work: float) -> tuple[np.ndarray, int, int] | None:
        """`BitSample`'s crews, last step and digits, if bits can play this game."""
        game, instance = self._game, self.instance
        if instance.delay is not None:
            return None
        unit = int(game.ticks.min()) if len(game.ticks) else 1
        # Times cannot matter if all firefighters stand before anything moves.
        is_timeless = instance.horizon is None and (game.crew_ticks <= unit).all()
        if not (is_timeless or (game.ticks == unit).all()):
            return None
        crews = np.column_stack([-(-game.crew_ticks // unit), game.crew_sizes])
        last_step = ENDLESS if instance.horizon is None else game.horizon // unit
        if not instance.retry:
            return crews, last_step, 0
        least = float(instance.luck.chances.min(initial=1))
        steps = int(crews[:, 0].max(initial=0)) if last_step == ENDLESS else last_step
        # On a long way the outcomes drift apart, and a cell is busy from the first to the last.
        due = record_timed(game, NO_WAITS, NO_WAITS)[0]
        hops = int(due.max(where=due <= game.horizon, initial=0)) // unit
        tries = min(steps, max(_TRIES_IN_A_GAME, math.sqrt(hops)) / least)
        digits = min(digits_for(least), steps.bit_length() + 1)
        if tries > _MOST_STEPS_IN_BITS or tries * digits * len(game.heads) > most_work:
            return None
        return crews, last_step, digits

    def _new_sample(self, first: int, blocks: int) -> BitSample | TickSample:
        game, cells = self._game, len(self._game.losses)
        if self._steps is None:
            ticks = np.empty((blocks, self.block_size, len(game.heads)), np.int64)
            return TickSample(game, ticks, new_play(game), np.zeros(1, np.int64))
        crews, last_step, digits = self._steps
        planes = max(digits, 1)
        return BitSample(
            game.starts,
            game.heads,
            game.losses,
            game.state,
            crews,
            last_step,
            self.instance.luck,
            digits,
            first,
            drawn=np.zeros((blocks, cells), bool),
            masks=new_rows(blocks * len(game.heads) * planes, self._words),
            **_bit_memory(cells, planes, self._words),
        )


class SharedSample(threading.local):
    """`own` has the same outcomes on every thread, and memory of its own."""

    def __init__(self, sample: BitSample | TickSample) -> None:
        self.own: BitSample | TickSample
        if isinstance(sample, BitSample):
            shape = (len(sample.losses), max(sample.digits, 1), sample.masks.itemsize // 8)
            self.own = sample._replace(**_bit_memory(*shape))
        else:
            self.own = sample._replace(play=new_play(sample.game), work=np.zeros(1, np.int64))


def _bit_memory(cells: int, planes: int, words: int) -> dict[str, Any]:
    return {
        "closed": new_rows(cells + cells // 2, words),
        "hit": new_rows(cells, words),
        "trying": new_rows(cells * planes, words),
        "left": new_rows(CREW_DIGITS, words),
        "queues": np.empty((2, cells + 1), np.uint32),
        "is_queued": np.empty(cells, bool),
        "work": np.zeros(1, np.int64),
    }


def _by_outcome(sample: TickSample) -> np.ndarray:
    blocks, size, arcs = sample.drawn.shape
    return sample.drawn.reshape(blocks * size, arcs)


def _draw(instance: Instance, first: int, ticks: np.ndarray) -> int:
    """Fill one row for each outcome; return the effort, in draws of one arc."""
    luck = instance.luck
    digits = digits_for(float(luck.chances.min(initial=1))) if instance.retry else 0
    rows, done = new_rows(max(digits, 1), 1), 0
    while done < len(ticks):
        end = done + _MOST_OUTCOMES_IN_TICKS - (first + done) % _MOST_OUTCOMES_IN_TICKS
        draw_ticks(instance.timed_game, luck, digits, first + done, rows, ticks[done:end])
        done = end
    return ticks.shape[1] * (len(ticks) // 4 + 1) * max(digits // 4, 1)
