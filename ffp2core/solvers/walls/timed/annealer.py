"""Running one attempt at a timed game: an opening under growing horizons, then the anneal."""

from collections.abc import Iterator, Mapping

import numpy as np

from ffp2core.solvers.walls.portfolio import Attempt
from ffp2core.solvers.walls.timed.anneal import Walk, anneal
from ffp2core.solvers.walls.timed.board import NO_WALLS, TimedBoard
from ffp2core.solvers.walls.timed.field import MOST_PER_MOVE, add_up
from ffp2core.solvers.walls.timed.moves import Ground
from ffp2core.solvers.walls.timed.styles import EXCHANGE_MENU

# Some milliseconds between stop checks.
_WORK_PER_CALL = 2_000_000
_STAGES, _FEW_STAGES = 24, 3
_PRICINGS = 1000
_OPENING_SHARE, _CLOSING_SHARE = 0.4, 0.08
_OPENING_HEAT, _LEAST_OPENING_HEAT = 0.03, 0.2
_OPENING_HORIZONS = 12
_BOTH_ELEMENTS = (0, 1)
_NO_PRICES = np.zeros(0)
_STRICT = {"stiffness": 0.0, "growth": 0.0, "learning": 0.0, "wall_cost": 0.0}


class TimedAnnealer:
    """One thread's working memory."""

    def __init__(self, board: TimedBoard) -> None:
        self._board, self._field = board, board.new_field()
        self.best, self.prices = NO_WALLS, _NO_PRICES
        """The best playable walls of the attempt so far: a new array whenever they change."""
        self.moves = 0

    @property
    def work(self) -> int:
        return int(self._field.tally["work"][0])

    def run(self, attempt: Attempt) -> Iterator[None]:
        """Yields every few milliseconds."""
        board, field, end = self._board, self._field, self.work + attempt.work
        genes = _STRICT | attempt.genes
        start = self.best = NO_WALLS
        self.prices = _NO_PRICES
        if attempt.found is not None:
            start = self.best = attempt.found.walls
            self.prices = attempt.found.prices
        elif genes["ramp"]:
            yield from self._open(attempt)
            start = self.best
        elif genes["stiffness"]:
            start = board.ring(genes["ring"], attempt.elements)
        board.lay_out(field, start, board.game.horizon, _BOTH_ELEMENTS)
        work = max(end - self.work, attempt.work // 3)
        if not genes["stiffness"]:
            yield from self._anneal(attempt, genes, attempt.style.menu, work, _STAGES)
            return
        closing = int(_CLOSING_SHARE * work)
        field.steps["price"][: len(self.prices)] = self.prices
        field.tally["last_priced"] = len(self.prices)
        yield from self._anneal(attempt, genes, attempt.style.menu, work - closing, _STAGES)
        self.prices = field.steps["price"][: field.tally["last_priced"][0] + 1].copy()
        # Prices leave some firefighters idle, and strict rules find work for them.
        board.lay_out(field, self.best, board.game.horizon, _BOTH_ELEMENTS)
        cold = {"hot": genes["hot"] * genes["cooling"], "cooling": 0.3, "haste": 0.0}
        yield from self._anneal(
            attempt, genes | _STRICT | cold, EXCHANGE_MENU, closing, _FEW_STAGES
        )

    def _open(self, attempt: Attempt) -> Iterator[None]:
        """Keep the spread small up to a horizon, then up to a later one, and so on.

        Walls that are playable under a horizon stay playable without it.
        """
        board, field, end = self._board, self._field, self.work + attempt.work
        work = int(_OPENING_SHARE * attempt.work / _OPENING_HORIZONS)
        horizon = int(board.game.crew_ticks[0]) + board.usual_ticks
        menu = EXCHANGE_MENU if "stiffness" in attempt.genes else attempt.style.menu
        while horizon < board.game.horizon and self.work < end:
            board.lay_out(field, self.best, horizon, attempt.elements)
            add_up(field)
            hot = max(_OPENING_HEAT * float(field.tally["loss"][0]), _LEAST_OPENING_HEAT)
            genes = attempt.genes | _STRICT | {"hot": hot, "cooling": 0.25}
            yield from self._anneal(attempt, genes, menu, work, _FEW_STAGES)
            deadlines = board.due(self.best, board.game.horizon).reshape(2, -1).min(axis=0)
            later = deadlines[(deadlines > horizon) & (deadlines <= board.game.horizon)]
            reached = np.count_nonzero(deadlines <= horizon)
            if not len(later) or reached > attempt.genes["ramp"] * board.reach:
                return
            horizon = max(horizon + max(board.usual_ticks, horizon // 8), int(later.min()))

    def _anneal(
        self, attempt: Attempt, genes: Mapping[str, float], menu: np.ndarray, work: int, stages: int
    ) -> Iterator[None]:
        board, field, tally = self._board, self._field, self._field.tally
        horizon = int(tally["horizon"][0])
        tally["ramp_end"] = ramp_end = min(horizon + 1, int(genes["outlook"] * board.last_tick) + 1)
        tally["ramp"] = ramp = max(int(genes["lead"] * ramp_end), 1)
        for name in ("stiffness", "growth", "wall_cost"):
            tally[name] = genes[name]
        targets = board.targets[board.deadlines[board.targets] <= horizon]
        line = np.empty(MOST_PER_MOVE, np.int64)
        ground = Ground(
            board.graph.starts,
            board.graph.neighbours,
            targets,
            line,
            attempt.stream,
            board.usual_ticks,
        )
        add_up(field)
        best_loss = np.inf if genes["stiffness"] and not len(self.best) else tally["loss"][0]
        best = np.empty(len(field.walls) + 1, np.int64)
        pricing = work // _PRICINGS
        walk = Walk(
            menu, genes["patience"], genes["learning"], pricing, best, np.array([best_loss])
        )
        calls = max(stages, work // max(_WORK_PER_CALL, 4 * len(field.due)))
        start = self.work
        for call in range(calls if len(targets) else 0):
            done = call / (calls - 1)
            tally["slope"] = genes["haste"] * genes["fading"] ** done / ramp
            add_up(field)
            heat = genes["hot"] * genes["cooling"] ** done
            left = start + work * (call + 1) // calls - self.work
            self.moves += anneal(field, ground, walk, heat, max(left, work // calls // 2))
            if walk.best_loss[0] < best_loss:
                best_loss = walk.best_loss[0]
                self.best = best[1 : 1 + best[0]].copy()
            yield
