"""Watching solvers on the board and in the charts, as the Solve view and the lessons do."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from explorer.drawing.board.component import Gesture, Position
from explorer.drawing.board.overlays import defence_map
from explorer.drawing.board.scene import Action, ActionBar, Overlay, Pane, Scene
from explorer.tab.run_menus import run_name
from explorer.tab.tab import Tab
from explorer.views.replay import NO_SOURCES
from explorer.views.solve.contest import Contest, Entrant
from explorer.views.solve.progress_charts import ProgressPanel
from ffp2core import Result, Timeline
from ffp2core.play import crew_size, defence_shares
from ffp2core.result import Progress, result_of
from ffp2core.simulation import play_order
from ffp2core.solvers import is_warm
from ffp2core.text import counted, loss_text

_SECONDS_BETWEEN_DRAWS = 0.2
# Drawing may take a fifth of the server's time, so that other tabs keep their turn.
_REST_PER_DRAW = 4
_ENDINGS = {"finished": "Finished", "time limit": "Time is up", "stopped": "Stopped"}


class Solving:
    def __init__(
        self, tab: Tab, slot: str, start: Callable[[], None], redraw: Callable[[], None]
    ) -> None:
        self.tab, self.state = tab, tab.state
        self.progress = ProgressPanel()
        self.contest: Contest | None = None
        self._slot, self._start, self._redraw = slot, start, redraw
        self._shows_population = False
        self._next_draw = 0.0
        self._drawn: object = None
        self._best: tuple[np.ndarray, Timeline] | None = None

    def start(self, entrants: Sequence[Entrant], seed: int, time_limit: float | None) -> None:
        self.clear()
        self.contest = Contest(self.tab, self._slot, entrants, seed, time_limit, self._on_news)
        self._next_draw = 0.0
        self._redraw()

    def clear(self) -> None:
        if self.contest:
            self.contest.drop()
        self.contest = self._best = None

    def refresh(self, mixture_expected: bool) -> None:
        """With nothing running, the charts show the recorded progress of the plan on show."""
        if self.contest and self.contest.outdated:
            self.clear()
        contest, look = self.contest, self.state.look
        history = contest.entrants[0].history if contest else self.state.run.history
        if contest:
            mixture_expected = [entrant.solver for entrant in contest.entrants] == ["eda"]
        elif history:
            mixture_expected = any(point.components for point in history)
        wanted = (contest, contest.news if contest else self.state.run, look, mixture_expected)
        if wanted != self._drawn:
            self._drawn = wanted
            if self.progress.expect_mixture(mixture_expected):
                self.progress.make_mixture()
            if contest and len(contest.entrants) > 1:
                self.progress.loss.show_race({e.name: e.history for e in contest.entrants}, look)
            else:
                self.progress.display(history, look)

    def scene(self, entrant: Entrant | None = None) -> Scene:
        """The best plan so far, of `entrant` or else of the leader, as it ends."""
        entrant = entrant or self._leader()
        timeline = self._timeline(entrant)
        title = f"{run_name(self.state.run)}: loss {loss_text(timeline.loss)}"
        if entrant and entrant.history:
            title = f"{entrant.name}: {_standing(entrant.history[-1])}"
        bar = self._bar(entrant) if len(timeline.instance.game.sources) else NO_SOURCES
        overlay = self._population_map(entrant, timeline) if entrant else None
        pane = Pane(timeline, title)
        end = Position.at_end(timeline).frame
        return Scene([pane], end, strip=False, side=False, overlay=overlay, bar=bar)

    def respond(self, gesture: Gesture, entrant: Entrant | None = None) -> None:
        contest, name = self.contest, gesture.name
        entrant = entrant or self._leader()
        if name == "start":
            self._start()
        elif name == "edit":
            self.state.view = "edit"
        elif name == "population":
            self._shows_population = not self._shows_population
        elif name == "download":
            self.tab.download_run(self._run(entrant))
        elif name == "replay":
            self._replay(self._run(entrant))
        elif contest and name in ("pause", "resume"):
            contest.set_paused(name == "pause")
        elif contest and name == "stop":
            contest.stop()
        self._redraw()

    def _replay(self, run: Result) -> None:
        state = self.state
        size = crew_size(run.instance)
        # An uneven timetable could not be had back, so a sweep's run opens beside it.
        if size is not None and crew_size(state.instance) is not None:
            state.set_firefighters(size)
        self.tab.open_run(run, bool, view="replay", position=Position(0, state.position.halves))

    def _leader(self) -> Entrant | None:
        return self.contest.leader() if self.contest else None

    def _run(self, entrant: Entrant | None) -> Result:
        if entrant is None or not entrant.history:
            return self.state.run
        if entrant.result:
            return entrant.result
        so_far = result_of(self._timeline(entrant), entrant.solver)
        seed, history = self.contest.seed if self.contest else None, tuple(entrant.history)
        return replace(
            so_far, seed=seed, settings=entrant.settings, history=history, ended="stopped"
        )

    def _timeline(self, entrant: Entrant | None) -> Timeline:
        if entrant is None or entrant.latest is None:
            return self.state.timeline
        order = entrant.latest.best_order
        if self._best is None or self._best[0] is not order:
            self._best = (order, play_order(entrant.instance, order))
        return self._best[1]

    def _population_map(self, entrant: Entrant, timeline: Timeline) -> Overlay | None:
        if not self._shows_population or entrant.population is None:
            return None
        members = entrant.population[: max(1, 500_000 // entrant.instance.num_nodes)][:200]
        shares = defence_shares([play_order(entrant.instance, order) for order in members])
        return defence_map(timeline, shares, "Plans that defend it", self.state.look)

    def _bar(self, entrant: Entrant | None) -> ActionBar:
        contest = self.contest
        actions = [Action("start", "Start", primary=True)]
        if contest and contest.running:
            pause = Action("resume", "Resume", True) if contest.paused else Action("pause", "Pause")
            actions = [pause, Action("stop", "Stop", disabled=contest.stopping)]
        if entrant or (not contest and self.state.run.history):
            actions += [Action("replay", "Replay best"), Action("download", "Download run")]
        if entrant and entrant.population is not None:
            other = "Show best plan" if self._shows_population else "Show population"
            actions.append(Action("population", other))
        return ActionBar(self._status(entrant), actions)

    def _status(self, entrant: Entrant | None) -> str:
        contest = self.contest
        if contest is None:
            recorded = self.state.run.history
            return f"Recorded: {_effort(recorded[-1])}" if recorded else "Press Start to search."
        if contest.error:
            return f"Failed: {contest.error}"
        waits = [task.waiting_text for task in contest.tasks]
        if contest.paused:
            phase = "Paused"
        elif waits and all(waits):
            phase = f"{waits[0]}, as other solvers are running"
        elif contest.running:
            warm = all(is_warm(e.solver, e.instance.kind) for e in contest.entrants if e.task)
            first_time = "Searching and compiling" if entrant else "Compiling"
            phase = "Searching" if warm else f"{first_time}; this happens only once"
        else:
            ended = entrant.result.ended if entrant and entrant.result else "stopped"
            phase = _ENDINGS["stopped" if contest.stopping else ended]
        if len(contest.entrants) > 1:
            done = sum(entrant.result is not None for entrant in contest.entrants)
            return f"{phase} · {done} of {len(contest.entrants)} done"
        return f"{phase} · {_effort(entrant.history[-1])}" if entrant else phase

    def _on_news(self) -> None:
        now, contest = time.perf_counter(), self.contest
        if contest and (now >= self._next_draw or not contest.running):
            self._redraw()
            took = time.perf_counter() - now
            # The first point is shown at once.
            rest = max(_SECONDS_BETWEEN_DRAWS, _REST_PER_DRAW * took) if contest.news else 0
            self._next_draw = now + took + rest


def _standing(point: Progress) -> str:
    text = f"best loss {loss_text(point.loss)}"
    if point.lower_bound is None:
        return text
    if point.lower_bound >= point.loss:
        return f"{text}, optimal"
    gap = 100 * (point.loss - point.lower_bound) / point.loss
    return f"{text}, gap {gap:.2g}%" if gap < 1 else f"{text}, gap {gap:.1f}%"


def _effort(point: Progress) -> str:
    parts = [f"{point.seconds:.1f} s"]
    if point.evaluations:
        parts.append(counted(point.evaluations, "evaluation"))
    return " · ".join(parts)
