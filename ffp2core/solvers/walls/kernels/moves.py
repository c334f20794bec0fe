"""Random changes to a set of walls. One half of a move adds walls, and the other frees some."""

from collections.abc import Callable
from typing import cast

import numpy as np

from ffp2core.compiling import inner
from ffp2core.kernels import below as _below
from ffp2core.solvers.walls.kernels.field import Field, around, first_key, signed

NOTHING = 0
PULL = 1
"""Defend a lost neighbour of a wall."""
RETREAT = 2
"""Defend all the lost neighbours of a wall."""
DELAY = 3
"""Defend the neighbours from which a wall is first reached."""
BLOCK = 4
"""Defend any lost node."""
ENCLOSE = 5
"""Keep the elements from a node until the last steps, or for good."""

FREE = 1
"""Free a wall."""
PUSH = 2
"""Free a wall and defend the nodes behind it."""
OPEN = 3
"""Give up a node: free the walls around it, or only those that shelter nothing else."""
EVICT = 4
"""Free walls until no step has too many."""
OPEN_AND_EVICT = 5

ANY, SAME, NEAR = range(3)
"""Where the second half's wall is, seen from the first half's."""

MOST_PER_MOVE = 32
ADDED, FREED = 0, 1
_TRIES = 6
below = cast(Callable[[np.ndarray, int], int], _below)


@inner
def _note(move: np.ndarray, half: int, cell: int) -> None:
    """Add a node to a row of `move` (2, MOST_PER_MOVE + 1), whose first entry is its length."""
    if move[half, 0] < MOST_PER_MOVE:
        move[half, 0] += 1
        move[half, move[half, 0]] = cell


@inner
def _any_wall(field: Field, stream: np.ndarray) -> int:
    return signed(field.walls[below(stream, field.tally[0].walls)])


@inner
def _any_neighbour(field: Field, cell: int, stream: np.ndarray) -> int:
    """The node itself if it has none."""
    first = signed(field.starts[cell >> 1])
    degree = field.starts[(cell >> 1) + 1] - first
    field.tally[0].work += 4
    return signed(field.neighbours[first + below(stream, degree)]) if degree else cell


@inner
def _arrival(field: Field, cell: int) -> int:
    return first_key(field, cell) & (field.wall - 1)


@inner
def _count_sheltered(field: Field, wall: int) -> int:
    """How many neighbours would be reached sooner without this wall."""
    count, next_step = 0, _arrival(field, wall) + 1
    for neighbour in around(field, wall):
        count += _arrival(field, signed(neighbour)) > next_step
    return count


@inner
def _is_exposed(field: Field, cell: int) -> bool:
    """Is it lost, and could it be defended?"""
    return 0 < first_key(field, cell) < field.never


@inner
def _shield(field: Field, cell: int, before: int, move: np.ndarray) -> None:
    """Defend the neighbours that the cell's element reaches before a step."""
    for neighbour in around(field, cell):
        if field.keys[neighbour | cell & 1] < before and first_key(field, signed(neighbour)):
            _note(move, ADDED, signed(neighbour))


@inner
def _reached_cell(field: Field, node_cell: int, stream: np.ndarray) -> int:
    cell = node_cell + below(stream, 2)
    return cell ^ 1 if field.keys[cell] & (field.wall - 1) == field.never else cell


@inner
def _cheap_target(field: Field, before: int, tries: int, stream: np.ndarray) -> int:
    """Of a few nodes reached by a step, one with few neighbours that are lost before it."""
    best, fewest = -1, MOST_PER_MOVE
    for _ in range(tries):
        if field.tally[0].walls and below(stream, 2):
            cell = _any_neighbour(field, _any_wall(field, stream), stream)
        else:
            cell = 2 * below(stream, len(field.places))
        needed = 0
        for neighbour in around(field, cell):
            needed += first_key(field, signed(neighbour)) < before
        if 0 < needed < fewest and _arrival(field, cell) > 1:
            best, fewest = cell, needed
    return best


@inner
def _tighten(
    field: Field,
    kind: int,
    wall: int,
    last_step: int,
    tries: int,
    move: np.ndarray,
    stream: np.ndarray,
) -> None:
    """Choose nodes to defend, at the given wall or anywhere."""
    if kind == PULL:
        for _ in range(_TRIES):
            cell = _any_neighbour(field, wall, stream)
            if _is_exposed(field, cell):
                _note(move, ADDED, cell)
                break
    elif kind == BLOCK:
        cell = 2 * below(stream, len(field.places))
        if not _is_exposed(field, cell):
            cell = _any_neighbour(field, _any_neighbour(field, wall, stream), stream)
        # Few nodes are reached early, and they matter most: walk some way towards a source.
        for _ in range(below(stream, 2) * below(stream, 24)):
            other = _any_neighbour(field, cell, stream)
            if 0 < first_key(field, other) < first_key(field, cell):
                cell = other
        if _is_exposed(field, cell):
            _note(move, ADDED, cell)
    elif kind != NOTHING:
        target, before = wall, field.never
        if kind == ENCLOSE:
            before = min(last_step + below(stream, 4) - 1, before)
            target = _cheap_target(field, before, 1 + below(stream, tries), stream)
        if target >= 0:
            cell = _reached_cell(field, target, stream)
            if kind == DELAY:
                before = field.keys[cell] & (field.wall - 1)
            _shield(field, cell, before, move)


@inner
def _loosen(field: Field, kind: int, wall: int, move: np.ndarray, stream: np.ndarray) -> None:
    """Choose walls to free, and for a push the nodes that take over."""
    keys, never = field.keys, field.never
    if kind in (OPEN, OPEN_AND_EVICT):
        inside, latest = wall, 0
        for neighbour in around(field, wall):
            # One of the neighbours that are reached last.
            rank = 64 * _arrival(field, signed(neighbour)) + below(stream, 96)
            if rank > latest:
                inside, latest = signed(neighbour), rank
        everything = kind == OPEN and below(stream, 2) == 0
        for neighbour in around(field, inside):
            cell = signed(neighbour)
            if keys[cell] >= field.wall and (everything or _count_sheltered(field, cell) == 1):
                _note(move, FREED, cell)
    elif kind in (FREE, PUSH):
        _note(move, FREED, wall)
    if kind == PUSH:
        fire, flood = keys[wall] < field.wall + never, keys[wall + 1] < field.wall + never
        behind = around(field, wall)
        spared = below(stream, 3 * len(behind))
        for index in range(len(behind)):
            cell = signed(behind[index])
            at_risk = (fire and keys[cell] == never) or (flood and keys[cell + 1] == never)
            if at_risk and index != spared and first_key(field, cell):
                _note(move, ADDED, cell)


@inner
def propose(
    field: Field, kind: np.ndarray, last_step: int, tries: int, move: np.ndarray, stream: np.ndarray
) -> bool:
    """Fill `move`, given the kinds of its halves and their relation. False if it is empty."""
    move[ADDED, 0] = move[FREED, 0] = 0
    walled = field.tally[0].walls > 0
    wall = _any_wall(field, stream) if walled else 2 * below(stream, len(field.places))
    _tighten(field, kind[0], wall, last_step, tries, move, stream)
    if not walled or (kind[0] != NOTHING and not move[ADDED, 0]):
        return move[ADDED, 0] > 0
    if kind[2] == ANY:
        wall = _any_wall(field, stream)
    elif kind[2] == NEAR:
        for _ in range(_TRIES):
            other = _any_neighbour(field, _any_neighbour(field, wall, stream), stream)
            if other != wall and field.keys[other] >= field.wall:
                wall = other
                break
    _loosen(field, kind[1], wall, move, stream)
    return move[ADDED, 0] + move[FREED, 0] > 0


@inner
def overdue_wall(field: Field, stream: np.ndarray) -> int:
    """A wall that shelters few nodes and is due by the first step that has too many, or -1."""
    if not field.tally[0].walls:
        return -1
    due = step = 0
    while due <= step * field.firefighters:
        step += 1
        if step >= field.never or step * field.firefighters > field.tally[0].walls + MOST_PER_MOVE:
            return -1
        due += field.census[field.wall + step]
    field.tally[0].work += step + 4 * _TRIES
    chosen, fewest, left = -1, len(field.keys), 1 + below(stream, 2 * _TRIES)
    for _ in range(4 * _TRIES):
        cell = _any_wall(field, stream)
        deadline = first_key(field, cell) - field.wall
        if 0 < deadline <= step:
            sheltered = _count_sheltered(field, cell)
            if sheltered < fewest:
                chosen, fewest = cell, sheltered
            left -= 1
            if left == 0 or fewest == 0:
                break
    return chosen
