"""Learn and the user's own work leave each other alone."""

import threading

import pytest

from explorer.content.lessons import LESSONS
from explorer.drawing.board.component import Position
from explorer.tab.address import for_others
from explorer.tab.opening import work_of
from ffp2core.formats import instance_text
from tests.explorer.views.visitor import Visitor

TEN = "example=ten-nodes-fire"


def fields(state):
    return {name: value for name, value in state.param.values().items() if name != "view"}


def test_each_side_comes_back_as_it_was_left():
    user = Visitor(f"{TEN}&view=play&layout=rings&step=1")
    user.play(8)
    own = fields(user.state)
    user.go("learn")
    user.play(1)
    user.tab.board.on_step(Position(4))
    lesson = fields(user.lesson)
    assert (user.lesson.instance.name, user.lesson.game.done) == ("A village", ((1,),))
    user.go("play")
    assert fields(user.state) == own
    user.press("undo")
    assert (user.state.game.done, user.state.game.placed) == ((), (8,))
    user.state.open(work_of({"example": "tree"}))
    user.go("learn")
    assert fields(user.lesson) == lesson


def test_tasks_of_one_name_run_on_both_sides_and_end_on_their_own():
    user = Visitor("view=learn")
    release, ended = threading.Event(), []
    for desk in (user.tab, user.page.desks.learning):
        desk.tasks.start("coach", "Waiting", lambda _: release.wait(60), ended.append)
    user.tab.tasks.poll()
    assert user.tab.browser.activities.count("Waiting") == 2
    user.button("Next").param.trigger("clicks")
    release.set()
    user.until(lambda: "coach" not in user.tab.tasks)
    assert ended == [True]


def test_a_race_goes_on_behind_a_lesson_and_its_solver():
    user = Visitor(f"{TEN}&view=solve")
    solve = user.view
    solve._mode.widget.value = "Race"
    solve._racers = {name: ("greedy", {}) for name in "abcdef"}
    user.press("start")
    contest = solve._solving.contest
    user.go("learn")
    user.view._open("eda")
    user.press("start")
    user.until(lambda: not contest.running and user.lesson.runs)
    assert [run.solver for run in user.state.runs] == ["greedy"] * 6
    assert [(run.solver, run.ended) for run in user.lesson.runs] == [("eda", "finished")]
    user.press("replay")
    assert (user.state.view, user.view.scene().strip) == ("learn", True)
    user.go("solve")
    assert user.view.scene().bar.text.startswith("Finished · 6 of 6 done")
    user.page.desks.close()


def test_the_address_holds_both_and_a_shared_link_only_the_lesson():
    user = Visitor(f"{TEN}&firefighters=1&plan=9,2&step=1&palette=paper&theme=dark")
    before = user.tab.browser.address
    user.go("learn")
    user.play(1)
    address = user.tab.browser.address
    assert for_others(address) == "lesson=rules&view=learn&palette=paper&theme=dark&moves=[[1],[]]"
    again = Visitor(address)
    assert again.tab.browser.address == address
    again.go("replay")
    assert again.tab.browser.address == before


@pytest.mark.parametrize(
    ("query", "own", "lesson"),
    [
        ("view=learn&lesson=greedy", "example=town", "greedy"),
        ("lesson=greedy&view=replay", "lesson=greedy", "greedy"),
        (f"{TEN}&view=learn", TEN, "rules"),
    ],
)
def test_released_addresses(query, own, lesson):
    user = Visitor(query)
    user.go("learn")
    assert user.lesson.origin == {"lesson": lesson}
    user.go("replay")
    assert user.tab.browser.address.partition("&")[0] == own


def test_a_lessons_compare_button_shows_its_plans_within_the_lesson():
    user = Visitor("view=learn")
    own = fields(user.state)
    user.play(2, 3, 5)
    user.until(lambda: "coach" not in user.page.desks.learning.tasks)
    user.press("compare")
    assert [pane.timeline.loss for pane in user.view.scene().panes] == [3, 2]
    assert "view=learn" in user.tab.browser.address
    user.press("back to the lesson")
    assert user.view.scene().card.title == "Game over"
    assert fields(user.state) == own


def test_a_lesson_can_be_taken_to_the_other_views():
    user = Visitor("view=learn")
    user.play(1, 7)
    user.lesson.opening = True
    user.button("Use this instance in all views").param.trigger("clicks")
    assert user.state.view == "learn"
    user.lesson.opening = False
    user.button("Use this instance in all views").param.trigger("clicks")
    assert (user.state.view, user.state.origin) == ("replay", {"lesson": "rules"})
    assert [run.loss for run in (user.state.run, *user.state.runs)] == [2, 2]
    user.page.desks.close()


def test_the_headers_buttons_act_on_what_is_on_show(monkeypatch):
    user, found = Visitor("view=learn"), []
    user.page._on_header_button("export")
    assert [dialog.state for dialog in user.page._dialogs.values()] == [user.lesson]
    challenge = user.page._view("challenge")
    monkeypatch.setattr(challenge, "_propose", found.append)
    user.page._on_header_button("challenge")
    assert (found, challenge.state) == ([user.lesson], user.state)
    user.go("learn")
    user.page._on_header_button("open")
    assert (user.state.view, [*user.page._dialogs.values()][-1].state) == ("replay", user.state)


def test_a_file_that_opens_during_a_lesson_becomes_the_users_own():
    user = Visitor()
    user.page._on_header_button("open")
    (dialog,) = user.page._dialogs.values()
    dialog._receive({"mine.json": instance_text(LESSONS[2].instance).encode()})
    user.go("learn")
    user.play(1)
    lesson = fields(user.lesson)
    user.until(lambda: "open" not in user.tab.tasks)
    assert (user.state.view, user.state.instance.name) == ("replay", "Two branches")
    assert fields(user.lesson) == lesson


def test_a_lesson_has_one_hint_button_which_gives_words_before_the_move():
    user = Visitor("view=learn")
    assert not user.button("Hint").visible
    user.press("hint")
    assert user.view.scene().card.lines == [LESSONS[0].hint]
    user.press("hint")
    user.until(lambda: user.view.scene().panes[0].lit)
    assert user.view.scene().card.lines[0] == "Defend 1."
    user.button("Next").param.trigger("clicks")
    assert user.button("Hint").visible
