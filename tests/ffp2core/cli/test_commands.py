import json
import os
import re
import signal
import subprocess
import sys

import pytest

import ffp2core
from explorer.cli import app as explorer_app
from explorer.cli import main as explorer_main
from ffp2core.cli import app, main
from tests.literal import worked_example

COMMANDS = ("info", "generate", "simulate", "solve", "solvers", "bench", "report")


@pytest.fixture
def file(tmp_path):
    ffp2core.save(worked_example(name="ten\x1b[2J"), tmp_path / "ten.json")
    return tmp_path / "ten.json"


@pytest.fixture
def run(capsys):
    def run(*arguments):
        assert main(list(map(str, arguments))) == 0
        output = capsys.readouterr().out
        return json.loads(output) if "--json" in arguments else output

    return run


def test_info_describes_and_takes_overrides(run, file):
    facts = run("info", file, "--json", "--burning", "0, 1", "--firefighters", 3)
    assert (facts["num_nodes"], facts["num_edges"], facts["firefighters"]) == (10, 12, 3)
    assert (facts["burning"], facts["flooded"]) == ([0, 1], [3])
    assert r"ten\x1b[2J" in run("info", file)


def test_generate_writes_what_the_library_makes(run, tmp_path):
    arguments = ("generate", "--nodes", 30, "--fires", 2, "--seed", 4)
    run(*arguments, "--out", tmp_path / "made.json")
    made = ffp2core.load(tmp_path / "made.json")
    assert made.fingerprint == ffp2core.generate(30, 2, seed=4).fingerprint
    assert json.loads(run(*arguments)) == json.loads((tmp_path / "made.json").read_text())


def test_simulate_takes_an_order_a_plan_file_or_a_run(run, file, tmp_path):
    (tmp_path / "plan.json").write_text("[[8, 6], [1, 4]]")
    typed = run("simulate", file, "--order", "8,5,6,7,1,2,4", "--json", "--out", tmp_path / "run")
    assert (typed["loss"], typed["schedule"]) == (352, [[8, 6], [1, 4], [], []])
    assert run("simulate", file, "--plan", tmp_path / "plan.json", "--json") == typed
    assert run("simulate", tmp_path / "run", "--json") == typed
    assert "352 (fire 32, flood 320)" in run("simulate", tmp_path / "run")


def test_solve_prints_and_saves_the_same_run(run, file, tmp_path):
    settings = ("--generations", 3, "--min-range", 2, "--radius", 1, "--scan", "true")
    printed = run("solve", file, "--solver", "eda", *settings, "--json", "--out", tmp_path / "run")
    saved = ffp2core.load_run(tmp_path / "run")
    for name in (
        "loss",
        "permutation",
        "schedule",
        "lower_bound",
        "optimal",
        "seconds",
        "settings",
    ):
        assert printed[name] == getattr(saved, name)
    assert (saved.settings["min_range"], saved.settings["scan"]) == (2, True)
    assert "--population 50" in run("solvers")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("simulate FILE --order 8,42", "42"),
        ("simulate FILE --plan absent.txt", "absent.txt: cannot read it"),
        ("solve FILE --solver nope", "unknown solver 'nope'"),
        ("solve FILE --solver eda --populaton 3", "did you mean 'population'"),
        ("solve FILE --seed many", "--seed"),
        ("solve FILE --out absent/run.json", "there is no folder absent"),
        ("solve FILE --output run.json", "unknown option --output; did you mean --out?"),
        ("solve FILE --firefighter 2", "did you mean --firefighters?"),
        ("solve FILE --population 9", "a setting of eda, and the solver is auto"),
        ("solve FILE --pace 2", "the solver auto has no settings"),
        ("solve FILE --verbose", "--verbose is no option of this command"),
        ("simulate FILE --output run.json", "--out"),
        ("info absent.json", "absent.json"),
        ("generate --nodes 1000000000", "too many nodes"),
    ],
)
def test_bad_input_is_one_line_and_status_two(arguments, message, file, capsys):
    assert main([str(file) if word == "FILE" else word for word in arguments.split()]) == 2
    output, errors = capsys.readouterr()
    assert (output, len(errors.splitlines())) == ("", 1)
    assert message in errors


def whole_number_flags():
    for name, command in [
        *((name, app[name]) for name in COMMANDS),
        ("", explorer_app),
        ("export", explorer_app["export"]),
    ]:
        for argument in command.assemble_argument_collection():
            if argument.hint in (int, int | None):
                yield name, argument.names[0]


@pytest.mark.parametrize(("command", "flag"), list(whole_number_flags()))
def test_no_flag_rounds_a_fraction(command, flag, capsys):
    files = {"generate": [], "": [], "export": ["a.json", "a.svg"]}.get(command, ["a.json"])
    start = main if command in COMMANDS else explorer_main
    assert start([*command.split(), *files, flag, "0.5"]) == 2
    errors = capsys.readouterr().err
    assert flag in errors
    assert "whole number" in errors


def test_a_whole_number_may_be_written_with_a_point(run, file):
    assert run("info", file, "--firefighters", "2.0", "--json")["firefighters"] == 2
    assert run("info", file, "--horizon", "1e3", "--json")["horizon"] == 1000


def test_help_has_a_line_for_every_command(run):
    shown = run("--help")
    for name in COMMANDS:
        assert re.search(rf"{name} +[A-Z]\w+ \w+", shown)


def test_info_says_how_the_file_was_read(run, tmp_path):
    (tmp_path / "roads.csv").write_text("km,To,From\n5,Ulm,Bonn\n7,Kiel,Ulm\n")
    shown = " ".join(run("info", tmp_path / "roads.csv").split())
    assert "format edge-list columns From and To nodes 3 first nodes Bonn, Ulm, Kiel" in shown
    facts = run("info", tmp_path / "roads.csv", "--json")
    assert (facts["format"], facts["columns"]) == ("edge-list", ["From", "To"])
    assert facts["first_nodes"] == ["Bonn", "Ulm", "Kiel"]


def test_ctrl_c_prints_and_saves_the_best_plan_so_far(file, tmp_path):
    command = [sys.executable, "-m", "ffp2core", "solve", file, "--solver", "eda", "--json"]
    command += ["--generations", "1000000000", "--out", tmp_path / "run.json"]
    environment = os.environ | {"FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment
    ) as process:
        bar = b""
        while b"best loss" not in bar and process.poll() is None:
            bar += process.stderr.read1()
        process.send_signal(signal.SIGINT)
        printed = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, printed["ended"]) == (130, "stopped")
    assert ffp2core.load_run(tmp_path / "run.json").loss == printed["loss"]
