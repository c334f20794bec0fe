"""Arrival times around a set of walls, kept up to date as walls come and go.

Node v has two cells, 2v for fire and 2v + 1 for flood. A cell's key is the step at which its
element arrives, or `never`, plus `wall` if the node is defended. So a key below `never` means
"lost", and the lesser key of a wall is `wall` plus its deadline.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np

from ffp2core.compiling import borrowing, inlined, inner

_TALLY = np.dtype(
    [
        ("loss", np.float64),
        ("kept_loss", np.float64),
        ("work", np.int64),
        ("walls", np.int64),
        ("changed", np.int64),
        ("queued", np.int64),
        ("earliest", np.int64),
        ("latest", np.int64),
    ]
)
_ONE = np.uint32(1)
signed = cast(Callable[[Any], int], np.int64)


class Field(NamedTuple):
    """Indices are unsigned, which spares numba's test for negative ones."""

    starts: np.ndarray
    """(n + 1,) uint32."""
    neighbours: np.ndarray
    """uint32: the fire cell of each neighbour."""
    losses: np.ndarray
    """(2n,) float64."""
    keys: np.ndarray
    """(2n,) uint32."""
    kept: np.ndarray
    """(2n,) int32: the key before the move under way, or -1 if it has not changed."""
    changed: np.ndarray
    """(2n,) uint32: the cells that the move has changed."""
    census: np.ndarray
    """(2 * wall,) int32: how many nodes have each lesser key."""
    walls: np.ndarray
    """(n,) uint32: the fire cells of the walls, as they were before the move."""
    places: np.ndarray
    """(n,) int32: each node's index in `walls`, or -1."""
    orphans: np.ndarray
    """(n, 2) uint32: cells that lost their way to a source, with their old keys."""
    buckets: np.ndarray
    """(never + 1,) uint32: for each step, the first entry of `queue` to spread from, or 0."""
    queue: np.ndarray
    """(4n + 1, 2) uint32: a cell, and the next entry of its bucket."""
    tally: np.ndarray
    """(1,): the loss, the work done, and the lengths of the lists above."""
    never: int
    wall: int
    """A power of two above `never`."""
    firefighters: int


def new_field(
    starts: np.ndarray, neighbours: np.ndarray, losses: np.ndarray, horizon: int, firefighters: int
) -> Field:
    """A field that is ready for `lay_out`."""
    count, never = len(starts) - 1, horizon + 1
    wall = 1 << never.bit_length()
    return Field(
        starts,
        neighbours,
        losses,
        keys=np.empty(2 * count, np.uint32),
        kept=np.full(2 * count, -1, np.int32),
        changed=np.empty(2 * count, np.uint32),
        census=np.empty(2 * wall, np.int32),
        walls=np.empty(count, np.uint32),
        places=np.empty(count, np.int32),
        orphans=np.empty((count, 2), np.uint32),
        buckets=np.zeros(never + 1, np.uint32),
        # A cell is queued at most twice: as a start, and when a shorter way to it is found.
        queue=np.empty((4 * count + 1, 2), np.uint32),
        tally=np.zeros(1, _TALLY),
        never=never,
        wall=wall,
        firefighters=firefighters,
    )


@inner
def first_key(field: Field, cell: int) -> int:
    return signed(min(field.keys[np.uint32(cell)], field.keys[np.uint32(cell ^ 1)]))


@inlined
def around(field: Field, cell: int) -> np.ndarray:
    node = np.uint32(cell >> 1)
    first, last = field.starts[node], field.starts[node + _ONE]
    field.tally[0].work += signed(last - first) + 4
    return field.neighbours[first:last]


@inner
def _write(field: Field, cell: np.uint32, key: np.uint32) -> None:
    twin = field.keys[cell ^ _ONE]
    field.census[min(field.keys[cell], twin)] -= 1
    field.census[min(key, twin)] += 1
    field.keys[cell] = key


@inner
def _set(field: Field, cell: int, key: int) -> None:
    tally, index = field.tally[0], np.uint32(cell)
    old = field.keys[index]
    if field.kept[index] < 0:
        field.kept[index] = old
        field.changed[np.uint32(tally.changed)] = index
        tally.changed += 1
    tally.loss += field.losses[index] * (signed(key < field.never) - signed(old < field.never))
    _write(field, index, np.uint32(key))


@inner
def _enqueue(field: Field, cell: int, step: int) -> None:
    tally = field.tally[0]
    tally.queued += 1
    entry, bucket = np.uint32(tally.queued), np.uint32(step)
    field.queue[entry, 0], field.queue[entry, 1] = cell, field.buckets[bucket]
    field.buckets[bucket] = entry
    tally.earliest, tally.latest = min(tally.earliest, step), max(tally.latest, step)


@inner
def _empty_queue(field: Field) -> None:
    tally = field.tally[0]
    for step in range(tally.earliest, tally.latest + 1):
        field.buckets[np.uint32(step)] = 0
    tally.queued, tally.earliest, tally.latest = 0, field.never, -1


@inner
def settle(field: Field, most_loss: float, most_work: int) -> bool:
    """Spread from the queued cells. False, and only fit to be undone, if it passes a limit."""
    tally, keys, wall = field.tally[0], field.keys, field.wall
    while tally.earliest <= tally.latest:
        step = tally.earliest
        entry = field.buckets[np.uint32(step)]
        while entry:
            cell, entry = signed(field.queue[entry, 0]), field.queue[entry, 1]
            if keys[np.uint32(cell)] != step:
                continue
            for neighbour in around(field, cell):
                other = neighbour | cell & 1
                key = signed(keys[np.uint32(other)])
                if key & (wall - 1) > step + 1:
                    _set(field, other, key & wall | step + 1)
                    if key < wall:
                        _enqueue(field, other, step + 1)
            if tally.loss > most_loss or tally.work > most_work:
                return False
        field.buckets[np.uint32(step)] = 0
        tally.earliest += 1
        tally.work += 1
    _empty_queue(field)
    return True


@inner
def _has_parent(field: Field, cell: int, step: int) -> bool:
    for neighbour in around(field, cell):
        if field.keys[np.uint32(neighbour | cell & 1)] == step:
            return True
    return False


@inner
def defend(field: Field, node_cell: int, most_work: int) -> bool:
    """Make a wall of a node that is neither wall nor source. False as in `settle`."""
    keys, orphans, wall, never = field.keys, field.orphans, field.wall, field.never
    for root in range(node_cell, node_cell + 2):
        arrival = signed(keys[np.uint32(root)])
        _set(field, root, arrival | wall)
        orphans[0, 0], orphans[0, 1] = root, arrival
        head, tail, element = 0, 1, root & 1
        while head < tail:
            cell, step = signed(orphans[head, 0]), signed(orphans[head, 1])
            head += 1
            if step + 1 >= never:
                continue
            for neighbour in around(field, cell):
                other = neighbour | element
                key = signed(keys[np.uint32(other)])
                if key & (wall - 1) == step + 1 and not _has_parent(field, other, step):
                    _set(field, other, key & wall | never)
                    orphans[tail, 0], orphans[tail, 1] = other, key
                    tail += 1
            if field.tally[0].work > most_work:
                return False
        for index in range(1, tail):
            cell, step = signed(orphans[index, 0]), never
            for neighbour in around(field, cell):
                step = min(step, keys[np.uint32(neighbour | element)] + 1)
            if step < never:
                _set(field, cell, orphans[index, 1] & wall | step)
                if orphans[index, 1] < wall:
                    _enqueue(field, cell, step)
    return settle(field, np.inf, most_work)


@inner
def release(field: Field, node_cell: int) -> None:
    """Take a wall away. The elements pass it at the next `settle`."""
    for cell in range(node_cell, node_cell + 2):
        step = field.keys[np.uint32(cell)] - field.wall
        _set(field, cell, step)
        if step < field.never:
            _enqueue(field, cell, step)


@inner
def undo(field: Field) -> None:
    tally = field.tally[0]
    for cell in field.changed[: tally.changed]:
        _write(field, cell, np.uint32(field.kept[cell]))
        field.kept[cell] = -1
    tally.work += 4 * tally.changed
    tally.changed, tally.loss = 0, tally.kept_loss
    _empty_queue(field)


@inner
def keep(field: Field) -> None:
    """End the move, and forget the walls that nothing reaches."""
    tally = field.tally[0]
    for cell in field.changed[: tally.changed]:
        field.kept[cell] = -1
        key, node = first_key(field, signed(cell)), cell >> _ONE
        if key == field.wall + field.never:
            key = field.never
            _write(field, cell, np.uint32(key))
            _write(field, np.uint32(cell ^ _ONE), np.uint32(key))
        place = field.places[node]
        if key >= field.wall and place < 0:
            field.walls[tally.walls], field.places[node] = 2 * node, tally.walls
            tally.walls += 1
        elif key < field.wall and place >= 0:
            tally.walls -= 1
            moved = field.walls[tally.walls]
            field.walls[place], field.places[moved >> _ONE] = moved, place
            field.places[node] = -1
    tally.work += 4 * tally.changed
    tally.changed, tally.kept_loss = 0, tally.loss


@borrowing
def lay_out(field: Field, sources: np.ndarray, walls: np.ndarray) -> None:
    """Start afresh from the cells `sources` and the nodes `walls`."""
    tally = field.tally[0]
    for key in range(len(field.census)):
        field.census[key] = 0
    for node in range(len(field.places)):
        field.keys[2 * node] = field.keys[2 * node + 1] = field.never
        field.places[node] = -1
    field.census[field.never] = len(field.places)
    tally.loss, tally.walls = 0.0, 0
    tally.work += len(field.keys)
    _empty_queue(field)
    for index in range(2 * len(walls)):
        _set(field, 2 * walls[index >> 1] + (index & 1), field.wall + field.never)
    for cell in sources:
        _set(field, cell, 0)
        _enqueue(field, cell, 0)
    settle(field, np.inf, 2**62)
    keep(field)
