import math
import sys

import pytest

import ffp2core
from explorer.server import warm_up
from ffp2core import solvers
from ffp2core.compiling import helpers
from tests.literal import worked_example


@pytest.fixture(autouse=True)
def broken_import(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    monkeypatch.setattr(helpers, "_done", set())


@pytest.mark.parametrize(("threads", "seconds"), [(1, math.inf), (2, 3)])
def test_auto_falls_back_on_the_wall_search(threads, seconds):
    instance = ffp2core.generate(nodes=100, fires=5, firefighters=5, seed=1)
    with pytest.warns(UserWarning, match="CP-SAT cannot be imported.*wall search"):
        result = ffp2core.solve(instance, time_limit=seconds, threads=threads)
    assert result.loss < ffp2core.solve(instance, "greedy").loss
    assert not result.optimal


def test_cp_sat_says_why_it_cannot_run_and_the_others_still_warm_up():
    with pytest.raises(ffp2core.InputError, match="CP-SAT cannot be imported"):
        ffp2core.solve(worked_example(), "cp-sat")
    warm_up.compile_all()
    assert [name for name in solvers.registry() if not solvers.is_warm(name)] == ["cp-sat"]
