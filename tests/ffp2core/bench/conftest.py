import json
import shutil
from pathlib import Path

import pytest

from ffp2core.bench import running
from ffp2core.bench.running import job
from ffp2core.cli import main
from tests import FIXTURES

FIXTURE = FIXTURES / "store-v1.sqlite"


@pytest.fixture
def store(tmp_path):
    """A copy of the version-1 store, alone in its folder."""
    return Path(shutil.copy(FIXTURE, tmp_path / "runs #1?.sqlite"))


@pytest.fixture
def ffp2(capsys):
    """Run a command; give its status, its output (parsed, with --json) and its messages."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in arguments and out else out, err

    return run


@pytest.fixture
def bench(ffp2, tmp_path, monkeypatch):
    """The command with its workers in this process, which saves starting them."""

    def run_here(jobs, workers):
        yield from ([(one, job.perform(one))] for one in jobs)

    monkeypatch.setattr(running, "run_locally", run_here)
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: ffp2("bench", *arguments, "--json")
