"""No command destroys a store or its own input, or writes under a name that lies."""

import os
import shutil
from pathlib import Path

import pytest

import explorer.cli
import ffp2core
import ffp2core.cli
from ffp2core.cli import progress
from ffp2core.formats.registry import FORMATS
from ffp2core.outputs import PROMISING_SUFFIXES
from tests import FIXTURES
from tests.literal import worked_example

STORE = FIXTURES / "store-v1.sqlite"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("runs.sqlite", "store.json", "store.csv"):
        shutil.copy(STORE, name)
    ffp2core.save(worked_example(), "town.json")
    ffp2core.save_run(ffp2core.solve(worked_example(), "greedy"), "run.json")
    Path("roads.csv").write_text("source,target\n1,2\n2,3\n")
    Path("nodes.txt").write_text("id,state\n1,B\n2,U\n3,U\n")
    Path("plan.txt").write_text("8, 6")
    Path("cases.csv").write_text("instance,loss\nhamlet,1000\n")
    Path("sub").mkdir()
    Path("link.json").symlink_to("town.json")
    os.link("town.json", "twin.json")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def run(command):
    words = command.split()
    return (explorer.cli.main if words[0] == "export" else ffp2core.cli.main)(words)


@pytest.fixture
def refused(capsys, monkeypatch):
    """Run a command that must fail before any search and touch nothing; give its message."""

    def refused(command):
        before = contents()
        with monkeypatch.context() as patch:
            patch.setattr(progress, "solve_with_progress", lambda *_: pytest.fail("it searched"))
            assert run(command) == 2
        assert contents() == before
        return capsys.readouterr().err

    return refused


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve town.json --solver greedy --out runs.sqlite", "the store"),
        ("solve town.json --solver greedy --out store.json", "the store"),
        ("solve town.json --solver greedy --out runs.sqlite-wal", "the store"),
        ("simulate town.json --out runs.sqlite", "the store"),
        ("generate --out sub/../runs.sqlite", "the store"),
        ("report store.json --out runs.sqlite", "the store"),
        ("export run.json store.csv", "the store"),
        ("solve town.json --solver greedy --out town.json", "the input"),
        ("solve town.json --solver greedy --out sub/../town.json", "the input"),
        ("solve town.json --solver greedy --out link.json", "the input"),
        ("solve link.json --solver greedy --out twin.json", "the input"),
        ("solve roads.csv --solver greedy --nodes nodes.txt --out nodes.txt", "the input"),
        ("simulate town.json --plan plan.txt --out plan.txt", "the input"),
        ("simulate run.json --order 1 --out run.json", "the input"),
        ("export roads.csv roads.csv", "the input"),
        ("report runs.sqlite --published cases.csv --out cases.csv", "the input"),
    ],
)
def test_only_force_replaces_a_store_or_an_input(refused, command, cause):
    message = refused(command)
    assert f"overwrite {cause}" in message
    assert "--force" in message
    before = contents()
    assert run(f"{command} --force") == 0
    assert contents() != before


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve town.json --out run.csv", "the content is JSON"),
        ("solve town.json --out run.png --force", "the content is JSON"),
        ("solve town.json --out run.csv.gz", "the content is JSON"),
        ("solve town.json --out run.json.bz2", "the content is JSON"),
        ("solve town.json --out new.sqlite", "the content is JSON"),
        ("solve town.json --out run.vis", "cannot hold a flood"),
        ("solve town.json --out sub", "it is a folder"),
        (f"solve town.json --out {'x' * 300}", "too long"),
        ("generate --out town.vis", "the content is JSON"),
        ("report runs.sqlite --out table.xlsx", "name it .csv or .md or .tex or .txt"),
        ("report runs.sqlite --out table.json", "the content is a report"),
        ("report runs.sqlite --format latex --out table.csv", "the content is LaTeX"),
        ("export absent.json picture.jpg", "end it in one of"),
    ],
)
def test_a_bad_name_is_refused_before_the_work(refused, command, cause):
    assert cause in refused(command)


@pytest.mark.parametrize(
    "command",
    [
        "solve town.json --solver greedy --out run.json",
        "solve town.json --solver greedy --out run.json.gz",
        "solve run.json --solver gls --out run.json",
        "generate --out town.json",
        "report runs.sqlite --out cases.csv",
        "report runs.sqlite --format csv --out table.dat",
        "export run.json roads.csv",
    ],
)
def test_an_earlier_output_is_replaced(command):
    assert run(command) == 0
    Path(command.split()[-1]).chmod(0o640)
    before = Path(command.split()[-1]).stat()
    assert run(command) == 0
    after = Path(command.split()[-1]).stat()
    assert (after.st_ino != before.st_ino, after.st_mode) == (True, before.st_mode)


def test_python_saves_by_the_same_rule():
    result = ffp2core.load_run("run.json")
    for save, value in ((ffp2core.save, result.instance), (ffp2core.save_run, result)):
        shutil.copy(STORE, "store.json")
        with pytest.raises(ffp2core.InputError, match="force=True"):
            save(value, "store.json")
        assert Path("store.json").read_bytes() == STORE.read_bytes()
        save(value, "store.json", force=True)
        assert ffp2core.load("store.json").fingerprint == result.instance.fingerprint


def test_the_name_of_every_format_that_is_read_is_a_promise():
    assert {suffix for each in FORMATS.values() for suffix in each.SUFFIXES} <= PROMISING_SUFFIXES


@pytest.mark.parametrize(
    "command", ["report runs.sqlite --published vast", "simulate town.json --plan vast"]
)
def test_a_vast_side_file_is_refused_by_its_size(command, capsys):
    with Path("vast").open("wb") as file:
        file.truncate(2_100_000_000)
    assert run(command) == 2
    assert "larger than the limit" in capsys.readouterr().err
