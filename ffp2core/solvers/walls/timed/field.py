"""Arrival times under a set of walls, repaired after each move instead of computed anew.

A set of walls is playable if, sorted by when something first comes to them, the i-th is not due
before the i-th firefighter. The field never rests in a state that is not.
"""

from typing import NamedTuple

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.game import ENDLESS
from ffp2core.kernels import Wheel, clear_wheel, put, take, turn

# A node's status. While a move is being made, a free node may be RISING and a wall FALLING.
FREE, WALL, BARRED, RISING, FALLING = range(5)
MOST_PER_MOVE = 64

ARC = np.dtype([("ticks", np.int64), ("cell", np.uint32)], align=True)
CELL = np.dtype(
    [
        ("first_out", np.uint32),
        ("first_in", np.uint32),
        ("hold", np.int64),  # the delay, on a defended node
        ("stake", np.float64),  # what is lost if the element comes
        ("loss", np.float64),  # the stake while the node is not defended
    ]
)
TALLY = np.dtype(
    [
        ("horizon", np.int64),
        ("delay", np.int64),
        ("shift", np.int64),
        ("has_ties", np.int64),
        # A cell that is reached t ticks before `ramp_end` costs 1 + slope * min(t, ramp) times
        # its stake. So slowing an element pays even before it saves anything.
        ("ramp_end", np.int64),
        ("ramp", np.int64),
        ("slope", np.float64),
        ("cost", np.float64),
        ("loss", np.float64),
        ("walls", np.int64),
        ("trial_walls", np.int64),
        ("changes", np.int64),
        ("logged", np.int64),
        ("work", np.int64),
    ]
)


class Field(NamedTuple):
    cells: np.ndarray
    """(2n + 1,) CELL."""
    arcs: np.ndarray
    """ARC: those out of each cell, and after them those into each."""
    due: np.ndarray
    """(2n,) when an element first comes to each cell, or a tick past the horizon."""
    status: np.ndarray
    crew_ticks: np.ndarray
    """When each single firefighter comes."""
    walls: np.ndarray
    """(2, room, 2): nodes with their deadlines, most urgent first; as they stand, and on trial."""
    changes: np.ndarray
    """The nodes that the move makes RISING or FALLING."""
    log: np.ndarray
    """(capacity, 3): a cell that the move has changed, when it was due, and room for a guess."""
    wheel: Wheel
    tally: np.ndarray


@inner
def deadline(field: Field, node: int) -> int:
    return min(field.due[node], field.due[len(field.status) + node])


@inner
def sort_trial(field: Field) -> int:
    """Renew the trial walls' deadlines and order; return the first that comes too late, or -1."""
    tally, trial = field.tally[0], field.walls[1]
    for index in range(tally.trial_walls):
        node = trial[index, 0]
        due = deadline(field, node)
        while index and trial[index - 1, 1] > due:
            trial[index, 0] = trial[index - 1, 0]
            trial[index, 1] = trial[index - 1, 1]
            index -= 1
        trial[index, 0] = node
        trial[index, 1] = due
    tally.work += tally.trial_walls // 2
    for index in range(tally.trial_walls):
        if trial[index, 1] > tally.horizon:
            break
        if index == len(field.crew_ticks) or trial[index, 1] < field.crew_ticks[index]:
            return index
    return -1


@inner
def _price(tally: np.record, due: int) -> float:
    early = min(max(tally.ramp_end - due, 0), tally.ramp)
    return (1.0 + tally.slope * early) * (due <= tally.horizon)


@inner
def _set_due(field: Field, cell: int, due: int) -> None:
    tally, before, stake = field.tally[0], field.due[cell], field.cells[cell].stake
    row = np.uint32(tally.logged)
    field.log[row, 0] = cell
    field.log[row, 1] = before
    field.due[cell] = due
    tally.logged += 1
    tally.cost += stake * (_price(tally, due) - _price(tally, before))


@inner
def _set_wall(field: Field, node: int, stands: bool) -> None:
    tally = field.tally[0]
    for index in range(node, len(field.due), len(field.status)):
        cell = field.cells[index]
        stake = 0.0 if stands and tally.delay == ENDLESS else cell.loss
        tally.cost += (stake - cell.stake) * _price(tally, field.due[index])
        tally.loss += (stake - cell.stake) * (field.due[index] <= tally.horizon)
        cell.stake = stake
        cell.hold = tally.delay * stands


@inner
def _soonest(field: Field, cell: int) -> int:
    """When the cell is due, going by those before it."""
    soonest = field.tally[0].horizon + 1
    for arc in range(field.cells[cell].first_in, field.cells[cell + np.uint32(1)].first_in):
        tail = field.arcs[arc].cell
        soonest = min(soonest, field.due[tail] + field.cells[tail].hold + field.arcs[arc].ticks)
    return soonest


@inner
def _forget_behind(field: Field, wall: np.uint32) -> None:
    """Put beyond the horizon all cells whose quickest ways lead through a new wall."""
    tally, cell, leaves = field.tally[0], wall, field.due[wall]
    row = tally.logged
    while True:
        for arc in range(field.cells[cell].first_out, field.cells[cell + np.uint32(1)].first_out):
            other, due = field.arcs[arc].cell, leaves + field.arcs[arc].ticks
            if due != field.due[other] or due > tally.horizon:
                continue
            if not tally.has_ties or _soonest(field, other) > due:
                tally.loss -= field.cells[other].stake
                _set_due(field, other, tally.horizon + 1)
        if row == tally.logged:
            return
        cell = np.uint32(field.log[row, 0])
        leaves = field.log[row, 1] + field.cells[cell].hold
        row += 1


@inner
def _spread(field: Field, used: int, most_cost: float) -> bool:
    """Empty the wheel, of which `used` entries are taken; false once the cost is too high."""
    tally, due, wheel = field.tally[0], field.due, field.wheel
    shift = tally.shift & 63
    now = turn(wheel, due, shift, 0)
    while now >= 0 and tally.cost <= most_cost:
        entry = take(wheel, now)
        while entry:
            cell = wheel.entries[entry, 0]
            entry = wheel.entries[entry, 1]
            if due[cell] >> shift != now:
                continue
            leaves = due[cell] + field.cells[cell].hold
            first, end = field.cells[cell].first_out, field.cells[cell + np.uint32(1)].first_out
            tally.work += 3 + end - first
            # Arcs that are quicker than a quantum can make a cell come up again and again.
            if max(used, tally.logged) + end - first >= len(field.log):
                return False
            for arc in range(first, end):
                other, arrives = field.arcs[arc].cell, leaves + field.arcs[arc].ticks
                if arrives < due[other]:
                    tally.loss += field.cells[other].stake * (due[other] > tally.horizon)
                    _set_due(field, other, arrives)
                    used += 1
                    put(wheel, used, other, arrives >> shift, now)
        now = turn(wheel, due, shift, now)
    return tally.cost <= most_cost


@inner
def _adopt_trial(field: Field) -> None:
    """Walls to which nothing comes are given up."""
    tally, walls = field.tally[0], field.walls
    tally.walls = 0
    for index in range(tally.trial_walls):
        node = walls[1, index, 0]
        if walls[1, index, 1] <= tally.horizon:
            walls[0, index, 0] = node
            walls[0, index, 1] = walls[1, index, 1]
            tally.walls += 1
        else:
            field.status[node] = FREE
            _set_wall(field, node, False)


@inner
def drop_move(field: Field, made: bool) -> None:
    for node in field.changes[: field.tally[0].changes]:
        if field.status[node] > BARRED:
            field.status[node] = WALL if (field.status[node] == RISING) == made else FREE
    field.tally[0].changes = 0


@inner
def try_move(field: Field, most_cost: float) -> bool:
    """Go over to the trial walls, unless that costs too much or cannot be played."""
    tally, due, log, count = field.tally[0], field.due, field.log, len(field.status)
    changes = field.changes[: tally.changes]
    cost, loss = tally.cost, tally.loss
    tally.logged = used = 0
    clear_wheel(field.wheel)
    for node in changes:
        if field.status[node] == RISING:
            _set_wall(field, node, True)
            for cell in range(node, 2 * count, count):
                _forget_behind(field, np.uint32(cell))
    for node in changes:
        if field.status[node] == FALLING:
            _set_wall(field, node, False)
            for cell in range(node, 2 * count, count):
                if due[cell] <= tally.horizon:
                    used += 1
                    put(field.wheel, used, cell, due[cell] >> tally.shift, 0)
    tally.work += 7 * tally.logged
    for row in range(tally.logged):
        log[row, 2] = _soonest(field, np.uint32(log[row, 0]))
    for row in range(tally.logged):
        cell, guess = log[row, 0], log[row, 2]
        if guess <= tally.horizon:
            due[cell] = guess
            tally.cost += field.cells[cell].stake * _price(tally, guess)
            tally.loss += field.cells[cell].stake
            used += 1
            put(field.wheel, used, cell, guess >> tally.shift, 0)

    if _spread(field, used, most_cost) and sort_trial(field) < 0:
        drop_move(field, True)
        _adopt_trial(field)
        return True
    for row in range(tally.logged - 1, -1, -1):
        due[log[row, 0]] = log[row, 1]
    for node in changes:
        if field.status[node] > BARRED:
            _set_wall(field, node, field.status[node] == FALLING)
    drop_move(field, False)
    tally.cost = cost
    tally.loss = loss
    return False


@borrowing
def add_up(field: Field) -> None:
    """After the ramp has changed, and against the drift of rounding."""
    tally = field.tally[0]
    tally.cost = tally.loss = 0.0
    for cell in range(len(field.due)):
        tally.cost += field.cells[cell].stake * _price(tally, field.due[cell])
        tally.loss += field.cells[cell].stake * (field.due[cell] <= tally.horizon)
    tally.work += len(field.due) // 2


@borrowing
def set_walls(field: Field, walls: np.ndarray) -> None:
    """Start from playable walls, most urgent first, for which `field.due` is already right."""
    tally = field.tally[0]
    for index in range(tally.walls):
        field.status[field.walls[0, index, 0]] = FREE
        _set_wall(field, field.walls[0, index, 0], False)
    for index in range(len(walls)):
        field.walls[0, index, 0] = walls[index]
        field.walls[0, index, 1] = deadline(field, walls[index])
        field.status[walls[index]] = WALL
        _set_wall(field, walls[index], True)
    tally.walls = len(walls)
