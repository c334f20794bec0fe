"""Simulated annealing on a set of walls, with a price on each step's firefighters.

A set is playable when, for every step t, at most t * N_F of its walls are due by t. Each of these
limits has an augmented Lagrangian term, whose multiplier is the step's price.
"""

from typing import NamedTuple

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.kernels import below, uniform
from ffp2core.solvers.walls.kernels import moves
from ffp2core.solvers.walls.kernels.field import Field, defend, keep, release, settle, signed, undo

STAGES = 1000
"""How often in one anneal the temperature and the prices change."""


class Recipe(NamedTuple):
    """The settings of one anneal. Energies are in the units of the field's losses."""

    hot: float
    """The first temperature."""
    cooling: float
    """The last temperature over the first."""
    stiffness: float
    """How fast a step's price rises with each wall too many, when the price is 0."""
    growth: float
    """What each unit of price adds to the stiffness."""
    learning: float
    """The share of that rise that stays in the price after a stage."""
    wall_cost: float
    """A charge that keeps useless walls away."""
    spare_value: float
    """What a spare firefighter is sure to save."""
    delay_value: float
    """The reward for nodes that are reached late, over the temperature."""
    delay_steps: float
    focus: float
    """The reward for a node that outlasts the step which has lately limited the spares."""
    patience: float
    """A move is given up after this much work, times a random factor with a long tail."""
    tries: float
    """The most candidates that are compared for an enclosure."""
    focus_step: float = 0.0
    """If not 0, the focus stays on this step."""


PROGRESS = np.dtype(
    [
        ("stage", np.int64),
        ("stage_end", np.int64),
        ("temperature", np.float64),
        ("last_priced", np.int64),
        ("moves", np.int64),
        ("best_loss", np.float64),
        ("best_walls", np.int64),
    ]
)
STEPS_WITH_SPARES = 48
_WORK_PER_MOVE = 40
_FORGETTING = 0.02
_MOST_PATIENCE = 1000
_ROUNDING = 1e-9


class Walk(NamedTuple):
    """One anneal under way."""

    recipe: Recipe
    menu: np.ndarray
    """(moves, 3) int64: rows as `propose` takes them, drawn uniformly."""
    stage_work: int
    progress: np.ndarray
    """(1,) PROGRESS."""
    prices: np.ndarray
    """(never,) float64."""
    limiting: np.ndarray
    """(STEPS_WITH_SPARES + 1,) float64: how often each step has lately limited the spares."""
    best: np.ndarray
    """(n,) int64: begins with the nodes of the best playable set."""
    move: np.ndarray
    stream: np.ndarray


@inner
def _judge(field: Field, walk: Walk) -> tuple[float, float, int]:
    """Return the energy, the loss (infinite if unplayable) and the last step with work to do.

    Spare firefighters are never placed, only counted: they could defend the nodes lost last.
    """
    recipe, progress, tally = walk.recipe, walk.progress[0], field.tally[0]
    census, wall, never = field.census, field.wall, field.never
    safe = census[never] + census[wall + never]
    later = len(field.places) - census[0] - safe
    excess = worst = walls = step = last_step = 0
    spares, penalty, delay, outlasting = later, 0.0, 0.0, 0.0
    while step + 1 < never:
        step += 1
        due = census[np.uint32(wall + step)]
        walls += due
        later -= due + census[np.uint32(step)]
        excess += due - field.firefighters
        worst = max(worst, excess)
        price = walk.prices[np.uint32(step)]
        stiffness = recipe.stiffness + recipe.growth * price
        if price + stiffness * excess > 0:
            penalty += (price + stiffness * excess) ** 2 / stiffness
        if step <= recipe.delay_steps:
            delay += np.sqrt(later + safe + 1)
        if step <= STEPS_WITH_SPARES:
            outlasting += walk.limiting[np.uint32(step)] * later
        if later - excess < spares:
            spares, last_step = later - excess, step
        covered = step * field.firefighters >= tally.walls + moves.MOST_PER_MOVE
        if step > progress.last_priced and (later == 0 or (covered and step > STEPS_WITH_SPARES)):
            break
    if -excess < spares:
        spares, last_step = -excess, step
    tally.work += 3 * step
    delay += max(recipe.delay_steps - step, 0) * np.sqrt(safe + 1)
    loss = tally.loss - recipe.spare_value * spares
    energy = loss + recipe.wall_cost * walls + penalty / 2
    energy -= recipe.delay_value * progress.temperature * delay
    energy -= recipe.focus * recipe.spare_value * (outlasting + safe)
    return energy, np.inf if worst else loss, last_step


@inner
def _next_stage(field: Field, walk: Walk, last_step: int) -> None:
    recipe, progress = walk.recipe, walk.progress[0]
    progress.temperature = recipe.hot * recipe.cooling ** (progress.stage / STAGES)
    progress.stage += 1
    progress.stage_end += walk.stage_work
    for step in range(len(walk.limiting)):
        if recipe.focus_step:
            walk.limiting[step] = step == recipe.focus_step
        else:
            walk.limiting[step] += _FORGETTING * ((step == last_step) - walk.limiting[step])
    last = max(progress.last_priced, field.tally[0].walls // field.firefighters)
    excess = progress.last_priced = 0
    for step in range(1, min(last + 1, field.never)):
        excess += field.census[field.wall + step] - field.firefighters
        price = walk.prices[step]
        change = recipe.learning * (recipe.stiffness + recipe.growth * price) * excess
        price += min(max(change, -0.1 * (price + 1)), 0.1 * (price + 1))
        # No firefighter is worth more than all that can be lost.
        walk.prices[step] = min(max(price, 0.0), len(field.keys))
        if price > 0:
            progress.last_priced = step


@inner
def _begin(field: Field, walk: Walk, evicting: bool, most_work: int) -> bool:
    """Place and take away the move's walls, but let nothing through the gaps yet."""
    move = walk.move
    for cell in move[moves.ADDED, 1 : move[moves.ADDED, 0] + 1]:
        if field.keys[cell] < field.wall and not defend(field, cell, most_work):
            return False
    for index in range(moves.MOST_PER_MOVE if evicting else move[moves.FREED, 0]):
        cell = (
            move[moves.FREED, index + 1]
            if index < move[moves.FREED, 0]
            else moves.overdue_wall(field, walk.stream)
        )
        if cell < 0:
            break
        release(field, cell)
    return True


@borrowing
def anneal(field: Field, walk: Walk, work: int) -> bool:
    """Go on for about `work`, counted in edges looked at. False once the anneal is over."""
    recipe, progress, tally, stream = walk.recipe, walk.progress[0], field.tally[0], walk.stream
    end = tally.work + work
    energy, last_step = np.inf, 0
    while tally.work < end:
        tally.work += _WORK_PER_MOVE
        if tally.work >= progress.stage_end:
            if progress.stage == STAGES:
                return False
            _next_stage(field, walk, last_step)
            energy = np.inf
        # While the energy is unknown, the empty move is judged.
        threshold, most_work, alive = energy, end, True
        if energy < np.inf:
            kind = walk.menu[below(stream, len(walk.menu))]
            if not moves.propose(field, kind, last_step, signed(recipe.tries), walk.move, stream):
                continue
            progress.moves += 1
            threshold -= progress.temperature * np.log(1 - uniform(stream))
            most_work = tally.work + signed(
                recipe.patience / (uniform(stream) + 1 / _MOST_PATIENCE)
            )
            alive = _begin(field, walk, kind[1] >= moves.EVICT, most_work)
        # Spreading only adds to the energy, so a move is judged before it as well as after.
        new_energy, loss, step = energy, np.inf, last_step
        while alive:
            new_energy, loss, step = _judge(field, walk)
            alive = new_energy <= threshold
            if not alive or not tally.queued:
                break
            room = threshold - new_energy + recipe.spare_value * field.firefighters
            alive = settle(field, tally.loss + room, most_work)
        if not alive:
            undo(field)
            continue
        keep(field)
        energy, last_step = new_energy, step
        if loss < progress.best_loss - _ROUNDING:
            progress.best_loss, progress.best_walls = loss, tally.walls
            for index in range(tally.walls):
                walk.best[index] = field.walls[index] >> 1
            tally.work += tally.walls // 4
    return True
