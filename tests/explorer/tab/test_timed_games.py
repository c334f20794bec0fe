import time

from explorer.server import warm_up
from explorer.server.solver_runs import solve_in
from explorer.shell.page import Explorer
from explorer.tab.opening import prepared, run_of, work_of
from explorer.tab.state import State
from explorer.tab.tab import Tab
from ffp2core import generate, simulate
from ffp2core.result import result_of


def test_an_address_holds_the_firefighters_of_a_timetable():
    state = State()
    state.show(work_of({"kind": "landscape", "nodes": "100", "firefighters": "2"}))
    state.set_firefighters(1)
    assert {size for _, size in state.instance.timetable} == {1}
    assert run_of(state.origin).instance.fingerprint == state.instance.fingerprint


def test_only_a_game_that_is_not_the_papers_has_its_solvers_compiled(monkeypatch):
    asked = []
    monkeypatch.setattr(warm_up, "start_loading", lambda modules: None)
    monkeypatch.setattr(warm_up, "_start_once", lambda kind, work: asked.append(kind))
    state = Explorer().tab.state
    state.view = "edit"
    assert not asked
    state.open(prepared(result_of(simulate(state.instance.replace(interval=2))), None))
    assert set(asked) == {"timed"}
    state.open(prepared(result_of(simulate(state.instance.replace(fire_chance=0.5))), None))
    assert set(asked) == {"timed", "random"}
    assert warm_up.can_play("random")


def test_a_solvers_warning_reaches_the_tab_that_ran_it():
    tab = Tab()
    warnings = []
    tab.browser.warn = warnings.append
    instance = generate(400, kind="grid").replace(interval=0.7)
    tab.tasks.start("solve", "", lambda job: solve_in(job, instance, "branch-and-bound", 60), bool)
    while "solve" in tab.tasks and not warnings:
        tab.tasks.poll()
        time.sleep(0.01)
    tab.tasks.drop("solve")
    assert "can seldom prove" in warnings[0]
