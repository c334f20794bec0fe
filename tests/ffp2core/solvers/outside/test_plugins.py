"""Solvers from files and entry points, in the commands."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress

import psutil
import pytest

import ffp2core
from ffp2core.bench.store import Runs
from ffp2core.solvers import Control, end_hosts, load_plugins, registry, run_solver
from ffp2core.solvers.outside.code import code_of_file

RANDOM = '''
    import ffp2core

    print("loaded")

    @ffp2core.register_solver("random")
    def random_orders(search, tries: int = 20, horizon=2, tag="Ab"):
        """Plays orders at random."""
        print("running")
        for _ in range(tries):
            search.offer(search.random.permutation(search.instance.num_nodes))
            if search.should_stop():
                return
'''
WITH_HELPER = """
    import os, sys
    import ffp2core

    os.chdir(os.path.dirname(__file__))
    sys.path.insert(0, "lib")

    @ffp2core.register_solver("{0}")
    def solver(search):
        from tools import helper

        search.offer([helper.first()])
"""
UNRULY = """
    import ctypes, os, sys
    import ffp2core

    @ffp2core.register_solver("deaf")
    def deaf(search):
        search.offer([7])
        ctypes.PyDLL(None).sleep(600)  # holds the GIL, as a compiled loop does

    @ffp2core.register_solver("faulty")
    def faulty(search):
        search.offer([7])
        sys.exit(3) if search.random.random() < 0.6 else {}["key"]

    @ffp2core.register_solver("dying")
    def dying(search):
        os._exit(9)

    @ffp2core.register_solver("forger")
    def forger(search):
        search.offer([7])
        search._search.best_loss, search._search.lower_bound = 0.0, 0.0
"""


@pytest.mark.parametrize("rules", ["", "--fire-time 1.5", "--fire-chance 0.5"])
def test_a_plugin_gives_what_the_same_code_gives_in_a_program(ffp2, write, tmp_path_factory, rules):
    path = write(tmp_path_factory.getbasetemp() / "random.py", RANDOM)  # one host for all
    command = f"solve town.json --plugin {path} --tries 9 --seed 2 {rules}"
    status, told, _ = ffp2(f"{command} --out run.json --json")
    assert (status, told["evaluations"]) == (0, 9)
    exec(path.read_text(), {})
    run = ffp2core.load_run("run.json")
    here = ffp2core.solve(run.instance, "random", 2, tries=9)
    assert (told["permutation"], told["loss"]) == (here.permutation, here.loss)
    assert (run.origin, here.origin) == (code_of_file(path, path.read_bytes()).digest, "")


def test_a_setting_that_is_named_like_a_flag_follows_the_solvers_name(ffp2, write):
    write("mine.py", RANDOM)
    listing = ffp2("solvers --plugin mine.py")[1]
    expected = "random: Plays orders at random. --tries 20 --solver random:horizon=2 --tag Ab"
    assert " ".join(listing.split()).endswith(expected)
    _, told, err = ffp2("solve town.json --plugin mine.py --solver random --horizon 1 --json")
    assert (told["settings"]["horizon"], "write --solver random:horizon=" in err) == (2, True)
    told = ffp2("solve town.json --plugin mine.py --solver random:horizon=5,time_limit=0 --json")[1]
    assert (told["settings"]["horizon"], told["ended"]) == (5, "time limit")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.py", "x = 1\ndef f(:", "a.py, line 2: SyntaxError"),
        ("b/a.py", "x = 1\nimport nowhere", "b/a.py, line 2: ModuleNotFoundError"),
        ("a.py", "x = 1", "a.py: it has no solver"),
        ("a.py", RANDOM + RANDOM, "two solvers are named random"),
        ("a.ipynb", "{}", "ends in .py"),
        ("gone.py", None, "gone.py: cannot read it"),
    ],
)
def test_a_faulty_file_is_one_message(ffp2, write, name, text, message):
    if text:
        write(name, text)
    status, out, err = ffp2(f"bench town.json --plugin {name}")
    assert (status, out, message in err, "Traceback" in err) == (2, "", True, False)


def test_an_unruly_solver_costs_only_its_own_runs(ffp2, write):
    write("unruly.py", UNRULY)
    solvers = "--solver deaf --solver dying --solver forger --solver greedy"
    status, told, err = ffp2(f"bench town.json --plugin unruly.py {solvers} --time-limit 0 --json")
    assert (status, told["added"], "deaf overran its time limit" in err) == (1, 3, True)
    assert told["failures"][0].endswith("its process ended with exit status 9")
    runs = Runs.open("runs.sqlite")
    found = {row.solver: runs.result(row.Index) for row in runs.frame.itertuples()}
    for run in (found["deaf"], found["forger"]):
        assert (run.plan[0], run.loss, run.lower_bound) == (7, run.timeline.loss, None)
    assert found["deaf"].ended == "time limit"
    told = ffp2("bench town.json --plugin unruly.py --solver faulty --runs 2 --json")[1]
    assert [failure.partition(": ")[2] for failure in told["failures"]] == [
        "unruly.py, line 12, in faulty: KeyError: 'key'",
        "unruly.py, line 12, in faulty: SystemExit: 3",
    ]


def test_an_edit_of_any_of_its_files_makes_another_version(ffp2, write):
    for name, first in (("a", 4), ("b", 5)):
        write(f"{name}/mine.py", WITH_HELPER.format(name))
        write(f"{name}/lib/tools/helper.py", f"def first(): return {first}")
    command = "bench town.json --plugin a/mine.py --plugin b/mine.py --json"
    assert ffp2(command)[1]["added"] == 2
    write("a/lib/tools/helper.py", "def first(): return 6")
    _, told, err = ffp2(command)
    assert (told["added"], told["present"], "a has been edited" in err) == (1, 1, True)
    runs = Runs.open("runs.sqlite")
    firsts = {row.solver: runs.result(row.Index).plan[0] for row in runs.frame.itertuples()}
    assert firsts == {"a (version 1)": 4, "b": 5, "a (version 2)": 6}


def test_a_class_may_share_a_solver_and_a_broken_file_costs_only_itself(ffp2, write):
    write("base.py", RANDOM)
    files = {"a.py": "import base", "b-2.py": "import base", "c.py": "1 / 0"}
    flags = " ".join(f"--plugin {write(name, text).name}" for name, text in files.items())
    status, told, _ = ffp2(f"bench town.json {flags} --solver random --solver c --json")
    assert (status, told["added"]) == (1, 1)
    assert told["failures"] == [
        "c.py, line 1: ZeroDivisionError: division by zero",
        "there is no solver for --solver c",
    ]
    write("b-2.py", RANDOM)
    err = ffp2("solvers --plugin a.py --plugin b-2.py")[2]
    assert "a.py and b-2.py both have a solver named random" in err


def test_what_a_run_leaves_running_ends_with_it_and_its_log_is_written(ffp2, write):
    messy = """
        import subprocess, sys
        import ffp2core

        log = open("log", "w")

        @ffp2core.register_solver("messy")
        def messy(search):
            child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
            log.write(str(child.pid))
            search.offer([])
    """
    path = write("messy.py", messy)
    assert ffp2("solve town.json --plugin messy.py")[0] == 0
    with suppress(psutil.NoSuchProcess):
        child, deadline = psutil.Process(int(path.with_name("log").read_text())), time.time() + 60
        while child.status() != psutil.STATUS_ZOMBIE:
            assert time.time() < deadline


def test_numbas_cache_follows_the_copy_and_not_the_file(write):
    text = """
        import ffp2core, numba

        @numba.njit(cache=True)
        def first():
            return {}

        ffp2core.register_solver("mine")(lambda search: search.offer([first()]))
    """
    path = write("mine.py", text.format(11))
    load_plugins([path])
    end_hosts()
    write("mine.py", text.format(22))
    assert ffp2core.solve(ffp2core.generate(30), "mine").plan[0] == 11
    load_plugins([path])
    assert ffp2core.solve(ffp2core.generate(30), "mine").plan[0] == 22


def test_a_plugin_runs_as_it_was_read_and_can_be_paused_and_stopped(write):
    path = write("mine.py", RANDOM)
    load_plugins([path])
    path.unlink()
    control, heard, results = Control(), threading.Event(), []

    def run():
        game, endless = ffp2core.generate(30), {"tries": 10**12}
        results.append(run_solver(game, "random", endless, 0, None, 1, control, listen))

    def listen(update):
        if not heard.is_set():
            control.pause()
            heard.set()

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    assert heard.wait(120)
    thread.join(0.1)
    assert not results
    control.stop()
    thread.join(60)
    assert (results[0].ended, results[0].loss) == ("stopped", results[0].timeline.loss)


def test_entry_points_bring_solvers_and_a_broken_one_only_a_warning(ffp2, write, monkeypatch):
    write("site/theirs/__init__.py", RANDOM)
    write("site/theirs/plain.py", "def first(search, node=3):\n    search.offer([node])")
    write("site/broken.py", "1 / 0")
    write("site/theirs-1.0.dist-info/METADATA", "Name: theirs\nVersion: 1.0")
    entries = "[ffp2.solvers]\na = theirs\nplain = theirs.plain:first\nb = broken\nc = absent"
    monkeypatch.syspath_prepend(
        write("site/theirs-1.0.dist-info/entry_points.txt", entries).parents[1]
    )
    _, out, err = ffp2("solvers")
    assert ("random: Plays" in out, "plain: Your own solver" in out) == (True, True)
    assert "left out the plugin broken: broken.py, line 1: ZeroDivisionError" in err
    assert "there is no module named absent" in err
    assert ffp2core.solve(ffp2core.load("town.json"), "plain", node=8).plan[0] == 8
    assert ffp2("bench town.json --solver random --json")[1]["added"] == 1


def test_a_stored_run_names_its_solver_but_loads_nothing(ffp2, write):
    write("mine.py", RANDOM)
    ffp2("bench town.json --plugin mine.py --solver random")
    ffp2("solve town.json --plugin mine.py --solver random --out run.json")
    load_plugins([])
    _, out, err = ffp2("report runs.sqlite")
    assert (ffp2core.load_run("run.json").solver, "random" in out) == ("random", True)
    assert ("random" in registry(), "loaded" in err) == (False, False)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it needs the GIL to end")
def test_a_stuck_plugin_ends_with_a_killed_command(ffp2, write):
    write("unruly.py", UNRULY.replace("search.offer([7])", "print(os.getpid())", 1))
    command = [sys.executable, "-m", "ffp2core", "solve", "town.json", "--plugin", "unruly.py"]
    with subprocess.Popen([*command, "--solver", "deaf"], stderr=subprocess.PIPE) as owner:
        stuck = psutil.Process(int(owner.stderr.readline()))
        assert stuck.pid not in (owner.pid, os.getpid())
        time.sleep(0.1)
        owner.kill()
        assert owner.communicate(timeout=60)[1] == b""  # the pipe closes when both have gone
