"""The paper's game, cut off after some steps, as a CP-SAT model whose optimum is a lower bound."""

from collections.abc import Iterator

import numpy as np

from ffp2core.game import NEVER, UNTOUCHED
from ffp2core.simulation import Timeline
from ffp2core.solvers.cp_sat.clauses import Relaxation


def count_clauses(unopposed: Timeline, steps: int) -> int:
    """About how many clauses the model of this many steps has."""
    per_node = np.diff(unopposed.instance.game.starts) + 2
    arrivals = np.array([unopposed.burned_at, unopposed.flooded_at], np.int64)
    near = arrivals.min(axis=0) <= steps
    return int((np.maximum(steps - arrivals[:, near], 1) @ per_node[near]).sum())


class CutOffGame(Relaxation):
    """Booleans "reached by step t", for each element, and "defended by step t".

    Firefighters may be saved up, which changes nothing: one that is placed late in the model is
    placed early in the plan. So no node has variables before an element can arrive at it.
    `unopposed` is the game in which nobody is placed.
    """

    def __init__(self, unopposed: Timeline, steps: int) -> None:
        super().__init__()
        instance = unopposed.instance
        self._steps, self._firefighters = steps, instance.game.firefighters
        arrivals = np.array([unopposed.burned_at, unopposed.flooded_at])
        near = arrivals.min(axis=0) <= steps
        self._nodes = np.flatnonzero(near)
        edges = (np.cumsum(near) - 1)[instance.edges[near[instance.edges].all(axis=1)]]
        self._tails, self._heads = np.concatenate([edges, edges[:, ::-1]]).T
        arrivals = arrivals[:, near]

        step = np.arange(steps + 1)[:, None]
        self._reached = np.array([self._variables(when <= step, when == 0) for when in arrivals])
        free = instance.state[near] == UNTOUCHED
        self._defended = self._variables(free & (arrivals.min(axis=0) <= step), False)
        # Without a horizon an element goes on into all that the other has taken.
        endless = instance.game.horizon >= instance.num_nodes
        self._mingles = endless and bool((arrivals < NEVER).all(axis=0).any())
        self._lost = self._reached[:, -1]
        if self._mingles:
            self._lost = self._variables(arrivals < NEVER, arrivals == 0)
        self._losses = np.array([instance.fire_loss[near], instance.flood_loss[near]])
        self.loss_at_start = float(self._losses[arrivals == 0].sum())

    def defenders(self, values: np.ndarray) -> np.ndarray:
        steps_held = np.where(self._defended > 0, values[self._defended], 0).sum(axis=0)
        return self._nodes[np.argsort(-steps_held, kind="stable")[: np.count_nonzero(steps_held)]]

    def _budgets(self) -> Iterator[tuple[np.ndarray, int]]:
        for step, row in enumerate(self._defended):
            yield row, step * self._firefighters

    def _clauses(self) -> Iterator[tuple[np.ndarray, ...]]:
        tails, heads, defended = self._tails, self._heads, self._defended
        yield ~defended[:-1], defended[1:]
        for reached, lost, other in zip(self._reached, self._lost, self._lost[::-1], strict=True):
            yield ~reached[:-1], reached[1:]
            yield ~lost, ~defended[-1]
            for step in range(1, self._steps + 1):
                yield ~reached[step - 1, tails], reached[step, heads], defended[step, heads]
            if self._mingles:
                yield ~reached[-1], lost
                yield ~lost[tails], ~other[heads], lost[heads]
