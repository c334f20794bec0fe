import time

import pytest

from explorer.drawing.board.component import Gesture
from explorer.server.pools import SOLVERS
from explorer.tab.opening import prepared
from explorer.tab.run_menus import run_title
from explorer.tab.tab import Tab
from explorer.views.solve import Solving
from explorer.views.solve.sweeps.front.sweep import FrontSweep, front_choice
from ffp2core import InputError, Instance, simulate
from ffp2core.formats import open_bytes, run_text
from ffp2core.result import result_of

# One firefighter saves node 2 from the fire, or node 3 from the flood.
CHOICE = Instance(range(4), [(0, 2), (1, 3)], state=[1, 2, 0, 0], fire_loss=5, flood_loss=2)


def started(instance, solver="branch-and-bound", **settings):
    tab = Tab()
    tab.state.open(prepared(result_of(simulate(instance)), None))
    sweep = FrontSweep(Solving(tab, "solve", bool, bool))
    sweep.start(solver, settings, 0, 60)
    return tab, sweep


def finish(tab, sweep):
    while "solve:front" in tab.tasks:
        tab.tasks.poll()
        time.sleep(0.002)
    sweep.refresh()
    return sweep._chart._dots.data_source


def press(sweep, name):
    sweep.respond(Gesture("action", name=name))
    return sweep.scene().bar.text


def test_a_click_replays_a_plan_with_its_true_losses_and_without_the_word_optimal():
    tab, sweep = started(CHOICE)
    dots = finish(tab, sweep)
    assert "The convex part is complete" in sweep._verdict.object
    assert sweep.scene().panes[0].title == "Fire 5, flood 4: loss 9, optimal"
    assert dots.data["name"][0].splitlines()[:3] == [
        "Fire 10, flood 2",
        "Total 12",
        "Best found at 0% to 29% priority for fire",
    ]
    dots.selected.indices = [0]
    scene = sweep.scene()
    assert (scene.panes[0].title, scene.pinned, scene.cue) == ("Fire 10, flood 2: loss 12", None, 1)
    press(sweep, "replay")
    (run,) = tab.state.runs
    assert tab.state.run is run
    assert run.instance is CHOICE
    assert "optimal" not in run_title(run)
    saved = open_bytes({"run.json": run_text(run).encode()})
    assert saved.instance.fingerprint == CHOICE.fingerprint


def test_one_point_is_explained_and_a_new_instance_clears_it():
    tab, sweep = started(CHOICE.replace(firefighters=2))
    assert len(finish(tab, sweep).data["x"]) == 1
    assert sweep._verdict.object.startswith("No trade-off: one plan is proved")
    tab.state.set_firefighters(1)
    assert len(finish(tab, sweep).data["x"]) == 0


def test_a_pause_frees_the_solvers_place_and_a_stop_claims_nothing():
    tab, sweep = started(CHOICE, "eda", generations=10**6)
    assert press(sweep, "pause").startswith("Paused")
    assert not SOLVERS.busy
    press(sweep, "resume")
    press(sweep, "stop")
    finish(tab, sweep)
    assert sweep.scene().bar.text == "Stopped · 1 search"
    assert "the sweep was stopped" in sweep._verdict.object


def test_the_budget_is_checked_and_kept():
    tab, sweep = started(CHOICE)
    sweep.budget.value = 3
    sweep.start("branch-and-bound", {}, 0, None)
    finish(tab, sweep)
    assert sweep.scene().bar.text == "Finished · 3 searches"
    assert "allow more searches" in sweep._verdict.object
    sweep.budget.value = None
    with pytest.raises(InputError, match="number of searches"):
        sweep.start("greedy", {}, 0, None)


def test_it_is_offered_only_with_both_elements_and_by_their_names():
    assert front_choice(CHOICE.replace(elements=("flu", "mumps"))) == {"front": "Flu against mumps"}
    assert not front_choice(CHOICE.replace(state=[1, 1, 0, 0]))
