"""Proposing changes to the walls, and annealing with them."""

from typing import NamedTuple

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.kernels import below, uniform
from ffp2core.solvers.walls.timed.field import (
    FALLING,
    FREE,
    MOST_PER_MOVE,
    RISING,
    WALL,
    Field,
    deadline,
    drop_move,
    sort_trial,
    try_move,
)

# Moves on a group of walls that stand in a line. Each wall of it ...
SLIDE = 0  # goes to any node nearby
SHIFT = 1  # goes the same way, which on a grid moves the line as a whole
PULL = 2  # goes to the node from which the element comes
PUSH = 3  # gives way to walls on all the nodes that it shields
# Moves that add walls, and then evict as many as are needed to pay for them.
EXTEND = 4  # near the end of a line
PROLONG = 5  # several, in a row from there
DOUBLE = 6  # on the way by which an element comes to a wall
BLOCK = 7  # anywhere
CUT = 8  # on the way to any node, where a wall is the likelier the more it would shield
ENCLOSE = 9  # on all the ways into any node

_LONGEST_GROUP = 16
_MOST_LOOKED_AT = 8
_RIVALS_FOR_EVICTION, _RIVALS_FOR_AN_END = 6, 4


class Walk(NamedTuple):
    starts: np.ndarray
    neighbours: np.ndarray
    """As in `Game`: nearness ignores directions."""
    targets: np.ndarray
    """The nodes that may be worth a wall."""
    menu: np.ndarray
    """(moves, 3): the kind, the most walls in its group, and the most that it may evict."""
    group: np.ndarray
    stream: np.ndarray
    best: np.ndarray
    """The number of the best walls seen, and then their nodes."""
    best_loss: np.ndarray
    usual_ticks: int
    """Of an arc."""


@inner
def _neighbour(walk: Walk, node: int, way: int) -> int:
    """The way-th neighbour, or any if `way` is negative."""
    degree = walk.starts[node + 1] - walk.starts[node]
    if not degree:
        return node
    way = below(walk.stream, degree) if way < 0 else min(way, degree - 1)
    return walk.neighbours[walk.starts[node] + way]


@inner
def _parent(field: Field, walk: Walk, node: int) -> int:
    """The node from which an element comes, or the node itself if none does."""
    count, horizon = len(field.status), field.tally[0].horizon
    cell = node
    if field.due[node + count] <= horizon and (field.due[node] > horizon or below(walk.stream, 2)):
        cell += count
    for arc in field.arcs[field.cells[cell].first_in : field.cells[cell + 1].first_in]:
        if field.due[arc.cell] + field.cells[arc.cell].hold + arc.ticks == field.due[cell]:
            return arc.cell - (cell - node)
    return node


@inner
def _strain(field: Field, node: int) -> int:
    """How much sooner a neighbour would be reached without this wall. It is least at an end."""
    most = 0
    for cell in range(node, len(field.due), len(field.status)):
        for arc in field.arcs[field.cells[cell].first_out : field.cells[cell + 1].first_out]:
            most = max(most, field.due[arc.cell] - field.due[cell] - arc.ticks)
    return most


@inner
def _weak_wall(field: Field, walk: Walk, trial: int, among: int, rivals: int) -> int:
    """Of some walls drawn from the most urgent, the index of the least strained; or -1."""
    weakest, least = -1, 0
    for _ in range(1 + below(walk.stream, rivals)):
        index = below(walk.stream, among)
        node = field.walls[trial, index, 0]
        if field.status[node] == WALL:
            strain = _strain(field, node)
            if weakest < 0 or strain < least:
                weakest = index
                least = strain
    return weakest


@inner
def _change(field: Field, node: int, stands: bool) -> None:
    tally, status = field.tally[0], field.status[node]
    if stands and status == FALLING:
        field.status[node] = WALL
        for index in range(tally.changes):
            if field.changes[index] == node:
                tally.changes -= 1
                field.changes[index] = field.changes[tally.changes]
                break
    elif status == (FREE if stands else WALL) and tally.changes < 2 * MOST_PER_MOVE:
        field.status[node] = RISING if stands else FALLING
        field.changes[tally.changes] = node
        tally.changes += 1


@inner
def _lift_group(field: Field, walk: Walk, size: int) -> int:
    """Take down a line of up to `size` walls, two edges or less apart; return how many."""
    starts, neighbours, group = walk.starts, walk.neighbours, walk.group
    found = field.walls[0, below(walk.stream, field.tally[0].walls), 0]
    lifted = last = 0
    while last >= 0:
        if found >= 0:
            _change(field, found, False)
            group[lifted] = found
            last = lifted
            lifted += 1
        if lifted == size:
            break
        found, seen, node = -1, 0, group[last]
        for near in neighbours[starts[node] : starts[node + 1]][:_MOST_LOOKED_AT]:
            for index in range(-1, min(starts[near + 1] - starts[near], _MOST_LOOKED_AT)):
                other = near if index < 0 else neighbours[starts[near] + index]
                if field.status[other] == WALL:
                    seen += 1
                    found = found if below(walk.stream, seen) else other
        field.tally[0].work += 12
        last -= found < 0
    return lifted


@inner
def _move_group(field: Field, walk: Walk, kind: int, largest: int) -> None:
    stream, count = walk.stream, len(field.status)
    size = 1 if largest == 1 else 2 + below(stream, 1 + below(stream, largest - 1))
    first_way, second_way = below(stream, 4), below(stream, 8)
    for node in walk.group[: _lift_group(field, walk, size)]:
        if kind == PUSH:
            for cell in range(node, 2 * count, count):
                for arc in field.arcs[
                    field.cells[cell].first_out : field.cells[cell + 1].first_out
                ]:
                    other = arc.cell - (cell - node)
                    shielded = field.due[arc.cell] - field.due[cell] - arc.ticks
                    if shielded > walk.usual_ticks // 2 and field.status[other] == FREE:
                        _change(field, other, True)
            continue
        if kind == PULL:
            other = _parent(field, walk, node)
        else:
            other = _neighbour(walk, node, first_way if kind == SHIFT else -1)
            if second_way < 4 if kind == SHIFT else below(stream, 2):
                other = _neighbour(walk, other, second_way if kind == SHIFT else -1)
        _change(field, other, True)


@inner
def _add_walls(field: Field, walk: Walk, kind: int) -> None:
    stream, tally = walk.stream, field.tally[0]
    if kind >= BLOCK:
        node = walk.targets[below(stream, len(walk.targets))]
    else:
        rivals = 1 if kind == DOUBLE else _RIVALS_FOR_AN_END
        node = field.walls[0, _weak_wall(field, walk, 0, tally.walls, rivals), 0]
    if kind == ENCLOSE:
        for cell in range(node, len(field.due), len(field.status)):
            for arc in field.arcs[field.cells[cell].first_in : field.cells[cell + 1].first_in]:
                if field.due[arc.cell] <= tally.horizon:
                    _change(field, arc.cell - (cell - node), True)
        return
    steps, first_way, second_way = 0, -1, -1
    if kind == DOUBLE or kind == CUT:
        for _ in range(1 if kind == DOUBLE else 1 + below(stream, 1 << below(stream, 6))):
            parent = _parent(field, walk, node)
            if deadline(field, parent) < field.crew_ticks[0]:
                break
            node = parent
    elif kind == EXTEND:
        steps = 2 + (below(stream, 4) == 0)
    elif kind == PROLONG:
        steps = 4 + 2 * below(stream, 3)
        first_way = below(stream, 4)
        second_way = below(stream, 4)
    for step in range(steps + 1):
        if step:
            node = _neighbour(walk, node, first_way if step & 1 else second_way)
        wanted = step == steps or (kind == PROLONG and step and not step & 1)
        if wanted and deadline(field, node) <= tally.horizon:
            _change(field, node, True)


@inner
def _make_playable(field: Field, walk: Walk, evictions: int) -> bool:
    """List the trial walls, and evict weak ones until they fit their present deadlines."""
    tally, trial = field.tally[0], field.walls[1]
    size = 0
    for index in range(tally.walls + tally.changes):
        standing = index < tally.walls
        node = field.walls[0, index, 0] if standing else field.changes[index - tally.walls]
        if field.status[node] != FALLING:
            trial[size, 0] = node
            size += 1
    tally.trial_walls = size
    while True:
        late = sort_trial(field)
        if late < 0:
            return True
        if not evictions or tally.changes == 2 * MOST_PER_MOVE:
            return False
        evictions -= 1
        weak = _weak_wall(field, walk, 1, late + 1, _RIVALS_FOR_EVICTION)
        if weak < 0:
            return False
        _change(field, trial[weak, 0], False)
        tally.trial_walls -= 1
        for index in range(weak, tally.trial_walls):
            trial[index, 0] = trial[index + 1, 0]


@borrowing
def anneal(field: Field, walk: Walk, heat: float, work: int) -> int:
    """Make moves at one temperature for about this much work; return how many were tried."""
    tally, tried = field.tally[0], 0
    end = tally.work + work
    while tally.work < end:
        tally.work += 20
        row = below(walk.stream, len(walk.menu))
        kind = walk.menu[row, 0]
        if not tally.walls and kind < BLOCK:
            kind = BLOCK
        if kind < EXTEND:
            _move_group(field, walk, kind, walk.menu[row, 1])
        else:
            _add_walls(field, walk, kind)
        rising = 0
        for node in field.changes[: tally.changes]:
            rising += field.status[node] == RISING
        is_news = rising or (kind == PUSH and tally.changes)
        if not is_news or not _make_playable(field, walk, min(rising, walk.menu[row, 2])):
            drop_move(field, False)
            continue
        tried += 1
        most_cost = tally.cost - heat * np.log(1.0 - uniform(walk.stream))
        if try_move(field, most_cost) and tally.loss < walk.best_loss[0]:
            walk.best_loss[0] = tally.loss
            walk.best[0] = tally.walls
            for index in range(tally.walls):
                walk.best[1 + index] = field.walls[0, index, 0]
    return tried
