import threading

import pytest
from hypothesis import given, settings

from ffp2core import InputError, generate, solve
from ffp2core.solvers import registry, run_solver
from ffp2core.solvers.control import Control
from tests.literal import instances, play

SHORT = {"greedy": {}, "gls": {}, "ils-sa": {"iterations": 9}, "eda": {"generations": 3}}


def test_the_registry_has_every_solver():
    assert set(registry()) == {*SHORT, "branch-and-bound", "cp-sat", "walls", "auto"}


@pytest.mark.parametrize("name", SHORT)
@settings(max_examples=40)
@given(instances())
def test_a_result_is_a_whole_permutation_with_its_true_loss(name, instance):
    result = solve(instance, name, **SHORT[name])
    expected = play(instance, result.permutation)
    assert sorted(result.permutation) == list(instance.ids)
    assert (result.loss, result.schedule) == (pytest.approx(expected.loss), expected.schedule)
    assert (result.lower_bound, result.optimal, result.history[-1].loss) == (
        None,
        False,
        result.loss,
    )


@pytest.mark.parametrize("name", ["gls", "ils-sa", "eda"])
def test_the_seed_decides_the_result_and_the_threads_do_not(name):
    instance = generate(90, 5, firefighters=4)
    plans = [solve(instance, name, 5, threads=threads, **SHORT[name]).plan for threads in (1, 2, 7)]
    assert plans[0] == plans[1] == plans[2] != solve(instance, name, 6, **SHORT[name]).plan


@pytest.mark.parametrize("name", registry())
def test_with_no_time_there_is_still_a_plan(name):
    instance = generate(90, 5, firefighters=4)
    result = solve(instance, name, time_limit=0)
    assert result.loss == pytest.approx(play(instance, result.permutation).loss)


def test_a_paused_solver_waits_and_a_stopped_one_returns_its_best():
    control, paused, updates, results = Control(), threading.Event(), [], []

    def listen(update):
        updates.append(update)
        if update.progress.iteration == 2:
            control.pause()
            paused.set()

    def run():
        endless = {"generations": 10**6}
        results.append(
            run_solver(generate(50, 3), "eda", endless, control=control, listener=listen)
        )

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    assert paused.wait(120)
    clock = control.clock()
    thread.join(0.2)
    assert (updates[-1].progress.iteration, control.clock()) == (2, clock)
    control.stop()
    thread.join(60)
    assert (results[0].ended, results[0].loss) == ("stopped", updates[-1].progress.loss)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"solver": "edda"}, "did you mean 'eda'"),
        ({"populaton": 3}, "unknown eda setting 'populaton' .did you mean 'population'"),
        ({"population": 0}, "population must be at least 1"),
        ({"range_scale": "wide"}, "range_scale must be a number"),
        ({"scan": True}, "scan needs radius 1"),
        ({"time_limit": float("nan")}, "time_limit must be a number"),
        ({"threads": 0}, "threads must be at least 1"),
    ],
)
def test_a_wrong_setting_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(generate(), **{"solver": "eda"} | arguments)
