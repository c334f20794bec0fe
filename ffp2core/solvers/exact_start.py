"""What an exact solver holds before it searches: a plan, and a bound that costs one game."""

import numpy as np

from ffp2core.game import UNTOUCHED
from ffp2core.simulation import Timeline, simulate
from ffp2core.solvers import greedy
from ffp2core.solvers.search import Search


def start(search: Search) -> Timeline:
    """Give the search a plan and a bound; return the game in which nobody is placed."""
    unopposed = simulate(search.instance)
    search.raise_bound(first_step_bound(unopposed))
    if search.best_loss == np.inf:
        greedy.run(search, greedy.Settings())
    else:
        search.report()
    return unopposed


def first_step_bound(unopposed: Timeline) -> float:
    """The least loss after one step; the final loss if nobody can be placed."""
    game = unopposed.instance.game
    if game.firefighters == 0 or unopposed.num_steps == 0:
        return unopposed.loss
    burns, floods = unopposed.burned_at <= 1, unopposed.flooded_at <= 1
    losses = game.fire_loss * burns + game.flood_loss * floods
    free = game.state == UNTOUCHED
    return float(losses[~free].sum() + np.sort(losses[free])[: -game.firefighters].sum())
