from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ffp2core import Instance, simulate
from ffp2core.game import BURNING, FLOODED, NEVER
from ffp2core.play import why
from tests.literal import WORKED_ORDER, instances, worked_example

TIMELINE = simulate(worked_example(), WORKED_ORDER)


def test_each_element_has_its_own_path():
    assert why.arrival_path(TIMELINE, 0, BURNING) == [5, 9, 3, 2, 0]
    assert why.arrival_path(TIMELINE, 0, FLOODED) == [3, 2, 0]
    assert why.arrival_path(TIMELINE, 8, BURNING) == []


def test_a_node_is_exposed_when_a_neighbour_is_reached():
    assert why.exposure(TIMELINE, BURNING)[[6, 1, 4]].tolist() == [0, 1, 3]


def test_an_absent_firefighter_is_not_replaced():
    extra_loss, nodes = why.absence(TIMELINE, 6)
    assert (extra_loss, nodes.tolist()) == (7 + 70, [6])


def test_an_absence_can_cost_a_later_firefighter_its_node():
    path = Instance(range(4), [(0, 1), (1, 2), (2, 3)], state=[1, 0, 0, 0])
    assert why.absence(simulate(path, [1]), 1).nodes.tolist() == [1, 2, 3]
    standing = simulate(path.replace(state=[1, 0, 4, 0]), [])
    assert why.absence(standing, 2).nodes.tolist() == [2, 3]


@given(instances(), st.data())
def test_the_idle_are_those_whose_absence_costs_nothing(instance, data):
    # Whole losses, so that no gain is lost in rounding.
    instance = instance.replace(
        fire_loss=instance.fire_loss // 1, flood_loss=instance.flood_loss // 1
    )
    timeline = simulate(instance, data.draw(st.permutations(instance.ids)))
    placed = sorted(node for nodes in timeline.schedule for node in nodes)
    idle = [node for node in placed if why.absence(timeline, node).extra_loss == 0]
    assert why.idle_defenders(timeline).tolist() == idle
    for node in (timeline.burned_at < NEVER).nonzero()[0].tolist():
        path = why.arrival_path(timeline, node, BURNING)
        assert timeline.burned_at[path].tolist() == list(range(len(path)))
        assert all(sorted(edge) in instance.edges.tolist() for edge in pairwise(path))


def test_two_plans_part_where_they_first_defend_differently():
    other = simulate(TIMELINE.instance, [6, 8, 1, 0])
    assert why.first_difference(TIMELINE, other) == 2
    assert why.first_difference(TIMELINE, simulate(other.instance, [6, 8, 4, 1])) is None
    assert why.saved_only_by(TIMELINE, other).nonzero()[0].tolist() == [4]
    assert why.saved_only_by(other, TIMELINE).nonzero()[0].tolist() == [0]
    assert why.defence_shares([TIMELINE, other])[[8, 4, 5]] == pytest.approx([1, 0.5, 0])
