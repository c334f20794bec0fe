"""Many short anneals, then ever fewer and longer ones from the best of them and their blends."""

import math
from functools import partial

import numpy as np

from ffp2core.game import UNTOUCHED
from ffp2core.solvers.chance.anneal import anneal
from ffp2core.solvers.chance.effort import Effort
from ffp2core.solvers.chance.run_off import winner
from ffp2core.solvers.judging import Judge
from ffp2core.solvers.search import Search

_SLICES = 40
_MOST_ROUNDS = 6
_SHARE_FOR_RUN_OFF = 0.12
_LEAST_WORK = 500_000
_FEWEST_ANNEALS = 2.4
_OFFERS_BY_GREEDY = 16
# In blocks of outcomes played. More than enough gains a small game nothing.
_SHORTEST_ANNEAL_PER_NODE = 5
_ENOUGH_PER_PAIR_OF_NODES = 40
# As shares of the best loss: where the first and the last round begin, and where each ends.
_HOT, _LAST_HOT, _COLD = 5e-3, 2e-4, 5e-5
_BLOCKS_IN_SHORTEST_ANNEAL = 4


class Race:
    def __init__(self, search: Search, judge: Judge) -> None:
        self._search, self._judge = search, judge
        self._free = np.flatnonzero(search.instance.state == UNTOUCHED)
        self._entrants: dict[float, np.ndarray] = {}
        """By loss, so that copies do not crowd out the rest."""
        sample = judge.sample.own
        before = int(sample.work[0])
        self._entrants[search.offer(search.best_order)] = search.best_order
        self._work_per_offer = int(sample.work[0]) - before
        per_block, count = self._work_per_offer / len(sample.drawn), len(self._free)
        self._shortest = max(_SHORTEST_ANNEAL_PER_NODE * count * per_block, _LEAST_WORK)
        enough = max(_ENOUGH_PER_PAIR_OF_NODES * count**2 * per_block, 32 * _LEAST_WORK)
        self._whole = Effort.of(search, enough)
        self.effort = self._whole.all_but(_SHARE_FOR_RUN_OFF)
        """For the race, and for finding its entrants."""
        self.effort.spend(_OFFERS_BY_GREEDY * self._work_per_offer)

    @property
    def is_worthwhile(self) -> bool:
        return self.effort.left >= _FEWEST_ANNEALS * self._shortest

    def enter(self, orders: list[np.ndarray]) -> None:
        for order in orders:
            if not any(order is other for other in self._entrants.values()):
                self._entrants.setdefault(self._search.offer(order), order)
        self.effort.spend(len(orders) * self._work_per_offer)
        self._search.report()

    def run(self) -> None:
        search, effort = self._search, self.effort
        fitting = [
            rounds
            for rounds in range(2, _MOST_ROUNDS + 1)
            if rounds * 2 ** (rounds - 1) * self._shortest <= effort.left
        ]
        rounds = max(fitting, default=1)
        for left in range(rounds, 0, -1):
            if search.should_stop() or len(self._free) < 2 or not search.best_loss:
                return
            starts = self._starts(search.threads * 2 ** (left - 1), with_blends=left < rounds)
            hot = _HOT * (_LAST_HOT / _HOT) ** (1 - (left - 1) / max(rounds - 1, 1))
            self.enter(effort.part(1 / left).map(partial(self.improve, hot=hot), starts))

    def decide(self) -> None:
        search, whole = self._search, self._whole
        if not search.should_stop():
            entrants = {loss: self._free_nodes_in(order) for loss, order in self._entrants.items()}
            effort = Effort(search, _SHARE_FOR_RUN_OFF * whole.work, whole.until)
            search.settle_on(winner(entrants, self._judge, effort, search.threads))

    def improve(
        self, start: np.ndarray, effort: Effort, stream: np.ndarray, hot: float = _HOT
    ) -> np.ndarray:
        """While it is hot, one block after another judges; in the end, many together."""
        sample, graph = self._judge.sample.own, self._search.game
        order = self._free_nodes_in(start)
        count, scale = len(sample.drawn), min(self._entrants)
        orders, losses = np.array([order, order]), np.full((2, count), np.nan)
        turn = int(stream[0]) % count
        widest = min(count, max(2, _BLOCKS_IN_SHORTEST_ANNEAL * effort.work / self._shortest))
        while (progress := effort.progress) < 1:
            turn += 1
            blocks = (turn + np.arange(round(widest**progress**2))) % count
            heat = scale * hot * math.pow(_COLD / hot, progress) * (1 - progress)
            before, work = int(sample.work[0]), effort.slice(_SLICES)
            tried = anneal(
                sample, blocks, orders, losses, graph.starts, graph.neighbours, heat, work, stream
            )
            effort.spend(int(sample.work[0]) - before, tried)
            self._search.glimpse_now_and_then(orders[0])
        return orders[0]

    def _starts(self, count: int, with_blends: bool) -> list[np.ndarray]:
        ranked = [self._entrants[loss] for loss in sorted(self._entrants)][: 2 * count]
        best = ranked[: max(count // 2, 1) if with_blends else count]
        starts = [best[each % len(best)] for each in range(count)]
        for each in range(len(best), count) if with_blends else ():
            other = ranked[self._search.random.integers(len(ranked))]
            places = np.array([self._places(starts[each]), self._places(other)])
            starts[each] = self._free[np.lexsort((places.sum(axis=0), places.min(axis=0)))]
        return starts

    def _free_nodes_in(self, order: np.ndarray) -> np.ndarray:
        return self._free[np.argsort(self._places(order), kind="stable")].astype(np.int32)

    def _places(self, order: np.ndarray) -> np.ndarray:
        """Of each free node in an order; last if it is missing."""
        places = np.full(self._search.instance.num_nodes, len(order))
        places[order] = np.arange(len(order))
        return places[self._free]
