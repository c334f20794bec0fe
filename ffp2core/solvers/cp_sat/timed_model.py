"""Any game, seen at some moments, as a CP-SAT model whose optimum is a lower bound."""

from collections.abc import Iterator

import numpy as np

from ffp2core.game import DEFENDED, ENDLESS, TimedGame
from ffp2core.solvers.cp_sat.clauses import FALSE, Relaxation
from ffp2core.solvers.cp_sat.moments import Moments


class _Ladders:
    """Distinct pairs of an owner and a value, sorted, so that each owner's values rise."""

    def __init__(self, owners: np.ndarray, values: np.ndarray) -> None:
        self._all_values, ranks = np.unique(values, return_inverse=True)
        self._width = len(self._all_values) + 1
        self._keys = np.unique(owners * self._width + ranks)
        self.owners, ranks = np.divmod(self._keys, self._width)
        self.values = self._all_values[ranks]
        self.is_top = np.diff(self.owners, append=-1) != 0
        self.lower = np.flatnonzero(~self.is_top)
        """The rungs that have another above them."""

    def rung(self, owners: np.ndarray, values: np.ndarray) -> np.ndarray:
        """The lowest of each owner's rungs that is not below the value. There must be one."""
        ranks = np.searchsorted(self._all_values, values)
        return np.searchsorted(self._keys, owners * self._width + ranks)


class SampledGame(Relaxation):
    """Booleans "this cell is reached by this moment" and "this node is among the first k defended".

    Each cell has a last moment at the horizon, which says whether it is lost.
    """

    def __init__(self, moments: Moments) -> None:
        super().__init__()
        game = self._game = moments.game
        count = len(game.state)
        cells, ticks = moments.pairs()
        self._modelled = _modelled_cells(moments, cells)
        ends = np.flatnonzero(self._modelled & ~moments.fixed)
        self._moments = _Ladders(
            np.append(cells, ends), np.append(ticks, np.full(len(ends), game.horizon))
        )
        cells, ticks = self._moments.owners, self._moments.values
        self._reached = self._variables(np.ones(len(cells), bool), moments.fixed[cells])
        self._lost = self._reached[self._moments.is_top]
        self._losses = game.losses[self._modelled]
        self.loss_at_start = float(game.losses[moments.fixed].sum())

        departures, arcs = _arcs_out_of(game, cells)
        heads = game.heads[arcs].astype(np.int64)
        arrivals = ticks[departures] + game.ticks[arcs]
        if not moments.has_horizon:
            arrivals = np.minimum(arrivals, game.horizon)
        matters = self._modelled[heads] & ~moments.fixed[heads] & (arrivals <= game.horizon)
        self._departures = departures[matters]
        self._heads = heads[matters]
        self._arrivals = arrivals[matters]

        # A defence that blocks acts at the head of an arc, and one that delays at its tail.
        if game.delay == ENDLESS:
            nodes, deadlines = self._heads % count, self._arrivals
        else:
            nodes, deadlines = cells % count, ticks
        crews = np.append(0, game.crew_sizes.cumsum())
        available = np.minimum(crews[np.searchsorted(game.crew_ticks, deadlines, "right")], count)
        self._ranks = _Ladders(nodes, available)
        owners = self._ranks.owners
        stands = game.state[owners] == DEFENDED
        free = ~(moments.fixed[:count] | moments.fixed[count:])
        self._defended = self._variables(stands | free[owners] & (self._ranks.values > 0), stands)
        self._in_time = self._defended[self._ranks.rung(nodes, available)]
        self._ever = np.full(count, FALSE)
        self._ever[owners[self._ranks.is_top]] = self._defended[self._ranks.is_top]

    @property
    def size(self) -> int:
        """About how many clauses it has, with a term of a budget counted as a tenth of one."""
        terms = len(np.unique(self._ranks.values)) * np.count_nonzero(self._ever > 0)
        return len(self._reached) + len(self._defended) + len(self._heads) + int(terms) // 10

    def defenders(self, values: np.ndarray) -> np.ndarray:
        held = np.flatnonzero((self._defended > 0) & (values[self._defended] > 0))
        nodes, firsts = np.unique(self._ranks.owners[held], return_index=True)
        return nodes[np.argsort(self._ranks.values[held[firsts]], kind="stable")]

    def _budgets(self) -> Iterator[tuple[np.ndarray, int]]:
        ranks = self._ranks
        next_values = np.where(ranks.is_top, ENDLESS, np.roll(ranks.values, -1))
        for most in np.unique(ranks.values).tolist():
            literals = self._defended[(ranks.values <= most) & (most < next_values)]
            if len(literals) > most:
                yield literals, most

    def _clauses(self) -> Iterator[tuple[np.ndarray, ...]]:
        game, moments, reached = self._game, self._moments, self._reached
        yield ~reached[moments.lower], reached[moments.lower + 1]
        yield ~self._defended[self._ranks.lower], self._defended[self._ranks.lower + 1]
        leaves = reached[self._departures]
        arrives = reached[moments.rung(self._heads, self._arrivals)]
        ever = self._ever[moments.owners % len(game.state)]
        if game.delay == ENDLESS:
            yield ~leaves, arrives, self._in_time
            yield ~self._lost, ~ever[moments.is_top]
            return
        yield ~leaves, arrives, self._in_time[self._departures]
        held = self._arrivals + game.delay
        counts = held <= game.horizon
        yield ~leaves[counts], reached[moments.rung(self._heads[counts], held[counts])]
        # A node that one element has touched cannot be defended against the other.
        is_earlier = ever != self._in_time
        yield ~reached[is_earlier], ~ever[is_earlier], self._in_time[is_earlier]


def _modelled_cells(moments: Moments, cells: np.ndarray) -> np.ndarray:
    game = moments.game
    reachable = moments.reachable
    if moments.far_cells_matter:
        return reachable
    near = np.zeros(len(reachable), bool)
    near[cells] = True
    near[game.heads[_arcs_out_of(game, np.flatnonzero(near))[1]]] = True
    return reachable & np.tile(near.reshape(2, -1).any(axis=0), 2)


def _arcs_out_of(game: TimedGame, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For every arc out of each entry of `cells`: the entry's index, and the arc."""
    starts = game.starts.astype(np.int64)
    degrees = starts[cells + 1] - starts[cells]
    entries = np.repeat(np.arange(len(cells)), degrees)
    offsets = starts[cells] - (degrees.cumsum() - degrees)
    return entries, offsets[entries] + np.arange(len(entries))
