"""Fronts against those of trying every order."""

from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

from ffp2core import Instance, simulate
from ffp2core.solvers import run_solver
from ffp2core.trade_off import EQUAL, Front, Point, Search, Weights, next_weights, search_with
from tests.ffp2core.chance_reference import exact_loss
from tests.ffp2core.timed_reference import play_literally


def traced(instance, solver, budget=50):
    def solve(game, meet):
        return run_solver(game, solver, {}, 0, 20, 1, listener=lambda news: meet(news.best_order))

    front = Front()
    while len(front.searches) < budget and (weights := next_weights(front)):
        front = front.after(search_with(instance, weights, solve, front))
    return front


def small_game(seed):
    """Both elements threaten most nodes at once, so that the crew has to choose."""
    random = np.random.default_rng(seed)
    edges = [(end, node) for end in (0, 1) for node in range(2, 7) if random.random() < 0.55]
    edges += random.integers(2, 7, (2, 2)).tolist()
    fire, flood = random.integers(9, size=(2, 7))
    game = Instance(range(7), edges, state=[1, 2] + [0] * 5, fire_loss=fire, flood_loss=flood)
    if seed % 3 == 0:
        return game.replace(flood_time=random.choice([1, 1.5, 2.5], game.num_edges), directed=True)
    return game.replace(flood_loss=flood * 1000) if seed % 4 == 0 else game


def all_losses(game):
    def losses(order):
        fire, flood = map(list, play_literally(game, order).reached)
        return int(game.fire_loss[fire].sum()), int(game.flood_loss[flood].sum())

    return set(map(losses, permutations(range(2, game.num_nodes))))


def unbeaten(pairs):
    return {a for a in pairs if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in pairs)}


def corners(pairs):
    def is_between(a, b, c):
        return a[0] < b[0] < c[0] and Fraction(b[1] - a[1], b[0] - a[0]) >= Fraction(
            c[1] - a[1], c[0] - a[0]
        )

    best = unbeaten(pairs)
    return sorted(b for b in best if not any(is_between(a, b, c) for a in best for c in best))


def pairs_of(points):
    return [(point.fire, point.flood) for point in points]


@pytest.mark.parametrize("solver", ["branch-and-bound", "cp-sat"])
def test_an_exact_solver_finds_and_proves_the_whole_convex_part(solver):
    sizes = []
    for game in map(small_game, range(24)):
        front, truth = traced(game, solver), all_losses(game)
        assert pairs_of(front.corners) == corners(truth)
        assert front.is_complete
        assert front.least_total.run.loss == min(map(sum, truth))
        assert set(pairs_of(filter(front.is_proved, front.points))) <= unbeaten(truth)
        assert all(map(front.is_proved, front.corners))
        sizes.append(len(front.corners))
    assert min(sizes) == 1
    assert max(sizes) > 2


@pytest.mark.parametrize(("solver", "budget"), [("greedy", 50), ("branch-and-bound", 3)])
def test_an_unfinished_front_claims_only_what_is_true(solver, budget):
    for game in map(small_game, range(20)):
        front, truth = traced(game, solver, budget), all_losses(game)
        found = pairs_of(front.points)
        assert found == sorted(unbeaten(set(found)))
        assert not front.is_complete
        assert set(pairs_of(filter(front.is_proved, front.points))) <= unbeaten(truth)
        fire, flood = np.array(list(truth), float).T
        assert (front.least_flood(fire) <= flood * (1 + 1e-9) + 1e-6).all()


def test_runs_are_on_the_game_itself_and_only_its_optimum_is_called_optimal():
    game = small_game(1)
    front = traced(game, "branch-and-bound")
    assert len(front.points) > 1
    for point in front.points:
        run, played = point.run, simulate(game, point.run.plan)
        assert run.instance is game
        assert (run.loss, point.fire, point.flood) == (
            played.loss,
            played.fire_loss,
            played.flood_loss,
        )
        is_own = point is front.least_total
        assert run.optimal == (run.lower_bound is not None) == bool(run.history) == is_own
        assert (run.solver == "branch-and-bound") == is_own


def made_up(*pairs):
    return tuple(Point(None, *pair, EQUAL) for pair in pairs)


@pytest.mark.parametrize(
    ("weights", "pair", "proved"),
    [
        ((1, 0), (5, 9), False),
        ((1, 1e-12), (5, 9), False),
        ((1, 0), (5, 0), True),
        ((1, 0), (0, 9), False),
        ((1, 0.01), (5, 9), True),
    ],
)
def test_a_proof_that_ignores_a_loss_proves_no_point(weights, pair, proved):
    (point,), weights = made_up(pair), Weights(*weights)
    assert Front().after(Search(weights, (point,), point.cost(weights))).is_proved(point) == proved


def test_a_tie_is_proved_too_and_a_plan_in_a_dent_has_no_priority():
    left, tie, dent, right, _, _ = points = made_up(
        (0, 0.3), (0.1, 0.2), (0.25, 0.15), (0.3, 0), (0.3, 0.1), (0.1, 0.3 - 0.1)
    )
    front = Front().after(Search(EQUAL, points, 0.3))
    assert front.points == [left, tie, dent, right]
    assert [front.is_proved(point) for point in front.points] == [True, True, False, True]
    assert list(map(front.priorities, front.points)) == [(0.5, 1), (0.5, 0.5), None, (0, 0.5)]


def test_under_chance_each_loss_is_within_its_error_and_nothing_is_proved():
    game = Instance(
        range(4),
        [(0, 2), (1, 3)],
        directed=True,
        state=[1, 2, 0, 0],
        fire_loss=[1, 1, 8, 1],
        fire_chance=0.5,
        flood_chance=0.3,
    )
    front = traced(game, "greedy")
    assert len(front.points) == 2
    for point in front.points:
        order = point.run.timeline.order.tolist()
        exact = [exact_loss(game.replace(**{no: 0}), order) for no in ("flood_loss", "fire_loss")]
        for loss, truth, error in zip((point.fire, point.flood), exact, point.errors, strict=True):
            assert loss == pytest.approx(truth, abs=4 * error + 1e-12)
        assert max(point.errors) > 0
        assert point.run.error == pytest.approx(max(point.errors))
        assert not front.is_proved(point)
    assert not front.is_complete
