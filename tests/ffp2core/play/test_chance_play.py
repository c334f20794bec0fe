from collections import defaultdict
from functools import partial

import numpy as np
import pytest

from ffp2core import Instance, expect, simulate, solve
from ffp2core.outcomes import Outcomes
from ffp2core.play import HandGame, duel, hint_for, luck_of, threat_chances, with_known_luck
from ffp2core.play.present import rest_of_random_game
from ffp2core.risk import standard_error
from ffp2core.simulation import play_order
from tests.ffp2core.chance_reference import TRIANGLE, random_chances
from tests.literal import worked_example

GREEDY = partial(solve, solver="greedy")


def seen(game):
    timeline, step = game.timeline, game.step
    times = [timeline.burned_time, timeline.flooded_time]
    past = np.where(np.array([timeline.burned_at, timeline.flooded_at]) <= step, times, -1)
    return game.done, game.placed, past.tobytes()


def alike_so_far(instance, order, step, outcomes):
    """The unfinished games of the commonest past."""
    games = defaultdict(list)
    for seed in range(outcomes):
        timeline = play_order(instance, order, seed=seed)
        game = HandGame.taking_over(timeline, step, midway=True)
        game = game.before() if game.placed else game
        if not game.over:
            games[seen(game)].append(game)
    return max(games.values(), key=len, default=[])


def test_the_rest_of_a_game_is_what_the_outcomes_with_its_past_come_to():
    tried = 0
    for seed in range(70):
        instance, random = random_chances(seed, 7), np.random.default_rng(seed)
        if seed % 4 == 0:
            instance = instance.replace(delay=1.5, horizon=6, retry=seed % 8 == 0)
        order = random.permutation(7)
        games = alike_so_far(instance, order, seed % 3, 100) if instance.is_random else []
        if len(games) < 30:
            continue
        game, tried = games[0], tried + 1
        rest = rest_of_random_game(game)
        prints = {rest_of_random_game(one).instance.fingerprint for one in games[:5]}
        assert prints == {rest.instance.fingerprint}, seed
        later = [node for node in order.tolist() if node not in game.timeline.order]
        losses = np.array([play_order(instance, order, seed=one.seed).loss for one in games])
        risk = expect(rest.instance, later, 2000)
        doubt = max(standard_error(losses), risk.losses.std() / len(games) ** 0.5) + risk.error
        assert abs(rest.lost + risk.loss - losses.mean()) <= 4 * doubt + 1e-9, seed
    assert tried > 15


@pytest.mark.parametrize("retry", [False, True])
def test_outcomes_that_agree_so_far_get_the_same_hint(retry):
    instance = worked_example().replace(fire_chance=0.5, flood_chance=0.5, retry=retry)
    games = alike_so_far(instance.replace(firefighters=1), [8], 1, 100)[:5]
    assert len({game.timeline.burned_at.tobytes() for game in games}) > 1
    first, *others = (hint_for(game, GREEDY) for game in games)
    assert all(hint == first for hint in others)
    assert (len(first.nodes), first.error > 0, first.optimal) == (1, True, False)
    assert hint_for(games[0].toggle(first.nodes[0]), GREEDY).nodes == []
    assert Outcomes(rest_of_random_game(games[0]).instance).block_size >= 64, "played in bits"


def test_a_threat_is_the_chance_of_the_tries_under_way():
    ends = Instance("abc", [(0, 1), (1, 2)], state=[1, 0, 1], fire_chance=[0.5, 0.2])
    assert threat_chances(HandGame(ends)) == pytest.approx([0, 0.6, 0])
    assert threat_chances(HandGame(ends).toggle(1)).tolist() == [0, 0, 0]


def test_waiting_goes_on_until_a_node_is_reached():
    slow = Instance("abc", [(0, 1), (1, 2)], state=[1, 0, 0], fire_chance=0.002, retry=True)
    start = HandGame(slow, seed=1)
    assert 50 < start.waiting().step == start.timeline.burned_at[1]
    assert not start.waiting().over
    assert start.waiting().waiting() == start.waiting(to_the_end=True)
    assert start.waiting(to_the_end=True).over


def test_a_duel_pairs_the_outcomes():
    a, b = simulate(TRIANGLE, ["c"]), simulate(TRIANGLE, ["d"])
    found = duel(a, b)
    # When a's tries both succeed, or only that on c, the fire is at c before the firefighter.
    assert found.shares == pytest.approx((1 / 8, 5 / 8, 1 / 4), abs=0.02)
    assert abs(found.mean - (3 - 2.125)) < 4 * found.error
    assert (found.winner, duel(b, a).winner, duel(a, a).winner) == (1, 0, None)
    seed = found.won_by(0, after=10**30)
    assert simulate(TRIANGLE, ["c"], seed).loss < simulate(TRIANGLE, ["d"], seed).loss
    assert found.won_by(0, seed) > seed
    assert duel(a, a).won_by(0, 0) is None


def test_no_winner_is_named_within_the_error():
    fork = Instance("abc", [(0, 1), (0, 2)], state=[1, 0, 0], fire_chance=0.5)
    found = duel(simulate(fork, ["b"]), simulate(fork, ["c"]))
    assert (found.mean != 0, found.winner) == (True, None)
    assert luck_of(1, expect(fork)) == pytest.approx((0, 0.75), abs=0.02)


def test_an_outcome_with_known_luck_is_a_certain_game_with_the_same_losses():
    for seed in range(60):
        instance = random_chances(seed, 7)
        known = with_known_luck(instance, seed)
        assert not known.is_random
        for order in (
            np.random.default_rng(k).permutation(instance.ids).tolist() for k in range(4)
        ):
            assert simulate(known, order).loss == simulate(instance, order, seed).loss, seed
