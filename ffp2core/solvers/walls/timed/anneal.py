"""Simulated annealing on the walls of a timed game."""

from typing import Any, NamedTuple

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.kernels import uniform
from ffp2core.solvers.walls.timed import moves
from ffp2core.solvers.walls.timed.budget import judge, recount, reprice
from ffp2core.solvers.walls.timed.field import FALLING, NO_STEP, Field
from ffp2core.solvers.walls.timed.trial import keep, mark, recount_move, try_move, undo

MOVE = np.dtype(
    [
        ("adding", np.int64),
        ("moving", np.int64),
        ("longest_line", np.int64),
        ("evictions", np.int64),  # the most walls that may go to pay for the new ones
    ]
)
_WORK_PER_MOVE = 20
_RIVALS_FOR_EVICTION = 6
_MOST_PATIENCE = 1000


class Walk(NamedTuple):
    """One anneal under way."""

    menu: np.ndarray
    """MOVE, drawn uniformly."""
    patience: float
    """A move is given up after this much work, times a random factor with a long tail."""
    learning: float
    work_between_prices: int
    best: np.ndarray
    """The number of the best playable walls seen, and then their nodes."""
    best_loss: np.ndarray


@inner
def _propose(field: Field, ground: moves.Ground, move: Any) -> bool:
    """Mark a move. False if it is empty, or if by the present deadlines it is not allowed."""
    tally, near = field.tally[0], -1
    adding = move.adding if tally.walls or move.adding >= moves.BLOCK else moves.CUT
    if adding:
        near = moves.add_walls(field, ground, adding)
    if move.moving and tally.walls:
        moves.move_line(field, ground, move.moving, move.longest_line, near)
    falling = 0
    for node in field.moved[: tally.moved]:
        falling += field.nodes[node].status == FALLING
    rising = tally.moved - falling
    if not (rising or (falling and move.moving in (moves.LIFT, moves.PUSH))):
        return False
    evictions = min(rising, move.evictions)
    if tally.stiffness and not evictions:
        return True
    recount_move(field)
    while True:
        late_step = judge(field)[1]
        if late_step == NO_STEP:
            return True
        wall = -1
        if evictions and late_step:
            wall = moves.weak_wall(field, late_step, _RIVALS_FOR_EVICTION, ground.stream)
        if wall < 0:
            return bool(tally.stiffness and late_step)
        mark(field, wall, False)
        recount(field, wall)
        evictions -= 1


@borrowing
def anneal(field: Field, ground: moves.Ground, walk: Walk, heat: float, work: int) -> int:
    """Make moves at one temperature for about this much work; return how many were tried."""
    tally, stream, tried = field.tally[0], ground.stream, 0
    end, next_pricing = tally.work + work, tally.work
    while tally.work < end:
        if tally.work >= next_pricing:
            next_pricing = tally.work + walk.work_between_prices
            reprice(field, walk.learning)
            tally.penalty, tally.late_step = judge(field)
        tally.work += _WORK_PER_MOVE
        cost, loss = tally.cost, tally.loss
        if _propose(field, ground, walk.menu[moves.below(stream, len(walk.menu))]):
            tried += 1
            most_energy = cost + tally.penalty - heat * np.log(1.0 - uniform(stream))
            most_work = tally.work + int(walk.patience / (uniform(stream) + 1 / _MOST_PATIENCE))
            if try_move(field, most_energy, most_work):
                keep(field)
                if tally.late_step == NO_STEP and tally.loss < walk.best_loss[0]:
                    walk.best_loss[0] = tally.loss
                    walk.best[0] = tally.walls
                    for index in range(tally.walls):
                        walk.best[1 + index] = field.walls[index]
                    tally.work += tally.walls // 4
                continue
        undo(field, cost, loss)
    return tried
