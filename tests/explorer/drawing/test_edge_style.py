import pytest

from explorer.drawing.edge_style import (
    BESIDE,
    CLOSED,
    FIRE_ONLY,
    FLOOD_ONLY,
    HIDDEN,
    ONE_WAY,
    OPEN,
    TWO_WAY,
    edge_styles,
)
from ffp2core import Instance


@pytest.mark.parametrize(
    ("fire_time", "flood_time", "sources", "kinds", "ways"),
    [
        ([1, 5, 1], 1, 3, [OPEN, OPEN, OPEN], [TWO_WAY, HIDDEN, ONE_WAY]),
        ([1, 1, None], [1, None, 1], 3, [OPEN, FIRE_ONLY, FLOOD_ONLY], [BESIDE, BESIDE, ONE_WAY]),
        ([None, 1, None], None, 1, [CLOSED, OPEN, CLOSED], [HIDDEN, ONE_WAY, ONE_WAY]),
    ],
)
def test_a_road_there_and_back_and_one_onwards(fire_time, flood_time, sources, kinds, ways):
    times = {"fire_time": fire_time, "flood_time": flood_time}
    edges = [(0, 1), (1, 0), (1, 2)]
    styles = edge_styles(Instance(range(3), edges, directed=True, state=[sources, 0, 0], **times))
    assert styles.kinds.tolist() == kinds
    assert styles.ways.tolist() == ways


def test_a_directed_graph_may_have_no_edges():
    assert not edge_styles(Instance([0], [], directed=True)).has_arrows
