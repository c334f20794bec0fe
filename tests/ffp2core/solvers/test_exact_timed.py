"""The exact solvers on games with directions and times, against trying every order."""

import itertools
import math
import sys
from functools import cache

import numpy as np
import pytest

from ffp2core import Instance, evaluate, generate, simulate, solve
from ffp2core.solvers import branch_and_bound, cp_sat, proving
from ffp2core.solvers.branch_and_bound import timed_kernels
from ffp2core.solvers.branch_and_bound.kernels import PLAN_LENGTH, least_open_loss
from ffp2core.solvers.exact_start import timed_bound
from ffp2core.solvers.search import Search
from tests.ffp2core.timed_reference import play_literally, random_game

both = pytest.mark.parametrize("solver", ["cp-sat", "branch-and-bound"])
each_method = pytest.mark.parametrize("method", [cp_sat.prove_by_moments, branch_and_bound.explore])


def game_with_a_choice(seed, nodes):
    """A delay saves nothing without a horizon, so such a game gets one."""
    instance = random_game(seed, nodes)
    if instance.delay is None:
        return instance
    return instance.replace(horizon=simulate(instance).end_time)


@cache
def tiny_games():
    """Those in which plans differ, each with its optimum."""
    games = []
    for seed in range(450):
        instance = game_with_a_choice(seed, nodes=8)
        if instance.is_classic or simulate(instance).num_steps == 0:
            continue
        orders = np.array(list(itertools.permutations(np.flatnonzero(instance.state == 0))))
        losses = evaluate(instance, orders)
        if losses.min() < losses.max():
            games.append((instance, play_literally(instance, orders[losses.argmin()]).loss))
    return games


def searched(method, instance, time_limit=None):
    """From an arbitrary plan and a weak bound, so that the method has to find the best."""
    with Search(instance, seed=0, threads=1, time_limit=time_limit) as search:
        search.offer(np.arange(instance.num_nodes))
        search.raise_bound(simulate(instance).losses[0].sum())
        method(search)
    return search


def with_any_times(instance, **changes):
    random = np.random.default_rng(0)
    fire_time, flood_time = random.uniform(0.5, 2.5, (2, instance.num_edges))
    return instance.replace(fire_time=fire_time, flood_time=flood_time, **changes)


def landscape(**changes):
    grid = generate(900, 1, 0, 1, kind="grid", losses="unit")
    return with_any_times(grid, state=np.arange(900) == 465, **changes)


def test_the_tiny_games_are_of_every_kind():
    def kind(instance):
        has_both = bool((instance.state & 1).any() and (instance.state & 2).any())
        return instance.directed, has_both, instance.timetable is None, instance.delay is None

    assert len({kind(instance) for instance, _ in tiny_games()}) == 16


@each_method
def test_it_finds_and_proves_the_best_of_all_orders(method):
    for instance, optimum in tiny_games():
        search = searched(method, instance)
        assert search.best_loss == optimum
        assert search.lower_bound == pytest.approx(optimum)


def test_the_first_bound_is_valid_and_often_the_optimum():
    gaps = [optimum - timed_bound(simulate(instance)) for instance, optimum in tiny_games()]
    assert min(gaps) == 0 < max(gaps)
    assert np.median(gaps) == 0


def test_the_bound_is_valid_wherever_a_slice_ends():
    for instance, optimum in tiny_games():
        tree = timed_kernels.plant(instance.timed_game)
        loss = np.inf
        while least_open_loss(tree) < np.inf:
            loss = timed_kernels.explore(instance.timed_game, tree, loss, 1)
            assert min(loss, least_open_loss(tree)) <= optimum
        assert loss == simulate(instance, tree.plan[: tree.cursor[PLAN_LENGTH]]).loss == optimum


def test_the_two_agree_on_larger_games():
    for seed in range(80):
        instance = game_with_a_choice(seed, nodes=22)
        results = [solve(instance, solver) for solver in ("branch-and-bound", "cp-sat")]
        optimum = results[0].loss
        for result in results:
            assert (result.optimal, result.loss) == (True, optimum)
            assert all(point.lower_bound <= optimum for point in result.history)


@both
def test_two_way_edges_and_a_slower_clock_leave_the_papers_optimum(solver):
    for seed in range(2):
        classic = generate(30, 2, 2, 2, seed, horizon=[None, 3][seed % 2])
        horizon = classic.horizon and 0.7 * classic.horizon
        same = classic.replace(directed=True).replace(
            fire_time=0.7, flood_time=0.7, interval=0.7, horizon=horizon
        )
        result = solve(same, solver)
        assert result.optimal
        assert result.loss == pytest.approx(solve(classic, "branch-and-bound").loss)


@both
@pytest.mark.parametrize(("second_crew", "loss"), [(0.3, 2), (0.300001, 12)])
def test_a_firefighter_who_ties_with_the_fire_is_first(solver, second_crew, loss):
    instance = Instance(
        range(3),
        [(0, 1), (1, 2)],
        state=[1, 0, 0],
        fire_loss=[1, 1, 10],
        fire_time=[0.1, 0.2],
        timetable=[(second_crew, 1)],
    )
    result = solve(instance, solver)
    assert (result.optimal, result.loss) == (True, loss)


@each_method
@pytest.mark.parametrize(("flood_time", "loss"), [(1, 10), (2, 0)])
def test_a_node_that_the_flood_has_touched_cannot_hold_the_fire(method, flood_time, loss):
    instance = Instance(
        ["fire", "flood", "gate", "town"],
        [(0, 2), (1, 2), (2, 3)],
        state=[1, 2, 0, 0],
        fire_loss=[0, 0, 0, 10],
        flood_loss=0,
        fire_time=[3, None, 1],
        flood_time=[None, flood_time, None],
        timetable=[(2, 1)],
        delay=5,
        horizon=6,
    )
    search = searched(method, instance)
    assert (search.proved, search.best_loss) == (True, loss)


@each_method
def test_a_last_firefighter_long_before_the_end(method):
    edges = [(0, 1), (1, 2), (1, 3), (2, 4), (3, 5), (4, 6), (5, 7)]
    instance = Instance(range(8), edges, state=[1] + [0] * 7, fire_time=1.1, interval=2.1)
    search = searched(method, instance.replace(horizon=4.1))
    assert (search.proved, search.best_loss) == (True, 4)


@both
@pytest.mark.parametrize("changes", [{"delay": 3}, {"delay": 0, "horizon": 9}, {"timetable": []}])
@pytest.mark.filterwarnings("error")
def test_where_all_plans_lose_the_same_that_is_proved_without_a_search(solver, changes):
    instance = landscape(**changes)
    result = solve(instance, solver, time_limit=0)
    assert (result.optimal, result.loss) == (True, simulate(instance).loss)


def test_each_says_what_it_cannot_prove(monkeypatch):
    with pytest.warns(UserWarning, match="seldom prove a game with 89. nodes at stake"):
        stopped = solve(landscape(), "branch-and-bound", time_limit=0)
    with pytest.warns(UserWarning, match="seldom prove a game with a delay"):
        solve(landscape(delay=5, horizon=60), "cp-sat", time_limit=0)
    monkeypatch.setattr(cp_sat, "_MOST_CLAUSES", 500)
    with pytest.warns(UserWarning, match="cannot prove this game"):
        ended = solve(landscape(), "cp-sat")
    for result in (stopped, ended):
        assert not result.optimal
        assert 0 < result.lower_bound < result.loss


@pytest.mark.parametrize("changes", [{}, {"delay": 2, "horizon": 6}])
def test_small_games_are_proved_without_cp_sat(monkeypatch, changes):
    instance = with_any_times(generate(50, 3, 3, 1), interval=0.6, **changes)
    optimum = solve(instance, "cp-sat").loss
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    monkeypatch.setattr(proving, "_WORK_ON_FEW", 0)
    search = searched(proving.prove, instance)
    assert search.proved
    assert search.best_loss == pytest.approx(optimum)


def test_a_directed_game_too_large_for_branching_is_proved():
    classic = generate(150, 6, 6, 6)
    search = searched(proving.prove, classic.replace(directed=True))
    assert search.proved
    assert search.best_loss == pytest.approx(solve(classic, "cp-sat").loss)


@pytest.mark.parametrize("changes", [{}, {"delay": 3, "horizon": 20}])
def test_a_hopeless_proof_is_given_up_without_a_time_limit(changes):
    instance = landscape(timetable=[(4, 3), (6, 3), (8, 3)], **changes)
    search = searched(proving.prove, instance, time_limit=math.inf)
    assert not search.should_stop()
    assert 0 < search.lower_bound < search.best_loss
