import pickle

import numpy as np
import pytest

from ffp2core import InputError, Instance
from tests.literal import worked_example


def test_edges_become_simple():
    assert Instance("abc", [(1, 0), (0, 1), (2, 2), (2, 1)]).edges.tolist() == [[0, 1], [1, 2]]


def test_an_instance_does_not_change_with_its_arguments():
    losses = np.ones(2)
    instance = Instance(range(2), [], fire_loss=losses)
    losses[0] = 5
    assert instance.fire_loss.tolist() == [1, 1]
    with pytest.raises(ValueError, match="read-only"):
        instance.fire_loss[0] = 5


def test_the_fingerprint_follows_the_game_and_not_its_names():
    instance = worked_example()
    assert instance.replace(name="other", labels="abcdefghij").fingerprint == instance.fingerprint
    assert pickle.loads(pickle.dumps(instance)).fingerprint == instance.fingerprint
    changes = [{"firefighters": 3}, {"horizon": 9}, {"flood_loss": 2}, {"edges": []}, {"state": 0}]
    others = {instance.replace(**change).fingerprint for change in changes}
    assert len(others - {instance.fingerprint}) == len(changes)


def test_a_shared_label_is_no_name_for_a_node():
    with pytest.raises(InputError, match="several nodes are labelled 'Mill'; use an id: 0, 1"):
        Instance(range(2), [], labels=["Mill", "Mill"]).position("Mill")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ids": []}, "no nodes"),
        ({"ids": [1] * 10}, "node 1 is listed twice"),
        ({"ids": [0.5] * 10}, "whole number or text"),
        ({"ids": range(10**9)}, "too many nodes: 1,000,000,000"),
        ({"edges": [(0, 10)]}, "outside 0 to 9"),
        ({"edges": [(0, 1, 2)]}, "pairs"),
        ({"fire_loss": [0] * 9 + [-1]}, "node 9: fire_loss must be finite and not negative"),
        ({"flood_loss": np.nan}, "node 0: flood_loss must be finite"),
        ({"flood_loss": [1, 2]}, "one for each of 10 nodes"),
        ({"state": 5}, "state must be one of"),
        ({"firefighters": -1}, "firefighters must be at least 0"),
        ({"firefighters": 1.5}, "firefighters must be a whole number"),
        ({"horizon": "soon"}, "horizon must be a number"),
        ({"coordinates": [(0, np.inf)] * 10}, "x and y must be finite"),
        ({"elements": ["flu", " "]}, "two names"),
    ],
)
def test_a_wrong_argument_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        worked_example(**changes)
