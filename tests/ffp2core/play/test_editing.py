import pytest

from ffp2core import InputError, Instance, simulate
from ffp2core.game import BURNING, DEFENDED, FLOODED
from ffp2core.play import editing, toggle_edge
from tests.literal import WORKED_ORDER, worked_example


def test_elements_add_up_and_a_defence_excludes_them():
    instance, codes = worked_example(), []
    for flag in (FLOODED, BURNING, DEFENDED, BURNING, BURNING):
        instance = editing.toggle_state(instance, 5, flag)
        codes.append(instance.state[5])
    assert codes == [3, 2, 4, 1, 0]


def test_an_edge_is_added_and_removed():
    joined = toggle_edge(worked_example(), 9, 0)
    assert [0, 9] in joined.edges.tolist()
    assert toggle_edge(joined, 0, 9).fingerprint == worked_example().fingerprint


def test_nodes_come_and_go_without_disturbing_the_others():
    instance = Instance(["a", "7", "c"], [(0, 1), (0, 2)], labels="ABC", coordinates=[(0, 0)] * 3)
    changed = editing.remove_node(editing.add_node(instance, (4, 5)), 1)
    assert (changed.ids, changed.labels) == (("a", "c", 8), ("A", "C", ""))
    assert changed.edges.tolist() == [[0, 1]]
    assert changed.coordinates[2].tolist() == [4, 5]
    with pytest.raises(InputError, match="last node"):
        editing.remove_node(Instance([0], []), 0)


def test_a_plan_survives_the_removal_of_its_node():
    timeline = simulate(worked_example(), WORKED_ORDER)
    carried = editing.carry_plan(timeline, editing.remove_node(timeline.instance, 8))
    assert carried.plan == WORKED_ORDER[1:]


def test_an_entry_moves_in_the_order_or_joins_it():
    timeline = simulate(worked_example(), [8, 6, 1])
    assert editing.move_in_order(timeline, 8, 99).plan == [6, 1, 8]
    assert editing.move_in_order(timeline, 9, 0).plan == [9, 8, 6, 1]


def test_the_number_of_firefighters_is_that_of_each_arrival():
    uneven = worked_example().replace(timetable=[(2, 1), (5, 4)])
    assert editing.crew_size(uneven) is None
    even = editing.with_crew_size(uneven, 3)
    assert even.timetable == ((2, 3), (5, 3))
    assert editing.crew_size(even) == 3
    with pytest.raises(InputError, match="at least one"):
        editing.with_crew_size(even, 0)
    with pytest.raises(InputError, match="timetable is empty"):
        editing.with_crew_size(even.replace(timetable=[]), 1)


def test_regular_arrivals_keep_the_pace_of_a_timetable():
    regular = editing.without_timetable(worked_example().replace(timetable=[(20, 2), (50, 6)]))
    assert regular.crew(2) == (50, 4)


def test_every_game_has_a_way_back_to_the_papers():
    paper = worked_example()
    rules = {"fire_time": 3, "flood_time": None, "delay": 2, "horizon": 7.5}
    timed = paper.replace(directed=True, timetable=[(4, paper.firefighters)], **rules)
    assert editing.as_classic(timed).fingerprint == paper.fingerprint
    assert editing.as_classic(paper.replace(directed=True, horizon=2)).horizon == 2
