"""Arrival times under a set of walls, repaired after each move instead of computed anew.

Cells are as in `TimedGame`. The hot loops index with unsigned numbers, which spares numba's test
for negative ones.
"""

from typing import Any, NamedTuple

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.game import ENDLESS
from ffp2core.kernels import Wheel, put, take, turn

# A node's status. While a move is being made, a free node may be RISING and a wall FALLING.
FREE, BARRED, FALLING, WALL, RISING = range(5)
MOST_PER_MOVE = 64
NO_STEP = -1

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
NODE = np.dtype(
    [
        ("status", np.int32),
        ("place", np.int32),  # of a wall, in `Field.walls`
        ("step", np.int32),  # the last whose firefighters are in time for this wall, or NO_STEP
    ]
)
STEP = np.dtype(
    [
        ("tick", np.int64),
        ("supply", np.int64),  # the firefighters of this step and of those before
        ("walls", np.int64),  # that have this step for their last
        ("price", np.float64),
    ]
)
CHANGE = np.dtype(
    [
        ("cell", np.uint32),
        ("wall", np.uint32),  # a list of its own: the defended nodes among the cells
        ("was_due", np.int64),
        ("guess", np.int64),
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
        # See `budget`.
        ("stiffness", np.float64),
        ("growth", np.float64),
        ("wall_cost", np.float64),
        ("last_priced", np.int64),
        ("needed", np.int64),
        ("penalty", np.float64),
        ("late_step", np.int64),
        # The lengths of lists.
        ("walls", np.int64),
        ("moved", np.int64),
        ("logged", np.int64),
        ("logged_walls", np.int64),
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
    nodes: np.ndarray
    steps: np.ndarray
    """STEP, from step 0, which has no firefighters."""
    walls: np.ndarray
    """Their nodes, as they stood before the move."""
    moved: np.ndarray
    """The nodes that the move makes RISING or FALLING."""
    log: np.ndarray
    """CHANGE: what the move has done to `due`."""
    wheel: Wheel
    tally: np.ndarray


@inner
def deadline(field: Field, node: int) -> int:
    return min(field.due[node], field.due[len(field.nodes) + node])


@inner
def weight(tally: Any, due: int) -> float:
    """What a cell costs, over its stake."""
    early = min(max(tally.ramp_end - due, 0), tally.ramp)
    return (1.0 + tally.slope * early) * (due <= tally.horizon)


@inner
def _set_due(field: Field, cell: Any, due: int) -> None:
    tally, before, record = field.tally[0], field.due[cell], field.cells[cell]
    change = field.log[np.uint32(tally.logged)]
    change.cell = cell
    change.was_due = before
    tally.logged += 1
    if record.hold:
        field.log[np.uint32(tally.logged_walls)].wall = cell % len(field.nodes)
        tally.logged_walls += 1
    field.due[cell] = due
    tally.cost += record.stake * (weight(tally, due) - weight(tally, before))


@inner
def set_wall(field: Field, node: int, stands: bool) -> None:
    """At the node itself. What lies behind it is left to the caller."""
    tally = field.tally[0]
    for element in range(2):
        index = element * len(field.nodes) + node
        cell = field.cells[index]
        stake = 0.0 if stands and tally.delay == ENDLESS else cell.loss
        tally.cost += (stake - cell.stake) * weight(tally, field.due[index])
        tally.loss += (stake - cell.stake) * (field.due[index] <= tally.horizon)
        cell.stake = stake
        cell.hold = tally.delay * stands


@inner
def soonest(field: Field, cell: Any) -> int:
    """When the cell is due, going by those before it."""
    due = field.tally[0].horizon + 1
    for arc in range(field.cells[cell].first_in, field.cells[cell + np.uint32(1)].first_in):
        tail = field.arcs[arc].cell
        due = min(due, field.due[tail] + field.cells[tail].hold + field.arcs[arc].ticks)
    return due


@inner
def forget_behind(field: Field, wall: int, most_work: int) -> None:
    """Put beyond the horizon all cells whose quickest ways lead through a new wall's cell."""
    tally, cell, leaves = field.tally[0], np.uint32(wall), field.due[wall]
    row = tally.logged
    while tally.work <= most_work:
        first, end = field.cells[cell].first_out, field.cells[cell + np.uint32(1)].first_out
        tally.work += 3 + end - first
        for arc in range(first, end):
            other, due = field.arcs[arc].cell, leaves + field.arcs[arc].ticks
            if due != field.due[other] or due > tally.horizon:
                continue
            if not tally.has_ties or soonest(field, other) > due:
                tally.loss -= field.cells[other].stake
                _set_due(field, other, tally.horizon + 1)
        if row == tally.logged:
            return
        cell = field.log[np.uint32(row)].cell
        leaves = field.log[np.uint32(row)].was_due + field.cells[cell].hold
        row += 1


@inner
def spread(field: Field, used: int, most_cost: float, most_work: int) -> bool:
    """Empty the wheel, of which `used` entries are taken. False if it passes a limit first."""
    tally, due, wheel = field.tally[0], field.due, field.wheel
    shift = tally.shift & 63
    now = 0
    while tally.cost <= most_cost and tally.work <= most_work:
        now = turn(wheel, due, shift, now)
        if now < 0:
            return True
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
    return False


@borrowing
def add_up(field: Field) -> None:
    """After the ramp has changed, and against the drift of rounding."""
    tally = field.tally[0]
    tally.cost = tally.loss = 0.0
    for cell in range(len(field.due)):
        tally.cost += field.cells[cell].stake * weight(tally, field.due[cell])
        tally.loss += field.cells[cell].stake * (field.due[cell] <= tally.horizon)
    tally.work += len(field.due) // 2
