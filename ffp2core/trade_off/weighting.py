"""Finding a front by solving the game with weighted losses, one pair of weights at a time."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ffp2core.instance import Instance
from ffp2core.result import Result, result_of
from ffp2core.risk import growing_risk, margin, measure, standard_error
from ffp2core.simulation import play_order
from ffp2core.trade_off.front import Front
from ffp2core.trade_off.points import (
    EQUAL,
    FIRE_ONLY,
    FLOOD_ONLY,
    Point,
    Search,
    Weights,
    level_weights,
)

Solve = Callable[[Instance, Callable[[np.ndarray], None]], Result]
"""Solves an instance, and tells the function its best order whenever it reports."""

_TIE_BREAK = 1e-3
_MOST_PLANS_ON_THE_WAY = 16
_WORK_PER_MEASURING = 5e7


def next_weights(front: Front) -> Weights | None:
    """The game's own, then both ends, then the widest open gap. None when nothing is left to try.

    At an end the other element keeps a small weight, or a solver would let it run. Only a proof
    needs a weight of zero; the plan that this gives may be beaten, and the next gap then shows it.
    """
    tried = [search.weights for search in front.searches]
    if not tried:
        return EQUAL
    corners = front.corners
    if len(tried) < 3:
        # In units of a good plan's losses, as the two may be of different sizes.
        usual = front.least_total
        fire, flood = (usual.fire, usual.flood) if usual.fire and usual.flood else (1.0, 1.0)
        if len(tried) == 1:
            return Weights(flood, _TIE_BREAK * fire).scaled()
        return Weights(_TIE_BREAK * flood, fire).scaled()
    ends = ((FIRE_ONLY, corners[0]), (FLOOD_ONLY, corners[-1]))
    wanted = [only for only, end in ends if any(s.proves(end) for s in front.searches)]
    gaps = [pair for pair in pairwise(corners) if not front.is_closed(*pair) and _differ(*pair)]
    gaps.sort(key=lambda gap: (gap[1].fire - gap[0].fire) * (gap[1].flood - gap[0].flood))
    wanted = [level_weights(*gap) for gap in gaps] + wanted
    return next((weights for weights in wanted if weights not in tried), None)


def search_with(instance: Instance, weights: Weights, solve: Solve, front: Front) -> Search:
    """The weighted copy of the instance stays in here: all that returns is about the game itself.

    Under chance every plan is measured on the outcomes that those of `front` were.
    """
    met: deque[np.ndarray] = deque(maxlen=_MOST_PLANS_ON_THE_WAY)

    def meet(order: np.ndarray) -> None:
        if not met or met[-1] is not order:
            met.append(order)

    found = solve(_weighted(instance, weights), meet)
    best, name = found.timeline.order, _name(found.solver, instance, weights)
    if instance.is_random:
        outcomes = front.points[0].run.outcomes if front.points else None
        points = [_measured(instance, best, weights, outcomes, name)]
    else:
        games = [play_order(instance, order) for order in (best, *met)]
        points = [Point(result_of(g, name), g.fire_loss, g.flood_loss, weights) for g in games]
        if weights == EQUAL:
            points[0] = replace(points[0], run=found)
    bound = points[0].cost(weights) if found.optimal else found.lower_bound
    return Search(weights, tuple(points), bound)


def _weighted(instance: Instance, weights: Weights) -> Instance:
    if weights == EQUAL:
        return instance
    return instance.replace(
        fire_loss=weights.fire * instance.fire_loss, flood_loss=weights.flood * instance.flood_loss
    )


def _name(solver: str, instance: Instance, weights: Weights) -> str:
    """Not the solver's own, which would pass the plan off as its answer to the game itself."""
    if weights == EQUAL:
        return f"{solver}, equal priority"
    return f"{solver}, priority {percent_text(weights.priority)} {instance.elements[0]}"


def percent_text(priority: float) -> str:
    """Whole, but never rounded to all or nothing."""
    nearest_end = min(priority, 1 - priority)
    if 0 < nearest_end < 0.001:
        return "under 0.1%" if priority < 0.5 else "over 99.9%"
    return f"{priority:.1%}" if 0 < nearest_end < 0.01 else f"{priority:.0%}"


def _measured(
    instance: Instance, order: np.ndarray, weights: Weights, outcomes: int | None, name: str
) -> Point:
    game = play_order(instance, order)
    outcomes = outcomes or len(measure(game, 0, _WORK_PER_MEASURING).losses)
    fire, flood = (
        next(growing_risk(play_order(_weighted(instance, only), order), [outcomes]))
        for only in (FIRE_ONLY, FLOOD_ONLY)
    )
    error = standard_error(fire.losses + flood.losses)
    run = Result(instance, game.plan, fire.loss + flood.loss, name, error=error, outcomes=outcomes)
    vars(run)["timeline"] = game
    return Point(run, fire.loss, flood.loss, weights, (fire.error, flood.error))


def _differ(left: Point, right: Point) -> bool:
    """Under chance, by more than luck."""
    if left.errors is None or right.errors is None:
        return True
    steps = np.abs([left.fire - right.fire, left.flood - right.flood])
    return bool((steps > margin(left.errors, right.errors)).all())
