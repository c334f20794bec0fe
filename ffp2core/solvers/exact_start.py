"""What an exact solver holds before it searches: a plan, and a bound that costs one game."""

import numpy as np

from ffp2core.game import ENDLESS, NEVER, UNTOUCHED
from ffp2core.instance import Instance
from ffp2core.simulation import Timeline, simulate
from ffp2core.solvers import greedy
from ffp2core.solvers.outlook import least_loss
from ffp2core.solvers.search import Search
from ffp2core.times import to_ticks

MANY_AT_STAKE = 250
"""Beyond this, a proof needs a plan that keeps the elements to a part of the graph."""


def start(search: Search) -> Timeline:
    """Give the search a plan and a bound; return the game in which nobody is placed."""
    unopposed = simulate(search.instance)
    bound = first_step_bound if search.instance.is_classic else timed_bound
    search.raise_bound(bound(unopposed))
    if search.best_loss == np.inf:
        greedy.run(search, greedy.Settings())
    else:
        search.report()
    return unopposed


def first_step_bound(unopposed: Timeline) -> float:
    """The least loss after one step of the paper's game; the final loss if nobody can be placed."""
    game = unopposed.instance.game
    if game.firefighters == 0 or unopposed.num_steps == 0:
        return unopposed.loss
    burns, floods = unopposed.burned_at <= 1, unopposed.flooded_at <= 1
    losses = game.fire_loss * burns + game.flood_loss * floods
    free = game.state == UNTOUCHED
    return float(losses[~free].sum() + np.sort(losses[free])[: -game.firefighters].sum())


def timed_bound(unopposed: Timeline) -> float:
    """A bound for any game; the final loss if all plans lose the same."""
    instance = unopposed.instance
    game = instance.timed_game
    only_postpones = game.delay < ENDLESS and not has_horizon(instance)
    if only_postpones or game.delay == 0 or not game.crew_sizes.any():
        return unopposed.loss
    return max(least_loss(game), float(unopposed.losses[0].sum()))


def nodes_at_stake(played: Timeline) -> int:
    """How many nodes an element first reaches once there are firefighters."""
    step = np.minimum(played.burned_at, played.flooded_at)
    return int(np.count_nonzero((step > 0) & (step < NEVER)))


def has_horizon(instance: Instance) -> bool:
    """Whether there is one that an element could pass."""
    return (
        instance.horizon is not None and to_ticks(instance.horizon) == instance.timed_game.horizon
    )
