"""Games with directions and times, from `ffp2 bench` through the store to `ffp2 report`."""

import sqlite3
from contextlib import closing

import pytest

import ffp2core
from ffp2core import InputError, compiling
from ffp2core.bench.store import Runs, StoreWriter, schema
from ffp2core.compiling import parts
from tests.ffp2core.timed_reference import random_game

ROADS = "source,target,length\na,b,1.5\nb,c,0.25\nc,d,2\nd,a,4\n"
READING = ("roads.csv", "--burning", "a", "--directed", "--fire-time", "length")
TOWN = ffp2core.generate(nodes=20, fires=1, floods=0, firefighters=2).replace(name="town")


def add(path, *instances):
    with closing(StoreWriter(path)) as store:
        return store.add_instances((instance, instance.name) for instance in instances)


def version(path):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


@pytest.fixture
def roads(tmp_path):
    (tmp_path / "roads.csv").write_text(ROADS)


def test_any_game_comes_back_whole(tmp_path):
    games = [random_game(seed) for seed in range(60)]
    ids = add(tmp_path / "runs.sqlite", *games)
    runs = Runs.open(tmp_path / "runs.sqlite")
    reopened = [runs.instance(name).fingerprint for name in runs.instances.index]
    assert ids == list(range(1, 61))
    assert reopened == [game.fingerprint for game in games]


def test_reading_flags_reach_the_workers_and_the_command_resumes(bench, roads):
    command = (*READING, "--timetable", "1.6:1", "--solver", "greedy", "--solver", "cp-sat")
    assert bench(*command)[1]["added"] == 2
    assert bench(*command)[1]["present"] == 2
    runs = Runs.open("runs.sqlite")
    for run in map(runs.result, runs.frame.index):
        assert (run.loss, run.timeline.loss, run.timeline.schedule) == (2, 2, [["c"]])


def test_a_sweep_is_refused_for_a_timetable_unless_that_is_removed(bench, tmp_path):
    ffp2core.save(TOWN.replace(timetable=[(2, 3)], fire_time=0.5), tmp_path / "town.json")
    ffp2core.save(TOWN, tmp_path / "plain.json")
    sweep = ("--solver", "greedy", "--firefighters", "1,3")
    status, summary, _ = bench("town.json", "plain.json", *sweep)
    assert (status, summary["added"]) == (1, 2)
    assert "firefighters would have no effect" in summary["failures"][0]
    assert bench("town.json", *sweep, "--timetable", "none")[1]["added"] == 2


def test_helpers_compile_for_the_kinds_of_game_at_hand(bench, roads, monkeypatch):
    started = []
    monkeypatch.setattr(compiling, "start", lambda *names: started.extend(names))
    bench(*READING, "--solver", "greedy")
    assert started == [parts.TIMED_GREEDY]


def test_namesakes_are_told_apart_by_their_rules_and_are_separate_settings(bench, ffp2, tmp_path):
    variants = {
        "town (2 firefighters)": TOWN,
        "town (2 firefighters at time 3)": TOWN.replace(timetable=[(3, 2)]),
        "town (2 firefighters per step, directed)": TOWN.replace(directed=True),
        "farm (delay 1)": TOWN.replace(name="farm", interval=2, horizon=4.5, delay=1),
        "farm (fire time 0.5)": TOWN.replace(name="farm", interval=2, horizon=4.5, fire_time=0.5),
    }
    for number, instance in enumerate(variants.values()):
        ffp2core.save(instance, tmp_path / f"{number}.json")
    bench(".", "--solver", "greedy")
    runs = Runs.open("runs.sqlite")
    assert list(runs.instances.index) == list(variants)
    in_memory = Runs(results=map(runs.result, runs.frame.index))
    assert sorted(in_memory.instances.index) == sorted(variants)

    settings = ffp2("report", "runs.sqlite", "--table", "setting", "--json")[1]["setting"]
    assert [(row["firefighters"], row["instances"]) for row in settings] == [(2, 1)] * 5
    assert "2 firefighters every 2, delay 1, horizon 4.5" in [row["rules"] for row in settings]


def test_a_store_keeps_version_1_and_its_tables_until_it_gets_such_a_game(store, ffp2):
    before = Runs.open(store).frame
    report = ffp2("report", store, "--table", "instance", "--table", "setting")[1]
    assert "Rules" not in report
    add(store, TOWN)
    assert version(store) == 1
    add(store, TOWN.replace(directed=True), TOWN.replace(delay=2))
    assert version(store) == 2
    assert Runs.open(store).frame.equals(before)
    assert ffp2("report", store, "--table", "instance", "--table", "setting")[1] == report


def test_an_interrupted_migration_leaves_version_1(store):
    def interrupted():
        yield TOWN.replace(directed=True), "town"
        raise KeyboardInterrupt

    before = store.read_bytes()
    with closing(StoreWriter(store)) as writer, pytest.raises(KeyboardInterrupt):
        writer.add_instances(interrupted())
    assert store.read_bytes() == before


def test_a_release_that_reads_only_version_1_refuses_the_store(store, monkeypatch):
    add(store, TOWN.replace(directed=True))
    monkeypatch.setattr(schema, "VERSION", 1)
    with pytest.raises(InputError, match="newer version"):
        Runs.open(store)


@pytest.mark.parametrize("damage", ["DROP TABLE rules", "UPDATE rules SET description = x'00'"])
def test_damaged_rules_are_refused(store, damage):
    add(store, TOWN.replace(directed=True))
    with closing(sqlite3.connect(store)) as connection, connection:
        connection.execute(damage)
    with pytest.raises(InputError, match=r"damaged.*rules"):
        Runs.open(store)
