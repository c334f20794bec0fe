"""One run or a race on the board and in the charts: live, or else the run on show as recorded."""

import time
from collections.abc import Mapping, Sequence
from functools import cached_property

from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Scene
from explorer.views.solve.eda.watching import EdaWatching
from explorer.views.solve.progress_charts import has_generations
from explorer.views.solve.progress_panel import ProgressPanel
from explorer.views.solve.solving import Solving
from explorer.views.solve.targets import Targets, gap_text
from ffp2core import Result
from ffp2core.result import Progress

_SECONDS_BETWEEN_CHARTS = 0.6


class Watch:
    def __init__(self, solving: Solving) -> None:
        self._solving, self._state = solving, solving.state
        self._targets = Targets(solving.tab, solving.slot, solving.redraw)
        self._eda = EdaWatching(solving, self._targets)
        self._run: Result | None = None
        self._drawn: object = None
        self._next_draw = 0.0

    @cached_property
    def _panel(self) -> ProgressPanel:
        return ProgressPanel(self._solving.redraw)

    @property
    def pane(self) -> Viewable:
        return self._panel.__panel__()

    @property
    def result(self) -> Result | None:
        """Of a single live run, once its end has been on show."""
        contest = self._solving.contest
        return contest.entrants[0].result if contest and self._eda.has_ended else None

    def refresh(self, eda_expected: bool) -> None:
        self._give_way_to_an_opened_run()
        self._solving.drop_outdated()
        contest, run = self._solving.contest, self._state.run
        entrants = contest.entrants if contest else ()
        histories = {entrant.name: entrant.history for entrant in entrants} or {"": run.history}
        if contest:
            eda_expected = [entrant.solver for entrant in entrants] == ["eda"]
        elif run.history:
            eda_expected = has_generations(run.history)
        self._targets.refresh(
            wanted=eda_expected or any(histories.values()),
            busy=bool(contest and contest.running and not contest.paused),
            own=[entrant.result for entrant in entrants if entrant.result],
        )
        self._eda.refresh(self._panel.above, eda_expected)
        if self._panel.expect_model(eda_expected):
            self._panel.make_model()
        if not self._eda.is_starting and not self._rests():
            self._draw(histories)

    def scene(self) -> Scene:
        return self._eda.adapt(self._solving.scene())

    def respond(self, gesture: Gesture) -> None:
        if gesture.name == "stop":
            self._next_draw = time.monotonic() + _SECONDS_BETWEEN_CHARTS / 2
        if self._eda.respond(gesture.name):
            self._solving.redraw()
        else:
            self._solving.respond(gesture)

    def _give_way_to_an_opened_run(self) -> None:
        contest, run = self._solving.contest, self._state.run
        is_new, self._run = run is not self._run, run
        if not (is_new and run.history) or contest is None or contest.running:
            return
        if all(entrant.history is not run.history for entrant in contest.entrants):
            self._solving.clear()

    def _rests(self) -> bool:
        """The map and the board go ahead of the EDA's charts, which are slow to paint."""
        left = self._next_draw - time.monotonic()
        if left <= 0 or self._eda.study is None:
            return False
        self._solving.tab.tasks.later(f"{self._solving.slot} charts", left, self._solving.redraw)
        return True

    def _draw(self, histories: Mapping[str, Sequence[Progress]]) -> None:
        panel, study, look = self._panel, self._eda.study, self._state.look
        contest, targets = self._solving.contest, self._targets.runs
        history = next(iter(histories.values()))
        history = study.seen(history) if study else history
        is_over = not (contest and contest.running) and self._eda.has_ended
        news = contest.news if contest and len(histories) > 1 else (len(history), history[-1:])
        note = gap_text(history[-1], targets) if history and is_over else None
        if history and is_over and self._targets.are_awaited:
            note = "looking for a better plan…"
        frame = study and (study.frame, study.head.furthest, study.head.is_at_end)
        wanted = (contest, news, frame, targets, note, panel.choices, panel.above.visible, look)
        if wanted == self._drawn:
            return
        self._drawn, self._next_draw = wanted, time.monotonic() + _SECONDS_BETWEEN_CHARTS
        panel.offer_axes(list(histories.values()))
        if len(histories) > 1:
            panel.loss.show_race(histories, look, targets)
        else:
            panel.loss.show_run(history, look, targets, note, self._eda.point_in(history))
            panel.show_model(history, study.lineage() if study else None, look)
