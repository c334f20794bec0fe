"""A timed game as the wall search sees it, and the way back from a set of walls to an order."""

import numpy as np

from ffp2core.game import DEFENDED, ENDLESS, UNTOUCHED
from ffp2core.instance import Instance
from ffp2core.kernels import new_wheel, record_timed
from ffp2core.solvers.walls.timed import field as layout
from ffp2core.solvers.walls.timed.field import BARRED, FREE, MOST_PER_MOVE, NO_STEP, WALL, Field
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
        self._standing = np.tile(game.state == DEFENDED, 2)
        self._tails = tails = np.repeat(np.arange(2 * count), np.diff(game.starts))

        self._unopposed = due = self.due(NO_WALLS, game.horizon)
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
            len(game.crew_ticks) and (self.deadlines[self.targets] >= game.crew_ticks[0]).any()
        )
        self.is_settled = not (defences_count and can_defend and losses.any())
        """Do all plans lose the same?"""
        if not self.is_settled:
            losses /= losses.max()
            losses /= losses[losses > 0].mean()
        self._losses = losses
        self._lay_arcs()
        self.styles = styles_for(self.reach, self.last_tick / self.usual_ticks)
        self.first_style = self.styles[0]

    def new_field(self) -> Field:
        """One that is ready for `lay_out`."""
        game, count = self.game, len(self.game.state)
        capacity = len(game.heads) + 2 * count + 4 * MOST_PER_MOVE
        field = Field(
            cells=self._cells.copy(),
            arcs=self._arcs,
            due=np.empty(2 * count, np.int64),
            nodes=np.empty(count, layout.NODE),
            steps=np.zeros(len(game.crew_ticks) + 1, layout.STEP),
            walls=np.empty(count + MOST_PER_MOVE, np.int64),
            moved=np.empty(MOST_PER_MOVE, np.int64),
            log=np.empty(capacity, layout.CHANGE),
            wheel=new_wheel(capacity),
            tally=np.zeros(1, layout.TALLY),
        )
        field.steps["tick"][1:] = game.crew_ticks
        field.steps["supply"][1:] = np.cumsum(game.crew_sizes)
        field.tally["delay"] = game.delay
        field.tally["shift"] = self._shift
        field.tally["has_ties"] = self._has_ties
        return field

    def lay_out(
        self, field: Field, walls: np.ndarray, horizon: int, elements: tuple[int, ...]
    ) -> None:
        """Start from these walls and no prices, in a game where only some elements do harm."""
        game, cells, nodes, tally = self.game, field.cells[:-1], field.nodes, field.tally
        field.due[:] = self.due(walls, horizon)
        walls = self._by_deadline(walls, field.due, horizon)
        steps = np.searchsorted(game.crew_ticks, field.due.reshape(2, -1)[:, walls].min(0), "right")
        nodes["status"] = np.where(game.state == UNTOUCHED, FREE, BARRED)
        nodes["status"][walls] = WALL
        nodes["step"] = NO_STEP
        nodes["step"][walls] = steps
        nodes["place"][walls] = np.arange(len(walls))
        field.walls[: len(walls)] = walls
        field.steps["walls"] = np.bincount(steps, minlength=len(field.steps))
        field.steps["price"] = 0
        defended = self._standing | np.tile(nodes["status"] == WALL, 2)
        cells["hold"] = defended * np.int64(game.delay)
        cells["loss"] = (self._losses.reshape(2, -1) * [[0 in elements], [1 in elements]]).ravel()
        cells["stake"] = cells["loss"] * (cells["hold"] < ENDLESS)
        tally["horizon"] = horizon
        tally["walls"] = tally["needed"] = len(walls)
        tally["last_priced"] = 0
        tally["work"] += 4 * len(field.due)

    def ring(self, radius: float, elements: tuple[int, ...]) -> np.ndarray:
        """Walls that stop some elements, `radius - 1` usual arcs after the first firefighters."""
        game, count = self.game, len(self.game.state)
        tick = min(game.crew_ticks[0] + int((radius - 1) * self.usual_ticks), self.last_tick)
        crossing = (self._unopposed[self._tails] < tick) & (self._unopposed[game.heads] >= tick)
        cells = game.heads[crossing & np.isin(game.heads // count, elements)]
        nodes = np.unique(cells % count).astype(np.int64)
        is_in_time = self.deadlines[nodes] >= game.crew_ticks[0]
        return nodes[is_in_time & (game.state[nodes] == UNTOUCHED)]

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

    def _lay_arcs(self) -> None:
        game, tails = self.game, self._tails
        by_head = np.argsort(game.heads, kind="stable")
        self._arcs = np.zeros(2 * len(tails), layout.ARC)
        self._arcs["cell"] = np.concatenate([game.heads, tails[by_head]])
        self._arcs["ticks"] = np.concatenate([game.ticks, game.ticks[by_head]])
        self._cells = np.zeros(len(game.starts), layout.CELL)
        self._cells["first_out"] = game.starts
        first_in = np.searchsorted(game.heads[by_head], np.arange(len(game.starts)))
        self._cells["first_in"] = len(tails) + first_in
