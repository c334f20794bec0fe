import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ffp2core.solvers.walls.board import Board, arrivals
from ffp2core.solvers.walls.kernels.anneal import PROGRESS, STEPS_WITH_SPARES, Recipe, Walk, anneal
from ffp2core.solvers.walls.kernels.moves import MOST_PER_MOVE
from ffp2core.solvers.walls.styles import STYLES
from tests.literal import instances, play, worked_example


def literal_arrivals(instance, walls, flag):
    """The step at which one element comes to each node, walls included."""
    arcs = [arc for a, b in instance.edges.tolist() for arc in ((a, b), (b, a))]
    when = {node: 0 for node, code in enumerate(instance.state) if code & flag}
    last = instance.num_nodes if instance.horizon is None else instance.horizon
    for step in range(1, last + 1):
        for a, b in arcs:
            if when.get(a) == step - 1 and a not in walls and instance.state[b] != 4:
                when.setdefault(b, step)
    return when


def wander(board, field, style, seed, patience):
    """A hot anneal that keeps many moves and gives up others halfway; yields along the way."""
    recipe = Recipe(2.0, 0.3, 0.3, 0.1, 0.1, 0.0, board.least_loss, 1.0, 3.0, 0.5, patience, 4.0)
    walk = Walk(
        recipe,
        style.menu,
        stage_work=300,
        progress=np.zeros(1, PROGRESS),
        prices=np.zeros(field.never),
        limiting=np.zeros(STEPS_WITH_SPARES + 1),
        best=np.empty(len(field.places), np.int64),
        move=np.zeros((2, MOST_PER_MOVE + 1), np.int64),
        stream=np.array([seed], np.uint64),
    )
    walk.progress["best_loss"] = np.inf
    while anneal(field, walk, 30_000):
        yield walk


@settings(max_examples=150)
@given(instances(20), st.sampled_from(STYLES), st.integers(0, 99), st.sampled_from([10.0, 1e4]))
def test_moves_keep_every_arrival_time_true(instance, style, seed, patience):
    board = Board(instance.game)
    field = board.new_field()
    board.lay_out(field, board.ring(1, (0, 1)))
    for _ in () if board.is_settled else wander(board, field, style, seed, patience):
        walls = set((field.walls[: field.tally["walls"][0]] // 2).tolist())
        assert all(instance.state[node] == 0 for node in walls)
        expected = [
            literal.get(node, field.never) + field.wall * (node in walls)
            for literals in [[literal_arrivals(instance, walls, flag) for flag in (1, 2)]]
            for node in range(instance.num_nodes)
            for literal in literals
        ]
        assert field.keys.tolist() == expected
        lesser = field.keys.reshape(-1, 2).min(axis=1)
        assert (field.census == np.bincount(lesser, minlength=len(field.census))).all()
        assert field.tally["loss"][0] == pytest.approx(
            field.losses[field.keys < field.never].sum(), abs=1e-6
        )


@settings(max_examples=150)
@given(instances(20), st.integers(0, 99))
def test_the_best_walls_can_be_placed_in_time(instance, seed):
    board = Board(instance.game)
    field, scratch = board.new_field(), board.new_field()
    board.lay_out(field, np.empty(0, np.int64))
    for walk in () if board.is_settled else wander(board, field, STYLES[0], seed, 1e4):
        walls = walk.best[: walk.progress["best_walls"][0]]
        end = play(instance, board.order(scratch, walls)).states[-1]
        assert not any(end[node] in ("B", "F", "BF") for node in walls)


def test_walls_are_ordered_by_deadline_and_those_out_of_reach_are_dropped():
    board = Board(worked_example(flood=False).game)
    field = board.new_field()
    order = board.order(field, np.array([2, 1, 0, 8, 6]))
    assert arrivals(field)[[6, 8, 1, 2]].tolist() == [1, 1, 2, 3]
    assert np.flatnonzero(field.places >= 0).tolist() == [1, 2, 6, 8]
    # Step 2 has a firefighter to spare, who takes node 3.
    assert order[:5].tolist() == [6, 8, 1, 3, 2]
