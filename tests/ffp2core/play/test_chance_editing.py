import numpy as np
import pytest

from ffp2core import InputError, Instance, play, simulate
from tests.literal import worked_example

CONTACTS = Instance(
    range(5), [(0, 1), (1, 2), (2, 3), (3, 4)], fire_chance=[0.1, 0.5, 0.75, 0], retry=True
)


def test_back_at_one_a_game_is_the_papers_again():
    paper = worked_example()
    random = play.with_chance(paper, 1, 0.3).replace(retry=True)
    assert (play.typical_chance(random, 0), play.typical_chance(random, 1)) == (1, 0.3)
    for chance in (0.3, 0.7, 0):
        back = play.with_chance(play.with_chance(random, 1, chance), 1, 1)
        assert back.fingerprint == paper.fingerprint
    assert play.as_classic(random).fingerprint == paper.fingerprint
    with pytest.raises(InputError, match="fire_chance must be a number from 0 to 1"):
        play.with_chance(paper, 0, 1.5)


def test_edges_keep_their_differences():
    likelier = play.with_chance(CONTACTS, 0, 0.75)
    assert likelier.fire_chance == pytest.approx([0.19, 0.75, 0.9375, 0])
    assert play.with_chance(likelier, 0, 0.5).fire_chance == pytest.approx(CONTACTS.fire_chance)
    mostly_sure = CONTACTS.replace(fire_chance=[1, 1, 1, 0.5])
    assert play.with_chance(mostly_sure, 0, 0.5).fire_chance.tolist() == [0.5, 0.5, 0.5, 0.25]


def test_edits_keep_the_chances():
    assert play.remove_node(CONTACTS, 0).fire_chance.tolist() == [0.5, 0.75, 0]
    assert play.toggle_edge(CONTACTS, 0, 4).fire_chance.tolist() == [0.1, 0.5, 0.5, 0.75, 0]
    assert play.add_node(CONTACTS, (0, 0)).retry
    lone = CONTACTS.replace(fire_chance=[0.5, 1, 1, 1])
    assert play.remove_node(lone, 0).is_classic
    assert play.toggle_edge(lone, 0, 1).is_classic


def test_moves_and_edits_stay_on_their_outcome():
    timeline = simulate(worked_example().replace(fire_chance=0.5), [8, 6, 1], seed=7)
    game = play.HandGame.taking_over(timeline, 1).before().before().spread()
    changed = [
        game.timeline,
        play.move_in_order(timeline, 1, 0),
        play.carry_plan(timeline, timeline.instance),
        play.carry_plan(timeline, timeline.instance.replace(firefighters=1)),
    ]
    assert all(np.array_equal(each.outcome.ticks, timeline.outcome.ticks) for each in changed)


@pytest.mark.parametrize("retry", [False, True])
def test_the_reasons_are_those_of_the_outcome(retry):
    instance = worked_example().replace(fire_chance=0.5, flood_chance=0.6, retry=retry)
    for seed in range(12):
        timeline = simulate(instance, [8], seed)
        assert (
            play.absence(timeline, 8).extra_loss
            == simulate(instance, [], seed).loss - timeline.loss
        )
        for node in np.flatnonzero(timeline.burned_at < timeline.NEVER).tolist():
            path = play.arrival_path(timeline, node, 1)
            assert instance.state[path[0]] & 1
            assert (np.diff(timeline.burned_time[path]) > 0).all()
