"""What an EDA run adds to the board and beside it, and what the user can do with it."""

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import panel as pn

from explorer.drawing.board.component import Gesture, Position
from explorer.drawing.board.scene import Action, Scene
from explorer.views.solve.contest import Entrant
from explorer.views.solve.eda import wording
from explorer.views.solve.eda.bar import TRANSPORT, bar_for
from explorer.views.solve.eda.deck import Deck
from explorer.views.solve.eda.frame import Plan
from explorer.views.solve.eda.recall import SECONDS_OF_A_SHORT_RUN, Recall
from explorer.views.solve.eda.staging import Staging
from explorer.views.solve.eda.study import Study
from explorer.views.solve.solving import Solving
from explorer.views.solve.targets import Targets
from ffp2core import Result
from ffp2core.result import Generation, Progress, result_of
from ffp2core.simulation import play_order

_SECONDS_IN_FLIGHT, _SECONDS_FOR_A_START = 0.2, 0.5


class EdaWatching:
    def __init__(self, solving: Solving, targets: Targets) -> None:
        self._solving, self._targets = solving, targets
        self._tab, self._state = solving.tab, solving.state
        self.study: Study | None = None
        self._subject: Entrant | Result | None = None
        self._recall: Recall | None = None
        self._speed = "normal"
        self._turned_at = 0.0
        self._starts_by_step = False
        self._staging = Staging(self._state)
        self._cleared: object = None

    @cached_property
    def _deck(self) -> Deck:
        return Deck(self._act, self._speed)

    @property
    def has_ended(self) -> bool:
        """Whether nothing of a run is still to be shown for the first time."""
        return self.study is None or self.study.head.has_ended

    @property
    def is_starting(self) -> bool:
        """Emptying the charts just before their first generation would only delay it."""
        is_blank = self._is_running and not (self.study and self.study.frame)
        return is_blank and time.monotonic() < self._turned_at + _SECONDS_FOR_A_START

    def refresh(self, box: pn.Column, expected: bool) -> None:
        contest, run = self._solving.contest, self._state.run
        subject = contest.entrants[0] if contest else run if run.history else None
        self._turn_to(subject if expected else None)
        box.visible = expected
        if expected and not len(box):
            box.extend(self._deck.parts)
        if self.study:
            wait = self.study.follow(self._record, growing=self._is_running)
            if wait is not None:
                self._solving.redraw_after(wait)
        if self.study and self.study.frame:
            self._cleared = None
            self.study.show_on(self._deck, self._landmarks, self._total, self._state.look)
        elif self.is_starting:
            self._solving.redraw_after(_SECONDS_FOR_A_START)
        elif expected:
            self._show_nothing()

    def point_in(self, history: Sequence[Progress]) -> Progress | None:
        """The point of the generation on show, unless that is the end."""
        if not (self.study and self.study.frame) or self.study.head.is_at_end:
            return None
        number = self.study.frame.generation.number
        earlier = (
            p for p in reversed(history) if p.iteration is not None and p.iteration <= number
        )
        return next(earlier, None)

    def adapt(self, scene: Scene) -> Scene:
        """The scene of the run as a whole, turned to the generation or the plan on show."""
        study, subject, bar = self.study, self._subject, scene.bar
        if study is None or subject is None or bar is None:
            return scene
        if study.frame:
            point = self.point_in(subject.history)
            bar = bar_for(study, bar, self._solving.contest, point)
            scene = self._staging.staged(scene, study, point)
        elif self._recall and self._recall.is_on_offer:
            bar = replace(bar, actions=[*bar.actions, Action("recall", "Show its generations")])
        return replace(scene, bar=bar)

    def respond(self, name: str) -> bool:
        """Returns whether that is all that there is to do."""
        study = self.study
        if study is None:
            return False
        if name in ("pause", "resume"):
            study.head.set_playing(name == "resume")
            study.let_go()
        elif name == "stop":
            study.head.skip_to_end()
        elif name == "population":
            study.shows_population ^= True
        elif name == "unpick":
            study.let_go()
        elif name == "recall" and self._recall:
            self._recall.start()
        elif name in ("compare", "replay picked") and study.picked:
            self._open(*map(self._as_run, study.picked))
        else:
            return False
        return not (self._is_running and name in TRANSPORT)

    @property
    def _is_running(self) -> bool:
        return isinstance(self._subject, Entrant) and not self._subject.ended

    @property
    def _record(self) -> Sequence[Generation]:
        subject = self._subject
        source = (
            (subject.result or subject.latest) if isinstance(subject, Entrant) else self._recall
        )
        return source.generations if source else ()

    @property
    def _total(self) -> int:
        assert self._subject is not None
        planned = self._subject.settings.get("generations") if self._is_running else None
        numbers = (point.iteration or 0 for point in self._subject.history)
        return planned or max(numbers, default=0)

    @property
    def _landmarks(self) -> dict[str, Result]:
        """Held back during a short run, since their places depend on where it goes."""
        contest = self._solving.contest
        if contest and contest.running and not contest.paused:
            history = contest.entrants[0].history
            if not history or history[-1].seconds < SECONDS_OF_A_SHORT_RUN:
                return {}
        return self._targets.runs

    def _turn_to(self, subject: Entrant | Result | None) -> None:
        if subject is self._subject:
            return
        slot = f"recall for {self._solving.slot}"
        self._tab.tasks.drop(slot)
        self._subject, self._recall, self._turned_at = subject, None, time.monotonic()
        study = self.study = Study(subject.instance, self._speed) if subject else None
        if study and isinstance(subject, Result):
            self._recall = Recall(self._tab, slot, subject, self._solving.redraw)
            study.head.skip_to_end()
        elif study and self._starts_by_step:
            study.head.step()

    def _show_nothing(self) -> None:
        if self._cleared != self._state.look:
            self._cleared = self._state.look
            self._deck.map.clear(self._state.look)
        subject, text = self._subject, wording.BEFORE_THE_START
        if isinstance(subject, Result):
            text = wording.NOT_ON_RECORD
        elif subject and not subject.ended:
            text = wording.FOUNDING
        elif subject and subject.result:
            text = wording.ENDED_TOO_SOON
        self._deck.show_position(0, 0, can_step=not isinstance(subject, Result))
        self._deck.say("", None, text)

    def _act(self, what: str, value: Any) -> None:
        with self._tab.browser.reporting():
            if what == "speed":
                self._speed = value
            if what == "step" and not (self._is_running or self._record):
                self._start_by_step()
            elif self.study:
                self._steer(self.study, what, value)
            self._solving.redraw()

    def _start_by_step(self) -> None:
        self._starts_by_step = True
        try:
            self._solving.respond(Gesture("action", name="start"))
        finally:
            self._starts_by_step = False

    def _steer(self, study: Study, what: str, value: Any) -> None:
        study.head.speed = self._speed
        if what == "hover":
            study.point_at(value)
        elif what == "tap":
            study.pick(value)
            if study.picked:
                study.head.set_playing(False)
        elif what == "seek":
            if study.head.playing:
                self._tab.tasks.later("slider", _SECONDS_IN_FLIGHT, self._deck.resend_position)
            study.hovered = None
            study.head.seek(value)
        elif what == "step":
            study.let_go()
            study.head.step()
            if self._solving.contest and self._solving.contest.paused:
                self._solving.contest.set_paused(False)

    def _as_run(self, plan: Plan) -> Result:
        return result_of(play_order(self._state.instance, plan.order), plan.name)

    def _open(self, first: Result, second: Result | None = None) -> None:
        start = Position(0, self._state.position.halves)
        if second:
            self._state.param.update(compared=(first, second), view="compare", position=start)
        else:
            self._tab.open_run(first, bool, view="replay", position=start)
