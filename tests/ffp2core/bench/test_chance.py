"""Games of chance, from `ffp2 bench` through the store to `ffp2 report`."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest

import ffp2core
from ffp2core import InputError, Result
from ffp2core.bench import analysis
from ffp2core.bench.store import Runs
from ffp2core.result import Progress

TOWN = ffp2core.generate(nodes=20, degree=4, fires=1, floods=0, firefighters=1).replace(name="town")
RISKY = TOWN.replace(fire_chance=0.6)


@pytest.fixture
def town(tmp_path):
    ffp2core.save(TOWN, tmp_path / "town.json")
    return "town.json"


def estimate(solver, loss, error=0.1, seed=0, instance=RISKY, history=()):
    facts = {"seconds": 8.0, "history": history, "error": error, "outcomes": 100}
    return Result(instance, [], loss, solver, seed=seed, **facts)


def test_a_stored_run_is_the_run_that_solve_gives(bench, town):
    command = (town, "--fire-chance", 0.6, "--retry", "--solver", "greedy", "--runs", 2)
    assert bench(*command)[1]["added"] == 2
    assert bench(*command)[1]["present"] == 2
    runs = Runs.open("runs.sqlite")
    assert list(runs.instances.rules) == ["1 firefighter per step, fire chance 0.6, retry"]
    for run in map(runs.result, runs.frame.index):
        again = ffp2core.solve(RISKY.replace(retry=True), "greedy", run.seed)
        assert run.instance.fingerprint == again.instance.fingerprint
        assert (run.loss, run.error, run.outcomes) == (again.loss, again.error, again.outcomes)
        assert run.history[-1].error == run.error > 0


def test_a_solver_that_refuses_chance_is_said_once_and_is_no_failure(bench, town, tmp_path):
    ffp2core.save(RISKY, tmp_path / "risky.json")
    exact = ("--solver", "branch-and-bound", "--runs", 3)
    status, _, messages = bench("risky.json", *exact)
    assert status == 2
    assert messages.count("cannot minimise an expected loss") == 1
    assert not (tmp_path / "runs.sqlite").exists()

    status, summary, messages = bench(town, "risky.json", *exact, "--solver", "greedy")
    assert (status, summary["added"], summary["left"], summary["failures"]) == (0, 9, 0, [])
    assert messages.count("left out on 1 instance: branch-and-bound cannot") == 1


def test_every_format_gives_the_errors_and_the_other_runs_keep_their_rows(bench, ffp2, town, store):
    before = ffp2("report", store, "--json")[1]["instance"]
    bench(town, "--fire-chance", 0.6, "--solver", "greedy", "--runs", 2, "--out", store)
    after = ffp2("report", store, "--json")[1]["instance"]
    (row,) = [row for row in after if row["mean_se"] is not None]
    assert [{key: one[key] for key in before[0]} for one in after if one is not row] == before
    assert row["mean_se"] == pytest.approx(np.hypot(row["min_se"], row["max_se"]) / 2)
    assert not row["proved"]
    for form, mark in {"text": " ± ", "markdown": " ± ", "latex": r" $\pm$ "}.items():
        assert ffp2("report", store, "--format", form, "--table", "instance")[1].count(mark) == 4
        assert ffp2("report", store, "--format", form, "--table", "setting")[1].count(mark) == 3
    assert ",mean,mean_se," in ffp2("report", store, "--format", "csv")[1]


@pytest.mark.parametrize(
    "damage",
    ["DELETE FROM estimates", "UPDATE estimates SET error = -1", "ALTER TABLE estimates ADD x"],
)
def test_a_run_that_lost_its_error_is_refused(bench, town, damage):
    bench(town, "--fire-chance", 0.6, "--solver", "greedy")
    with closing(sqlite3.connect("runs.sqlite")) as connection, connection:
        connection.execute(damage)
    with pytest.raises(InputError, match="damaged"):
        Runs.open("runs.sqlite").result(1)


@pytest.mark.parametrize("statistic", ["mean", "best"])
def test_a_difference_within_the_error_is_a_tie(statistic):
    other = RISKY.replace(fire_chance=0.7)
    close = [estimate("a", 10), estimate("b", 10.2)]
    apart = [estimate("a", 10, instance=other), estimate("b", 10.4, instance=other)]
    frame = Runs(results=close + apart).frame
    test = analysis.paired_tests(frame, [("a", "b")], statistic).iloc[0]
    assert (test.a_wins, test.ties, test.b_wins) == (1, 1, 0)
    scored = analysis.score(frame)
    assert list(scored.reached) == [True, True, True, False]
    assert list(scored.gap) == pytest.approx([0, 0, 0, 0.04])


def test_the_reference_is_not_the_luckiest_of_equal_runs():
    losses = np.random.default_rng(0).normal(50, 1, 100)
    results = [estimate("a", loss, 1.0, seed) for seed, loss in enumerate(losses)]
    results += [estimate("worse", 56, 1.0), estimate("rough", 40, 20.0)]
    scored = analysis.score(Runs(results=results).frame)
    assert losses.min() < 48
    assert scored.reference.iloc[0] == pytest.approx(50, abs=0.3)
    assert list(scored.solver[~scored.reached]) == ["worse"]


def test_a_lucky_glance_on_the_way_is_not_kept_as_the_best():
    glances = {1: 9.0, 2: 14.0, 4: 10.5, 8: 10.0}
    history = tuple(Progress(when, 0, loss, error=0.5) for when, loss in glances.items())
    runs = Runs(results=[estimate("a", 10.0, history=history)])
    scored = analysis.score(runs.frame)
    curve = analysis.convergence(runs, scored, "loss", points=7)
    assert list(curve["mean"][[0, 3, 5, 6]]) == [9, 14, 10, 10]
    assert curve.high.iloc[-1] == pytest.approx(10.1)
    shares = analysis.share_within(runs, scored, points=7).share
    assert list(shares[[0, 3, 5]]) == [0, 0, 1]


def test_a_cluster_stores_the_same_estimate(bench, town):
    from distributed import LocalCluster

    where = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    size = {"n_workers": 1, "threads_per_worker": 1, "processes": False}
    with LocalCluster(scheduler_kwargs={"dashboard": False}, **size, **where) as cluster:
        address = cluster.scheduler_address
        bench(town, "--fire-chance", 0.6, "--solver", "greedy", "--scheduler", address)
    stored, direct = Runs.open("runs.sqlite").result(1), ffp2core.solve(RISKY, "greedy")
    assert (stored.loss, stored.error) == (direct.loss, direct.error)
