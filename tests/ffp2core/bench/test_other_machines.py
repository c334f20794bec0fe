"""Stores and workers under an older SQLite, on Windows, and after other tools."""

import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import PureWindowsPath

import pytest

import ffp2core
from explorer.server.hosted_store import snapshot
from ffp2core.bench.running import local
from ffp2core.bench.store import schema
from ffp2core.bench.store.database import file_address
from ffp2core.bench.store.runs import Runs


class OldConnection(sqlite3.Connection):
    """Without what SQLite has gained since 3.31."""

    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.set_authorizer(lambda _action, _table, name, *_: int(name == "iif"))

    @property
    def deserialize(self):
        raise AttributeError


def test_an_old_sqlite_reads_a_file_and_an_upload(store, monkeypatch):
    expected = Runs.open(store).frame
    connect = sqlite3.connect
    monkeypatch.setattr(
        sqlite3, "connect", lambda *given, **named: connect(*given, factory=OldConnection, **named)
    )
    assert Runs.open(store).frame.equals(expected)
    assert Runs.from_bytes("upload", store.read_bytes()).frame.equals(expected)


def test_what_sqlite_cannot_do_is_not_called_damage():
    with pytest.raises(ffp2core.InputError) as caught, schema.explained("runs.sqlite"):
        sqlite3.connect(":memory:").execute("SELECT from_the_future()")
    assert str(caught.value).startswith("cannot use runs.sqlite: no such function")


def test_a_windows_share_has_no_host_in_its_address(store):
    share = PureWindowsPath(r"\\server\lab\runs #1.sqlite")
    assert file_address(share) == "file:////server/lab/runs%20%231.sqlite"
    assert file_address(PureWindowsPath(r"C:\a\b.db")) == "file:///C:/a/b.db"
    doubled = PureWindowsPath(f"/{store}")
    with closing(sqlite3.connect(f"{file_address(doubled)}?mode=ro", uri=True)) as connection:
        assert connection.execute("SELECT count(*) FROM runs").fetchone()[0]


@pytest.fixture
def other_tool(store):
    """It has switched the store to a write-ahead log, and still has it open."""
    with closing(sqlite3.connect(store, isolation_level=None)) as connection:
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("SELECT count(*) FROM runs").fetchall()
        yield connection


def test_what_is_only_in_the_log_is_shown_or_said_to_be_missing(ffp2, store, other_tool, tmp_path):
    before = len(snapshot(store).frame)
    other_tool.execute("DELETE FROM runs WHERE id = 1")
    assert (len(snapshot(store).frame), snapshot(store).notes) == (before - 1, [])

    copy = shutil.copy(store, tmp_path / "copy.sqlite")
    assert "newest runs are missing" in ffp2("report", copy)[2]
    assert "write-ahead" in Runs.from_bytes("upload", copy.read_bytes()).notes[0]

    shutil.copy(f"{store}-wal", f"{copy}-wal")
    assert (len(Runs.open(copy).frame), Runs.open(copy).notes) == (before - 1, [])
    assert len(list(tmp_path.glob("copy.*"))) == 2


def test_a_bench_leaves_no_run_in_the_log_alone(ffp2, store, other_tool):
    before = len(Runs.from_bytes("upload", store.read_bytes()).frame)
    suite = ["--suite", "paper", "--sizes", "25", "--per-setting", "1"]
    assert ffp2("bench", *suite, "--solver", "greedy", "--workers", "1", "--out", store)[0] == 0
    assert len(Runs.from_bytes("upload", store.read_bytes()).frame) == before + 2


def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch):
    made = []
    worker = local._Worker
    monkeypatch.setattr(local, "_Worker", lambda work: made.append(work) or worker(work))
    with pytest.warns(UserWarning, match="61 workers"), monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        list(local.run_locally(iter([]), 128))
    assert len(made) == 61
