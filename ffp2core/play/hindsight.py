"""One outcome of a game of chance, for a solver that may know all its luck."""

import numpy as np

from ffp2core.instance import Instance
from ffp2core.outcomes import outcome_game
from ffp2core.times import TICKS


def with_known_luck(instance: Instance, seed: int) -> Instance:
    """The certain game in which every plan loses what it does on this outcome."""
    game, count = outcome_game(instance, seed), instance.num_nodes
    crossed = game.ticks <= game.horizon
    tails = np.repeat(np.arange(2 * count), np.diff(game.starts))[crossed]
    times, is_flood = game.ticks[crossed] / TICKS, tails >= count
    return instance.replace(
        edges=np.column_stack([tails, game.heads[crossed]]) % count,
        directed=True,
        fire_time=np.where(is_flood, np.inf, times),
        flood_time=np.where(is_flood, times, np.inf),
        fire_chance=1,
        flood_chance=1,
        retry=False,
    )
