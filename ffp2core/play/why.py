"""Why a game went as it did, and where two games differ. Nodes are positions throughout."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ffp2core.game import BURNING, FLOODED, NEVER, UNTOUCHED
from ffp2core.kernels import record, record_timed
from ffp2core.simulation import Timeline
from ffp2core.times import TICKS

# Nodes and edges that `idle_defenders` may spend on replays, so that it never keeps a page waiting.
_REPLAY_BUDGET = 5_000_000


class Absence(NamedTuple):
    """What one firefighter's absence would cost."""

    extra_loss: float
    nodes: np.ndarray
    """Those that an element would reach and now does not."""


def arrivals(timeline: Timeline, element: int) -> np.ndarray:
    """(n,) the step at which BURNING or FLOODED reached each node."""
    return timeline.burned_at if element == BURNING else timeline.flooded_at


def exposure(timeline: Timeline, element: int) -> np.ndarray:
    """(n,) the step after which an element stood at an edge that leads to each node, or NEVER.

    Under chance it need not have got across; `due_times` tells that.
    """
    arrival = arrivals(timeline, element)
    earliest = np.full(len(arrival), NEVER, np.int32)
    tails, heads, _ = timeline.instance.arcs(int(element == FLOODED))
    np.minimum.at(earliest, heads, arrival[tails])
    return earliest


def due_times(timeline: Timeline, element: int) -> np.ndarray:
    """(n,) when an element first comes to each node, defended or not; infinity if it never does."""
    instance = timeline.instance
    if timeline.due_ticks is not None:
        ticks = timeline.due_ticks[int(element == FLOODED)]
        return np.where(ticks <= instance.timed_game.horizon, ticks / TICKS, np.inf)
    beside = exposure(timeline, element)
    times = np.where(beside < instance.game.horizon, beside + 1.0, np.inf)
    return np.minimum(times, np.where(instance.state & element, 0, np.inf))


def arrival_path(timeline: Timeline, node: int, element: int) -> list[int]:
    """A path by which an element came to a node, source first; empty if it never did."""
    game, arrival = timeline.instance.game, arrivals(timeline, element)
    if arrival[node] == NEVER:
        return []
    path = [node]
    if timeline.due_ticks is not None:
        parents = _parents(timeline, timeline.due_ticks.ravel(), element)
        while parents[path[-1]] >= 0:
            path.append(int(parents[path[-1]]))
        return path[::-1]
    while arrival[path[-1]] > 0:
        around = game.neighbours[game.starts[path[-1]] : game.starts[path[-1] + 1]]
        path.append(int(around[arrival[around].argmin()]))
    return path[::-1]


def absence(timeline: Timeline, node: int) -> Absence:
    """Replay without the firefighter on `node`.

    The others keep their nodes and steps, and nobody replaces one whose node is lost first.
    """
    instance = timeline.instance
    state = instance.state.copy()
    state[node] = UNTOUCHED
    kept = timeline.used & (timeline.order != node)
    plan = (timeline.order[kept], timeline.read_at[kept])
    if instance.is_classic:
        events, _, _, loss = record(instance.game._replace(state=state), *plan)
        reached = events[:2] < NEVER
    else:
        ticks, defended_at, _, loss = record_timed(timeline.outcome._replace(state=state), *plan)
        reached = ticks.reshape(2, -1) <= instance.timed_game.horizon
        reached &= (defended_at == NEVER) | (instance.delay is not None)
    before = np.stack([timeline.burned_at, timeline.flooded_at])
    harmed = (reached & (before == NEVER)).any(axis=0)
    return Absence(max(loss - timeline.loss, 0.0), np.flatnonzero(harmed))


def idle_defenders(timeline: Timeline) -> np.ndarray:
    """The placed firefighters whose absence, one at a time, would add no loss."""
    instance, game = timeline.instance, timeline.instance.game
    approached = np.zeros(instance.num_nodes, bool)
    useful = np.zeros(instance.num_nodes, bool)
    for element, losses in ((BURNING, game.fire_loss), (FLOODED, game.flood_loss)):
        beside = due_times(timeline, element) < np.inf
        approached |= beside
        useful |= beside & (losses > 0) & (instance.delay is None)
    placed = timeline.order[timeline.used]
    # A node that is not saved itself may still shield others, which only a replay can tell.
    doubtful = placed[approached[placed] & ~useful[placed]]
    replays = _REPLAY_BUDGET // (instance.num_nodes + instance.num_edges)
    confirmed = [node for node in doubtful[:replays] if absence(timeline, node).extra_loss == 0]
    return np.sort(np.concatenate([placed[~approached[placed]], confirmed]).astype(np.int64))


def defence_shares(timelines: Iterable[Timeline]) -> np.ndarray:
    """(n,) the share of games, all on one instance, that place a firefighter on each node."""
    total, games = np.zeros(1), 0
    for game in timelines:
        total = total + ((game.defended_at > 0) & (game.defended_at < NEVER))
        games += 1
    return total / games


def first_difference(a: Timeline, b: Timeline) -> int | None:
    """The first step at which two games on one instance defend different nodes."""
    steps = np.minimum(a.defended_at, b.defended_at)[a.defended_at != b.defended_at]
    return int(steps.min()) if len(steps) else None


def saved_only_by(a: Timeline, b: Timeline) -> np.ndarray:
    """(n,) whether `a` keeps from a node an element that reaches it in `b`."""
    from_fire = (a.burned_at == NEVER) & (b.burned_at < NEVER)
    return from_fire | (a.flooded_at == NEVER) & (b.flooded_at < NEVER)


def _parents(timeline: Timeline, ticks: np.ndarray, element: int) -> np.ndarray:
    """(n,) the node from which an element came to each in a timed game, or -1."""
    game, count = timeline.outcome, timeline.instance.num_nodes
    tails = np.repeat(np.arange(2 * count), np.diff(game.starts))
    leaves = ticks + np.tile(timeline.defended_at < NEVER, 2) * np.int64(game.delay)
    taken = leaves[tails] + game.ticks == ticks[game.heads]
    parents = np.full(2 * count, -1)
    parents[game.heads[taken]] = tails[taken] % count
    return parents.reshape(2, -1)[int(element == FLOODED)]
