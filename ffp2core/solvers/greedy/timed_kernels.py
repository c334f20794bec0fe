"""The greedy game with directions and times: a node is threatened once an element heads for it."""

import heapq

import numpy as np

from ffp2core.compiling import kernel
from ffp2core.game import DEFENDED, TimedGame
from ffp2core.kernels import is_untouched, new_play, spread_until, start_play


@kernel
def play_timed_greedily(
    game: TimedGame, rank: np.ndarray, by_rank: np.ndarray, spare: np.ndarray
) -> np.ndarray:
    """As `play_greedily`; `by_rank` lists the nodes in the rule's preference."""
    count = len(game.state)
    play = new_play(game)
    start_play(game, play)
    order = np.empty(count, np.int32)
    threatened = [count]  # a heap of ranks, which this one keeps from running empty
    placed = heard = next_spare = 0
    for step in range(len(game.crew_ticks)):
        tick = game.crew_ticks[step]
        if not spread_until(game, play, tick):
            break
        for entry in range(heard + 1, play.cursor[1] + 1):
            heapq.heappush(threatened, rank[play.wheel.entries[entry, 0] % count])
        heard = play.cursor[1]
        left = game.crew_sizes[step]
        while left and next_spare < count:
            if threatened[0] < count:
                node = by_rank[heapq.heappop(threatened)]
            else:
                node = spare[next_spare]
                next_spare += 1
            if is_untouched(play, node, tick):
                play.defended_at[node] = step + 1
                order[placed] = node
                placed += 1
                left -= 1
    return order[:placed]


@kernel
def loss_behind_cells(game: TimedGame, ticks: np.ndarray, latest_first: np.ndarray) -> np.ndarray:
    """As `loss_behind`, for the reached cells of a game in which nobody is placed."""
    parents = np.zeros(len(ticks))
    behind = np.zeros(len(ticks))
    for counting in (True, False):
        for cell in latest_first:
            behind[cell] = game.losses[cell]
            leaves = ticks[cell] + (
                game.delay if game.state[cell % len(game.state)] == DEFENDED else 0
            )
            for arc in range(game.starts[cell], game.starts[cell + 1]):
                other = game.heads[arc]
                if leaves + game.ticks[arc] != ticks[other]:
                    continue
                if counting:
                    parents[other] += 1
                else:
                    behind[cell] += behind[other] / parents[other]
    return behind
