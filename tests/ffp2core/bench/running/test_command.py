"""`ffp2 bench` on this machine."""

import os
import sqlite3
from contextlib import closing

import pytest

import ffp2core
from ffp2core.bench.contestant import parse_contestant
from ffp2core.bench.running import job
from ffp2core.bench.running.instances import parse_counts
from ffp2core.bench.store.runs import Runs

SMALL_EDA = "eda:population=6,generations=3"
PATH_GRAPH = "0\n4\n3\nrandom\n1\n1\n0 1\n1 2\n2 3\n"


def save(path, seed=0, name="town"):
    path.parent.mkdir(exist_ok=True)
    instance = ffp2core.generate(nodes=30, fires=2, firefighters=2, seed=seed).replace(name=name)
    ffp2core.save(instance, path)
    return instance


def test_stored_runs_are_those_of_solve_and_only_missing_ones_are_added(bench, tmp_path):
    instance = save(tmp_path / "a.json")
    assert bench("a.json", "--solver", SMALL_EDA, "--runs", 2, "--seed", 7)[1]["added"] == 2
    same = "eda:generations=3, population=6.0, components=5"
    solvers = ["--solver", same, "--solver", SMALL_EDA, "--solver", "eda:generations=1"]
    status, summary, _ = bench("a.json", *solvers, "--runs", 3, "--seed", 7)
    assert (status, summary["added"], summary["present"], summary["left"]) == (0, 4, 2, 0)

    runs = Runs.open("runs.sqlite")
    assert runs.solvers == ["eda:generations=1", "eda:generations=3,population=6"]
    assert sorted(runs.frame.seed) == [7, 7, 8, 8, 9, 9]
    for run in runs.frame.index:
        stored = runs.result(run)
        direct = ffp2core.solve(instance, "eda", stored.seed, **stored.settings)
        assert (stored.plan, stored.loss) == (direct.plan, direct.loss)
        assert stored.evaluations == direct.evaluations
        assert stored.history[-1].loss == stored.loss


def test_odd_ids_losses_and_seeds_survive_the_store(bench, tmp_path):
    ids = ["007", 7, "7", " a'; --", "żółć", -(10**20)]
    edges = [(node, node + 1) for node in range(5)]
    losses = [0, 1e-300, 0.1, 1e100, 2**53 + 2, 3]
    odd = ffp2core.Instance(ids, edges, fire_loss=losses, state=[0, 0, 1, 0, 2, 4], name="'); --")
    ffp2core.save(odd, tmp_path / "odd.json")
    assert bench("odd.json", "--solver", "greedy", "--seed", 2**63 - 1)[0] == 0
    stored = Runs.open("runs.sqlite").result(1)
    assert (stored.instance.fingerprint, stored.instance.name) == (odd.fingerprint, odd.name)
    assert (stored.seed, stored.timeline.loss) == (2**63 - 1, stored.loss)


def test_another_time_limit_is_another_contestant(bench, tmp_path):
    save(tmp_path / "a.json")
    bench("a.json", "--solver", "gls", "--solver", "gls:time_limit=2", "--time-limit", 5)
    assert bench("a.json", "--solver", "gls")[1]["added"] == 1
    assert bench("a.json", "--solver", "gls", "--time-limit", "inf")[1]["added"] == 0
    assert Runs.open("runs.sqlite").solvers == ["gls", "gls (2 s)", "gls (5 s)"]


def test_a_folder_with_namesakes_twins_notes_and_a_broken_file(bench, tmp_path):
    folder = tmp_path / "data"
    save(folder / "town.json")
    save(folder / "copy.json", name="twin")
    save(folder / "more" / "town.json", seed=1)
    (folder / "README.md").write_text("# 1 2")
    (folder / "LICENSE").write_text("MIT License")
    (folder / "cases.csv").write_text("file,loss\ntown.json,3\n")
    (folder / "broken.json").write_text('{"nodes": [')
    status, summary, err = bench(folder, "--solver", "greedy", "--out", folder / "out.sqlite")
    assert (status, summary["instances"], summary["added"]) == (1, 2, 2)
    assert len(summary["failures"]) == 1
    assert "broken.json" in summary["failures"][0]
    assert "LICENSE, README.md, cases.csv" in err
    assert os.fsencode(tmp_path) not in (folder / "out.sqlite").read_bytes()

    save(folder / "new.json", seed=2)
    (folder / "broken.json").unlink()
    assert bench(folder, "--solver", "greedy", "--out", folder / "out.sqlite")[0] == 0
    assert list(Runs.open(folder / "out.sqlite").instances.index) == ["twin", "town", "town #2"]


def test_a_list_of_firefighters_for_a_classic_file(bench, tmp_path):
    (tmp_path / "path.in").write_text(PATH_GRAPH)
    bench("path.in", "--solver", "greedy", "--firefighters", "0,1-2")
    assert Runs.open("runs.sqlite").frame.set_index("instance").loss.to_dict() == {
        "path (0 firefighters)": 4,
        "path (1 firefighter)": 2,
        "path (2 firefighters)": 1,
    }
    assert parse_counts("n", ["3, 1-3", "7"]) == [3, 1, 2, 7]


def test_a_failing_run_is_reported_and_tried_again_next_time(bench, tmp_path, monkeypatch):
    save(tmp_path / "a.json")
    solve = job.run_solver
    with monkeypatch.context() as patch:
        patch.setattr(
            job, "run_solver", lambda *given, **more: solve(*given, **more) if given[3] else 1 / 0
        )
        status, summary, err = bench("a.json", "--solver", "gls", "--runs", 3)
    assert (status, summary["added"], summary["left"]) == (1, 2, 1)
    assert "gls on a.json (2 firefighters), seed 0: ZeroDivisionError" in err
    assert bench("a.json", "--solver", "gls", "--runs", 3)[1]["added"] == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "give instance files"),
        ("missing.json", "no such file"),
        (".", "no instance could be read"),
        (". --sizes 25", "needs --suite"),
        ("--suite paper --sizes 26", "choose from 25"),
        ("--suite paper --solver eddy", "unknown solver"),
        ("--suite paper --solver eda:populaton=3", "did you mean 'population'"),
        ("--suite paper --solver eda:population", "each setting once"),
        ("--suite paper --solver eda:time_limit=soon", "time_limit must be a number"),
        ("--suite paper --runs 0", "--runs must be at least 1"),
        ("--suite paper --workers 0", "--workers must be at least 1"),
        ("--suite paper --firefighters 3-1", "such as 1,2,5-10"),
        ("--suite paper --firefighters 1-99999999", "more than 10,000"),
        ("--suite paper --horizon 3", "--horizon is for files"),
        ("--suite paper --out nowhere/runs.sqlite", "no folder"),
        ("--suite paper --out runs.csv", "the content is a run store"),
    ],
)
def test_bad_input_creates_no_store(bench, tmp_path, arguments, message):
    status, _, err = bench(*arguments.split())
    assert status == 2
    assert message in err
    assert not list(tmp_path.iterdir())


def test_other_files_are_never_written_to(bench, tmp_path):
    save(tmp_path / "a.json")
    with closing(sqlite3.connect(tmp_path / "other.sqlite")) as other:
        other.execute("CREATE TABLE runs (x)")
    (tmp_path / "byte").write_text("x")
    for name in ("a.json", "other.sqlite", "byte"):
        before = (tmp_path / name).read_bytes()
        status, _, err = bench("a.json", "--solver", "greedy", "--out", name)
        assert (status, "not a run store" in err) == (2, True)
        assert (tmp_path / name).read_bytes() == before


def test_a_graph_without_a_source_is_pointed_out_once(bench, tmp_path):
    (tmp_path / "roads.txt").write_text("1 2\n2 3\n")
    status, _, err = bench("roads.txt", "--solver", "greedy", "--firefighters", "1-3")
    assert (status, err.count("roads.txt: nothing burns or floods")) == (0, 1)
    assert "nothing burns" not in bench("roads.txt", "--solver", "greedy", "--burning", "1")[2]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[:-500],
        lambda data: data[:-1],
        lambda data: data[:-4096],
        lambda data: data[:-4096] + bytes(4096),
    ],
)
def test_no_run_is_added_to_a_damaged_store(bench, store, tmp_path, damage):
    save(tmp_path / "a.json")
    damaged = damage(store.read_bytes())
    store.write_bytes(damaged)
    status, _, err = bench("a.json", "--solver", "greedy", "--out", store)
    assert (status, "is damaged" in err) == (2, True)
    assert store.read_bytes() == damaged


def test_a_store_of_any_name_is_added_to(bench, store, tmp_path):
    save(tmp_path / "a.json")
    store.rename("old.csv")
    assert bench("a.json", "--solver", "greedy", "--out", "old.csv")[1]["added"] == 1


def test_labels_name_only_what_differs_from_the_defaults():
    assert parse_contestant("eda:population=50,range-scale=2").label == "eda:range_scale=2.0"
