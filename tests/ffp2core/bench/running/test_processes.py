"""Real workers, real signals and a real Dask cluster on 127.0.0.1."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from types import SimpleNamespace

import psutil
import pytest

import ffp2core
from ffp2core.bench.running import cluster
from ffp2core.bench.running.job import Job
from ffp2core.bench.running.local import run_locally
from ffp2core.bench.running.suite import paper_suite
from ffp2core.bench.store.runs import Runs
from tests import ROOT

BENCH = ["ffp2core", "bench", "--suite", "paper", "--sizes", "25", "--json"]
QUICK = ["--solver", "ils-sa:iterations=100", "--runs", "8"]
ENDLESS = ["--solver", "greedy", "--solver", "eda:generations=1000000", "--workers", "2"]


@pytest.fixture
def start(tmp_path):
    """Start `python -m ...` in a process group of its own, which ends with the test."""
    started = []

    def run(*arguments):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        command = [sys.executable, "-m", *arguments]
        started.append(subprocess.Popen(command, cwd=tmp_path, start_new_session=True, **pipes))
        return started[-1]

    yield run
    for process in started:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()


def wait_for(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def stored(folder):
    with suppress(ffp2core.InputError):
        return len(Runs.open(folder / "runs.sqlite").frame)
    return 0


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def assert_complete_and_true(folder):
    runs = Runs.open(folder / "runs.sqlite")
    assert len(runs.frame) == len(runs.frame.groupby(["instance", "seed"])) == 160
    suite = {instance.name: instance for instance in paper_suite([25])}
    for row in runs.frame.iloc[::16].itertuples():
        direct = ffp2core.solve(suite[row.instance], "ils-sa", int(row.seed), iterations=100)
        assert (runs.result(row.Index).plan, row.loss) == (direct.plan, direct.loss)


def test_two_commands_resume_a_killed_one_without_duplicates(start, tmp_path):
    killed = start(*BENCH, *QUICK, "--workers", "1")
    wait_for(lambda: stored(tmp_path))
    killed.kill()
    killed.wait()
    kept = stored(tmp_path)
    assert 0 < kept < 160
    for command in [start(*BENCH, *QUICK, "--workers", "1") for _ in range(2)]:
        assert json.loads(command.communicate()[0])["present"] >= kept
        assert command.returncode == 0
    assert_complete_and_true(tmp_path)


@pytest.mark.parametrize("how", ["ctrl-c", "kill -9"])
def test_no_worker_outlives_the_command(start, tmp_path, how):
    command = start(*BENCH, *ENDLESS)
    wait_for(lambda: stored(tmp_path) >= 2)
    children = psutil.Process(command.pid).children()
    assert len(children) >= 2
    if how == "ctrl-c":
        os.killpg(command.pid, signal.SIGINT)
        out, err = command.communicate(timeout=60)
        assert (command.returncode, err) == (130, "")
        assert json.loads(out)["added"] == stored(tmp_path)
    else:
        command.kill()
    wait_for(lambda: not any(map(alive, children)))
    assert [path.name for path in tmp_path.glob("*.sqlite")] == ["runs.sqlite"]


def crash_on_seed_1(job):
    return os._exit(9) if job.seed == 1 else f"seed {job.seed}"


def test_a_crash_fails_only_its_own_job(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    jobs = (Job(1, None, seed, 1, b"") for seed in range(3))
    arrivals = run_locally(jobs, 1, crash_on_seed_1)
    outcomes = [outcome for arrived in arrivals for _, outcome in arrived]
    assert outcomes == ["seed 0", "its worker died with exit status 9", "seed 2"]


@pytest.fixture
def dask(start, tmp_path):
    """A scheduler, with a client and a way to add a worker of one thread."""
    from distributed import Client

    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    contact = tmp_path / "scheduler.json"
    start("dask", "scheduler", *local, "--port", "0", "--scheduler-file", contact)
    wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    options = [*local, "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path]
    with Client(address, set_as_default=False) as client:

        def add_worker(*more):
            count = len(client.nthreads())
            worker = start("dask", "worker", address, *options, *more)
            client.wait_for_workers(count + 1, timeout=120)
            return worker

        yield SimpleNamespace(address=address, client=client, add_worker=add_worker)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_clusters_workers_stop_with_the_command(start, dask, how):
    dask.add_worker()
    command = start(*BENCH, "--solver", "eda:generations=1000000000", "--scheduler", dask.address)
    wait_for(lambda: "solvers/eda/" in str(dask.client.call_stack()))
    command.send_signal(how)
    command.communicate(timeout=60)
    wait_for(lambda: not dask.client.call_stack())
    assert dask.client.submit(abs, -1).result(timeout=60) == 1


def test_waiting_for_busy_workers_is_said(start, dask, tmp_path):
    from distributed import Event

    dask.add_worker()
    free = Event(client=dask.client)
    other_work = dask.client.submit(lambda event: event.wait(170), free)
    wait_for(dask.client.call_stack)
    command = start(*BENCH, "--solver", "greedy", "--scheduler", dask.address)
    assert "busy with other work" in command.stderr.readline()
    free.set()
    assert other_work.result()
    assert json.loads(command.communicate(timeout=180)[0])["added"] == stored(tmp_path) == 20


@pytest.mark.parametrize("joins_later", [False, True])
def test_a_worker_of_another_release_is_refused(start, dask, tmp_path, joins_later):
    older = ["--preload", "import ffp2core; ffp2core.__version__ = '0.9'"]
    if not joins_later:
        dask.add_worker(*older)
    command = start(*BENCH, "--solver", "greedy", "--scheduler", dask.address)
    if joins_later:
        assert "no workers; waiting" in command.stderr.readline()
        dask.add_worker(*older)
    err = command.communicate(timeout=180)[1]
    assert (command.returncode, "has release '0.9'" in err) == (2, True)
    assert stored(tmp_path) == 0


def test_a_cluster_that_loses_a_worker_gives_the_same_results(start, dask, tmp_path):
    doomed = dask.add_worker()
    dask.add_worker()
    command = start(*BENCH, *QUICK, "--scheduler", dask.address)
    wait_for(lambda: stored(tmp_path) >= 10)
    doomed.kill()
    assert stored(tmp_path) < 160
    out, err = command.communicate(timeout=180)
    assert (command.returncode, json.loads(out)["failures"]) == (0, []), err
    assert_complete_and_true(tmp_path)


def test_a_lost_scheduler_ends_the_command_with_a_message(ffp2, tmp_path, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.chdir(tmp_path)
    where = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    with LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **where) as empty:
        # The warning that there is no worker comes once the command is connected.
        closer = SimpleNamespace(warn=lambda *_, **__: empty.close())
        monkeypatch.setattr(cluster, "warnings", closer)
        status, _, err = ffp2(*BENCH[1:], *QUICK, "--scheduler", empty.scheduler_address)
    assert (status, "scheduler is gone" in err) == (2, True)


def test_a_scheduler_that_does_not_answer(ffp2, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    monkeypatch.chdir(tmp_path)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        status, _, err = ffp2(*BENCH[1:], "--solver", "greedy", "--scheduler", address)
    assert (status, "no Dask scheduler answers" in err) == (2, True)
    assert not list(tmp_path.iterdir())


def test_a_plugin_travels_to_a_cluster_with_its_runs(start, dask, tmp_path):
    plugin = tmp_path / "private" / "mine.py"
    plugin.parent.mkdir()
    plugin.with_name("helper.py").write_text("FIRST = 7")
    plugin.write_text(
        "import ffp2core, helper\n"
        "ffp2core.register_solver('mine')(lambda search: search.offer([helper.FIRST]))"
    )
    command = start(*BENCH, "--plugin", plugin, "--solver", "mine", "--scheduler", dask.address)
    assert "no workers; waiting" in command.stderr.readline()
    plugin.parent.rename(tmp_path / "gone")
    dask.add_worker()
    out, err = command.communicate(timeout=180)
    assert (command.returncode, json.loads(out)["added"]) == (0, 20), err
    assert Runs.open(tmp_path / "runs.sqlite").result(1).plan[0] == 7
