"""Trying a move on the field, and then keeping or undoing it."""

from ffp2core.compiling import inner
from ffp2core.kernels import clear_wheel, put
from ffp2core.solvers.walls.timed.budget import judge, recount
from ffp2core.solvers.walls.timed.field import (
    FALLING,
    FREE,
    MOST_PER_MOVE,
    NO_STEP,
    RISING,
    WALL,
    Field,
    forget_behind,
    set_wall,
    soonest,
    spread,
    weight,
)


@inner
def mark(field: Field, node: int, stands: bool) -> None:
    """Make it part of the move that a wall stands on this node, or that none does."""
    tally, record = field.tally[0], field.nodes[node]
    if stands and record.status == FALLING:
        record.status = WALL
        index = 0
        while field.moved[index] != node:
            index += 1
        tally.moved -= 1
        field.moved[index] = field.moved[tally.moved]
    elif record.status == (FREE if stands else WALL) and tally.moved < MOST_PER_MOVE:
        record.status = RISING if stands else FALLING
        field.moved[tally.moved] = node
        tally.moved += 1


@inner
def recount_move(field: Field) -> None:
    tally = field.tally[0]
    for index in range(tally.moved + tally.logged_walls):
        recount(field, _touched(field, index))


@inner
def _touched(field: Field, index: int) -> int:
    """Of the moved nodes, and then the walls whose deadlines have changed."""
    moved = field.tally[0].moved
    return field.moved[index] if index < moved else field.log[index - moved].wall


@inner
def try_move(field: Field, most_energy: float, most_work: int) -> bool:
    """Whether the cost and the penalty together stay low enough. `keep` or `undo` must follow."""
    tally, due, count = field.tally[0], field.due, len(field.nodes)
    clear_wheel(field.wheel)
    for node in field.moved[: tally.moved]:
        if field.nodes[node].status == RISING:
            set_wall(field, node, True)
            for element in range(2):
                forget_behind(field, element * count + node, most_work)
    if tally.work > most_work:
        return False
    used = 0
    for node in field.moved[: tally.moved]:
        if field.nodes[node].status == FALLING:
            set_wall(field, node, False)
            for element in range(2):
                cell = element * count + node
                if due[cell] <= tally.horizon:
                    used += 1
                    put(field.wheel, used, cell, due[cell] >> tally.shift, 0)
    forgotten = field.log[: tally.logged]
    for change in forgotten:
        change.guess = soonest(field, change.cell)
    for change in forgotten:
        if change.guess <= tally.horizon:
            due[change.cell] = change.guess
            tally.cost += field.cells[change.cell].stake * weight(tally, change.guess)
            tally.loss += field.cells[change.cell].stake
            used += 1
            put(field.wheel, used, change.cell, change.guess >> tally.shift, 0)
    # Spreading only adds to both, so the penalty before it already limits the cost.
    for has_spread in range(2):
        penalty, late_step = 0.0, NO_STEP
        if has_spread or tally.stiffness:
            recount_move(field)
            penalty, late_step = judge(field)
        if tally.cost + penalty > most_energy:
            return False
        if not has_spread and not spread(field, used, most_energy - penalty, most_work):
            return False
    tally.penalty = penalty
    tally.late_step = late_step
    return True


@inner
def keep(field: Field) -> None:
    """End the move, and give up the walls to which nothing comes."""
    tally = field.tally[0]
    for index in range(tally.moved + tally.logged_walls):
        node = _touched(field, index)
        record = field.nodes[node]
        if record.status < FALLING:
            continue
        was_listed = record.status != RISING
        record.status = FREE if record.step == NO_STEP else WALL
        if record.status == FREE:
            set_wall(field, node, False)
        if record.status == WALL and not was_listed:
            record.place = tally.walls
            field.walls[tally.walls] = node
            tally.walls += 1
        elif record.status == FREE and was_listed:
            tally.walls -= 1
            last = field.walls[tally.walls]
            field.walls[record.place] = last
            field.nodes[last].place = record.place
    tally.moved = tally.logged = tally.logged_walls = 0


@inner
def undo(field: Field, cost: float, loss: float) -> None:
    """Go back to before the move, when the field had this cost and loss."""
    tally = field.tally[0]
    for row in range(tally.logged - 1, -1, -1):
        field.due[field.log[row].cell] = field.log[row].was_due
    for node in field.moved[: tally.moved]:
        stood = field.nodes[node].status == FALLING
        field.nodes[node].status = WALL if stood else FREE
        set_wall(field, node, stood)
    recount_move(field)
    tally.cost = cost
    tally.loss = loss
    tally.moved = tally.logged = tally.logged_walls = 0
