"""Why a game went as it did, and where two games differ. Nodes are positions throughout."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ffp2core.game import BURNING, FLOODED, NEVER, UNTOUCHED
from ffp2core.kernels import record
from ffp2core.simulation import Timeline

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
    """(n,) the step after which an element stood next to each node, or NEVER."""
    arrival = arrivals(timeline, element)
    earliest = np.full(len(arrival), NEVER, np.int32)
    a, b = timeline.instance.edges.T
    np.minimum.at(earliest, a, arrival[b])
    np.minimum.at(earliest, b, arrival[a])
    return earliest


def arrival_path(timeline: Timeline, node: int, element: int) -> list[int]:
    """A path by which an element came to a node, source first; empty if it never did."""
    game, arrival = timeline.instance.game, arrivals(timeline, element)
    if arrival[node] == NEVER:
        return []
    path = [node]
    while arrival[path[-1]] > 0:
        around = game.neighbours[game.starts[path[-1]] : game.starts[path[-1] + 1]]
        path.append(int(around[arrival[around].argmin()]))
    return path[::-1]


def absence(timeline: Timeline, node: int) -> Absence:
    """Replay without the firefighter on `node`.

    The others keep their nodes and steps, and nobody replaces one whose node is lost first.
    """
    game = timeline.instance.game
    state = game.state.copy()
    state[node] = UNTOUCHED
    kept = timeline.used & (timeline.order != node)
    events, _, _, loss = record(
        game._replace(state=state), timeline.order[kept], timeline.read_at[kept]
    )
    before = np.stack([timeline.burned_at, timeline.flooded_at])
    harmed = ((events[:2] < NEVER) & (before == NEVER)).any(axis=0)
    return Absence(max(loss - timeline.loss, 0.0), np.flatnonzero(harmed))


def idle_defenders(timeline: Timeline) -> np.ndarray:
    """The placed firefighters whose absence, one at a time, would add no loss."""
    instance, game = timeline.instance, timeline.instance.game
    approached = np.zeros(instance.num_nodes, bool)
    useful = np.zeros(instance.num_nodes, bool)
    for element, losses in ((BURNING, game.fire_loss), (FLOODED, game.flood_loss)):
        beside = exposure(timeline, element) < game.horizon
        approached |= beside
        useful |= beside & (losses > 0)
    placed = timeline.order[timeline.used]
    # A node with no loss of its own may still shield others, which only a replay can tell.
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
