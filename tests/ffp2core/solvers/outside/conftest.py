import json
import textwrap

import pytest

import ffp2core
from ffp2core.bench import running
from ffp2core.bench.running import job
from ffp2core.cli import main
from ffp2core.solvers.outside import REGISTERED, loading


@pytest.fixture(autouse=True)
def no_solver_stays(monkeypatch):
    monkeypatch.setattr(loading, "_installed", None)
    yield
    REGISTERED.clear()
    loading._from_files.clear()


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"))
        return path

    return write


@pytest.fixture
def ffp2(capfd, tmp_path, monkeypatch):
    """Run a command beside town.json, with a bench's workers in this process."""

    def run_here(jobs, workers):
        yield from ([(one, job.perform(one))] for one in jobs)

    def run(command):
        status = main(command.split())
        out, err = capfd.readouterr()
        return status, json.loads(out) if "--json" in command and out else out, err

    monkeypatch.setattr(running, "run_locally", run_here)
    monkeypatch.chdir(tmp_path)
    ffp2core.save(ffp2core.generate(30, 2, firefighters=2), "town.json")
    return run
