"""Choosing each crew's nodes in turn, by a running average of what every node is worth.

The crew stands on the nodes of the highest average, and those are valued with it in place. So two
nodes that save the same thing both sink until one leaves, and nodes that help each other rise.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ffp2core.game import DEFENDED, UNTOUCHED
from ffp2core.solvers.chance.effort import Effort
from ffp2core.solvers.chance.survey import OPEN, Cascades, survey
from ffp2core.solvers.search import Search

_MOST_ROUNDS, _ROUNDS_PER_FIREFIGHTER = 100, 8
_MEMORY = 10
"""In rounds."""
# Shares of a crew's rounds: it is oversized until the first, and of its true size from the second.
_SHRINKS, _SETTLES = 0.25, 0.75
_LEAST_SHARE_OF_A_CREW = 0.15
_ENOUGH_CASCADES = 4_000
"""In a round."""
_CERTAIN = 20.0
"""A hazard."""


class Style(NamedTuple):
    excess: float
    """How many times too large a crew is at first. It then sheds the nodes that it misses least."""
    hope: float
    """How far a node is at first valued as if no element found a way round it."""


STYLES = (Style(1, 1), Style(1.6, 0.5), Style(1, 0), Style(3, 0.3))


class Surveyor:
    """An instance as `survey` sees it, in which every arc takes the middle time of all."""

    def __init__(self, search: Search) -> None:
        self._search, instance = search, search.instance
        game, chances = instance.timed_game, instance.luck.chances
        self._game = game
        with np.errstate(divide="ignore"):
            hazards = np.minimum(-np.log1p(-chances), _CERTAIN)
        ticks = game.ticks.astype(np.float64)
        if instance.retry:
            tries = math.inf if instance.horizon is None else game.horizon // game.ticks
            with np.errstate(over="ignore"):
                ticks *= np.maximum(math.log(2) / hazards, 1)
            hazards = np.minimum(hazards * tries, _CERTAIN)
        hop = min(float(np.median(ticks)), game.horizon + 1.0) if len(ticks) else 1.0
        self._horizon = (
            OPEN if instance.horizon is None else int(min(game.horizon / hop + 0.5, OPEN))
        )
        self._hops = np.clip(np.ceil(game.crew_ticks / hop), 1, OPEN - 1).astype(int)
        is_alike = instance.horizon is None or (not instance.retry and (ticks == hop).all())
        is_first = (game.crew_ticks <= game.ticks.min(initial=game.horizon)).all()
        self.is_exact = bool(is_alike and is_first and instance.delay is None)
        """Whether the survey's game is the true one: all stand before anything moves."""
        self._hazards = np.append(0, np.cumsum(hazards))
        self._guide = _guide(game.starts.astype(np.int64), self._hazards)

    def order(self, style: Style, effort: Effort, stream: np.ndarray) -> np.ndarray:
        """The crews' nodes, and then all others, the most dangerous first."""
        graph, state = self._new_graph(stream), self._game.state
        walls = np.where(state == DEFENDED, 0, OPEN).astype(np.int32)
        chosen: list[int] = []
        danger = None
        hops, firsts = np.unique(self._hops, return_index=True)
        sizes = np.add.reduceat(self._game.crew_sizes, firsts) if len(hops) else hops
        later = int(sizes.sum())
        for hop, size in zip(hops.tolist(), sizes.tolist(), strict=True) if later else ():
            share = max(size / later, _LEAST_SHARE_OF_A_CREW)
            later -= size
            for found in self._crews(graph, walls, hop, size, style, effort.part(share)):
                crew, reach = found
                self._search.glimpse_now_and_then(np.array([*chosen, *crew[:size]], np.int32))
            danger = reach if danger is None else danger
            chosen += crew.tolist()
            if not len(crew) or effort.progress >= 1:
                break
        rest = np.flatnonzero((walls == OPEN) & (state == UNTOUCHED))
        if danger is not None:
            rest = rest[np.argsort(-danger[rest], kind="stable")]
        return np.concatenate([chosen, rest]).astype(np.int32)

    def _crews(
        self, graph: Cascades, walls: np.ndarray, hop: int, size: int, style: Style, effort: Effort
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Ever better nodes for one crew, put into `walls`; and the loss through each node."""
        rounds = min(_ROUNDS_PER_FIREFIGHTER * size, _MOST_ROUNDS)
        is_free = walls == OPEN
        value, reach, worth = np.zeros(len(walls)), np.zeros(len(walls)), np.empty((2, len(walls)))
        crew, memory = np.empty(0, np.int64), _MEMORY
        for done in range(1, rounds + 1):
            worth[:] = 0
            drawn, work = survey(
                graph, walls, hop, self._horizon, effort.slice(rounds), _ENOUGH_CASCADES, worth
            )
            effort.spend(work + 10 * len(walls), drawn)
            progress = max(effort.progress, done / rounds)
            hope = style.hope * max(1 - progress / _SETTLES, 0)
            memory += progress > _SETTLES
            value += (((1 - hope) * worth[0] + hope * worth[1]) * is_free / drawn - value) / memory
            reach += worth[1] / drawn
            walls[crew] = OPEN
            oversize = np.interp(progress, [0, _SHRINKS / 2, _SHRINKS, _SETTLES], [0, 1, 1, 0])
            crew = _best(value, round(size * style.excess**oversize))
            walls[crew] = hop
            yield crew, reach
            if progress >= 1:
                return

    def _new_graph(self, stream: np.ndarray) -> Cascades:
        game, cells = self._game, len(self._game.losses)
        return Cascades(
            game.starts,
            game.heads,
            self._hazards,
            self._guide,
            game.losses,
            game.sources,
            places=np.zeros(cells, np.int32),
            queue=np.zeros((cells + 2, 4), np.int32),
            sums=np.empty((cells + 1, 2)),
            crossings=np.empty((len(game.heads) + 1, 2), np.int32),
            stream=stream,
        )


def _best(value: np.ndarray, count: int) -> np.ndarray:
    nodes = np.flatnonzero(value > 0)
    if len(nodes) > count:
        nodes = nodes[value[nodes] >= np.partition(value[nodes], -count)[-count]]
    return nodes[np.argsort(-value[nodes], kind="stable")[:count]]


def _guide(starts: np.ndarray, hazards: np.ndarray) -> np.ndarray:
    degrees = np.diff(starts)
    first, end = np.repeat(starts[:-1], degrees), np.repeat(starts[1:], degrees)
    shares = (np.arange(len(first)) - first) / (end - first)
    marks = hazards[first] + shares * (hazards[end] - hazards[first])
    return np.clip(np.searchsorted(hazards, marks) - 1, first, end - 1).astype(np.uint32)
