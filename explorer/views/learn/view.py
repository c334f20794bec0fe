"""Learn: short lessons, each with its instance, something to try and a check."""

from functools import cached_property, partial
from typing import Any

import panel as pn
from panel.viewable import Viewable

from explorer.content.lessons import LESSONS, Lesson
from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Scene
from explorer.shell import widgets
from explorer.shell.view import View
from explorer.tab.opening import work_of
from explorer.tab.run_menus import BY_HAND
from explorer.views.learn.checking import Verdict, check
from explorer.views.play import PlayView
from explorer.views.replay import replay_scene, respond_in_replay
from explorer.views.solve import Entrant, Solving
from ffp2core import Result
from ffp2core.text import counted

_BY_KEY = {lesson.key: lesson for lesson in LESSONS}
_PROSE = "p { margin: 0 0 0.7em; } :host { font-size: 13.5px; line-height: 1.42; }"
_BOX = {"padding": "8px 10px", "border-radius": "8px", "font-size": "13.5px"}
_ANSWER = {"justifyContent": "start", "padding": "1px 10px", "fontWeight": 400}
_TONES = {True: "#0b7a5c33", False: "#f2681f2b", None: "#4653c922"}


class LearnView(View):
    chooses_instance = False
    slots = ("lesson",)

    def build(self) -> None:
        self._playing = PlayView(self.tab, self.redraw)
        self._shown: Lesson | None = None
        self._checked: object = None
        self._passed: set[str] = set()
        self._menu = widgets.select("Lesson", {}, self._open, margin=(16, 6, 8, 6))
        # The lessons' own Markdown; no user's text comes here.
        self._text = pn.pane.Markdown(
            sizing_mode="stretch_width", margin=(2, 6), stylesheets=[_PROSE]
        )
        self._task = widgets.Text(faint=False, styles=_BOX | {"background": _TONES[None]})
        self._question = widgets.Text(
            faint=False, styles={"font-weight": "700"}, margin=(8, 6, 0, 6)
        )
        self._answer: int | None = None
        self._answers: Any = widgets.column(margin=(0, 0, 6, 0))
        self._crews: Any = widgets.row()
        self._verdict = widgets.Text(faint=False, styles=_BOX, visible=False)
        self._next = widgets.button("Next", self._open_next, end_icon="arrow_forward")

    def __panel__(self) -> Viewable:
        buttons = [
            widgets.button("Check", self._check, True),
            widgets.button("Tip", self._tip),
            self._next,
        ]
        parts = (self._menu, self._text, self._task, self._crews, self._question, self._answers)
        return widgets.column(*parts, widgets.row(*buttons), self._verdict)

    @cached_property
    def _solving(self) -> Solving:
        return Solving(self.tab, "lesson", self._start_solver, self.redraw)

    @property
    def _lesson(self) -> Lesson:
        return _BY_KEY.get(self.state.lesson, LESSONS[0])

    @property
    def _is_open(self) -> bool:
        return (self.state.origin or {}).get("lesson") == self._lesson.key

    def refresh(self) -> None:
        lesson = self._lesson
        if not self._is_open:
            self._open(lesson.key)
        if lesson is not self._shown:
            self._show(lesson)
        if lesson.tool == "solve":
            self._solving.refresh(mixture_expected=True)
        elif lesson.tool == "play":
            self._playing.refresh()
        self._check_if_finished()
        for count, button in zip(lesson.firefighter_choices, self._crews, strict=True):
            button.variant = (
                "contained" if count == self.state.instance.firefighters else "outlined"
            )
        titles = {
            one.key: f"{'✓' if one.key in self._passed else f'{number}.'} {one.title}"
            for number, one in enumerate(LESSONS, 1)
        }
        self._menu.show(lesson.key, options=widgets.options(titles))

    def scene(self) -> Scene:
        tool = self._lesson.tool
        if tool == "solve":
            return self._solving.scene()
        return self._playing.scene() if tool == "play" else replay_scene(self.state)

    def main(self) -> Viewable | None:
        return self._solving.progress.__panel__() if self._lesson.tool == "solve" else None

    def respond(self, gesture: Gesture) -> None:
        if self._lesson.tool == "solve":
            self._solving.respond(gesture)
        elif self._lesson.tool == "play":
            self._playing.respond(gesture)
        else:
            respond_in_replay(self.state, gesture)

    def _open(self, key: str) -> None:
        self.state.open(work_of({"lesson": key}), lesson=key)

    def _open_next(self) -> None:
        self._open(LESSONS[(LESSONS.index(self._lesson) + 1) % len(LESSONS)].key)

    def _show(self, lesson: Lesson) -> None:
        self._shown = lesson
        self._text.object = lesson.text
        self._task.say(f"Try it: {lesson.task}")
        self._question.say(lesson.question or "")
        self._answer = None
        self._answers.objects = [
            widgets.button(text, partial(self._choose_answer, index), margin=(2, 6), sx=_ANSWER)
            for index, text in enumerate(lesson.answers)
        ]
        self._question.visible = self._answers.visible = bool(lesson.question)
        self._crews.objects = [
            widgets.button(
                counted(count, "firefighter"), partial(self.state.set_firefighters, count)
            )
            for count in lesson.firefighter_choices
        ]
        self._verdict.visible = False
        self._next.param.update(disabled=lesson is LESSONS[-1], variant="outlined")

    def _choose_answer(self, answer: int) -> None:
        self._answer = answer
        for index, button in enumerate(self._answers):
            button.variant = "contained" if index == answer else "outlined"
        self._check()

    def _start_solver(self) -> None:
        entrant = Entrant("eda", self.state.instance, "eda", self._lesson.solver_settings)
        self._solving.start([entrant], seed=0, time_limit=None)

    def _attempt(self) -> Result:
        """The learner's plan: the solver's, the finished game, or the order on show."""
        contest = self._solving.contest if self._lesson.tool == "solve" else None
        if contest and contest.entrants[0].result:
            return contest.entrants[0].result
        return self.state.run

    def _check_if_finished(self) -> None:
        """A plan that passes needs no click on Check."""
        attempt = self._attempt()
        if attempt is not self._checked:
            self._checked = attempt
            self._verdict.visible = False
            if self._judge().passed:
                self._check()

    def _judge(self) -> Verdict:
        attempt = self._attempt()
        solver = "manual" if attempt.solver == BY_HAND else attempt.solver
        return check(self._lesson, attempt.timeline, solver, self._answer)

    def _check(self) -> None:
        passed, message = self._judge()
        if self._lesson.tool == "play" and not passed and not self._playing.game.over:
            message = "Play the game to its end first."
        self._say(message, passed)
        if passed:
            self._passed.add(self._lesson.key)
            self._next.variant = "contained"
            self.redraw()

    def _tip(self) -> None:
        self._say(self._lesson.hint, None)

    def _say(self, text: str, passed: bool | None) -> None:
        self._verdict.say(text)
        self._verdict.param.update(
            visible=True, styles=self._verdict.styles | {"background": _TONES[passed]}
        )
