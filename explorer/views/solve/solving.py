"""Watching solvers on the board and in the charts, as the Solve view and the lessons do."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from param.parameterized import batch_call_watchers

from explorer.drawing.board.component import Gesture, Position
from explorer.drawing.board.scene import Action, ActionBar, Pane, Scene
from explorer.tab.run_menus import run_name
from explorer.tab.tab import Tab
from explorer.views.replay import NO_SOURCES
from explorer.views.solve.contest import Contest, Entrant
from explorer.views.solve.standings import (
    effort,
    failures,
    loss_phrase,
    outcome_note,
    race_verdict,
    standing,
)
from ffp2core import Result, Timeline
from ffp2core.limits import LARGEST_SEED
from ffp2core.result import result_of
from ffp2core.simulation import play_order
from ffp2core.solvers import find_solver, is_warm

_SECONDS_BETWEEN_DRAWS = 0.2
# Drawing may take a fifth of the server's time, so that other tabs keep their turn.
_REST_PER_DRAW = 4
_REST_PER_PLAYBACK_DRAW = 3
_ENDINGS = {"finished": "Finished", "time limit": "Time is up", "stopped": "Stopped"}


class Solving:
    _playback_rests_until = 0.0
    """For all tabs: only a few can solve at once, but a whole class can play a run back."""

    def __init__(
        self, tab: Tab, slot: str, start: Callable[[], None], redraw: Callable[[], None]
    ) -> None:
        self.tab, self.state = tab, tab.state
        self.contest: Contest | None = None
        self.slot, self._start, self.redraw = slot, start, redraw
        self._next_draw = 0.0
        self._waiting_status = ""
        self._best: tuple[np.ndarray, Timeline] | None = None

    def start(self, entrants: Sequence[Entrant], seed: int, time_limit: float | None) -> None:
        self.clear()
        self.contest = Contest(self.tab, self.slot, entrants, seed, time_limit, self._on_news)
        self._next_draw, self._waiting_status = 0.0, self._status(None)
        self.redraw()

    def clear(self) -> None:
        if self.contest:
            self.contest.drop()
        self.contest = self._best = None

    def drop_outdated(self) -> None:
        if self.contest and self.contest.outdated:
            self.clear()

    def scene(self, entrant: Entrant | None = None) -> Scene:
        """The best plan so far, of `entrant` or else of the leader, as it ends."""
        entrant = entrant or self._leader()
        timeline = self._timeline(entrant)
        run = self.state.run
        loss = timeline.loss if run.error is None else run.loss
        title = f"{run_name(run)}: {loss_phrase(loss, run.error)}"
        if entrant and entrant.history:
            plain = "best loss" if entrant.task else "loss"
            title = f"{entrant.name}: {standing(entrant.history[-1], plain)}"
        bar = self._bar(entrant, timeline) if len(timeline.instance.game.sources) else NO_SOURCES
        pane = Pane(timeline, title + outcome_note(timeline))
        end = Position.at_end(timeline).frame
        running = bool(self.contest and self.contest.running)
        return Scene([pane], end, strip=False, side=False, bar=bar, restless=running)

    def respond(
        self, gesture: Gesture, entrant: Entrant | None = None, prepare: Callable[[], object] = bool
    ) -> None:
        """`prepare` gives the instance on show the entrant's rules, before its plan is replayed."""
        contest, name = self.contest, gesture.name
        entrant = entrant or self._leader()
        if name == "start":
            self._start()
        elif name == "edit":
            self.state.view = "edit"
        elif name == "roll":
            self.state.param.update(seed=(self.state.seed + 1) % LARGEST_SEED, game=None)
        elif name == "download":
            self.tab.download_run(self._run(entrant))
        elif name == "replay":
            run, start = self._run(entrant), Position(0, self.state.position.halves)
            with batch_call_watchers(self.state):
                prepare()
                self.tab.open_run(run, bool, view="replay", position=start)
        elif contest and name in ("pause", "resume"):
            contest.set_paused(name == "pause")
        elif contest and name == "stop":
            contest.stop()
        self.redraw()

    def _leader(self) -> Entrant | None:
        return self.contest.leader() if self.contest else None

    def _run(self, entrant: Entrant | None) -> Result:
        if entrant is None or not entrant.history:
            return self.state.run
        if entrant.result:
            return entrant.result
        so_far = result_of(self._timeline(entrant), entrant.solver)
        seed, history = self.contest.seed if self.contest else None, tuple(entrant.history)
        so_far = replace(so_far, seed=seed, settings=entrant.settings, ended="stopped")
        recorded = entrant.latest.generations if entrant.latest else ()
        origin = find_solver(entrant.solver).origin
        return replace(so_far, history=history, generations=recorded, origin=origin)

    def _timeline(self, entrant: Entrant | None) -> Timeline:
        if entrant and entrant.result:
            order = entrant.result.timeline.order
        elif entrant and entrant.latest:
            order = entrant.latest.best_order
        else:
            return self.state.timeline
        seed = self.state.seed
        if self._best is None or self._best[0] is not order or self._best[1].seed != seed:
            self._best = (order, play_order(entrant.instance, order, seed=seed))
        return self._best[1]

    def _bar(self, entrant: Entrant | None, timeline: Timeline) -> ActionBar:
        contest = self.contest
        actions = [Action("start", "Start", primary=True)]
        if contest and contest.running:
            pause = Action("resume", "Resume", True) if contest.paused else Action("pause", "Pause")
            actions = [pause, Action("stop", "Stop", disabled=contest.stopping)]
        if entrant or (not contest and self.state.run.history):
            actions += [Action("replay", "Replay best"), Action("download", "Download run")]
        if timeline.instance.is_random:
            actions.append(Action("roll", "Roll", help="Show this plan on another outcome"))
        return ActionBar(self._status(entrant), actions)

    def _status(self, entrant: Entrant | None) -> str:
        contest = self.contest
        if contest is None:
            recorded = self.state.run.history
            return f"Recorded: {effort(recorded[-1])}" if recorded else "Press Start to search."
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
            # Of several runs, one that used its time says nothing about the whole.
            ended = "finished" if len(contest.entrants) > 1 else ended
            phase = _ENDINGS["stopped" if contest.stopping else ended]
        if len(contest.entrants) > 1:
            done = sum(entrant.result is not None for entrant in contest.entrants)
            parts = (
                phase,
                f"{done} of {len(contest.entrants)} done",
                race_verdict(contest.entrants),
                failures(contest.entrants),
            )
            return " · ".join(filter(None, parts))
        return f"{phase} · {effort(entrant.history[-1])}" if entrant else phase

    def redraw_in_turn(self) -> None:
        """For news that streams in: do nothing if the last drawing is too recent."""
        now = time.perf_counter()
        if now >= self._next_draw:
            self.redraw()
            took = time.perf_counter() - now
            self._next_draw = now + took + max(_SECONDS_BETWEEN_DRAWS, _REST_PER_DRAW * took)

    def redraw_after(self, seconds: float) -> None:
        self.tab.tasks.later(f"{self.slot} playback", seconds, self._play_on)

    def _play_on(self) -> None:
        now = time.perf_counter()
        if now < Solving._playback_rests_until:
            self.redraw_after(0)
        else:
            self.redraw()
            took = time.perf_counter() - now
            Solving._playback_rests_until = now + took * (1 + _REST_PER_PLAYBACK_DRAW)

    def _on_news(self) -> None:
        contest = self.contest
        if contest and contest.running and not contest.news:
            # A whole class may be in the queue, where only a tab's place changes.
            status = self._status(None)
            if status != self._waiting_status:
                self._waiting_status = status
                self.redraw()
        elif contest:
            (self.redraw_in_turn if contest.running else self.redraw)()
