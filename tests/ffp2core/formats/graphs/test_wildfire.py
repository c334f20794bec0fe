import json

import pytest

from ffp2core import simulate
from tests.ffp2core.formats.samples import WILDFIRE, arcs_of, opened, refusal


def changed(changes):
    return json.dumps(json.loads(WILDFIRE) | changes)


def test_a_wildfire_file_is_a_whole_game():
    found = opened(WILDFIRE)
    instance = found.instance
    assert (found.reading.format, found.notes) == ("wildfire", ())
    assert arcs_of(instance) == "0>1:2.5 1>0:9 1>2:3 2>3:4.5"
    assert (instance.timetable, instance.delay) == (((2, 1), (4, 1)), 3)
    assert instance.coordinates.tolist() == [[0, 0], [0, 30], [30, 30], [30, 0]]


def test_a_node_that_is_reached_just_at_the_end_is_saved():
    assert simulate(opened(WILDFIRE).instance, []).loss == 3
    assert simulate(opened(changed({"H": 10.000001})).instance, []).loss == 4


def test_without_its_node_count_it_does_not_pass_for_a_plain_graph():
    assert '"|V|" must be the number of nodes' in refusal(WILDFIRE.replace('"|V|": 4,', ""))


def test_node_weights_are_the_losses():
    assert simulate(opened(changed({"w": [1, 2, 4, 8]})).instance, []).loss == 7


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        *(({key: [1]}, f'"{key}" is [1], not "NA"') for key in ("Vb", "Vp", "r", "z", "e")),
        ({"delta": [3, 4]}, "all defences must hold equally long"),
        ({"c": [1]}, '"c" must have 2 entries'),
        ({"I": [4]}, '"I" names node 4'),
        ({"H": "NA"}, '"H" must be a time'),
        ({"arcs": [[0, 1]]}, "arc 1 must be two nodes and a time"),
        ({"arcs": [[0, 4, 1]]}, "edge 1 names node 4"),
        ({"arcs": [[0, 1, 0]]}, "the edge from 0 to 1: fire_time must be a time above 0"),
        ({"|V|": 10**9}, "too many nodes"),
    ],
)
def test_what_cannot_be_played_is_refused(changes, cause):
    assert cause in refusal(changed(changes))
