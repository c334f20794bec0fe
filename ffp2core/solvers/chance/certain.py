"""Walls against the spread at its worst. Annealing an order rarely finds a whole wall by itself."""

import math

import numpy as np

from ffp2core import compiling
from ffp2core.instance import Instance
from ffp2core.solvers import walls
from ffp2core.solvers.chance.effort import Effort
from ffp2core.solvers.search import Search

_MOST_ANNEALS, _MOST_TURNS = 12, 6
_HOPE = 0.04
# What one anneal takes, in the units of `Effort`.
_WORK_PER_ELEMENT, _LEAST_WORK, _MOST_WORK = 4_000, 3e6, 8e7


def plans_for_certain_spread(search: Search, effort: Effort) -> list[np.ndarray]:
    certain = search.instance.certain
    first, slow = walls.SOLVER.parts_for(certain.kind)
    with search.compiling(share=0):
        compiling.start(*slow)
        for part in (*first, *slow):
            compiling.wait_for(part, lambda: search.control.stopped)
            if search.control.stopped:
                return []
            compiling.finish(part)
    size = certain.num_nodes + certain.num_edges
    work = min(max(_WORK_PER_ELEMENT * size, _LEAST_WORK), _MOST_WORK)

    def solve(game: Instance, own: Effort, stream: np.ndarray) -> np.ndarray:
        if own.progress >= 1:
            return search.best_order
        anneals = min(int(own.work / work), _MOST_ANNEALS)
        seconds = max(own.until - search.seconds, 0)
        with Search(game, int(stream[0]), 1, seconds, search.control) as inner:
            walls.run(inner, walls.Settings(anneals=max(anneals, 1)))
            if inner.should_stop():
                search.hurry()
        own.spend(anneals * work, inner.evaluations)
        return inner.best_order

    if search.should_stop():
        return []
    count = search.threads * min(max(int(effort.work / (_MOST_ANNEALS * work)), 1), _MOST_TURNS)
    return effort.map(solve, [_with_more_crew(certain, each % 2 * each) for each in range(count)])


def _with_more_crew(game: Instance, degree: int) -> Instance:
    """Tries that fail give the firefighters time, and some walls stand only with that."""
    factor = 1 + _HOPE * (degree % (2 * _MOST_TURNS))
    if game.timetable is None:
        return game.replace(firefighters=min(math.ceil(game.firefighters * factor), game.num_nodes))
    larger = [
        (time, min(math.ceil(size * factor), game.num_nodes)) for time, size in game.timetable
    ]
    return game.replace(timetable=larger)
