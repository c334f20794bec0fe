"""Playing by hand on the board, in the Play view and in lessons."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture, Position
from explorer.drawing.board.scene import Action, ActionBar, Card, LossBar, Pane, Scene
from explorer.drawing.board.why import explained
from explorer.drawing.board.wording import step_name
from explorer.server.pools import SOLVERS, Job
from explorer.server.solver_runs import solve_in
from explorer.shell import widgets
from explorer.shell.view import View
from explorer.tab.run_menus import BY_HAND
from explorer.views.play import wording
from explorer.views.replay import NO_SOURCES, respond_in_replay
from ffp2core import InputError, simulate
from ffp2core.play import Continuation, HandGame, Review, best_continuation, review
from ffp2core.result import result_of
from ffp2core.text import loss_text

_SECONDS_PER_SEARCH = 3.0
_MOST_PIPS = 12
_MOST_NAMED = 8
_MOST_ARRIVALS_TO_SIT_OUT = 3
_KEYS = "Space lets it spread, H asks for a hint, and Ctrl+Z undoes."


class Verdict(NamedTuple):
    review: Review
    greedy_loss: float


class PlayView(View):
    def build(self) -> None:
        self._known: HandGame | None = None
        self._undone: list[HandGame] = []
        self._earlier: list[HandGame] = []
        self._hint: Continuation | None = None
        self._verdict: Verdict | None = None
        self._refusal = ""
        self._rules = widgets.Text(faint=False)

    def __panel__(self) -> Viewable:
        restart = Gesture("action", name="restart")
        return widgets.column(
            widgets.heading("How to play"),
            self._rules,
            widgets.Text(_KEYS, margin=(10, 6)),
            widgets.button("Start again", lambda: self.respond(restart), icon="replay"),
        )

    @property
    def game(self) -> HandGame:
        return self.state.game or HandGame(self.state.instance)

    def refresh(self) -> None:
        """Notice a game that came from elsewhere: taken over, reloaded, or on a new instance."""
        self._rules.say(wording.rules(self.state.instance))
        if self.game != self._known:
            self._earlier, self._undone = [], []
            self._arrive(self.game)

    def scene(self) -> Scene:
        game = self.game
        if not len(game.instance.game.sources):
            return Scene([Pane(game.timeline)], pinned=0, strip=False, bar=NO_SOURCES)
        history = [
            Action("undo", "Undo", disabled=game == game.before(), keys=("ctrl+z", "Backspace")),
            Action("redo", "Redo", disabled=not self._undone, keys=("ctrl+y", "ctrl+shift+z")),
        ]
        if game.over:
            again = Action("restart", "Play again", primary=True)
            bar = ActionBar(wording.ended(game), [*history, again])
            scene = explained(game.timeline, self.state.selected, self._verdict_card())
            return replace(scene, strip=False, bar=bar)
        hint = Action("hint", "Hint", disabled="coach" in self.tab.tasks, keys=("h",))
        spread = Action("spread", "Let it spread", primary=True, keys=(" ",), help="Space")
        count = game.left + len(game.placed)
        pips = [index >= game.left for index in range(count)] if count <= _MOST_PIPS else []
        actions = [*history, hint, spread]
        timed = game.instance.is_timed
        if timed and game.timeline.num_steps - game.step > _MOST_ARRIVALS_TO_SIT_OUT:
            actions.insert(-1, Action("finish", "To the end", help="Place nobody else"))
        return Scene(
            [Pane(game.timeline, lit=self._hinted())],
            # In a timed game even the first firefighters find that something has spread.
            pinned=2 * game.step + (timed or bool(game.placed)),
            strip=False,
            threats=True,
            lit_label="Hint",
            card=self._advice_card(),
            bar=ActionBar(wording.prompt(game), actions, pips),
        )

    def respond(self, gesture: Gesture) -> None:
        game, name = self.game, gesture.name
        if name == "edit" or (gesture.kind == "click" and game.over):
            respond_in_replay(self.state, gesture)
        elif gesture.kind == "click" and gesture.node is not None:
            try:
                self._move(game.toggle(gesture.node))
            except InputError as refusal:
                self._refusal = str(refusal)
                self.redraw()
        elif name == "spread":
            self._move(game.spread())
        elif name == "finish" and not game.over:
            idle = ((),) * (game.timeline.num_steps - game.step - 1)
            self._move(HandGame(game.instance, (*game.done, game.placed, *idle)))
        elif name == "restart":
            self._move(HandGame(game.instance))
        elif name == "undo":
            self._undone.append(game)
            self._go_to(self._earlier.pop() if self._earlier else game.before())
        elif name == "redo" and self._undone:
            self._earlier.append(game)
            self._go_to(self._undone.pop())
        elif name == "hint":
            self._ask("Looking for the best continuation", partial(_hint, game), self._show_hint)
            self.redraw()
        elif name == "follow":
            self._move(replace(game, placed=(*game.placed, *self._hinted())))
        elif name == "back" and self._verdict and self._verdict.review.slipped_at:
            self._move(HandGame(game.instance, game.done[: self._verdict.review.slipped_at - 1]))
        elif name == "compare" and self._verdict:
            best = self._verdict.review.best
            rival = replace(result_of(best.timeline, "auto"), optimal=best.optimal)
            self.state.keep(rival)
            self.state.param.update(compared=(self.state.run, rival), view="compare")

    def _move(self, game: HandGame) -> None:
        if game != self.game:
            self._earlier.append(self.game)
            self._undone.clear()
            self._go_to(game)

    def _go_to(self, game: HandGame) -> None:
        hint, hinted = self._hint, self._hinted()
        obeyed = game.done == self.game.done and set(game.placed) - set(self.game.placed)
        self._arrive(game)
        # A hint stays while the player follows it.
        self._hint = hint if obeyed and obeyed <= set(hinted) else None
        if game.over:
            run = result_of(game.timeline, BY_HAND)
            self.state.keep(run)
            self.state.take(run, game=game, position=Position.at_end(game.timeline), selected=None)
        else:
            self.state.game = game

    def _arrive(self, game: HandGame) -> None:
        self._known, self._hint, self._verdict, self._refusal = game, None, None, ""
        self.tab.tasks.drop("coach")
        if game.over and game.done:
            self._ask("Comparing with the best plan", partial(_judge, game), self._show_verdict)

    def _ask(self, label: str, work: Callable[[Job], object], done: Callable[..., None]) -> None:
        failed = self.tab.browser.complaining(self.redraw)
        self.tab.tasks.start("coach", label, work, done, pool=SOLVERS, failed=failed)

    def _show_hint(self, hint: Continuation) -> None:
        self._hint, self._refusal = hint, ""
        self.redraw()

    def _show_verdict(self, verdict: Verdict) -> None:
        self._verdict = verdict
        self.redraw()

    def _hinted(self) -> list[int]:
        if self._hint is None:
            return []
        nodes = (self._hint.timeline.defended_at == self.game.step + 1).nonzero()[0].tolist()
        return [node for node in nodes if node not in self.game.placed]

    def _advice_card(self) -> Card:
        if self._refusal:
            return Card("Not there", [self._refusal], tone="bad")
        if self._hint is None:
            return Card("Your move", wording.advice(self.game))
        nodes, loss = self._hinted(), loss_text(self._hint.timeline.loss)
        names = ", ".join(map(self.game.instance.label, nodes[:_MOST_NAMED]))
        more = " and the others lit up" if len(nodes) > _MOST_NAMED else ""
        kind = "possible" if self._hint.optimal else "found"
        lines = [f"Defend {names}{more}." if nodes else "Let it spread."]
        lines.append(f"The best {kind} from here ends with a loss of {loss}.")
        follow = [Action("follow", "Place them")] if nodes else []
        return Card("Hint", lines, actions=follow, tone="good")

    def _verdict_card(self) -> Card:
        timeline = self.game.timeline
        bars = [LossBar("You", timeline.loss, own=True)]
        bars.append(LossBar("Doing nothing", simulate(timeline.instance, []).loss))
        if self._verdict is None:
            waiting = "coach" in self.tab.tasks
            return Card("Game over", ["Looking for the best plan…"] if waiting else [], bars)
        (best, slipped_at, certain), greedy_loss = self._verdict
        name = "The optimum" if best.optimal else "The best known"
        bars += [LossBar("Greedy", greedy_loss), LossBar(name, best.timeline.loss)]
        if slipped_at is None:
            title = "Perfect!" if best.optimal else "As good as any found"
            line = "No plan loses less." if best.optimal else "The search found nothing better."
            return Card(title, [line], bars, tone="good")
        doubt = "" if certain else ", as far as a short search can tell"
        when = step_name(timeline.instance, slipped_at)
        actions = [Action("back", f"Retry {when}"), Action("compare", "Compare")]
        return Card("Game over", [f"{name} slipped away at {when}{doubt}."], bars, actions)


def _hint(game: HandGame, job: Job) -> Continuation:
    solve = partial(solve_in, job, time_limit=_SECONDS_PER_SEARCH)
    return best_continuation(game.timeline, game.step, solve, game.placed)


def _judge(game: HandGame, job: Job) -> Verdict:
    solve = partial(solve_in, job, time_limit=_SECONDS_PER_SEARCH)
    return Verdict(review(game.timeline, solve), solve_in(job, game.instance, "greedy").loss)
