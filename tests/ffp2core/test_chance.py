import math
from array import array

import numpy as np
import pytest
from cynetdiff.models import IndependentCascadeModel

from ffp2core import InputError, Instance, Timeline, evaluate, expect, generate, simulate
from ffp2core.outcomes import NO_WAITS, Outcomes
from ffp2core.risk import measure
from ffp2core.text import loss_text
from ffp2core.times import TICKS
from tests.ffp2core.chance_reference import TRIANGLE, exact_loss, random_chances


def path(nodes, **rules):
    edges = [(node, node + 1) for node in range(nodes - 1)]
    return Instance(range(nodes), edges, state=[1] + [0] * (nodes - 1), **rules)


def star(leaves, **rules):
    edges = [(0, leaf) for leaf in range(1, leaves + 1)]
    return Instance(range(leaves + 1), edges, **{"state": [1] + [0] * leaves} | rules)


def is_near(risk, loss):
    return abs(risk.loss - loss) <= 4 * risk.error + 1e-9


@pytest.mark.parametrize(
    ("order", "retry", "loss"),
    [
        ("", False, 3.375),
        ("c", False, 3),
        ("d", False, 2.125),
        ("cd", False, 2),
        ("", True, 7),
        ("cd", True, 2.5),
    ],
)
def test_the_worked_example(order, retry, loss):
    game = TRIANGLE.replace(retry=retry)
    assert exact_loss(game, ["abcd".index(node) for node in order], 1 + retry) == loss
    assert is_near(expect(game, list(order), 100_000), loss)


@pytest.mark.parametrize("seed", range(16))
def test_expected_losses_agree_with_a_list_of_all_outcomes(seed):
    retry = seed >= 10
    game = random_chances(seed, 5, retry).replace(directed=True)
    random = np.random.default_rng(seed)
    chances = np.ones(2 * game.num_edges)
    doubtful = random.choice(len(chances), min(len(chances), 3 if retry else 6), replace=False)
    chances[doubtful] = random.uniform(0.1, 0.9, len(doubtful))
    game = game.replace(fire_chance=chances[::2], flood_chance=chances[1::2])
    if retry:
        game = game.replace(horizon=round(3.2 * min(*game.fire_time, *game.flood_time, 1), 6))
    order = random.permutation(5)
    assert is_near(expect(game, order, 20_000, seed), exact_loss(game, order, 3 if retry else 1))


@pytest.mark.parametrize("seed", range(60))
def test_each_outcome_of_expect_is_the_one_that_simulate_plays(seed):
    game = random_chances(seed, [None, 40][seed % 3 == 0])
    plan = np.random.default_rng(seed).permutation(game.num_nodes)[: seed % 11 * 4].tolist()
    if seed % 5 == 0:
        plan = [[], *simulate(game, plan, 9).schedule[1:]]
    risk = expect(game, plan, 40, seed)
    played = [simulate(game, plan, each) for each in risk.seeds]
    assert risk.losses.tolist() == [each.loss for each in played]
    burned, flooded = (
        np.array([[each.burned_at, each.flooded_at] for each in played]).T.swapaxes(0, 1)
        < Timeline.NEVER
    )
    assert risk.burned == pytest.approx(burned.mean(axis=1))
    assert risk.flooded == pytest.approx(flooded.mean(axis=1))
    assert risk.lost == pytest.approx((burned | flooded).mean(axis=1))


@pytest.mark.parametrize("retry", [False, True])
@pytest.mark.parametrize("kind", ["paper", "grid"])
def test_outcomes_do_not_depend_on_the_block_that_they_are_played_in(kind, retry):
    game = generate(400, 2, 1, 3, kind=kind).replace(fire_chance=0.6, flood_chance=0.3, retry=retry)
    order = np.random.default_rng(0).permutation(400).astype(np.int32)
    wide = expect(game, order, 1100).losses
    assert wide[[63, 64, 700, 1099]].tolist() == [
        simulate(game, order, seed).loss for seed in (63, 64, 700, 1099)
    ]
    assert expect(game, order, 70).losses.tolist() == wide[:70].tolist()
    assert evaluate(game, [order], outcomes=1100) == pytest.approx(wide.mean())
    assert Outcomes(game).block_size == 512
    assert (
        next(Outcomes(game).tallies(order, NO_WAITS, 512, 9)).losses.tolist()
        == wide[512:521].tolist()
    )


@pytest.mark.parametrize("chance", [0.001, 0.1, 1 / 3, 0.5, 0.97])
def test_tries_are_independent_and_succeed_as_often_as_they_should(chance):
    risk = expect(star(200, fire_chance=chance, fire_loss=[0] + [1] * 200), outcomes=40_000)
    assert is_near(risk, 200 * chance)
    assert risk.losses.var() == pytest.approx(200 * chance * (1 - chance), rel=0.06)
    assert risk.burned[1:].var() == pytest.approx(chance * (1 - chance) / 40_000, rel=0.4)


@pytest.mark.parametrize("chance", [1e-7, 0.02, 0.5, 0.9])
def test_under_retry_a_crossing_takes_a_geometric_number_of_tries(chance):
    game = star(20_000, fire_chance=chance, fire_time=0.5, retry=True, firefighters=0)
    tries = simulate(game).burned_time[1:] * 2
    assert (tries == np.rint(tries)).all()
    for most in np.ceil(np.array([0.1, 0.7, 2, 4]) / chance):
        assert (tries <= most).mean() == pytest.approx(1 - (1 - chance) ** most, abs=0.015)


def test_each_element_and_each_direction_draws_its_own_luck():
    pair = path(2, fire_chance=0.5, flood_chance=0.5, firefighters=0)
    reached = [expect(pair.replace(state=s)).losses - 1 for s in ([1, 0], [0, 1], [2, 0], [0, 2])]
    assert np.abs(np.corrcoef(reached) - np.eye(4)).max() < 0.04


@pytest.mark.parametrize("retry", [False, True])
def test_a_higher_chance_only_spreads_more_in_the_same_outcome(retry):
    game = generate(80, 2, 2, 0, degree=4, horizon=5).replace(retry=retry)
    losses = [expect(game.replace(fire_chance=p), outcomes=600).losses for p in (0.2, 0.25, 0.7)]
    assert (np.diff(losses, axis=0) >= 0).all()
    assert (np.diff(losses, axis=0) > 0).any(axis=1).all()


def test_luck_depends_neither_on_the_plan_nor_on_other_edges():
    game = star(300, fire_chance=0.5)
    alone = simulate(game, [], 5).burned_at
    assert np.array_equal(simulate(game, [1], 5).burned_at[2:], alone[2:])
    assert np.array_equal(
        simulate(game.replace(edges=game.edges[9:]), [], 5).burned_at[10:], alone[10:]
    )
    assert not np.array_equal(simulate(game, [], 6).burned_at, alone)


def test_seeds_have_outcomes_of_their_own_and_the_error_is_their_spread():
    risks = [expect(TRIANGLE, outcomes=500, seed=seed) for seed in range(200)]
    assert np.std([risk.loss for risk in risks]) == pytest.approx(risks[0].error, rel=0.2)


@pytest.mark.parametrize("chance", [1e-9, 1e-15, 5e-324])
def test_a_tiny_chance_with_retry_gets_across_in_the_end(chance):
    game = path(50, fire_chance=chance, retry=True)
    assert simulate(game).loss == expect(game, outcomes=200).loss == 50
    assert expect(game, [3], 200).loss == 3
    assert expect(game.replace(horizon=100), outcomes=200).loss == 1


def test_crossings_that_would_outlast_the_clock_while_firefighters_come_are_refused():
    with pytest.raises(InputError, match="so small a chance"):
        path(1000, fire_chance=1e-12, retry=True, timetable=[(4e9, 1)])


def test_large_games_share_a_draw_among_blocks_without_changing_an_outcome():
    game = star(20_000, fire_chance=0.5, delay=1)
    assert Outcomes(game).block_size < 32
    risk = expect(game, [1], outcomes=51)
    assert risk.losses[::5].tolist() == [simulate(game, [1], seed).loss for seed in risk.seeds[::5]]
    assert evaluate(game, [[1]], outcomes=51)[0] == pytest.approx(risk.loss)


def test_whoever_cannot_wait_for_a_long_block_of_retries_gets_short_ones():
    game = star(20_000, fire_chance=0.011, retry=True)
    assert Outcomes(game, most_work=0).block_size < 64 < Outcomes(game).block_size


def test_long_ways_under_retry_are_not_played_step_by_step():
    rules = {"fire_chance": 0.02, "retry": True, "horizon": 10**6}
    assert Outcomes(path(2_000, **rules)).block_size < 64 < Outcomes(path(50, **rules)).block_size


def test_an_error_rests_on_several_outcomes_however_late_it_is():
    game = star(140_000, fire_chance=0.5, delay=1)
    assert len(measure(simulate(game), 0, most_work=0, should_stop=lambda: True).losses) >= 8


def test_the_game_goes_on_until_the_last_try_has_failed():
    game = path(3, fire_chance=[1, 1e-12], fire_time=[1, 2.5])
    played = simulate(game)
    assert (played.loss, played.num_steps, played.end_time) == (2, 3, 3.5)
    assert np.array(played.failures).T.tolist() == [[1, 2, 3.5 * TICKS, 2.5 * TICKS, 1]]
    waited = simulate(game, [[], [], [2]])
    assert (waited.schedule, len(waited.failures.tails)) == ([[], [], [2]], 0)
    again = simulate(game.replace(retry=True, horizon=9))
    assert (again.num_steps, again.failures.number.tolist(), again.end_time) == (8, [3], 8.5)


def test_under_chance_a_schedule_skips_what_has_fallen_and_is_kept_whole():
    game, plan = path(4, fire_chance=0.5), [[], [1], [3]]
    assert {simulate(game, plan, seed).loss for seed in range(40)} == {1, 2, 3}
    assert all(simulate(game, plan, seed).plan == plan for seed in range(5))
    with pytest.raises(InputError, match="already burning"):
        simulate(game, [[0]])


def test_parallel_edges_combine_their_chances_and_closed_ones_add_nothing():
    edges = [(0, 1), (1, 0), (1, 2), (1, 2), (1, 2), (0, 2)]
    chances, times = [0.5, 0.5, 0.1, 0, 1, 0.3], [2, 3, 5, 1, None, 1]
    game = Instance(range(3), edges, fire_chance=chances, fire_time=times, flood_chance=0.5)
    assert (game.fire_chance.tolist(), game.fire_time.tolist()) == ([0.75, 0.3, 0.1], [2, 1, 5])
    assert game.flood_chance.tolist() == [0.75, 0.5, 0.875]


def test_directions_come_and_go_without_changing_a_chance():
    game = path(3, fire_chance=[0.2, 0.4], flood_chance=0.5)
    assert game.replace(directed=True).replace(directed=False).fingerprint == game.fingerprint


@pytest.mark.parametrize("bad", [-0.1, 1.5, math.nan, math.inf, None, "0.5", True])
def test_a_bad_chance_is_named_with_its_edge(bad):
    with pytest.raises(InputError, match="the edge between 1 and 2: flood_chance must be a number"):
        path(3, flood_chance=[0.5, bad])
    with pytest.raises(InputError, match="fire_chance must be a number from 0 to 1"):
        path(3, fire_chance=bad)


def test_certain_games_are_as_they_were():
    game = generate(30)
    assert game.replace(fire_chance=[1.0] * game.num_edges).fingerprint == game.fingerprint
    variants = [
        {},
        {"fire_chance": 0.5},
        {"flood_chance": 0.5},
        {"fire_chance": 0.5, "retry": True},
    ]
    assert len({game.replace(**each).fingerprint for each in variants}) == 4
    risk = expect(game, [3, 4], 7)
    assert (risk.loss, risk.error, len(risk.losses)) == (simulate(game, [3, 4], 8).loss, 0, 7)
    closed = game.replace(fire_chance=0, retry=True)
    assert not closed.is_random
    assert simulate(closed).loss == simulate(game.replace(fire_time=None)).loss


def test_a_loss_is_written_to_the_places_that_its_error_allows():
    texts = [loss_text(76.254, error) for error in (None, 0.42, 0.12, 5, 0, math.nan)]
    assert texts == ["76.25", "76.3 ± 0.4", "76.25 ± 0.12", "76 ± 5", "76.25 ± 0", "76.25"]


@pytest.mark.parametrize(("kind", "chance"), [("scale-free", 0.2), ("grid", 0.55), ("paper", None)])
def test_expected_losses_agree_with_cynetdiff(kind, chance):
    game = generate(1500, 6, 0, kind=kind, degree=5, losses="unit").replace(directed=True)
    chances = chance or np.random.default_rng(0).uniform(0, 0.5, game.num_edges)
    game = game.replace(fire_chance=chances, timetable=[(1, 40)])
    blocked = np.flatnonzero(game.state == 0)[:40]
    kept = ~np.isin(game.edges[:, 1], blocked)
    model = IndependentCascadeModel(
        array("I", np.searchsorted(game.edges[kept, 0], range(1500)).tolist()),
        array("I", game.edges[kept, 1].tolist()),
        activation_probs=array("f", game.fire_chance[kept].tolist()),
        rng=1,
    )
    theirs = model.compute_marginal_gains(np.flatnonzero(game.state).tolist(), [], 4000)[0]
    risk = expect(game, blocked, 4000)
    assert abs(risk.loss - theirs) < 4 * math.sqrt(2) * risk.error < 0.1 * theirs
