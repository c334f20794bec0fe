"""Each released format opens whole: nothing that its fixture holds is lost on the way in."""

import json
import shutil
import sqlite3
import zlib
from contextlib import closing
from dataclasses import dataclass, replace

import pytest

import ffp2core
from ffp2core.bench.contestant import parse_contestant
from ffp2core.bench.store import StoreWriter
from ffp2core.bench.store.runs import Runs
from ffp2core.cli import main
from ffp2core.settings import setting
from ffp2core.solvers.entry import own_solvers
from tests import FIXTURES


def holds(new, old):
    """Whether all of `old` is in `new`. A state that is left out is U."""
    if isinstance(old, dict):
        return all(holds(new.get(key, "U"), value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize(
    ("name", "load", "save"),
    [
        ("instance-v1.json", ffp2core.load, ffp2core.save),
        ("run-v1.json", ffp2core.load_run, ffp2core.save_run),
        ("instance-v2.json", ffp2core.load, ffp2core.save),
        ("run-v1-of-instance-v2.json", ffp2core.load_run, ffp2core.save_run),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_stored_file_is_saved_again_with_all_that_it_held(name, load, save, tmp_path):
    save(load(FIXTURES / name), tmp_path / name)
    new, old = (json.loads((folder / name).read_bytes()) for folder in (tmp_path, FIXTURES))
    assert holds(new, old)


@pytest.mark.parametrize(("order", "loss"), [([], 124), (["barn"], 92), (["barn", "quay"], 76)])
def test_a_file_of_version_2_keeps_its_meaning(order, loss):
    assert ffp2core.simulate(ffp2core.load(FIXTURES / "instance-v2.json"), order).loss == loss


def test_a_store_of_version_2_keeps_its_errors_and_is_not_done_again(tmp_path, capsys):
    store = shutil.copy(FIXTURES / "store-v2.sqlite", tmp_path)
    runs = Runs.open(store)
    certain, risky = sorted(map(runs.result, runs.frame.index), key=lambda run: run.outcomes)
    assert (certain.loss, certain.error) == (certain.timeline.loss, None)
    again = ffp2core.expect(risky.instance, risky.plan)
    assert 0 < risky.error < 0.01 * risky.loss
    assert risky.loss == pytest.approx(again.loss, abs=4 * (risky.error + again.error))

    command = ["bench", "--out", store, "--solver", "greedy", "--json"]
    for number, run in enumerate((certain, risky)):
        ffp2core.save(run.instance, tmp_path / f"{number}.json")
        command.append(str(tmp_path / f"{number}.json"))
    assert main(command) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["added"], summary["present"]) == (0, 2)


def test_every_run_in_a_store_of_version_1_replays_and_is_not_done_again(tmp_path, capsys):
    store = shutil.copy(FIXTURES / "store-v1.sqlite", tmp_path)
    with closing(sqlite3.connect(store)) as connection:
        query = "SELECT id, seed, loss, plan, history FROM runs"
        rows = connection.execute(query).fetchall()
    runs = Runs.open(store)
    assert len(runs.frame) == len(rows) > 0
    for key, seed, loss, plan, history in rows:
        run = runs.result(key)
        assert (run.seed, run.loss, run.plan) == (seed, loss, json.loads(plan))
        assert run.timeline.loss == pytest.approx(loss)
        assert len(run.history) == len(json.loads(zlib.decompress(history)))

    command = ["bench", "--out", store, "--runs", "2", "--json"]
    for number, name in enumerate(runs.instances.index):
        ffp2core.save(runs.instance(name), tmp_path / f"{number}.json")
        command.append(str(tmp_path / f"{number}.json"))
    for solver in ("greedy", "eda:generations=4,population=6", "branch-and-bound:time_limit=60"):
        command += ["--solver", solver]
    assert main(command) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["added"], summary["present"]) == (0, len(rows))


def finished(store, solver):
    with closing(StoreWriter(store)) as writer:
        return writer.finished(parse_contestant(solver))


def test_a_setting_added_later_makes_another_run_only_off_its_default(tmp_path, monkeypatch):
    store = shutil.copy(FIXTURES / "store-v1.sqlite", tmp_path)
    eda, stored = own_solvers()["eda"], "eda:generations=4,population=6"
    before = finished(store, stored)

    @dataclass(frozen=True, kw_only=True)
    class Wider(eda.settings):
        elite: int = setting(0, "Elite", "", added_later=True)

    monkeypatch.setitem(own_solvers(), "eda", replace(eda, settings=Wider))
    assert finished(store, stored) == finished(store, f"{stored},elite=0") == before != set()
    assert finished(store, f"{stored},elite=1") == set()


def test_new_runs_of_ils_sa_join_those_of_a_released_store(tmp_path):
    store = shutil.copy(FIXTURES / "store-v1-defaults.sqlite", tmp_path)
    assert len(finished(store, "ils-sa")) == len(finished(store, "ils-sa:accept=annealed")) == 1
    runs = Runs.open(store)
    instance = runs.instance(runs.instances.index[0])
    new = [ffp2core.solve(instance, "ils-sa", accept=rule) for rule in ("annealed", "always")]
    assert runs.with_results(new).frame.solver[[-1, -2]].tolist() == [
        "ils-sa",
        "ils-sa:accept=always",
    ]
