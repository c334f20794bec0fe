"""What a firefighter on each node is worth, from cascades drawn afresh. Time counts in hops.

In one cascade, defending a node saves all that it dominates, so one dominator tree values every
node at once (Xie, Zhang, Wang, Liu, Lin and Zhang, 2024). The trees come from the iterative method
of Cooper, Harvey and Kennedy.
"""

import math
from typing import NamedTuple

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.kernels import uniform

OPEN = 2**30
"""In `walls`: nobody defends the node."""
# In the units of `Tally.work`.
_WORK_PER_CELL, _WORK_PER_ARC = 18, 27
_MOST_CLIMBS, _MORE_CLIMBS_PER_CROSSING = 5_000_000, 100


class Cascades(NamedTuple):
    """A graph on the cells of a `TimedGame`, and one thread's memory."""

    starts: np.ndarray
    heads: np.ndarray
    hazards: np.ndarray
    """(arcs + 1,) the running sum of -log(1 - chance). An exponential jump along it passes all the
    arcs that fail."""
    guide: np.ndarray
    """A cell's stretch of `hazards` has an equal part for each arc; this is where each begins."""
    losses: np.ndarray
    sources: np.ndarray
    places: np.ndarray
    """(2n,) int32: each cell's place in the queue, or 0."""
    queue: np.ndarray
    """(2n + 2, 4) int32: the cell, its hops, and the places of its parent and its dominator.
    Place 0 is the root above the sources."""
    sums: np.ndarray
    """(2n + 1, 2) the loss below each place: among the dominators, and among the parents."""
    crossings: np.ndarray
    """(arcs + 1, 2) int32: the places that the other successful arcs join."""
    stream: np.ndarray


@inner
def _exponential(stream: np.ndarray) -> float:
    return -math.log(1 - uniform(stream))


@inner
def _spread(
    graph: Cascades, walls: np.ndarray, horizon: int, first: int, end: int, crossed: int
) -> tuple[int, int]:
    """Go on from the queue's places `first` to `end`; return its new end, and the crossings.

    A cell that a wall holds is queued too, with the hops negated, and passes nothing on.
    """
    queue, hazards, count = graph.queue, graph.hazards, len(walls)
    jump = _exponential(graph.stream)
    place = first
    while place < end:
        cell, hops = np.uint32(queue[place, 0]), queue[place, 1] + 1
        if 0 < hops <= horizon:
            start, stop = graph.starts[cell], graph.starts[cell + np.uint32(1)]
            low, high = hazards[start], hazards[stop]
            at = low + jump
            while at < high:
                part = np.uint32((at - low) / (high - low) * (stop - start))
                arc = np.uint64(graph.guide[min(start + part, stop - np.uint32(1))])
                while hazards[arc + np.uint64(1)] <= at:
                    arc += np.uint64(1)
                head = graph.heads[arc]
                if graph.places[head]:
                    graph.crossings[crossed, 0] = place
                    graph.crossings[crossed, 1] = graph.places[head]
                    crossed += 1
                else:
                    is_held = walls[head - count if head >= count else head] <= hops
                    graph.places[head] = end
                    queue[end, 0], queue[end, 1] = head, -hops if is_held else hops
                    queue[end, 2] = queue[end, 3] = place
                    end += 1
                at = hazards[arc + np.uint64(1)] + _exponential(graph.stream)
            jump = at - high
        place += 1
    return end, crossed


@inner
def _find_dominators(graph: Cascades, crossed: int) -> int:
    """An ancestor has a lower place than its descendants. Returns the work.

    On a long chain with ways back the method is quadratic, so there it leaves a rough tree.
    """
    queue, crossings, work = graph.queue, graph.crossings, 0
    climbs, most_climbs = 0, _MOST_CLIMBS + _MORE_CLIMBS_PER_CROSSING * crossed
    has_changed = True
    while has_changed:
        has_changed = False
        for index in range(crossed):
            tail, head = np.uint32(crossings[index, 0]), np.uint32(crossings[index, 1])
            above = np.uint32(queue[head, 3])
            while above and above != tail:
                climbs += 1
                if above > tail:
                    above = np.uint32(queue[above, 3])
                else:
                    tail = np.uint32(queue[tail, 3])
            has_changed |= above != queue[head, 3]
            queue[head, 3] = above
            if climbs > most_climbs:
                return work + climbs
        work += 3 * crossed
    return work


@borrowing
def survey(
    graph: Cascades,
    walls: np.ndarray,
    now: int,
    horizon: int,
    most_work: int,
    most_drawn: int,
    worth: np.ndarray,
) -> tuple[int, int]:
    """Draw cascades up to either limit; return how many, and the work.

    `walls` (n,) is the hop from which each node is defended. `worth` (2, n) gains the loss that a
    firefighter who comes before hop `now` would save there, or does save. Its second row is the
    same if no element found a way round, which shows the nodes that only help together.
    """
    queue, sums, count = graph.queue, graph.sums, len(walls)
    drawn = work = 0
    while work < most_work and drawn < most_drawn:
        end = len(graph.sources) + 1
        for place in range(1, end):
            graph.places[graph.sources[place - 1]] = place
            queue[place, 0] = graph.sources[place - 1]
            queue[place, 1] = queue[place, 2] = queue[place, 3] = 0
        end, crossed = _spread(graph, walls, horizon, 1, end, 0)
        work += _WORK_PER_CELL * end + _WORK_PER_ARC * (end + crossed)
        work += _find_dominators(graph, crossed)
        for place in range(end):
            is_lost = place > 0 and queue[place, 1] >= 0
            sums[place, 0] = sums[place, 1] = graph.losses[queue[place, 0]] if is_lost else 0.0
        for place in range(end - 1, 0, -1):
            cell, hops = queue[place, 0], queue[place, 1]
            node = cell - count if cell >= count else cell
            sums[queue[place, 3], 0] += sums[place, 0]
            sums[queue[place, 2], 1] += sums[place, 1]
            if hops >= now:
                worth[0, node] += sums[place, 0]
                worth[1, node] += sums[place, 1]
            elif hops < 0 and walls[node] == now:
                queue[end, 0], queue[end, 1] = cell, -hops
                beyond, tried = _spread(graph, walls, horizon, end, end + 1, 0)
                saved = graph.losses[cell]
                for other in range(end + 1, beyond):
                    saved += graph.losses[queue[other, 0]] * (queue[other, 1] > 0)
                    graph.places[queue[other, 0]] = 0
                worth[0, node] += saved
                worth[1, node] += saved
                work += _WORK_PER_CELL * (beyond - end) + _WORK_PER_ARC * (beyond - end + tried)
        for place in range(1, end):
            graph.places[queue[place, 0]] = 0
        drawn += 1
    return drawn, work
