import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ffp2core import InputError, Instance, evaluate, generate, simulate
from ffp2core.evaluation import suits_batches
from ffp2core.kernels.batch import play_batches
from ffp2core.kernels.scalar import play_each
from tests.literal import instances, play, worked_example


def shuffled(instance, count, seed=0):
    orders = np.tile(np.arange(instance.num_nodes, dtype=np.int32), (count, 1))
    return np.random.default_rng(seed).permuted(orders, axis=1)


@settings(max_examples=150)
@given(instances(), st.sampled_from([1, 5, 64, 70]), st.integers(0, 14), st.integers(0, 99))
def test_every_evaluator_matches_the_literal_rules(instance, count, length, seed):
    orders = np.ascontiguousarray(shuffled(instance, count, seed)[:, :length])
    losses = evaluate(instance, orders)
    assert losses == pytest.approx([play(instance, order).loss for order in orders])
    for kernel in (play_each, play_batches):
        own = np.empty(count)
        kernel(instance.game, orders, own)
        assert own.tolist() == losses.tolist()


def test_evaluators_agree_to_the_last_bit_over_several_blocks():
    instance = generate(nodes=200, fires=10, firefighters=10)
    orders = shuffled(instance, 1100).astype(np.int64)
    assert evaluate(instance, orders).tolist() == [simulate(instance, row).loss for row in orders]


def test_a_long_thin_graph_is_played_one_game_at_a_time():
    path = Instance(range(500), [(v, v + 1) for v in range(499)], state=[1] + [0] * 499)
    assert not suits_batches(path)
    assert evaluate(path, [[400], [3], [499], [0]]).tolist() == [400, 3, 499, 500]


def test_no_orders_give_no_losses():
    assert evaluate(worked_example(), np.empty((0, 10), int)).shape == (0,)


@pytest.mark.parametrize(
    ("orders", "message"),
    [
        ([[0, 1], [2, 2]], "order 1 repeats position 2"),
        ([[0, 10]], "order 0 holds 10"),
        ([[0, -1]], "order 0 holds -1"),
        ([[0, 2**32 + 1]], "holds 4294967297"),
        ([[0.5, 1]], "whole node positions"),
        ([0, 1], r"\(count, n\) array"),
        ([[0], [1, 2]], "same length"),
    ],
)
def test_wrong_orders_are_named(orders, message):
    with pytest.raises(InputError, match=message):
        evaluate(worked_example(), orders)
