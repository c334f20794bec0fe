import time

import pytest
from bokeh.models import ColumnDataSource

from explorer.content.lessons import LESSONS
from explorer.drawing.board.component import Gesture
from explorer.server import warm_up
from explorer.tab.opening import work_of
from explorer.tab.tab import Tab
from explorer.views.learn.checking import check, is_at_threshold
from explorer.views.learn.view import LearnView
from ffp2core import simulate
from tests.explorer.views.learn.chance_facts import at, average, moves

THRESHOLD, CASTLE = (lesson for lesson in LESSONS if lesson.fire_chance)


def threshold_game(percent, crew, order=THRESHOLD.order):
    return simulate(at(THRESHOLD, percent, firefighters=crew), order)


def test_a_threshold_is_judged_by_the_chance_and_both_must_be_found():
    alone, helped = THRESHOLD.thresholds
    for percent, crew, found, words in [
        (0, 0, (), "Go higher"),
        (alone - 3, 0, (), "Now find it with 1 firefighter"),
        (alone + 3, 0, (0,), "Now find it with 1 firefighter"),
        (alone + 4, 0, (), "Go lower"),
        (100, 0, (1,), "Go lower"),
        (alone + 3, 1, (0,), "Go higher"),
        (helped, 1, (), "Now find it with 0 firefighters"),
        (helped, 2, (0,), "instance has been changed"),
    ]:
        game = threshold_game(percent, crew)
        passed, message = check(THRESHOLD, game, "manual", found=found)
        assert not passed
        assert words in message
        assert is_at_threshold(THRESHOLD, game) == ("Now find" in words)
    other_plan = threshold_game(helped, 1, order=[0])
    assert "plan has been changed" in check(THRESHOLD, other_plan, "manual", found=[0]).message


def test_the_firefighter_saves_most_near_the_threshold_and_little_far_above_it():
    saved = {
        percent: average(THRESHOLD, percent) - average(THRESHOLD, percent, firefighters=1)
        for percent in range(20, 100, 10)
    }
    assert max(saved, key=saved.get) == round(THRESHOLD.thresholds[1], -1)
    assert average(THRESHOLD, 90, firefighters=1) > 0.85 * THRESHOLD.instance.num_nodes


@pytest.mark.parametrize("seed", range(2))
def test_only_the_inn_passes_whatever_the_outcome_on_show(seed):
    games = {node: simulate(CASTLE.instance, [node], seed=seed) for node in moves(CASTLE)}
    passing = [node for node, game in games.items() if check(CASTLE, game, "manual").passed]
    assert passing == ["Inn (2)"]
    assert "±" in check(CASTLE, games["Barn (5)"], "manual").message


def test_a_lower_chance_does_not_pass_the_castle():
    verdict = check(CASTLE, simulate(at(CASTLE, 10), CASTLE.order), "manual")
    assert verdict == (False, "The task is set at a chance of 50%. Go back to that first.")


def learning(**state):
    tab = Tab()
    tab.state.show(work_of({"example": "tree"}), view="learn", **state)
    view = LearnView(tab, lambda: None)
    view.refresh()
    return view


def wait_for(view, slot):
    while slot in view.tab.tasks:
        time.sleep(0.01)
        view.tab.tasks.poll()


def test_a_lesson_whose_kernels_are_not_ready_opens_in_the_background(monkeypatch):
    monkeypatch.setattr(warm_up, "can_play", lambda kind: kind == "classic")
    view = learning(lesson=CASTLE.key)
    assert view.state.origin == {"lesson": LESSONS[0].key}
    wait_for(view, "open")
    assert (view.state.instance, view.state.risk) == (CASTLE.instance, "any")


def test_the_sweep_brings_the_firefighter_and_ends_when_the_chance_is_changed(monkeypatch):
    monkeypatch.setattr("explorer.views.solve.sweeps.chance_curves._PLANS", 1)
    warm_up.wait_to_play("random")
    view = learning(lesson=THRESHOLD.key)
    assert view.main() is None
    view.respond(Gesture("action", name="sweep"))
    assert view.state.instance.firefighters == 1
    assert view.main() is not None
    view.refresh()
    wait_for(view, "unopposed lesson")
    view.refresh()
    sources = view.main().get_root().select({"type": ColumnDataSource})
    names = {name for source in sources for name in source.data.get("name", ())}
    assert {"Doing nothing", "This plan, with 1 firefighter per step"} <= names
    view.state.set_chance("fire_chance", 0.5)
    view.refresh()
    assert view.main() is None
    assert view.scene().chance.risk == "any"
