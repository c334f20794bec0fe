"""A lower bound that costs no more than one game."""

import numpy as np

from ffp2core.game import UNTOUCHED
from ffp2core.instance import Instance
from ffp2core.simulation import simulate


def first_step_bound(instance: Instance) -> float:
    """The least loss after one step; the final loss if nobody can be placed."""
    unopposed = simulate(instance)
    if instance.firefighters == 0 or unopposed.num_steps == 0:
        return unopposed.loss
    burns, floods = unopposed.burned_at <= 1, unopposed.flooded_at <= 1
    losses = instance.fire_loss * burns + instance.flood_loss * floods
    free = instance.state == UNTOUCHED
    return float(losses[~free].sum() + np.sort(losses[free])[: -instance.firefighters].sum())
