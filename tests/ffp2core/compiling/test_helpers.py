"""Real helper processes, on a part that stands in for slow kernels."""

import os
import subprocess
import sys
import time

import psutil
import pytest

from ffp2core import compiling
from ffp2core.compiling import helpers

PART = """
import os, time
from pathlib import Path

HERE = Path(__file__).parent

def warm_up():
    with (HERE / "log").open("a") as log:
        print(os.getpid(), file=log)
    while (HERE / "hold").exists():
        time.sleep(0.01)
"""


@pytest.fixture(autouse=True)
def part(tmp_path, monkeypatch):
    (tmp_path / "slow_part.py").write_text(PART)
    (tmp_path / "log").touch()
    (tmp_path / "hold").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(helpers, "_helpers", {})
    monkeypatch.setattr(helpers, "_done", set())
    yield
    (tmp_path / "hold").unlink(missing_ok=True)
    sys.modules.pop("slow_part", None)


def compilers(folder):
    """The processes that have begun the part, once there is one."""
    deadline = time.monotonic() + 60
    while not (folder / "log").read_text() and time.monotonic() < deadline:
        time.sleep(0.01)
    return list(map(int, (folder / "log").read_text().split()))


def test_a_helper_does_the_part_once_and_later_starts_need_none(tmp_path, monkeypatch):
    compiling.start("slow_part")
    compiling.start("slow_part")
    (helper,) = compilers(tmp_path)
    assert compiling.is_under_way("slow_part")
    assert not compiling.is_under_way("another")
    (tmp_path / "hold").unlink()
    compiling.finish("slow_part")
    assert compilers(tmp_path) == [helper, os.getpid()]
    monkeypatch.setattr(helpers, "_helpers", {})
    monkeypatch.setattr(helpers, "_done", set())
    compiling.start("slow_part")
    assert helpers._helpers == {}


def test_the_part_of_a_dead_helper_is_compiled_here(tmp_path):
    compiling.start(later=["slow_part"])
    helper = psutil.Process(*compilers(tmp_path))
    assert helper.nice() >= 15
    compiling.wait_for("slow_part", should_stop=lambda: True)
    helper.kill()
    (tmp_path / "hold").unlink()
    compiling.finish("slow_part")
    assert compilers(tmp_path) == [helper.pid, os.getpid()]
    assert compiling.is_done("slow_part")


def test_ctrl_c_does_not_leave_the_owner_to_compile_the_part(tmp_path):
    compiling.start("slow_part")
    assert os.getpgid(*compilers(tmp_path)) != os.getpgid(0)


def test_a_helper_ignores_modules_in_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    (tmp_path / "work" / "psutil.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setattr(sys, "path", [path for path in sys.path if path not in ("", ".")])
    compiling.start("slow_part")
    assert len(compilers(tmp_path)) == 1


def test_a_program_that_embeds_python_is_not_started_again(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/bin/sleep")
    compiling.start("slow_part")
    assert helpers._helpers == {}


@pytest.mark.parametrize("killed", [False, True])
def test_no_helper_outlives_its_owner(tmp_path, killed):
    code = "from ffp2core import compiling; compiling.start('slow_part'); input()"
    with subprocess.Popen(
        [sys.executable, "-c", code], cwd=tmp_path, stdin=subprocess.PIPE
    ) as owner:
        helper = psutil.Process(*compilers(tmp_path))
        if killed:
            owner.kill()
        owner.communicate(b"\n")
    deadline = time.monotonic() + 60
    while helper.is_running() and time.monotonic() < deadline:
        try:
            if helper.status() == psutil.STATUS_ZOMBIE:  # nobody collects orphans in a container
                return
        except psutil.NoSuchProcess:
            return
    assert not helper.is_running()
