"""An instance as the wall search sees it, and the way back from a set of walls to an order."""

import math

import numpy as np

from ffp2core.game import BURNING, DEFENDED, FLOODED, UNTOUCHED, Game
from ffp2core.solvers.walls.kernels.field import Field, lay_out, new_field
from ffp2core.solvers.walls.styles import STYLES, Style

NO_WALLS = np.empty(0, np.int64)


class Board:
    """What all threads share. Losses are in units of the mean loss at stake."""

    def __init__(self, game: Game) -> None:
        passable = game.state != DEFENDED
        open_arcs = np.repeat(passable, np.diff(game.starts)) & passable[game.neighbours]
        self._game = game
        self._starts = np.concatenate([[0], np.cumsum(open_arcs)])[game.starts].astype(np.uint32)
        self._neighbours = 2 * game.neighbours[open_arcs].astype(np.uint32)
        self._sources = np.flatnonzero(np.stack([game.state & BURNING, game.state & FLOODED], 1))
        self._losses = np.stack([game.fire_loss, game.flood_loss], 1).ravel()

        field = self.new_field()
        self.lay_out(field, NO_WALLS)
        self._unopposed, first = field.keys.reshape(-1, 2), arrivals(field)
        reached = first < field.never
        self.depth = int(first.max(where=reached, initial=0))
        self.reach = int(reached.sum())
        self.size = self.reach + int(np.diff(self._starts)[reached].sum()) // 2
        """The nodes and edges that can be reached."""
        dense = self.size > 3 * self.reach
        shallow = self.depth <= 2 * math.log10(max(self.reach, 1)) + 1
        self.styles: tuple[Style, ...] = STYLES
        self.first_style = STYLES[(1 if shallow else 2) if dense else 0]

        at_stake = (field.keys > 0) & (field.keys < field.never)
        self._losses[~at_stake] = 0
        self.has_two_elements = bool(self._losses.reshape(-1, 2).any(axis=0).all())
        self.is_settled = not (game.firefighters and self.depth and self._losses.any())
        """Do all plans lose the same?"""
        self.least_loss = 0.0
        if not self.is_settled:
            self._losses /= self._losses.max()
            self._losses /= self._losses[self._losses > 0].mean()
            self.least_loss = float(self._losses[at_stake].min())

    def new_field(self) -> Field:
        game = self._game
        horizon = min(game.horizon, len(game.state))
        return new_field(self._starts, self._neighbours, self._losses, horizon, game.firefighters)

    def lay_out(self, field: Field, walls: np.ndarray) -> None:
        lay_out(field, self._sources, walls)

    def ring(self, radius: int, elements: tuple[int, ...]) -> np.ndarray:
        """The nodes at a distance from the sources of some elements (0 is fire, 1 is flood)."""
        at_radius = self._unopposed[:, elements].min(axis=1) == min(radius, self.depth)
        return np.flatnonzero(at_radius & (self._game.state == UNTOUCHED))

    def losses_of(self, elements: tuple[int, ...]) -> np.ndarray:
        """The cells' losses if only some elements did harm."""
        return (self._losses.reshape(-1, 2) * np.isin([0, 1], elements)).ravel()

    def order(self, field: Field, walls: np.ndarray) -> np.ndarray:
        """Every node: playable walls by deadline, with spare firefighters on the nodes lost last.

        Overwrites `field`.
        """
        self.lay_out(field, walls)
        when, chosen = arrivals(field), field.places >= 0
        lost = np.flatnonzero((when > 0) & (when < field.never) & ~chosen)
        due = np.cumsum(field.census[field.wall :][: field.never])
        lost_later = len(lost) + field.census[0] - np.cumsum(field.census[: field.never])
        spares = (np.arange(field.never) * field.firefighters - due + lost_later).min()
        chosen[lost[np.argsort(-when[lost], kind="stable")[:spares]]] = True
        return np.argsort(np.where(chosen, when, field.never), kind="stable").astype(np.int32)


def arrivals(field: Field) -> np.ndarray:
    """The step at which something first comes to each node, wall or not."""
    return (np.minimum(field.keys[::2], field.keys[1::2]) & (field.wall - 1)).astype(np.int64)
