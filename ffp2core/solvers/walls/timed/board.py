"""A timed game as the wall search sees it, and the way back from a set of walls to an order."""

import numpy as np

from ffp2core.game import DEFENDED, ENDLESS, UNTOUCHED
from ffp2core.instance import Instance
from ffp2core.kernels import new_wheel, record_timed
from ffp2core.solvers.walls.timed.field import (
    ARC,
    BARRED,
    CELL,
    FREE,
    MOST_PER_MOVE,
    TALLY,
    Field,
    set_walls,
)
from ffp2core.solvers.walls.timed.styles import styles_for

NO_WALLS = np.empty(0, np.int64)
_MANY_TIES = 1.15
# A longer quantum makes the wheel turn less, but a cell behind a quicker arc may come up twice.
_SHARE_OF_ARCS_UNDER_A_QUANTUM = 0.1


class TimedBoard:
    """What all threads share. Losses are in units of the mean loss at stake."""

    def __init__(self, instance: Instance) -> None:
        self.graph = instance.game
        self.game = game = instance.timed_game
        count = instance.num_nodes
        sizes = np.diff(np.minimum(np.cumsum(game.crew_sizes), count), prepend=0)
        self.crew_ticks = np.repeat(game.crew_ticks, sizes)
        self._standing = np.tile(game.state == DEFENDED, 2)
        tails = np.repeat(np.arange(2 * count), np.diff(game.starts))

        due = self.due(NO_WALLS, game.horizon)
        come = due <= game.horizon
        self.last_tick = int(due.max(where=come, initial=0))
        """Of the game in which nobody is placed."""
        self.deadlines = due.reshape(2, -1).min(axis=0)
        self.targets = np.flatnonzero((self.deadlines <= game.horizon) & (game.state == UNTOUCHED))
        self.reach = len(self.targets)
        self.size = self.reach + int(come[tails].sum()) // 2
        """About the nodes and edges that can be reached."""
        ticks = game.ticks[come[tails]] if self.size else np.ones(1, np.int64)
        quick, usual = np.quantile(ticks, (_SHARE_OF_ARCS_UNDER_A_QUANTUM, 0.5), method="lower")
        self.usual_ticks = int(usual)
        self._shift = int(quick).bit_length() - 1
        quickest = (due[tails] + game.ticks == due[game.heads]) & come[game.heads]
        self._has_ties = quickest.sum() > _MANY_TIES * np.count_nonzero(come & (due > 0))

        losses = game.losses * (come & (due > 0) & ~(self._standing & (game.delay == ENDLESS)))
        self.has_two_elements = bool(losses.reshape(2, -1).any(axis=1).all())
        defences_count = game.delay > 0 and (instance.delay is None or instance.horizon is not None)
        can_defend = (
            len(self.crew_ticks) and (self.deadlines[self.targets] >= self.crew_ticks[0]).any()
        )
        self.is_settled = not (defences_count and can_defend and losses.any())
        """Do all plans lose the same?"""
        if not self.is_settled:
            losses /= losses.max()
            losses /= losses[losses > 0].mean()
        self._losses = losses
        self._lay_arcs(tails)
        self.styles = styles_for(self.reach, self.size, self.last_tick / self.usual_ticks)
        self.first_style = self.styles[0]

    def new_field(self) -> Field:
        game, count = self.game, len(self.game.state)
        capacity = len(game.heads) + 2 * count + 8 * MOST_PER_MOVE
        field = Field(
            cells=self._cells.copy(),
            arcs=self._arcs,
            due=np.empty(2 * count, np.int64),
            status=np.where(game.state == UNTOUCHED, FREE, BARRED).astype(np.uint8),
            crew_ticks=self.crew_ticks,
            walls=np.empty((2, len(self.crew_ticks) + 2 * MOST_PER_MOVE, 2), np.int64),
            changes=np.empty(2 * MOST_PER_MOVE, np.int64),
            log=np.empty((capacity, 3), np.int64),
            wheel=new_wheel(capacity),
            tally=np.zeros(1, TALLY),
        )
        field.tally["delay"] = game.delay
        field.tally["shift"] = self._shift
        field.tally["has_ties"] = self._has_ties
        return field

    def lay_out(
        self, field: Field, walls: np.ndarray, horizon: int, elements: tuple[int, ...]
    ) -> None:
        """Start from playable walls, in a game where only some elements do harm."""
        field.due[:] = self.due(walls, horizon)
        field.tally["horizon"] = horizon
        field.tally["work"] += len(field.due)
        losses = (self._losses.reshape(2, -1) * np.isin([[0], [1]], elements)).ravel()
        field.cells["loss"][:-1] = field.cells["stake"][:-1] = losses
        set_walls(field, self._by_deadline(walls, field.due, horizon))

    def due(self, walls: np.ndarray, horizon: int) -> np.ndarray:
        state, nobody = self.game.state.copy(), np.empty(0, np.int32)
        state[walls] = DEFENDED
        return record_timed(self.game._replace(state=state, horizon=horizon), nobody, nobody)[0]

    def order(self, walls: np.ndarray) -> np.ndarray:
        """Every node: playable walls by deadline, then the others as they would fall."""
        due = self.due(walls, self.game.horizon)
        needed = self._by_deadline(walls, due, self.game.horizon)
        others = np.argsort(due.reshape(2, -1).min(axis=0), kind="stable")
        return np.concatenate([needed, others[~np.isin(others, needed)]]).astype(np.int32)

    def _by_deadline(self, walls: np.ndarray, due: np.ndarray, horizon: int) -> np.ndarray:
        deadlines = due.reshape(2, -1)[:, walls].min(axis=0)
        return walls[np.argsort(deadlines, kind="stable")[: np.count_nonzero(deadlines <= horizon)]]

    def _lay_arcs(self, tails: np.ndarray) -> None:
        game, by_head = self.game, np.argsort(self.game.heads, kind="stable")
        self._arcs = np.zeros(2 * len(tails), ARC)
        self._arcs["cell"] = np.concatenate([game.heads, tails[by_head]])
        self._arcs["ticks"] = np.concatenate([game.ticks, game.ticks[by_head]])
        self._cells = np.zeros(len(game.starts), CELL)
        self._cells["first_out"] = game.starts
        first_in = np.searchsorted(game.heads[by_head], np.arange(len(game.starts)))
        self._cells["first_in"] = len(tails) + first_in
        self._cells["hold"][:-1] = self._standing * game.delay
