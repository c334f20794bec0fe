from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ffp2core import InputError, Instance, play
from ffp2core.play import Link, Way
from tests.literal import worked_example

WAYS = st.builds(Way, *[st.sampled_from([1, 2.5, inf])] * 2, *[st.sampled_from([1, 0.5, 0])] * 2)
ENDS = st.permutations(range(4)).map(lambda nodes: nodes[:2])


def ways_of(instance):
    columns = [getattr(instance, name) for name in Way._fields]
    ways = {
        (a, b): Way(*way) for (a, b), *way in zip(instance.edges.tolist(), *columns, strict=True)
    }
    return ways if instance.directed else ways | {(b, a): ways[a, b] for a, b in ways}


def roads():
    edges = [(0, 1), (1, 0), (1, 2), (3, 2)]
    return Instance("abcd", edges, directed=True, fire_time=[2, 4, 9, None], flood_time=None)


@given(st.lists(st.tuples(ENDS, st.none() | WAYS, st.none() | WAYS, st.booleans()), max_size=8))
def test_a_link_changes_its_two_ways_and_no_other(edits):
    instance = Instance(range(4), [])
    expected = {}
    for (a, b), there, back, alike in edits:
        link = Link(there, there if alike else back)
        instance = play.with_link(instance, a, b, link)
        expected |= {(a, b): link.there, (b, a): link.back}
        assert ways_of(instance) == {ends: times for ends, times in expected.items() if times}
        assert play.link_between(instance, b, a) == link[::-1]
        assert instance.directed == any(expected[u, v] != expected[v, u] for u, v in expected)


def test_an_edge_made_two_way_again_gives_the_papers_game_back():
    one_way = play.with_link(worked_example(), 8, 5, Link(Way(1, 1), None))
    assert one_way.num_edges == 2 * worked_example().num_edges - 1
    again = play.with_link(one_way, 8, 5, Link(Way(1, 1), Way(1, 1)))
    assert again.fingerprint == worked_example().fingerprint


def test_new_edges_are_typical_and_the_others_keep_their_ways():
    joined = play.toggle_edge(roads(), 3, 0)
    assert ways_of(joined) == ways_of(roads()) | {(0, 3): Way(4, inf), (3, 0): Way(4, inf)}
    assert ways_of(play.toggle_edge(roads(), 2, 1)).keys() == {(0, 1), (1, 0), (3, 2)}
    assert ways_of(play.add_node(roads(), (0, 0))) == ways_of(roads())
    assert ways_of(play.remove_node(roads(), 0)) == {(0, 1): Way(9, inf), (2, 1): Way(inf, inf)}


def test_a_speed_scales_the_open_edges():
    assert play.with_typical_time(roads(), 0, 1).fire_time.tolist() == [0.5, 1, 2.25, inf]
    assert play.with_typical_time(roads(), 0, inf).fire_time.tolist() == [inf] * 4
    assert play.with_typical_time(roads(), 1, 3).flood_time.tolist() == [3] * 4
    with pytest.raises(InputError, match=r"from 'a' to 'b': fire_time .* rounds to 0"):
        play.with_typical_time(roads(), 0, 0.000001)
    with pytest.raises(InputError, match="no edge"):
        play.with_typical_time(Instance([0], []), 0, 2)
