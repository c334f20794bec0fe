"""Running one attempt at a timed game: an opening under growing horizons, then the anneal."""

from collections.abc import Iterator, Mapping

import numpy as np

from ffp2core.solvers.walls.portfolio import Attempt
from ffp2core.solvers.walls.timed.board import NO_WALLS, TimedBoard
from ffp2core.solvers.walls.timed.field import MOST_PER_MOVE, add_up
from ffp2core.solvers.walls.timed.moves import Walk, anneal

# Some milliseconds between stop checks.
_WORK_PER_CALL = 2_000_000
_STAGES, _OPENING_STAGES = 24, 3
_OPENING_SHARE = 0.4
_OPENING_HEAT, _LEAST_OPENING_HEAT = 0.03, 0.2
_OPENING_HORIZONS = 12
_BOTH_ELEMENTS = (0, 1)


class TimedAnnealer:
    """One thread's working memory."""

    prices = np.zeros(0)

    def __init__(self, board: TimedBoard) -> None:
        self._board, self._field = board, board.new_field()
        self.best = NO_WALLS
        """The best walls of the attempt so far: a new array whenever they change."""
        self.moves = 0

    @property
    def work(self) -> int:
        return int(self._field.tally["work"][0])

    def run(self, attempt: Attempt) -> Iterator[None]:
        """Yields every few milliseconds."""
        board, genes, end = self._board, attempt.genes, self.work + attempt.work
        self.best = NO_WALLS if attempt.found is None else attempt.found.walls
        if attempt.found is None and genes["ramp"]:
            yield from self._open(attempt)
        board.lay_out(self._field, self.best, board.game.horizon, _BOTH_ELEMENTS)
        work = max(end - self.work, attempt.work // 3)
        yield from self._anneal(attempt, genes, work, _STAGES)

    def _open(self, attempt: Attempt) -> Iterator[None]:
        """Keep the spread small up to a horizon, then up to a later one, and so on.

        Walls that are playable under a horizon stay playable without it.
        """
        board, field, end = self._board, self._field, self.work + attempt.work
        work = int(_OPENING_SHARE * attempt.work / _OPENING_HORIZONS)
        horizon = int(board.crew_ticks[0]) + board.usual_ticks
        while horizon < board.game.horizon and self.work < end:
            board.lay_out(field, self.best, horizon, attempt.elements)
            add_up(field)
            hot = max(_OPENING_HEAT * float(field.tally["loss"][0]), _LEAST_OPENING_HEAT)
            genes = attempt.genes | {"hot": hot, "cooling": 0.25}
            yield from self._anneal(attempt, genes, work, _OPENING_STAGES)
            deadlines = board.due(self.best, board.game.horizon).reshape(2, -1).min(axis=0)
            later = deadlines[(deadlines > horizon) & (deadlines <= board.game.horizon)]
            reached = np.count_nonzero(deadlines <= horizon)
            if not len(later) or reached > attempt.genes["ramp"] * board.reach:
                return
            horizon = max(horizon + max(board.usual_ticks, horizon // 8), int(later.min()))

    def _anneal(
        self, attempt: Attempt, genes: Mapping[str, float], work: int, stages: int
    ) -> Iterator[None]:
        board, field, tally = self._board, self._field, self._field.tally
        horizon = int(tally["horizon"][0])
        tally["ramp_end"] = ramp_end = min(horizon + 1, int(genes["outlook"] * board.last_tick) + 1)
        tally["ramp"] = ramp = max(int(genes["lead"] * ramp_end), 1)
        add_up(field)
        walk = Walk(
            board.graph.starts,
            board.graph.neighbours,
            board.targets[board.deadlines[board.targets] <= horizon],
            attempt.style.menu,
            np.empty(MOST_PER_MOVE, np.int64),
            attempt.stream,
            np.empty(len(board.crew_ticks) + 1, np.int64),
            tally["loss"].copy(),
            board.usual_ticks,
        )
        calls = max(stages, work // max(_WORK_PER_CALL, 4 * len(field.due)))
        start, best_loss = self.work, walk.best_loss[0]
        for call in range(calls if len(walk.targets) else 0):
            done = call / (calls - 1)
            tally["slope"] = genes["haste"] * genes["fading"] ** done / ramp
            add_up(field)
            heat = genes["hot"] * genes["cooling"] ** done
            left = start + work * (call + 1) // calls - self.work
            self.moves += anneal(field, walk, heat, max(left, work // calls // 2))
            if walk.best_loss[0] < best_loss:
                best_loss = walk.best_loss[0]
                self.best = walk.best[1 : 1 + walk.best[0]].copy()
            yield
