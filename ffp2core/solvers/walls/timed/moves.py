"""Random changes to the walls. A move adds some, moves a line of them, or does both."""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from ffp2core.compiling import inner
from ffp2core.kernels import below as _below
from ffp2core.solvers.walls.timed.field import FREE, WALL, Field, deadline
from ffp2core.solvers.walls.timed.trial import mark

NOTHING = 0
# Where walls are added.
EXTEND = 1  # near the end of a line
PROLONG = 2  # several, in a row from there
DOUBLE = 3  # on the way by which an element comes to a wall
RETREAT = 4  # on all the ways to a wall
BLOCK = 5  # anywhere
CUT = 6  # on the way to any node, so that a wall is the likelier the more it would shield
ENCLOSE = 7  # on all the ways to any node
# What becomes of each wall of a line.
LIFT = 1  # it goes
SLIDE = 2  # it moves to any node nearby
SHIFT = 3  # it moves as the others do, which on a grid moves the line as a whole
PULL = 4  # it moves to the node from which an element comes
PUSH = 5  # it gives way to walls on the nodes that it shields

_MOST_LOOKED_AT = 8
_RIVALS_FOR_AN_END = 4
_DRAWS_PER_RIVAL = 8
below = cast(Callable[[np.ndarray, int], int], _below)


class Ground(NamedTuple):
    """What moves need beside the field."""

    starts: np.ndarray
    neighbours: np.ndarray
    """As in `Game`: nearness ignores directions."""
    targets: np.ndarray
    """The nodes that may be worth a wall."""
    line: np.ndarray
    stream: np.ndarray
    usual_ticks: int
    """Of an arc."""


@inner
def _neighbour(ground: Ground, node: int, way: int) -> int:
    """The way-th neighbour, or any if `way` is negative."""
    degree = ground.starts[node + 1] - ground.starts[node]
    if not degree:
        return node
    way = below(ground.stream, degree) if way < 0 else min(way, degree - 1)
    return ground.neighbours[ground.starts[node] + way]


@inner
def _reached_cell(field: Field, node: int, stream: np.ndarray) -> int:
    flood, horizon = len(field.nodes) + node, field.tally[0].horizon
    if field.due[flood] <= horizon and (field.due[node] > horizon or below(stream, 2)):
        return flood
    return node


@inner
def _parent(field: Field, node: int, stream: np.ndarray) -> int:
    """A node from which an element comes, or the node itself if none does."""
    cell = _reached_cell(field, node, stream)
    parent, seen = cell, 0
    for arc in field.arcs[field.cells[cell].first_in : field.cells[cell + 1].first_in]:
        if field.due[arc.cell] + field.cells[arc.cell].hold + arc.ticks == field.due[cell]:
            seen += 1
            parent = parent if seen > 1 and below(stream, seen) else int(arc.cell)
        field.tally[0].work += 1
    return parent - (cell - node)


@inner
def weak_wall(field: Field, last_step: int, rivals: int, stream: np.ndarray) -> int:
    """Of a few walls that are due by a step, the one that holds back least; or -1.

    That is the time by which its neighbours come later for it. It is short at the end of a line.
    """
    tally, weakest, least = field.tally[0], -1, 0
    left = 1 + below(stream, rivals)
    for _ in range(_DRAWS_PER_RIVAL * rivals if tally.walls else 0):
        node = field.walls[below(stream, tally.walls)]
        tally.work += 1
        if field.nodes[node].status != WALL or field.nodes[node].step > last_step:
            continue
        strain = 0
        for element in range(2):
            cell = element * len(field.nodes) + node
            for arc in field.arcs[field.cells[cell].first_out : field.cells[cell + 1].first_out]:
                strain = max(strain, field.due[arc.cell] - field.due[cell] - arc.ticks)
                tally.work += 1
        if weakest < 0 or strain < least:
            weakest = node
            least = strain
        left -= 1
        if not left:
            break
    return weakest


@inner
def add_walls(field: Field, ground: Ground, kind: int) -> int:
    """Return the node from which it set out."""
    stream, tally = ground.stream, field.tally[0]
    if kind >= BLOCK:
        node = ground.targets[below(stream, len(ground.targets))]
    else:
        node = weak_wall(
            field, len(field.steps), _RIVALS_FOR_AN_END if kind < DOUBLE else 1, stream
        )
    origin = node
    if kind in (RETREAT, ENCLOSE):
        cell = _reached_cell(field, node, stream)
        for arc in field.arcs[field.cells[cell].first_in : field.cells[cell + 1].first_in]:
            if field.due[arc.cell] <= tally.horizon:
                mark(field, arc.cell - (cell - node), True)
        return origin
    steps, first_way, second_way = 0, -1, -1
    if kind in (DOUBLE, CUT):
        for _ in range(1 if kind == DOUBLE else 1 + below(stream, 1 << below(stream, 6))):
            parent = _parent(field, node, stream)
            if deadline(field, parent) < field.steps[1].tick:
                break
            node = parent
    elif kind == EXTEND:
        steps = 2 + (below(stream, 4) == 0) - (below(stream, 6) == 0)
    elif kind == PROLONG:
        steps = 4 + 2 * below(stream, 3)
        first_way = below(stream, 4)
        second_way = below(stream, 4)
    for step in range(steps + 1):
        if step:
            node = _neighbour(ground, node, first_way if step & 1 else second_way)
        is_wanted = step == steps or (kind == PROLONG and step > 0 and not step & 1)
        if is_wanted and deadline(field, node) <= tally.horizon:
            mark(field, node, True)
    return origin


@inner
def _wall_near(field: Field, ground: Ground, node: int) -> int:
    """Any that is at most two edges away, or -1."""
    starts, neighbours = ground.starts, ground.neighbours
    found, seen = -1, 0
    for near in neighbours[starts[node] : starts[node + 1]][:_MOST_LOOKED_AT]:
        for index in range(-1, min(starts[near + 1] - starts[near], _MOST_LOOKED_AT)):
            other = near if index < 0 else neighbours[starts[near] + index]
            if field.nodes[other].status == WALL and other != node:
                seen += 1
                found = found if seen > 1 and below(ground.stream, seen) else other
    field.tally[0].work += 12
    return found


@inner
def _lift_line(field: Field, ground: Ground, size: int, near: int) -> int:
    """Take down up to `size` walls in a row, anywhere or `near` a node; return how many."""
    lifted = last = 0
    while lifted < size and last >= 0:
        if lifted or near >= 0:
            found = _wall_near(field, ground, ground.line[last] if lifted else near)
        else:
            found = field.walls[below(ground.stream, field.tally[0].walls)]
        if found < 0:
            last -= 1
            continue
        mark(field, found, False)
        ground.line[lifted] = found
        last = lifted
        lifted += 1
    return lifted


@inner
def move_line(field: Field, ground: Ground, kind: int, longest: int, near: int) -> None:
    stream, horizon = ground.stream, field.tally[0].horizon
    size = 1 if longest == 1 else 2 + below(stream, 1 + below(stream, longest - 1))
    first_way, second_way = below(stream, 4), below(stream, 8)
    lifted = _lift_line(field, ground, size, near)
    for node in ground.line[: 0 if kind == LIFT else lifted]:
        if kind == PULL:
            mark(field, _parent(field, node, stream), True)
        elif kind == PUSH:
            for element in range(2):
                first = element * len(field.nodes)
                cell = first + node
                for arc in field.arcs[
                    field.cells[cell].first_out : field.cells[cell + 1].first_out
                ]:
                    other, due = arc.cell - first, field.due[arc.cell]
                    # Half of the time only those that it saves, rather than all that it delays.
                    least = (
                        0 if due > horizon else horizon * (first_way & 1) + ground.usual_ticks // 2
                    )
                    is_shielded = due - field.due[cell] - arc.ticks > least
                    if is_shielded and field.nodes[other].status == FREE and below(stream, 10):
                        mark(field, other, True)
        else:
            other = _neighbour(ground, node, first_way if kind == SHIFT else -1)
            if second_way < 4 if kind == SHIFT else below(stream, 2):
                other = _neighbour(ground, other, second_way if kind == SHIFT else -1)
            mark(field, other, True)
