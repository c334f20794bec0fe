"""A game by hand as a browser holds it. Whatever comes back is played again before it counts."""

from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from ffp2core import InputError, Instance
from ffp2core.game import NEVER
from ffp2core.play import HandGame
from ffp2core.simulation import play_order


class Moves(NamedTuple):
    finished: int = 0
    """How many steps."""
    nodes: tuple[int, ...] = ()
    """The positions defended, in order."""
    steps: tuple[int, ...] = ()
    """The step of each."""

    @classmethod
    def of(cls, game: HandGame) -> "Moves":
        by_step = [*game.done, game.placed]
        nodes = tuple(node for placed in by_step for node in placed)
        steps = tuple(step for step, placed in enumerate(by_step, 1) for _ in placed)
        return cls(game.step, nodes, steps)

    def follows(self, earlier: "Moves") -> bool:
        """Whether it takes back none of the other's finished steps."""
        step = earlier.finished
        return self.finished >= step and self._until(step) == earlier._until(step)

    def game(self, instance: Instance, seed: int) -> HandGame:
        by_step: list[tuple[int, ...]] = [()] * (self.finished + 1)
        for step, placed in groupby(self._until(self.finished + 1), key=lambda move: move[0]):
            by_step[step - 1] = tuple(node for _, node in placed)
        return HandGame(instance, tuple(by_step[:-1]), by_step[-1], seed)

    def _until(self, last: int) -> list[tuple[int, int]]:
        return [move for move in zip(self.steps, self.nodes, strict=True) if move[0] <= last]


def read_moves(value: Any, instance: Instance, seed: int) -> Moves:
    """From JSON. An InputError unless the rules allow every one of them."""
    match value:
        case [finished, [*nodes], [*steps]] if _are_counts([finished, *nodes, *steps]):
            moves = Moves(finished, tuple(nodes), tuple(steps))
        case _:
            raise InputError("the moves must be a number of steps, the nodes, and a step for each")
    if not _are_legal(moves, instance, seed):
        raise InputError("these moves are against the rules of this game")
    return moves


def _are_counts(values: list[Any]) -> bool:
    return all(type(value) is int and 0 <= value < NEVER for value in values)


def _are_legal(moves: Moves, instance: Instance, seed: int) -> bool:
    finished, nodes, steps = moves
    if not len(set(nodes)) == len(nodes) == len(steps) or list(steps) != sorted(steps):
        return False
    if nodes and not (
        max(nodes) < instance.num_nodes and 1 <= steps[0] <= steps[-1] <= finished + 1
    ):
        return False
    timeline = play_order(instance, np.array(nodes), np.array(steps), seed)
    return finished <= timeline.num_steps and tuple(timeline.defended_at[list(nodes)]) == steps
