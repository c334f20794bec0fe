import json
import os
import signal
import subprocess
import sys

import pytest

import ffp2core
from ffp2core.cli import main
from tests.literal import worked_example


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
        ("simulate FILE --plan absent.txt", "cannot read absent.txt"),
        ("solve FILE --solver nope", "unknown solver 'nope'"),
        ("solve FILE --solver eda --populaton 3", "did you mean 'population'"),
        ("solve FILE --seed many", "--seed"),
        ("solve FILE --out absent/run.json", "there is no folder absent"),
        ("info absent.json", "absent.json"),
        ("generate --nodes 1000000000", "too many nodes"),
    ],
)
def test_bad_input_is_one_line_and_status_two(arguments, message, file, capsys):
    assert main([str(file) if word == "FILE" else word for word in arguments.split()]) == 2
    output, errors = capsys.readouterr()
    assert (output, len(errors.splitlines())) == ("", 1)
    assert message in errors


def test_ctrl_c_prints_and_saves_the_best_plan_so_far(file, tmp_path):
    command = [sys.executable, "-m", "ffp2core", "solve", file, "--solver", "eda", "--json"]
    command += ["--generations", "1000000000", "--out", tmp_path / "run.json"]
    environment = os.environ | {"TTY_COMPATIBLE": "1", "TERM": "xterm", "COLUMNS": "120"}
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
