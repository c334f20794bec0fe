import threading
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

from ffp2core import Instance, generate, solve
from ffp2core.solvers import auto, run_solver, warm_up
from ffp2core.solvers.control import Control
from ffp2core.solvers.search import Search
from ffp2core.solvers.walls.kernels.anneal import anneal
from ffp2core.solvers.walls.kernels.field import lay_out
from tests.literal import instances, optimum, play


def square_grid(side, firefighters):
    cells = np.arange(side * side).reshape(side, side)
    edges = [
        pair
        for grid in (cells, cells.T)
        for pair in zip(grid[:-1].flat, grid[1:].flat, strict=True)
    ]
    state = (cells == cells[side // 2, side // 2]).ravel().astype(int)
    return Instance(range(side * side), edges, state=state, firefighters=firefighters)


def hard_to_prove():
    return generate(1000, 20, floods=20, firefighters=20)


@settings(max_examples=80)
@given(instances(9))
def test_walls_finds_the_optimum_of_small_games(instance):
    result = solve(instance, "walls", anneals=4, threads=1)
    assert sorted(result.permutation) == list(instance.ids)
    assert result.loss == pytest.approx(play(instance, result.permutation).loss)
    assert result.loss == pytest.approx(optimum(instance), abs=1e-5)
    assert result.lower_bound is None


@pytest.mark.parametrize("threads", [1, 3])
@settings(max_examples=40)
@given(instances(9))
def test_auto_proves_the_optimum_of_small_games(threads, instance):
    result = solve(instance, threads=threads, time_limit=300)
    assert (result.solver, result.optimal, result.ended) == ("auto", True, "finished")
    assert result.loss == pytest.approx(play(instance, result.permutation).loss)
    assert result.loss == pytest.approx(optimum(instance), abs=1e-5)


def test_two_firefighters_hold_a_fire_on_a_grid_to_the_known_18_nodes():
    grid = square_grid(25, firefighters=2)
    assert solve(grid, "walls", anneals=60).loss == 18


def test_walls_beats_greedy_on_a_large_instance():
    instance = hard_to_prove()
    assert solve(instance, "walls", anneals=8).loss < 0.9 * solve(instance, "greedy").loss


def test_the_seed_decides_a_bounded_run_and_the_threads_do_not():
    instance = generate(400, 10, floods=10, firefighters=10)
    plans = [solve(instance, "walls", 5, 300, threads, anneals=9).plan for threads in (1, 2, 7)]
    assert plans[0] == plans[1] == plans[2] != solve(instance, "walls", 6, anneals=9).plan


@pytest.mark.parametrize("scale", [1e-300, 1e90])
def test_the_unit_of_loss_does_not_matter(scale):
    instance = generate(40, 2, floods=2, firefighters=2)
    scaled = instance.replace(
        fire_loss=instance.fire_loss * scale, flood_loss=instance.flood_loss * scale
    )
    assert solve(scaled, "walls", anneals=12).loss / scale == pytest.approx(solve(instance).loss)


@pytest.mark.parametrize("name", ["walls", "auto"])
def test_nothing_is_compiled_after_the_warm_up(name):
    warm_up(name)
    assert (len(anneal.signatures), len(lay_out.signatures)) == (1, 1)
    solve(hard_to_prove().replace(horizon=9), name, time_limit=0.3)
    solve(square_grid(12, 1), "walls", anneals=16)
    assert (len(anneal.signatures), len(lay_out.signatures)) == (1, 1)


@pytest.mark.parametrize(("name", "threads"), list(product(["walls", "auto"], [1, 2])))
def test_it_streams_pauses_and_stops_with_its_best_plan(name, threads):
    instance, control = hard_to_prove(), Control()
    greedy_loss = solve(instance, "greedy").loss
    updates, results, paused = [], [], threading.Event()

    def listen(update):
        updates.append(update)
        if update.progress.loss < greedy_loss and not paused.is_set():
            control.pause()
            paused.set()

    def run():
        results.append(run_solver(instance, name, {}, 0, 600, threads, control, listen))

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    assert paused.wait(120)
    thread.join(0.2)
    assert thread.is_alive()
    control.stop()
    thread.join(60)
    losses = [update.progress.loss for update in updates]
    assert losses == sorted(losses, reverse=True)
    assert (results[0].ended, results[0].loss) == ("stopped", losses[-1])
    assert all(len(update.best_order) == instance.num_nodes for update in updates)


def test_on_one_thread_auto_both_searches_and_bounds():
    instance = hard_to_prove()
    result = solve(instance, threads=1, time_limit=2)
    assert result.ended == "time limit"
    assert 0 < result.lower_bound < result.loss < solve(instance, "greedy").loss


@pytest.mark.parametrize(
    ("side", "bound", "gives_way"), [(40, 0.1, True), (40, 0.9, False), (8, 0.1, False)]
)
def test_cp_sat_gives_way_only_on_a_large_model_with_a_wide_gap(side, bound, gives_way):
    class StillClock(Control):
        now = 0.0

        def clock(self):
            return self.now

    control = StillClock()
    search = Search(square_grid(side, 1), seed=0, threads=2, time_limit=10, control=control)
    search.raise_bound(bound * search.offer(np.empty(0, np.int32)))
    turn = auto._ProofTurn(search, is_over=bool)
    assert not turn.should_stop()
    control.now = 5.0
    assert (turn.should_stop(), search.should_stop()) == (gives_way, False)


def test_one_element_is_stopped_where_both_cannot_be():
    instance = generate(5000, 3, floods=3, firefighters=3)
    assert solve(instance, "walls", 0, 300, anneals=16).loss < 0.6 * solve(instance, "greedy").loss
