"""What solvers do while a helper compiles the wall search, and what they compile themselves."""

import json
import subprocess
import sys

import pytest

from ffp2core import generate, solve
from ffp2core.compiling import helpers, parts
from ffp2core.solvers import Control, is_warm, registry, run_solver, warm_up
from tests.literal import worked_example


class EndlessHelper:
    ended = False

    def poll(self):
        return 0 if self.ended else None


@pytest.fixture
def helper(tmp_path, monkeypatch):
    warm_up("auto")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(helpers, "_done", helpers._done - {parts.WALLS})
    monkeypatch.setattr(helpers, "_helpers", {parts.WALLS: EndlessHelper()})
    return helpers._helpers[parts.WALLS]


class SteppingClock(Control):
    """Each look takes a tenth of a second, and `act` hears of it."""

    def __init__(self, act):
        super().__init__()
        self.now = 0.0
        self.act = act

    def clock(self):
        self.now += 0.1
        self.act(self)
        return self.now


@pytest.mark.parametrize("threads", [1, 2])
def test_auto_proves_without_the_wall_search(helper, threads):
    result = solve(worked_example(), threads=threads)
    assert result.optimal
    assert result.history[0].loss >= result.loss == solve(worked_example(), "cp-sat").loss
    assert not is_warm("auto")


@pytest.mark.parametrize("name", ["auto", "walls"])
def test_the_wait_does_not_use_up_the_time_limit(helper, name):
    instance = generate(5000, 3, firefighters=3)
    before = []
    after = []

    def end_late(control):
        helper.ended = control.now > 30

    def listen(update):
        (after if helper.ended else before).append(update.progress)

    control = SteppingClock(end_late)
    result = run_solver(instance, name, {}, 0, 20, 1, control, listen)
    assert before
    assert max(point.seconds for point in before) < 3
    assert control.now > 45
    assert after[-1].evaluations > before[-1].evaluations + 1000
    assert [point.seconds for point in result.history] == sorted(
        point.seconds for point in result.history
    )


@pytest.mark.parametrize("name", ["auto", "walls"])
def test_a_stop_does_not_wait_for_the_helper(helper, name):
    instance = generate(5000, 3, firefighters=3)
    control = SteppingClock(lambda control: control.now > 10 and control.stop())
    result = run_solver(instance, name, {}, time_limit=100, control=control)
    assert result.ended == "stopped"
    assert result.loss <= solve(instance, "greedy").loss
    assert not is_warm(name)


def test_a_timed_solve_leaves_nothing_to_compile(helper, monkeypatch):
    monkeypatch.setattr(helpers.time, "sleep", lambda _: setattr(helper, "ended", True))
    assert solve(worked_example(), time_limit=5).optimal
    assert is_warm("auto")


_KERNELS_IN_USE = """
import gc, json, sys
import ffp2core, numba
from ffp2core import solvers

def in_use():
    kernels = [one for one in gc.get_objects() if isinstance(one, numba.core.dispatcher.Dispatcher)]
    names = [(one.py_func.__module__, one.__name__) for one in kernels for _ in one.signatures]
    return sorted(name for name in names if name[0].startswith("ffp2core"))

solvers.registry()
stages = [in_use()]
solvers.warm_up(sys.argv[1])
stages.append(in_use())
ffp2core.solve(ffp2core.generate(60, 3, firefighters=3), sys.argv[1], time_limit=0.2)
print(json.dumps([*stages, in_use()]))
"""


@pytest.mark.parametrize("name", registry())
def test_a_solver_readies_all_its_kernels_and_no_others(name):
    output = subprocess.check_output([sys.executable, "-c", _KERNELS_IN_USE, name])
    imported, warm, used = json.loads(output)
    assert imported == []
    assert warm == used
    modules = {module for module, _ in warm}
    assert any("walls" in module for module in modules) == (name in ("auto", "walls"))
    assert ("ffp2core.kernels.permutations" in modules) == (name in ("gls", "ils-sa", "eda"))
