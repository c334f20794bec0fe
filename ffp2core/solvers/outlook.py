"""A timed game in progress that can be taken back, and the loss that no plan can still avoid."""

from typing import NamedTuple

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.game import BOTH, DEFENDED, ENDLESS, UNTOUCHED, TimedGame
from ffp2core.instance import Instance

WORK_PER_EVENT = 20
_WORK_AT_THE_START = 5_000_000
# The columns of `Events.log`.
_SWAPPED, _END, _CHANGES, _STATE = range(4)


class Events(NamedTuple):
    """An event is an element coming to a cell. The first `depth` have happened, in order."""

    state: np.ndarray
    """(n,) as in `Instance.state`, but a node that is defended stays so."""
    ticks: np.ndarray
    """(2n,) when each cell's event is due, or a tick past the horizon."""
    cells: np.ndarray
    """Per event. Those that are yet to happen follow in any order."""
    log: np.ndarray
    """Per depth, what it takes to get back to it."""
    changes: np.ndarray
    """A stack of cells, each with the tick that it had before."""
    crews: np.ndarray
    """How many firefighters have come after 0, 1, 2, ... steps."""
    holds: np.ndarray
    """(2n,) scratch: how often an element was held on its way to the cell."""
    costs: np.ndarray
    """(2, n) scratch: what it costs not to defend a node, and the costliest of those."""


def first_events(game: TimedGame) -> Events:
    count = len(game.state)
    events = Events(
        game.state.copy(),
        np.full(2 * count, game.horizon + 1, np.int64),
        np.zeros(2 * count, np.int64),
        np.zeros((2 * count + 1, 4), np.int64),
        np.zeros((len(game.heads), 2), np.int64),
        np.append(0, game.crew_sizes.cumsum()),
        np.zeros(2 * count, np.int64),
        np.zeros((2, count)),
    )
    events.ticks[game.sources] = 0
    events.cells[: len(game.sources)] = game.sources
    events.log[0, _END] = len(game.sources)
    return events


@inner
def under_way(events: Events, depth: int) -> int:
    return events.log[depth, _END] - depth


@inner
def node_of(game: TimedGame, cell: int) -> int:
    return cell - len(game.state) if cell >= len(game.state) else cell


@inner
def come_by(game: TimedGame, events: Events, tick: int) -> int:
    """How many firefighters have come by this tick. They are ahead of an element that ties."""
    low, high = 0, len(game.crew_ticks)
    while low < high:
        middle = (low + high) >> 1
        if game.crew_ticks[middle] <= tick:
            low = middle + 1
        else:
            high = middle
    return events.crews[low]


@inner
def next_event(game: TimedGame, events: Events, depth: int) -> int:
    """The index of the earliest event to come, and of those that tie the costliest."""
    cells, ticks = events.cells, events.ticks
    first = depth
    for index in range(depth + 1, events.log[depth, _END]):
        cell, rival = cells[index], cells[first]
        if ticks[cell] < ticks[rival] or (
            ticks[cell] == ticks[rival] and game.losses[cell] > game.losses[rival]
        ):
            first = index
    return first


@inner
def happen(game: TimedGame, events: Events, depth: int, index: int, defended: bool) -> float:
    """Play the event at `index` as the one of this depth, and return what it loses."""
    cell = events.cells[index]
    events.cells[index] = events.cells[depth]
    events.cells[depth] = cell
    events.log[depth, _SWAPPED] = index
    events.log[depth, _STATE] = events.state[node_of(game, cell)]
    end, changed = events.log[depth, _END], events.log[depth, _CHANGES]
    events.state[node_of(game, cell)] = DEFENDED if defended else BOTH
    blocked = defended and game.delay == ENDLESS
    if not blocked:
        leaves = events.ticks[cell] + (game.delay if defended else 0)
        for arc in range(game.starts[cell], game.starts[cell + 1]):
            head, arrives = game.heads[arc], leaves + game.ticks[arc]
            if arrives < events.ticks[head]:
                if events.ticks[head] > game.horizon:
                    events.cells[end] = head
                    end += 1
                events.changes[changed, 0] = head
                events.changes[changed, 1] = events.ticks[head]
                changed += 1
                events.ticks[head] = arrives
    events.log[depth + 1, _END] = end
    events.log[depth + 1, _CHANGES] = changed
    return 0.0 if blocked else game.losses[cell]


@inner
def took_firefighter(game: TimedGame, events: Events, depth: int) -> bool:
    node = node_of(game, events.cells[depth])
    return events.log[depth, _STATE] == UNTOUCHED and events.state[node] == DEFENDED


@inner
def take_back(game: TimedGame, events: Events, depth: int) -> None:
    cells, log = events.cells, events.log
    for change in range(log[depth + 1, _CHANGES] - 1, log[depth, _CHANGES] - 1, -1):
        events.ticks[events.changes[change, 0]] = events.changes[change, 1]
    events.state[node_of(game, cells[depth])] = log[depth, _STATE]
    other = log[depth, _SWAPPED]
    cells[depth], cells[other] = cells[other], cells[depth]


@borrowing
def certain_loss(
    game: TimedGame, events: Events, first: int, placed: int, budget: int
) -> tuple[float, int]:
    """A bound on what is lost from depth `first` on, and the work that it took.

    The game is played on with a defence wherever some plan could have one, so no plan holds the
    elements back more. Stopping after `budget` operations only leaves out some of the loss.
    """
    holds, costs = events.holds, events.costs[0]
    for index in range(first, events.log[first, _END]):
        holds[events.cells[index]] = 0
    loss = 0.0
    depth = first
    work = blocks = 0
    while under_way(events, depth) and work < budget:
        work += under_way(events, depth) + blocks + WORK_PER_EVENT
        index = next_event(game, events, depth)
        cell = events.cells[index]
        node = node_of(game, cell)
        state = events.state[node]
        spare = come_by(game, events, events.ticks[cell]) - placed
        takes_one = state == UNTOUCHED and spare > holds[cell]
        loss += happen(game, events, depth, index, takes_one or state == DEFENDED)
        if game.delay == ENDLESS:
            blocks += takes_one
        elif spare > 0:
            # The other element comes by another path, on which other holds are used up.
            events.state[node] = state
        for change in range(events.log[depth, _CHANGES], events.log[depth + 1, _CHANGES]):
            holds[events.changes[change, 0]] = holds[cell] + takes_one
        if state == UNTOUCHED:
            costs[node] = 0.0
        costs[node] += game.losses[cell]
        depth += 1
    if game.delay == ENDLESS:
        loss += _cost_of_too_few(game, events, first, depth, placed)
    for undone in range(depth - 1, first - 1, -1):
        take_back(game, events, undone)
    return loss, work


@inner
def _cost_of_too_few(game: TimedGame, events: Events, first: int, last: int, placed: int) -> float:
    """The least that is lost among the nodes just defended, as each needs a firefighter in time."""
    kept = events.costs[1]
    count = 0
    loss = 0.0
    for depth in range(first, last):
        if not took_firefighter(game, events, depth):
            continue
        cell = events.cells[depth]
        cost = events.costs[0, node_of(game, cell)]
        place = count
        while place and kept[place - 1] < cost:
            kept[place] = kept[place - 1]
            place -= 1
        kept[place] = cost
        if count < come_by(game, events, events.ticks[cell]) - placed:
            count += 1
        else:
            loss += kept[count]
    return loss


def least_loss(game: TimedGame) -> float:
    """A bound on every plan, within milliseconds."""
    return certain_loss(game, first_events(game), 0, 0, _WORK_AT_THE_START)[0]


def warm_up() -> None:
    least_loss(Instance([0], []).timed_game)
