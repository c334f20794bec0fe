"""Playing by hand on the board, in the Play view and in lessons."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture, Position
from explorer.drawing.board.scene import Action, ActionBar, Card, Pane, Scene
from explorer.drawing.board.why import explained
from explorer.server.pools import SOLVERS, Job
from explorer.server.solver_runs import solve_in
from explorer.shell import widgets
from explorer.shell.view import View
from explorer.tab.run_menus import BY_HAND
from explorer.tab.state import on_instance
from explorer.views.play import verdict, wording
from explorer.views.play.scenes import turn_scene, undo_action
from explorer.views.replay import NO_SOURCES, respond_in_replay
from ffp2core import InputError, Result
from ffp2core.limits import LARGEST_SEED
from ffp2core.play import HandGame, Hint, hint_for
from ffp2core.result import result_of

_KEYS = (
    "G takes the keyboard to the graph. Space lets it spread, H asks for a hint, and Ctrl+Z undoes."
)


class PlayView(View):
    def build(self) -> None:
        self._known: HandGame | None = None
        self._undone: list[HandGame] = []
        self._earlier: list[HandGame] = []
        self._hint: Hint | None = None
        self._verdict: verdict.Verdict | None = None
        self._rival: Result | None = None
        """The best plan under chance, which needs no new search for each outcome."""
        self._refusal = ""
        self._rules = widgets.Text(faint=False)
        self._restart, self._roll = (
            widgets.button(label, partial(self.respond, Gesture("action", name=name)), icon=icon)
            for label, name, icon in (
                ("Start again", "restart", "replay"),
                ("Start on a new outcome", "roll", "casino"),
            )
        )

    def __panel__(self) -> Viewable:
        return widgets.column(
            widgets.heading("How to play"),
            self._rules,
            widgets.Text(_KEYS, margin=(10, 6), stylesheets=[widgets.NOT_FOR_TOUCH]),
            self._restart,
            self._roll,
        )

    @property
    def game(self) -> HandGame:
        return self.state.game or HandGame(self.state.instance, seed=self.state.seed)

    def refresh(self) -> None:
        """Notice a game that came from elsewhere: taken over, reloaded, or on a new instance."""
        instance = self.state.instance
        self._rules.say(wording.rules(instance) + f" {wording.SAME_LUCK}" * instance.is_random)
        self._roll.visible = instance.is_random
        if self.game != self._known:
            self._earlier, self._undone = [], []
            self._arrive(self.game)

    def scene(self) -> Scene:
        game = self.game
        if not len(game.instance.game.sources):
            return Scene([Pane(game.timeline)], pinned=0, strip=False, bar=NO_SOURCES, whole=True)
        history = [
            undo_action(game != game.before()),
            Action("redo", "Redo", disabled=not self._undone, keys=("ctrl+y", "ctrl+shift+z")),
        ]
        if game.over:
            again = [Action("restart", "Play again", primary=True)]
            if game.instance.is_random:
                same = Action("restart", "Same outcome", help="Play again with the same luck")
                again = [same, Action("roll", "New outcome", True, help="Play again with new luck")]
            bar = ActionBar(wording.ended(game), [*history, *again])
            scene = explained(game.timeline, self.state.selected, self._verdict_card())
            return replace(scene, strip=False, bar=bar, whole=True)
        hint = Action("hint", "Hint", disabled="coach" in self.tab.tasks, keys=("h",))
        return turn_scene(game, [*history, hint], self._advice_card(), self._hinted())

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
        elif name in ("wait", "finish"):
            self._move(game.waiting(to_the_end=name == "finish"))
        elif name in ("restart", "roll"):
            seed = (game.seed + (name == "roll")) % (LARGEST_SEED + 1)
            self._move(HandGame(game.instance, seed=seed))
        elif name == "undo":
            self._undone.append(game)
            self._go_to(self._earlier.pop() if self._earlier else game.before())
        elif name == "redo" and self._undone:
            self._earlier.append(game)
            self._go_to(self._undone.pop())
        elif name == "hint" and not game.over:
            self._ask("Looking for the best continuation", partial(_hint, game), self._show_hint)
            self.redraw()
        elif name == "follow":
            self._move(replace(game, placed=(*game.placed, *self._hinted())))
        elif name == "back" and self._verdict and self._verdict.slipped_at:
            self._move(replace(game, done=game.done[: self._verdict.slipped_at - 1], placed=()))
        elif name == "compare" and self._verdict:
            rival = on_instance(self._verdict.rival, game.instance)
            if rival not in self.state.runs:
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
            end = Position.at_end(game.timeline)
            self.state.take(run, game=game, seed=game.seed, position=end, selected=None)
        elif game.seed != self.state.seed:
            # The address cuts a position off at the game's end, which would give that away.
            self.state.param.update(game=game, seed=game.seed, position=Position())
        else:
            self.state.game = game

    def _arrive(self, game: HandGame) -> None:
        self._known, self._hint, self._verdict, self._refusal = game, None, None, ""
        self.tab.tasks.drop("coach")
        if game.over and game.done:
            self._ask("Comparing with the best plan", self._judge(game), self._show_verdict)

    def _judge(self, game: HandGame) -> Callable[[Job], verdict.Verdict]:
        if not game.instance.is_random:
            return partial(verdict.against_the_optimum, game.timeline)
        state, here = self.state, game.instance.fingerprint
        runs = filter(None, (self._rival, state.first_run, state.run, *state.runs_here()))
        known = [run for run in runs if run.instance.fingerprint == here and run.solver != BY_HAND]
        return partial(verdict.with_the_same_luck, game.timeline, known, self._rival not in known)

    def _ask(self, label: str, work: Callable[[Job], object], done: Callable[..., None]) -> None:
        failed = self.tab.browser.complaining(self.redraw)
        self.tab.tasks.start("coach", label, work, done, pool=SOLVERS, failed=failed)

    def _show_hint(self, hint: Hint) -> None:
        self._hint, self._refusal = hint, ""
        self.redraw()

    def _show_verdict(self, found: verdict.Verdict) -> None:
        self._verdict, self._rival = found, found.rival
        self.redraw()

    def _hinted(self) -> list[int]:
        nodes = self._hint.nodes if self._hint else []
        return [node for node in nodes if node not in self.game.placed]

    def _advice_card(self) -> Card:
        if self._refusal:
            return Card("Not there", [self._refusal], tone="bad")
        if self._hint is None:
            return Card("Your move", wording.advice(self.game))
        nodes = self._hinted()
        lines = wording.hint(self.game.instance, self._hint._replace(nodes=nodes))
        follow = [Action("follow", "Place them")] if nodes else []
        return Card("Hint", lines, actions=follow, tone="good")

    def _verdict_card(self) -> Card:
        if self._verdict:
            return self._verdict.card
        lines = ["Looking for the best plan…"] if "coach" in self.tab.tasks else []
        return Card("Game over", lines, verdict.own_bars(self.game.timeline))


def _hint(game: HandGame, job: Job) -> Hint:
    return hint_for(game, partial(solve_in, job, time_limit=verdict.SECONDS_PER_SEARCH))
