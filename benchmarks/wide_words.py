"""Would `evaluate` gain from words wider than 64 bits? Its kernel, rewritten on `Lanes`.

python -m benchmarks.wide_words
"""

from functools import partial

import numba
import numpy as np

import ffp2core
from benchmarks.timing import print_table, side_by_side
from ffp2core.game import Game
from ffp2core.kernels.batch import _add_losses, _defend, play_batches
from ffp2core.kernels.chance.lanes import has_any, load, new_rows, store, word_of

PLANS = 6144
WIDTHS = (1, 2, 4, 8)
# Where each node's lanes are in `rows`, in units of n. Fire's come before flood's.
REACHED, EXPOSED, PASSABLE, UNTOUCHED = 0, 2, 4, 5


@numba.njit(error_model="numpy")
def play_wide(
    game: Game, orders: np.ndarray, losses: np.ndarray, rows: np.ndarray, words: np.ndarray
) -> None:
    """For whole blocks of a game without a horizon. `words` is `rows` as (6n, width) integers."""
    count, width = len(game.state), words.shape[1]
    entries, sums = np.empty(64 * width, np.uint64), np.empty((2, 64))
    for first in range(0, len(orders), 64 * width):
        none = load(rows, 0) & 0
        for node in range(count):
            state = game.state[node]
            for element in range(2):
                lanes = ~none if state & element + 1 else none
                store(rows, (REACHED + element) * count + node, lanes)
                store(rows, (EXPOSED + element) * count + node, lanes)
            store(rows, PASSABLE * count + node, none if state == 4 else ~none)
            store(rows, UNTOUCHED * count + node, none if state else ~none)
        entries[:] = 0
        moving = ~none
        while has_any(moving):
            for word in range(width):
                free, passable = words[UNTOUCHED * count :, word], words[PASSABLE * count :, word]
                going, row = word_of(moving, word), first + 64 * word
                for lane in range(64):
                    if going >> np.uint64(lane) & np.uint64(1):
                        entry = entries[64 * word + lane]
                        entry = _defend(orders, row, lane, entry, game.firefighters, free, passable)
                        entries[64 * word + lane] = entry
            for edge in range(len(game.edges)):
                for element in range(2):
                    a, b = (
                        element * count + game.edges[edge, 0],
                        element * count + game.edges[edge, 1],
                    )
                    store(
                        rows, EXPOSED * count + a, load(rows, EXPOSED * count + a) | load(rows, b)
                    )
                    store(
                        rows, EXPOSED * count + b, load(rows, EXPOSED * count + b) | load(rows, a)
                    )
            moving = none
            for node in range(count):
                can_enter = free_now = load(rows, PASSABLE * count + node)
                for cell in (node, count + node):
                    reached = load(rows, EXPOSED * count + cell) & can_enter
                    moving |= reached ^ load(rows, cell)
                    store(rows, cell, reached)
                    free_now &= ~reached
                store(rows, UNTOUCHED * count + node, free_now)
        for word in range(width):
            _add_losses(words, word, game.fire_loss, sums[0])
            _add_losses(words[count:], word, game.flood_loss, sums[1])
            for lane in range(64):
                losses[first + 64 * word + lane] = sums[0, lane] + sums[1, lane]


def measure(nodes: int, degree: float) -> list[object]:
    instance = ffp2core.generate(
        nodes, nodes // 20, firefighters=max(nodes // 20, 5), degree=degree
    )
    orders = np.random.default_rng(0).permuted(np.tile(np.arange(nodes), (PLANS, 1)), axis=1)
    orders, losses = orders.astype(np.int32), np.empty((1 + len(WIDTHS), PLANS))
    work = {"ours": partial(play_batches, instance.game, orders, losses[0])}
    for width, found in zip(WIDTHS, losses[1:], strict=True):
        rows = new_rows(6 * nodes, width)
        work[str(width)] = partial(
            play_wide, instance.game, orders, found, rows, rows.view(np.uint64).reshape(-1, width)
        )
    ours, *wide = side_by_side(work, rounds=21).values()
    assert (losses == losses[0]).all()
    cells = [f"{ours / each:.2f}×" for each in wide]
    return [f"{nodes:,}", degree, f"{1e6 * ours / PLANS:.2f}", *cells]


def main() -> None:
    header = ["Nodes", "Degree", "The kernel, µs a plan", *(f"{64 * each} bits" for each in WIDTHS)]
    shapes = ((50, 2.5), (200, 2.5), (1000, 2.5), (1000, 10))
    print_table(header, (measure(*shape) for shape in shapes))


if __name__ == "__main__":
    main()
