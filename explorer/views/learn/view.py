"""Learn: short lessons, each with its instance, something to try and a check."""

from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import panel as pn
from panel.viewable import Viewable

from explorer.content.examples import DEFAULT_EXAMPLE
from explorer.content.lessons import LESSONS, Lesson
from explorer.drawing.board.component import Gesture
from explorer.drawing.board.risk_map import RISKS
from explorer.drawing.board.scene import Scene
from explorer.shell import widgets
from explorer.shell.chance_panel import ChanceRow
from explorer.shell.view import View
from explorer.tab.opening import opens_at_once, work_of
from explorer.tab.run_menus import BY_HAND
from explorer.tab.state import on_instance
from explorer.views.learn.checking import Verdict, check, is_at_threshold
from explorer.views.learn.detours import BACK, DETOURS
from explorer.views.learn.tools import SLOT, TOOLS, Tool
from ffp2core.play import typical_chance
from ffp2core.text import counted

_BY_KEY = {lesson.key: lesson for lesson in LESSONS}
_PROSE = "p { margin: 0 0 0.7em; } :host { font-size: 13.5px; line-height: 1.42; }"
# In a small window the task is out of sight, so its tag waits above the sidebar's foot.
_TAG = """
:host { display: none; }
@media (max-width: 1100px) {
  :host { display: block; position: sticky !important; bottom: 61px; z-index: 1; height: 0; }
  :host > div { width: auto !important; height: auto !important; float: right; margin: -12px 8px 0;
    padding: 1px 10px; border-radius: 10px; font-weight: 700;
    color: var(--mui-palette-background-default); background: var(--mui-palette-text-primary); }
}
"""
_BOX = {"padding": "8px 10px", "border-radius": "8px", "font-size": "13.5px"}
_ANSWER = {"justifyContent": "start", "padding": "1px 10px", "fontWeight": 400}
_TONES = {True: "#0b7a5c33", False: "#f2681f2b", None: "#4653c922"}


class LearnView(View):
    """Its tab is beside the user's own, whose instance and solvers it leaves alone."""

    chooses_instance = False
    slots = (SLOT,)

    def build(self) -> None:
        if self.state.run is None:
            self.state.show(work_of({"example": DEFAULT_EXAMPLE}))
        self._tools: dict[Lesson, Tool] = {}
        self._detour: Tool | None = None
        self._shown: Lesson | None = None
        self._checked: object = None
        self._passed: set[str] = set()
        self._found: set[int] = set()
        self._menu = widgets.select("Lesson", {}, self._open, margin=(12, 6, 6, 6))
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
        self._chance_box: Any = widgets.column(margin=(6, 0, 0, 0))
        self._verdict = widgets.Text(faint=False, styles=_BOX, visible=False)
        self._hint = widgets.button("Hint", lambda: self._say(self._lesson.hint, None))
        self._next = widgets.button("Next", self._open_next, end_icon="arrow_forward")

    def __panel__(self) -> Viewable:
        buttons = widgets.row(widgets.button("Check", self._check, True), self._hint, self._next)
        take = widgets.button("Use this instance in all views", self._take_along, variant="text")
        verdict = widgets.column(self._verdict, css_classes=["read-out"])
        controls = (self._chance_box, self._crews, self._question, self._answers)
        foot = widgets.column(buttons, verdict, stylesheets=[widgets.STAYS_IN_SIGHT])
        tag = widgets.Text("Your task ↓", faint=False, margin=(0, 6), stylesheets=[_TAG])
        return widgets.column(self._menu, self._text, tag, self._task, *controls, foot, take)

    @cached_property
    def _chance(self) -> ChanceRow:
        return ChanceRow(lambda chance: self.tab.set_chance("fire_chance", chance, self.redraw))

    @property
    def _tool(self) -> Tool:
        lesson = self._lesson
        if lesson not in self._tools:
            self._tools[lesson] = TOOLS[lesson.tool](lesson, self.tab, self.redraw)
        return self._tools[lesson]

    @property
    def _lesson(self) -> Lesson:
        return _BY_KEY.get(self.state.lesson, LESSONS[0])

    @property
    def _is_open(self) -> bool:
        return (self.state.origin or {}).get("lesson") == self._lesson.key

    def refresh(self) -> None:
        if not self._is_open:
            # Only an address can name a lesson that was never open, and so may have to wait.
            wanted = self._lesson.key
            self._open(wanted if opens_at_once({"lesson": wanted}) else LESSONS[0].key)
            if self._lesson.key != wanted:
                self._open(wanted)
        lesson, instance = self._lesson, self.state.instance
        if lesson is not self._shown:
            self._show(lesson)
        if self.state.view != "learn":
            detour, self.state.view = DETOURS.get(self.state.view), "learn"
            self._detour = detour(lesson, self.tab, self.redraw) if detour else None
        (self._detour or self._tool).refresh()
        if lesson.fire_chance is not None:
            self._chance.show(instance.elements[0], typical_chance(instance, 0))
        self._check_if_finished()
        for count, button in zip(lesson.firefighter_choices, self._crews, strict=True):
            button.param.update(
                label="✓ " * (count in self._found) + counted(count, "firefighter"),
                variant="contained" if count == instance.firefighters else "outlined",
            )
        titles = {
            one.key: f"{'✓' if one.key in self._passed else f'{number}.'} {one.title}"
            for number, one in enumerate(LESSONS, 1)
        }
        self._menu.show(lesson.key, options=widgets.options(titles))

    def scene(self) -> Scene:
        return (self._detour or self._tool).scene()

    def main(self) -> Viewable | None:
        return (self._detour or self._tool).main()

    def respond(self, gesture: Gesture) -> None:
        if gesture.name == BACK.name:
            self._detour = None
            self.redraw()
        else:
            (self._detour or self._tool).respond(gesture)

    def _take_along(self) -> None:
        state, own = self.state, self.tab.beside
        if own is None or state.opening:
            return
        work = replace(state.work, run=on_instance(self._tool.attempt(), state.instance))
        shown = {name: getattr(state, name) for name in ("position", "seed", "risk", "game")}
        own.tasks.drop("open")
        for run in reversed(state.runs_here()):
            if run not in own.state.runs:
                own.state.keep(run)
        own.state.open(work, view="replay", **shown)

    def _open(self, key: str) -> None:
        self._detour = None
        origin = {"lesson": key}
        changes = origin | ({} if _BY_KEY[key].fire_chance is None else {"risk": RISKS[0]})
        if opens_at_once(origin):
            self.tab.tasks.drop("open")
            self.state.open(work_of(origin), **changes)
        else:
            failed = self.tab.browser.complaining(self.redraw)
            self.tab.open_origin(origin, bool, failed, **changes)

    def _open_next(self) -> None:
        self._open(LESSONS[(LESSONS.index(self._lesson) + 1) % len(LESSONS)].key)

    def _show(self, lesson: Lesson) -> None:
        self._shown, self._detour = lesson, None
        self._hint.visible = not self._tool.gives_hints
        self._text.object = lesson.text
        self._task.say(f"Try it: {lesson.task}")
        self._question.say(lesson.question or "")
        self._answer, self._found = None, set()
        self._chance_box.visible = lesson.fire_chance is not None
        if self._chance_box.visible:
            self._chance_box.objects = [self._chance.box]
        self._answers.objects = [
            widgets.button(text, partial(self._choose_answer, index), margin=(2, 6), sx=_ANSWER)
            for index, text in enumerate(lesson.answers)
        ]
        self._question.visible = self._answers.visible = bool(lesson.question)
        self._crews.objects = [
            widgets.button("", partial(self._set_firefighters, count))
            for count in lesson.firefighter_choices
        ]
        self._verdict.visible = False
        self._next.param.update(disabled=lesson is LESSONS[-1], variant="outlined")

    def _set_firefighters(self, count: int) -> None:
        self._detour = None
        self.state.set_firefighters(count)
        self.redraw()

    def _choose_answer(self, answer: int) -> None:
        self._answer = answer
        for index, button in enumerate(self._answers):
            button.variant = "contained" if index == answer else "outlined"
        self._check()

    def _check_if_finished(self) -> None:
        """A plan that passes needs no click on Check. A threshold does: sliding is no answer."""
        attempt = self._tool.attempt()
        if attempt is not self._checked:
            self._checked = attempt
            self._verdict.visible = False
            if not self._lesson.thresholds and self._judge().passed:
                self._check()

    def _judge(self) -> Verdict:
        attempt = self._tool.attempt()
        solver = "manual" if attempt.solver == BY_HAND else attempt.solver
        return check(self._lesson, attempt.timeline, solver, self._answer, self._found)

    def _check(self) -> None:
        passed, message = self._judge()
        if is_found := is_at_threshold(self._lesson, self.state.timeline):
            self._found.add(self.state.instance.firefighters)
        self._say(message if passed else self._tool.unfinished() or message, passed or is_found)
        if passed:
            self._passed.add(self._lesson.key)
            self._next.variant = "contained"
        self.redraw()

    def _say(self, text: str, passed: bool | None) -> None:
        self._verdict.say(text)
        self._verdict.param.update(
            visible=True, styles=self._verdict.styles | {"background": _TONES[passed]}
        )
