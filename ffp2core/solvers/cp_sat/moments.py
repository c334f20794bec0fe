"""The times at which a model of a timed game asks whether a cell has been reached."""

import numpy as np

from ffp2core.game import ENDLESS, NEVER
from ffp2core.instance import Instance
from ffp2core.kernels import record_timed
from ffp2core.solvers.exact_start import has_horizon

_NOBODY = np.empty(0, np.int32)


class Moments:
    """A growing set of (cell, tick): the arrivals seen under some plans, up to a cutoff.

    A model lets an element arrive at the cell's next moment instead of on time. That favours
    the defence, so any set gives a lower bound. A set that holds all the arrivals under the
    model's own best plan gives the optimum.

    The game must have firefighters and arcs.
    """

    def __init__(self, instance: Instance) -> None:
        game = self.game = instance.timed_game
        self.has_horizon = has_horizon(instance)
        self._has_timetable = instance.timetable is not None
        self._first_crew = int(game.crew_ticks[0])
        self._unopposed = self._arrivals(_NOBODY)
        self.reachable = self._unopposed <= game.horizon
        self.fixed = self._unopposed < self._first_crew
        """The cells that are reached before anyone can interfere."""
        self._pace = int(np.median(game.ticks))
        self._cutoff = self._first_crew - self._pace
        # With no horizon, it does not matter when things happen after the last firefighter.
        self._last_cutoff = game.horizon if self.has_horizon else int(game.crew_ticks[-1])
        self._known: set[tuple[int, int]] = set()

    @property
    def far_cells_matter(self) -> bool:
        """False while so many firefighters are yet to come that they could defend them all."""
        return self._has_timetable or self._cutoff == self._last_cutoff

    def pairs(self) -> tuple[np.ndarray, np.ndarray]:
        """The cells and the ticks, in any order."""
        fixed = np.flatnonzero(self.fixed)
        cells, ticks = np.array(list(self._known), np.int64).reshape(-1, 2).T
        return np.append(fixed, cells), np.append(self._unopposed[fixed], ticks)

    def refine(self, plans: list[np.ndarray]) -> bool:
        """Look further ahead, and add the arrivals under these plans. False if all stays as is."""
        before = (len(self._known), self.far_cells_matter)
        while True:
            ahead = max(self._cutoff - self._first_crew, 0)
            self._cutoff = min(self._cutoff + self._pace + ahead // 4, self._last_cutoff)
            for ticks in map(self._arrivals, [_NOBODY, *plans]):
                cells = np.flatnonzero((ticks <= self._cutoff) & ~self.fixed)
                self._known.update(zip(cells.tolist(), ticks[cells].tolist(), strict=True))
            changed = (len(self._known), self.far_cells_matter) != before
            if changed or self._cutoff == self._last_cutoff:
                return changed

    def _arrivals(self, order: np.ndarray) -> np.ndarray:
        """Per cell; past the horizon for one that is not reached."""
        order = order.astype(np.int32)
        ticks, defended_at, _, _ = record_timed(self.game, order, np.zeros_like(order))
        if self.game.delay == ENDLESS:
            ticks[np.tile(defended_at < NEVER, 2)] = ENDLESS
        return ticks
