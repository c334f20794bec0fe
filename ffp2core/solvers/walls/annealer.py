"""Running one attempt: an opening under ever longer horizons, then the anneal proper."""

from collections.abc import Generator, Iterator

import numpy as np

from ffp2core.solvers.walls.board import NO_WALLS, Board, arrivals
from ffp2core.solvers.walls.kernels.anneal import (
    PROGRESS,
    STAGES,
    STEPS_WITH_SPARES,
    Recipe,
    Walk,
    anneal,
)
from ffp2core.solvers.walls.kernels.field import Field
from ffp2core.solvers.walls.kernels.moves import MOST_PER_MOVE
from ffp2core.solvers.walls.portfolio import Attempt
from ffp2core.solvers.walls.styles import menu

# Some milliseconds between stop checks.
_WORK_PER_CALL = 4_000_000
_NO_PRICES = np.zeros(0)
_OPENING_SHARE = 0.4
_OPENING_MENU = menu(
    block_instead=6, delay_instead=2, enclose_instead=1, jump=1, slide=1, free=1, push=1, pull=1
)
_OPENING_HEAT, _LEAST_OPENING_HEAT = 0.03, 0.2


class Annealer:
    """One thread's working memory."""

    def __init__(self, board: Board) -> None:
        self._board, self._field = board, board.new_field()
        self.best, self.prices = NO_WALLS, _NO_PRICES
        """The best playable walls of the attempt so far: a new array whenever they change."""
        self.moves = 0

    @property
    def work(self) -> int:
        return int(self._field.tally["work"][0])

    def run(self, attempt: Attempt) -> Iterator[None]:
        """Yields every few milliseconds."""
        board, genes, end = self._board, attempt.genes, self.work + attempt.work
        recipe = Recipe(
            **{name: genes[name] for name in Recipe._fields if name in genes},
            spare_value=board.least_loss,
            delay_steps=float(board.depth),
        )
        moves, prices = attempt.style.menu, _NO_PRICES
        start = self.best = NO_WALLS
        if attempt.found is not None:
            start = self.best = attempt.found.walls
            prices = attempt.found.prices
        elif genes["ramp"]:
            field = yield from self._open(attempt)
            if attempt.style.rehearses:
                yield from self._anneal(field, recipe, moves, attempt.work // 3, prices, attempt)
                recipe = recipe._replace(focus_step=field.never - 1.0)
            start = self.best
        else:
            start = board.ring(int(genes["ring"]), attempt.elements)
        board.lay_out(self._field, start)
        work = max(end - self.work, attempt.work // 3)
        yield from self._anneal(self._field, recipe, moves, work, prices, attempt)

    def _open(self, attempt: Attempt) -> Generator[None, None, Field]:
        """Keep the spread small for two steps, then three, and so on; return the last field.

        The first walls decide most, and moving them in the full game is slow and seldom pays
        at once. Walls that are playable under a horizon stay playable without it.
        """
        board = self._board
        work = int(_OPENING_SHARE * attempt.work / len(list(_horizons(board.depth + 2))))
        field = self._field._replace(losses=board.losses_of(attempt.elements))
        end = self.work + attempt.work
        board.lay_out(field, NO_WALLS)
        for horizon in _horizons(self._field.never - 1):
            field = field._replace(never=horizon + 1)
            board.lay_out(field, self.best)
            hot = max(_OPENING_HEAT * float(field.tally["loss"][0]), _LEAST_OPENING_HEAT)
            recipe = Recipe(
                hot=hot,
                cooling=0.25,
                stiffness=10 * hot,
                growth=0.3,
                learning=0.2,
                wall_cost=0.0,
                spare_value=board.least_loss,
                delay_value=0.0,
                delay_steps=0.0,
                focus=0.0,
                patience=3000.0,
                tries=4.0,
            )
            yield from self._anneal(field, recipe, _OPENING_MENU, work, _NO_PRICES, attempt)
            board.lay_out(field, self.best)
            reached = np.count_nonzero(arrivals(field) <= horizon)
            contained = not field.census[horizon]
            if contained or reached > attempt.genes["ramp"] * board.reach or self.work > end:
                break
        return field

    def _anneal(
        self,
        field: Field,
        recipe: Recipe,
        moves: np.ndarray,
        work: int,
        prices: np.ndarray,
        attempt: Attempt,
    ) -> Iterator[None]:
        walk = Walk(
            recipe,
            moves,
            stage_work=work // STAGES,
            progress=np.zeros(1, PROGRESS),
            prices=np.concatenate([prices, np.zeros(field.never - len(prices))]),
            limiting=np.zeros(STEPS_WITH_SPARES + 1),
            best=np.empty(len(field.places), np.int64),
            move=np.zeros((2, MOST_PER_MOVE + 1), np.int64),
            stream=attempt.stream,
        )
        progress, best_loss, going = walk.progress[0], np.inf, True
        progress["stage_end"], progress["best_loss"] = self.work, best_loss
        progress["last_priced"] = max(len(prices) - 1, 0)
        while going:
            going = anneal(field, walk, _WORK_PER_CALL)
            self.moves += int(progress["moves"])
            progress["moves"] = 0
            self.prices = walk.prices[: progress["last_priced"] + 1].copy()
            if progress["best_loss"] < best_loss:
                best_loss = progress["best_loss"]
                self.best = walk.best[: progress["best_walls"]].copy()
            yield


def _horizons(limit: int) -> Iterator[int]:
    horizon = 2
    while horizon < limit:
        yield horizon
        horizon += 1 + horizon // 12
