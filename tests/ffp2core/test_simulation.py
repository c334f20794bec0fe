import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ffp2core import InputError, Instance, simulate
from tests.literal import WORKED_ORDER, instances, play, worked_example


@pytest.mark.parametrize("order", [WORKED_ORDER, [5, 8, 6, 9, 7, 2, 1, 4, 3, 0]])
def test_the_worked_example_with_fire_saves_six(order):
    timeline = simulate(worked_example(flood=False), order)
    assert timeline.saved == 6
    assert list(map(set, timeline.schedule)) == [{8, 6}, {1, 2}]
    assert timeline.burned_at[[5, 7, 9, 3]].tolist() == [0, 1, 1, 2]


def test_the_worked_example_with_flood_goes_on_until_nothing_changes():
    timeline = simulate(worked_example(), WORKED_ORDER)
    assert (timeline.loss, timeline.fire_loss, timeline.flood_loss) == (352, 32, 320)
    assert timeline.schedule == [[8, 6], [1, 4], [], []]
    assert timeline.losses[2].tolist() == [28, 320]
    assert timeline.states(1)[9] == "BF"


def test_a_horizon_of_two_gives_the_published_loss():
    assert simulate(worked_example(horizon=2), WORKED_ORDER).loss == 348


def test_a_contained_game_places_nobody():
    timeline = simulate(Instance(range(3), [(0, 1), (1, 2)], state=[1, 4, 0]), [2])
    assert (timeline.schedule, timeline.states()[2]) == ([], "U")


def test_without_a_source_there_are_no_steps():
    timeline = simulate(Instance(range(2), [(0, 1)]), [0])
    assert (timeline.num_steps, timeline.loss) == (0, 0)


def test_entries_are_used_skipped_or_never_read():
    timeline = simulate(worked_example(flood=False), WORKED_ORDER)
    assert timeline.read_at[:6].tolist() == [1, 1, 1, 2, 2, 2]
    assert (timeline.read_at[6:] == timeline.NEVER).all()
    assert timeline.order[timeline.used].tolist() == [8, 6, 1, 2]


def test_a_half_step_has_the_firefighters_but_not_the_spread():
    codes = simulate(worked_example(), WORKED_ORDER).codes(1, before_spread=True)
    assert codes.tolist() == [0, 0, 0, 2, 0, 1, 4, 0, 4, 0]


@settings(max_examples=300)
@given(instances(), st.data())
def test_every_step_matches_the_literal_rules(instance, data):
    order = data.draw(st.permutations(instance.ids))[: data.draw(st.integers(0, 12))]
    timeline, expected = simulate(instance, order), play(instance, order)
    assert timeline.loss == pytest.approx(expected.loss)
    assert timeline.schedule == expected.schedule
    for step, states in enumerate(expected.states):
        assert list(timeline.states(step).values()) == states
        assert timeline.counts[step].tolist() == list(map(states.count, ("U", "B", "F", "BF", "D")))
    assert timeline.losses[-1].sum() == pytest.approx(expected.loss)
    assert np.array_equal(simulate(instance, timeline.schedule).codes(), timeline.codes())


def test_a_schedule_may_leave_firefighters_idle():
    timeline = simulate(worked_example(), [[8], [1, 4]])
    assert timeline.schedule[:2] == [[8], [1, 4]]
    assert simulate(timeline.instance, timeline.plan).loss == timeline.loss
    assert timeline.plan[:2] == [[8], [1, 4]]


def test_users_see_their_own_ids():
    instance = Instance(["a", "007", 7], [(0, 1), (0, 2)], state=[1, 0, 0], labels=["", "", "Mill"])
    assert simulate(instance, ["007"]).schedule == [["007"]]
    assert simulate(instance, ["7"]).schedule == simulate(instance, ["Mill"]).schedule == [[7]]


def test_tuples_are_nodes_in_a_graph_that_had_them_and_steps_in_any_other():
    grid = Instance(["(0, 0)", "(0, 1)"], [(0, 1)], state=[1, 0])
    assert simulate(grid, [(0, 1)]).schedule == [["(0, 1)"]]
    assert simulate(worked_example(), [(8,), (1, 4)]).schedule[:2] == [[8], [1, 4]]


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ([8, 42], "entry 2 of the order: unknown node 42"),
        ([8, 6, 8], "entry 3 of the order: node 8 is repeated"),
        ([True], "unknown node True"),
        ("865", "must be a list"),
        ([[8], [7]], "step 2: node 7 cannot be defended: it is already burning since step 1"),
        ([[8, 6, 7]], "step 1: node 7 cannot be defended: the step lists 3 nodes"),
        ([[3]], "step 1: node 3 cannot be defended: it is already flooded"),
    ],
)
def test_a_wrong_plan_is_named(plan, message):
    with pytest.raises(InputError, match=message):
        simulate(worked_example(), plan)
