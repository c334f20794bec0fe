"""Reading stores, sound and unsound."""

import random
import shutil
import sqlite3
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path

import pytest

import ffp2core
from ffp2core import InputError
from ffp2core.bench.store.runs import Runs
from ffp2core.limits import Limits
from tests import ROOT

EXAMPLE = ROOT / "assets" / "example-runs.sqlite"


def edit(store, script):
    with closing(sqlite3.connect(store)) as connection:
        connection.create_function("bomb", 0, lambda: zlib.compress(b" " * 20_000_000))
        connection.executescript(script)


def snapshot(folder):
    return {path.name: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.iterdir()}


def read_whole(runs):
    return [runs.result(run).timeline.loss for run in runs.frame.index]


def test_the_version_1_store_opens_whole(store):
    runs = Runs.open(store)
    assert list(runs.instances.index) == ["village", "hamlet"]
    assert runs.solvers == ["branch-and-bound", "eda:generations=4,population=6", "greedy"]
    assert len(runs.frame) == 12
    assert runs.frame.groupby("instance").loss.min().round(4).to_dict() == {
        "hamlet": 307.9925,
        "village": 332.4143,
    }
    for row in runs.frame.itertuples():
        result = runs.result(row.Index)
        assert result.loss == row.loss == pytest.approx(result.timeline.loss)
        assert result.plan == runs.plans(row.instance)[row.Index]
        assert result.history[-1].loss == row.loss
        assert not runs.result(row.Index, history=False).history
        if result.solver == "eda":
            assert result.settings["population"] == 6
            assert max(len(point.components) for point in result.history) == 5
        if result.solver == "branch-and-bound":
            assert (result.optimal, result.lower_bound, row.time_limit) == (True, row.loss, 60)


def test_the_example_store_replays():
    runs = Runs.open(EXAMPLE)
    assert {"greedy", "gls", "ils-sa", "eda", "auto"} <= set(runs.solvers)
    firsts = runs.frame[runs.frame.seed == 0]
    replayed = [runs.result(run, history=False).timeline.loss for run in firsts.index]
    assert replayed == pytest.approx(list(firsts.loss))


@pytest.mark.parametrize("mode", ["DELETE", "WAL"])
def test_reading_changes_nothing_and_bytes_read_like_the_file(store, mode):
    edit(store, f"PRAGMA journal_mode = {mode}")
    before = snapshot(store.parent)
    from_file, from_bytes = Runs.open(store), Runs.from_bytes("upload", store.read_bytes())
    with ThreadPoolExecutor(1) as other_thread:
        assert read_whole(from_file) == other_thread.submit(read_whole, from_bytes).result()
    assert from_file.frame.equals(from_bytes.frame)
    assert (from_file.refreshable, from_bytes.refreshable) == (True, False)
    assert snapshot(store.parent) == before


def test_a_commit_cut_short_is_undone_without_touching_the_files(store, tmp_path):
    whole = Runs.open(store).frame
    with closing(sqlite3.connect(store, isolation_level=None)) as writer:
        # So small a cache spills into the file before the commit.
        writer.executescript("PRAGMA cache_size = 1; BEGIN; UPDATE runs SET plan = zeroblob(90000)")
        crashed = Path(shutil.copytree(tmp_path, tmp_path / "crashed"))
    before = snapshot(crashed)
    assert before[store.name][0] != store.read_bytes()
    assert read_whole(Runs.open(crashed / store.name)) == pytest.approx(list(whole.loss))
    assert snapshot(crashed) == before


def test_refreshing_finds_new_runs_and_keeps_results(store):
    runs = Runs.open(store)
    runs = runs.with_results([runs.result(1)])
    edit(store, "CREATE TEMP TABLE t AS SELECT * FROM runs WHERE id = 1; UPDATE t SET id = 50, "
        "seed = 9; INSERT INTO runs SELECT * FROM t")  # fmt: skip
    assert set(runs.refreshed().frame.index) == {*runs.frame.index, 50} > {-1}
    edit(store, "DELETE FROM runs WHERE id = 2")
    with pytest.raises(InputError, match="has been replaced"):
        runs.result(2)


def test_results_in_memory_join_the_stored_runs(store):
    runs = Runs.open(store)
    renamed = runs.instance("village").replace(name="mine")
    namesake = ffp2core.generate(nodes=12, seed=5, firefighters=4).replace(name="hamlet")
    by_hand = ffp2core.Result(namesake, [[]], ffp2core.simulate(namesake).loss)
    solved = ffp2core.solve(renamed, "greedy")
    both = runs.with_results([solved, by_hand])
    assert both.frame.loc[[-1, -2], ["instance", "solver"]].to_numpy().tolist() == [
        ["village", "greedy"],
        ["hamlet (4 firefighters)", "manual"],
    ]
    assert (both.result(-1), both.instance("hamlet (4 firefighters)")) == (solved, namesake)
    assert both.plans("village") == runs.plans("village") | {-1: solved.plan}
    assert len(both.with_results([]).frame) == len(runs.frame)
    assert list(Runs(results=[by_hand]).frame.loss) == [by_hand.loss]


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("PRAGMA user_version = 3", "newer version"),
        ("PRAGMA application_id = 0", "not a run store"),
        ("DROP TABLE aliases", "damaged"),
        ("ALTER TABLE runs RENAME TO r; CREATE VIEW runs AS SELECT * FROM r", "damaged"),
        ("CREATE TRIGGER t AFTER INSERT ON runs BEGIN DELETE FROM runs; END", "damaged"),
        ("DELETE FROM instances WHERE id = 1", "instance of a run is missing"),
        ("UPDATE instances SET nodes = 'many'", "damaged"),
        ("UPDATE instances SET name = CAST(x'ff' AS TEXT)", "damaged"),
        ("UPDATE instances SET fingerprint = id", "does not match"),
        ("UPDATE instances SET content = bomb()", "more than 5 MB"),
        ("UPDATE instances SET content = substr(content, 1, 50)", "cut short"),
        ("UPDATE runs SET loss = 'low' WHERE id = 3", "damaged"),
        ("UPDATE runs SET loss = 1e999 WHERE id = 3", "damaged"),
        ("UPDATE runs SET curve = x'00'", "damaged"),
        (f"UPDATE runs SET curve = x'{'ff' * 16}'", "damaged"),
        ("UPDATE runs SET plan = '{}'", "plan cannot be read"),
        ("UPDATE runs SET history = bomb()", "more than 2 MB"),
        ("UPDATE runs SET history = 7", "cannot be unpacked"),
    ],
)
def test_an_unsound_store_gets_a_message(store, script, message):
    edit(store, script)
    with pytest.raises(InputError, match=message):
        read_whole(Runs.open(store, Limits(file_bytes=5_000_000)))


def test_files_that_are_no_store_or_are_cut_short(store):
    data = store.read_bytes()
    cases = {b"": "not a run store", b"{}" * 99: "not a run store"}
    for content, message in (cases | {data[:50]: "damaged", data[:-5000]: "damaged"}).items():
        store.write_bytes(content)
        with pytest.raises(InputError, match=message):
            Runs.open(store)
        with pytest.raises(InputError, match=message):
            Runs.from_bytes("upload", content)
    with pytest.raises(InputError, match="cannot read"):
        Runs.open(store.with_name("missing"))


def test_random_damage_is_only_ever_an_input_error(store):
    data, dice, read = store.read_bytes(), random.Random(0), 0
    for _ in range(60):
        damaged = bytearray(data)
        for place in dice.sample(range(len(data)), 8):
            damaged[place] = dice.randrange(256)
        with suppress(InputError):
            read += bool(read_whole(Runs.from_bytes("upload", bytes(damaged))))
    assert read < 60
