"""Whether the firefighters suffice for the walls, and what it costs if they do not.

Walls are playable when no step has more of them due than firefighters have come. A field with no
stiffness never leaves such sets. Otherwise each step's limit is an augmented Lagrangian term.
"""

import numpy as np

from ffp2core.compiling import inner
from ffp2core.solvers.walls.timed.field import NO_STEP, WALL, Field, deadline


@inner
def recount(field: Field, node: int) -> None:
    """After the node's status or deadline has changed."""
    tally, record, due = field.tally[0], field.nodes[node], deadline(field, node)
    step = NO_STEP
    if record.status >= WALL and due <= tally.horizon:
        step, span = 0, len(field.steps)
        while span > 1:
            half = span >> 1
            step += half * (field.steps[np.uint32(step + half)].tick <= due)
            span -= half
        field.steps[step].walls += 1
        tally.needed += 1
    if record.step != NO_STEP:
        field.steps[record.step].walls -= 1
        tally.needed -= 1
    record.step = step
    tally.work += 3


@inner
def judge(field: Field) -> tuple[float, int]:
    """Return the penalty, and the first step that has too many walls or NO_STEP."""
    tally = field.tally[0]
    if field.steps[0].walls:
        return np.inf, 0
    penalty, late_step = tally.wall_cost * tally.needed, NO_STEP
    walls = 0
    for index in range(1, len(field.steps)):
        step = field.steps[index]
        walls += step.walls
        excess = walls - step.supply
        if excess > 0 and late_step == NO_STEP:
            late_step = index
            if not tally.stiffness:
                return np.inf, late_step
        stiffness = tally.stiffness + tally.growth * step.price
        if step.price + stiffness * excess > 0:
            penalty += (step.price + stiffness * excess) ** 2 / (2 * stiffness)
        tally.work += 1
        if step.supply >= tally.needed and index >= tally.last_priced:
            break
    return penalty, late_step


@inner
def reprice(field: Field, learning: float) -> None:
    """Raise the price of each step that has too many walls, and lower the others."""
    tally = field.tally[0]
    last, walls = tally.last_priced, 0
    tally.last_priced = 0
    for index in range(1, len(field.steps)):
        step = field.steps[index]
        walls += step.walls
        change = learning * (tally.stiffness + tally.growth * step.price) * (walls - step.supply)
        most = 0.1 * (step.price + 1)
        # No firefighter is worth more than all that can be lost.
        step.price = min(max(step.price + min(max(change, -most), most), 0.0), 8.0 * len(field.due))
        if step.price > 0:
            tally.last_priced = index
        if step.supply >= tally.needed and index >= last:
            break
