"""What both exact solvers promise."""

import threading
import time

import numpy as np
import pytest
from hypothesis import given, settings

from ffp2core import Instance, Timeline, generate, simulate, solve
from ffp2core.solvers import run_solver
from ffp2core.solvers.control import Control
from tests import literal

both = pytest.mark.parametrize("solver", ["cp-sat", "branch-and-bound"])

LOSSES = {
    "random": lambda random, count: random.random(count),
    "few": lambda random, count: random.integers(0, 3, count),
    "decimal": lambda random, count: random.integers(0, 30, count) / 100,
    "wide": lambda random, count: 10 ** random.uniform(-30, 30, count),
    "tiny": lambda random, count: random.random(count) * 1e-305,
    "huge": lambda random, count: random.random(count) * 1e100,
    "close": lambda random, count: 1 + random.random(count) * 1e-6,
}


def hard():
    return generate(400, 4, 4, 6, degree=5)


def assert_proves(solver, instance, optimum):
    result = solve(instance, solver)
    assert result.optimal
    assert result.loss == pytest.approx(optimum, rel=1e-9, abs=0)
    assert result.lower_bound == result.loss == simulate(instance, result.permutation).loss
    assert all(point.lower_bound <= optimum * (1 + 1e-9) for point in result.history)


@both
@settings(max_examples=150)
@given(instance=literal.instances(most_nodes=9))
def test_agrees_with_exhaustive_search_on_any_start(solver, instance):
    assert_proves(solver, instance, literal.optimum(instance))


@pytest.mark.parametrize("losses", LOSSES)
def test_agrees_with_exhaustive_search_on_any_losses(losses):
    random = np.random.default_rng(0)
    for seed in range(12):
        instance = generate(11, 1, seed % 2, 1, seed, degree=3.5).replace(
            fire_loss=LOSSES[losses](random, 11),
            flood_loss=LOSSES[losses](random, 11),
            horizon=[None, 2, 3][seed % 3],
        )
        optimum = literal.optimum(instance)
        assert_proves("cp-sat", instance, optimum)
        assert_proves("branch-and-bound", instance, optimum)


@pytest.mark.parametrize("kind", ["paper", "grid", "tree", "small-world"])
@pytest.mark.parametrize("horizon", [None, 3, 6])
def test_the_two_agree(kind, horizon):
    for seed in range(6):
        sources = 1 + seed % 2
        instance = generate(25, sources, sources, sources, seed, kind=kind, horizon=horizon)
        by_branching = solve(instance, "branch-and-bound")
        assert by_branching.optimal
        assert_proves("cp-sat", instance, by_branching.loss)


@both
def test_a_huge_loss_that_is_avoided_does_not_hide_small_ones(solver):
    instance = generate(25, 2, 2, 2, seed=2)
    best = solve(instance, "branch-and-bound")
    spared = simulate(instance, best.permutation).burned_at == Timeline.NEVER
    assert best.loss < solve(instance, "greedy").loss
    costly = instance.replace(fire_loss=np.where(spared, 1e40, instance.fire_loss))
    assert_proves(solver, costly, best.loss)


@both
@pytest.mark.parametrize(
    ("changes", "loss"),
    [
        ({"firefighters": 0}, 605),
        ({"state": 0}, 0),
        ({"state": 3}, 605),
        ({"horizon": 0}, 46),
        ({"firefighters": 1000}, 46),
        ({"fire_loss": 0, "flood_loss": 0}, 0),
    ],
)
def test_games_without_a_choice(solver, changes, loss):
    assert_proves(solver, literal.worked_example(**changes), loss)


@both
def test_elements_that_mingle_for_a_thousand_steps(solver):
    count = 1000
    edges = [(node, node + 1) for node in range(count - 1)] + [(0, count), (0, count + 1)]
    state = [1] + [2] * (count - 1) + [0, 0]
    assert_proves(solver, Instance(range(count + 2), edges, state=state), 2 * (count + 1))


@both
def test_every_bound_on_the_way_is_valid(solver):
    instance = generate(60, 4, 4, 5, seed=1)
    optimum, control, bounds = solve(instance, "cp-sat").loss, Control(), []

    def listen(update):
        bounds.append(update.progress.lower_bound)
        if len(bounds) == 6:
            control.stop()

    result = run_solver(instance, solver, {}, control=control, listener=listen)
    assert 0 < bounds[0] < optimum
    assert bounds == sorted(bounds)
    assert result.lower_bound <= optimum * (1 + 1e-9)


@both
@pytest.mark.parametrize("limit", [0, 0.3])
def test_a_time_limit_leaves_a_plan_and_a_bound(solver, limit):
    result = solve(hard(), solver, time_limit=limit)
    assert (result.ended, result.optimal) == ("time limit", False)
    assert 0 < result.lower_bound < result.loss == simulate(hard(), result.permutation).loss


@both
def test_a_large_graph_gets_a_plan_and_a_bound(solver):
    result = solve(generate(100_000, 5_000, 5_000, 100), solver, time_limit=0.5)
    assert not result.optimal
    assert 50 < result.lower_bound < result.loss


@both
def test_a_pause_rests_the_processor_and_the_search_goes_on(solver):
    control, heard, results = Control(), threading.Semaphore(0), []

    def work():
        listener = lambda update: heard.release()  # noqa: E731
        results.append(run_solver(hard(), solver, {}, control=control, listener=listener))

    def is_at_rest():
        before = time.process_time()
        time.sleep(0.3)
        return time.process_time() - before < 0.005

    thread = threading.Thread(target=work)
    thread.start()
    try:
        assert all(heard.acquire(timeout=120) for _ in range(7))
        control.pause()
        assert any(is_at_rest() for _ in range(20))
        while heard.acquire(blocking=False):
            pass
        control.resume()
        assert all(heard.acquire(timeout=60) for _ in range(3))
    finally:
        control.stop()
        thread.join()
    assert results[0].ended == "stopped"


@both
def test_the_plan_does_not_depend_on_the_threads(solver):
    instance = generate(36, 2, 2, 3, seed=2, kind="grid", losses="unit")
    first, second = (solve(instance, solver, seed=5, threads=threads) for threads in (1, 4))
    assert (first.permutation, first.evaluations) == (second.permutation, second.evaluations)
