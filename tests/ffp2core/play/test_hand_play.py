from functools import partial
from itertools import permutations

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from ffp2core import InputError, simulate, solve
from ffp2core.play.hand_game import HandGame
from ffp2core.play.hints import best_continuation, review
from tests.literal import WORKED_ORDER, instances, optimum, play, worked_example

exactly = partial(solve, solver="branch-and-bound", threads=1)


def test_a_game_by_hand_is_a_plan_like_any_other():
    game = HandGame(worked_example()).toggle(8).toggle(6).spread().toggle(1).toggle(4)
    while not game.over:
        game = game.spread()
    assert (game.step, game.timeline.loss, game.timeline.plan) == (4, 352, [8, 6, 1, 4])


def test_a_second_click_takes_a_firefighter_back():
    start = HandGame(worked_example())
    assert start.toggle(8).toggle(8) == start
    assert start.toggle(8).spread().before() == start.toggle(8)
    assert start.toggle(8).before() == start == start.before()


@pytest.mark.parametrize(
    ("node", "message"),
    [
        (5, "Node 5 is burning"),
        (9, "burning and flooded"),
        (8, "already defended"),
        (0, "No firefighter is left"),
    ],
)
def test_a_refusal_says_why(node, message):
    game = HandGame(worked_example(), ((8, 6),), (1, 4))
    with pytest.raises(InputError, match=message):
        game.toggle(node)


def test_taking_over_keeps_the_moves_so_far():
    timeline = simulate(worked_example(), WORKED_ORDER)
    assert HandGame.taking_over(timeline, 1) == HandGame(timeline.instance, ((8, 6),))
    assert HandGame.taking_over(timeline, 1, midway=True).placed == (1, 4)


@settings(max_examples=60)
@given(instances(most_nodes=7), st.data())
def test_a_hint_is_the_best_way_on_with_the_firefighters_already_placed(instance, data):
    free = [node for node in instance.ids if instance.state[node] == 0]
    assume(free and instance.firefighters and not HandGame(instance).over)
    game = HandGame(instance).toggle(data.draw(st.sampled_from(free)))
    hint = best_continuation(game.timeline, 0, exactly, game.placed)
    rest = permutations(node for node in free if node not in game.placed)
    best = min(play(instance, [*game.placed, *order]).loss for order in rest)
    assert hint.timeline.loss == pytest.approx(best, abs=1e-5)
    assert hint.timeline.defended_at[game.placed[0]] == 1


@settings(max_examples=60)
@given(instances(most_nodes=8), st.data())
def test_the_review_finds_the_first_step_that_gave_the_optimum_away(instance, data):
    instance = instance.replace(
        fire_loss=instance.fire_loss // 1, flood_loss=instance.flood_loss // 1
    )
    timeline = simulate(instance, data.draw(st.permutations(instance.ids)))

    def best_after(step):
        horizon = instance.horizon and instance.horizon - step
        return optimum(instance.replace(state=timeline.codes(step), horizon=horizon))

    reachable = [best_after(step) for step in range(timeline.num_steps + 1)]
    slips = [step for step, loss in enumerate(reachable) if loss > reachable[0]]
    verdict = review(timeline, exactly)
    assert verdict.slipped_at == min(slips, default=None)
    assert (verdict.best.timeline.loss, verdict.certain) == (reachable[0], True)
