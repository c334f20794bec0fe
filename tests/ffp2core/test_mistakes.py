"""A wrong argument gets a message that says what to pass instead."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import ffp2core
from ffp2core import InputError
from tests.literal import worked_example

TEN = worked_example()


@pytest.mark.parametrize(
    "function",
    [
        ffp2core.solve,
        ffp2core.simulate,
        ffp2core.to_networkx,
        lambda value: ffp2core.evaluate(value, [[0]]),
        lambda value: ffp2core.save(value, "never.json"),
    ],
)
@pytest.mark.parametrize(
    ("value", "hint"),
    [
        (nx.path_graph(3), "from_networkx"),
        ("town.json", r"ffp2core\.load"),
        (ffp2core.Result(TEN, [], 0), "attribute instance"),
        (None, "not NoneType"),
    ],
)
def test_what_is_no_instance(function, value, hint):
    with pytest.raises(InputError, match=hint):
        function(value)


@pytest.mark.parametrize(
    ("call", "hint"),
    [
        (lambda: ffp2core.load(nx.path_graph(3)), "from_networkx"),
        (lambda: ffp2core.save(TEN, None), "expected the path"),
        (lambda: ffp2core.save_run(TEN, "never.json"), "expected a Result"),
        (lambda: ffp2core.simulate(TEN, {1: [8, 6], 2: [1]}), "not a dict"),
        (lambda: ffp2core.simulate(TEN, pd.DataFrame([[8, 6]])), "not a DataFrame"),
        (lambda: ffp2core.simulate(TEN, {8, 6, 1}), "a set has no order"),
        (lambda: ffp2core.from_networkx(nx.path_graph(2), burning={0: True, 1: False}), "a dict"),
        (lambda: ffp2core.solve(TEN, timelimit=1), r"did you mean time_limit\?"),
        (lambda: ffp2core.solve(TEN, generations=1), "a setting of eda"),
    ],
)
def test_other_wrong_arguments(call, hint):
    with pytest.raises(InputError, match=hint):
        call()


def test_one_steps_nodes_need_no_order():
    assert sorted(ffp2core.simulate(TEN, {8, 6}).schedule[0]) == [6, 8]
    assert ffp2core.simulate(TEN, [{8, 6}, np.array([1, 4])]).loss == 352
