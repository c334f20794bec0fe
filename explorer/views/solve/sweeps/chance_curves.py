"""The numbers of a sweep over the chance: a plan's curve, and plans tried at other chances."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from explorer.drawing.graph_style import elements_present
from explorer.server import warm_up
from explorer.tab.chances import with_setting
from explorer.views.solve.contest import Entrant
from ffp2core import Instance, Result, Timeline, simulate
from ffp2core.edges import CHANCE_NAMES
from ffp2core.game import BOTH
from ffp2core.play import typical_chance
from ffp2core.result import Progress, result_of
from ffp2core.risk import growing_risk, margin, measure
from ffp2core.simulation import Plan, play_order

# Each chance that gets a plan keeps a copy of the instance.
_PLANS, _PLANS_IF_LARGE, _LARGE = 20, 5, 100_000
_POINTS_PER_PLAN = 3
_WORK_PER_POINT = 5e6
_FEWEST_OUTCOMES = 32


class Point(NamedTuple):
    chance: float
    end: Progress
    entrant: Entrant | None
    """The curve's plan as a finished run, at the chances that get a dot and a plan."""

    @property
    def name(self) -> str:
        return f"Chance {100 * self.chance:.4g}%"


def swept_elements(instance: Instance) -> list[int]:
    """Those with a source, but not one whose edges are all closed while the other spreads."""
    present = [each for each in (0, 1) if (elements_present(instance) or BOTH) >> each & 1]
    return [each for each in present if typical_chance(instance, each)] or present


def at_chance(instance: Instance, chance: float, unscaled: Instance | None = None) -> Instance:
    """As the sidebar's sliders would set it: edges that differ are scaled, and `retry` stays."""
    game = instance
    for element in swept_elements(instance):
        game = with_setting(game, unscaled or instance, CHANCE_NAMES[element], chance)
    return game


def loss_curve(
    instance: Instance,
    most: float,
    unscaled: Instance | None = None,
    should_stop: Callable[[], bool] = bool,
    plan: Plan | None = None,
) -> Iterator[Point]:
    """From 0 to `most`. All points play the same outcomes, so doing nothing never falls."""
    warm_up.wait_to_play("random", should_stop)
    if should_stop() or not instance.num_edges:
        return
    plans = _PLANS if instance.num_nodes + instance.num_edges <= _LARGE else _PLANS_IF_LARGE
    steps = plans * _POINTS_PER_PLAN
    middle = simulate(at_chance(instance, most / 2, unscaled))
    trial = measure(middle, 0, _WORK_PER_POINT, should_stop)
    outcomes = max(len(trial.losses), _FEWEST_OUTCOMES)
    for step in range(steps + 1):
        chance = float(f"{most * step / steps:.12g}")
        game = at_chance(instance, chance, unscaled)
        run = _measured(simulate(game, plan or ()), outcomes, should_stop)
        if should_stop():
            return
        point = Point(chance, Progress(0.0, 0, run.loss, error=run.error), None)
        if step % _POINTS_PER_PLAN == 0:
            name = f"{point.name}, {'this plan' if plan else 'doing nothing'}"
            entrant = Entrant(name, game, run.solver, {})
            entrant.settle_for(run)
            point = point._replace(entrant=entrant)
        yield point


def borrowed_plans(
    runs: Sequence[Result], should_stop: Callable[[], bool] = bool
) -> dict[int, Result]:
    """By index, a plan from a neighbouring chance that beats a run by more than the error.

    Short searches differ in luck, which would show as steps in the curve.
    """
    best = list(runs)
    rising = list(pairwise(range(len(runs))))
    for lender, index in [(b, a) for a, b in reversed(rising)] + rising:
        own = best[index]
        if own.optimal or should_stop():
            continue
        game = play_order(own.instance, best[lender].timeline.order)
        other = _measured(game, max(own.outcomes, 1), should_stop)
        if other.loss < own.loss - margin(own.error or 0, other.error or 0):
            best[index] = other
    return {index: run for index, run in enumerate(best) if run is not runs[index]}


def _measured(game: Timeline, outcomes: int, should_stop: Callable[[], bool]) -> Result:
    if not game.instance.is_random:
        return result_of(game)
    risk = next(growing_risk(game, [outcomes], should_stop=should_stop))
    return Result(game.instance, game.plan, risk.loss, error=risk.error, outcomes=len(risk.losses))
