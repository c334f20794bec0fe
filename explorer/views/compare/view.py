"""Compare: two plans side by side, where they differ, and what all runs agree on."""

from functools import partial

import numpy as np
from panel.viewable import Viewable
from param.parameterized import batch_call_watchers

from explorer.drawing.board.component import Gesture, Position
from explorer.drawing.board.overlays import defence_map, difference_map
from explorer.drawing.board.scene import Action, ActionBar, Pane, Scene
from explorer.drawing.board.wording import step_name
from explorer.drawing.odds import on_outcome
from explorer.server.pools import SOLVERS, Job
from explorer.server.solver_runs import solve_in
from explorer.shell import widgets
from explorer.shell.view import View
from explorer.tab.run_menus import (
    Choice,
    own_choices,
    run_name,
    run_title,
    stored_choices,
    stored_name,
)
from explorer.tab.state import on_instance
from explorer.views.compare.duel_panel import DuelPanel
from explorer.views.compare.pairing import Pairing
from explorer.views.compare.wording import only_defended, summary, why_no_pair
from ffp2core import Result, Timeline, simulate
from ffp2core.limits import LARGEST_SEED
from ffp2core.play import defence_shares, first_difference
from ffp2core.text import counted

_PICTURES = {"both": "Side by side", "difference": "Difference", "defence": "All runs"}
_FIND = ("Find the optimum for B", "Find a good plan for B")


class CompareView(View):
    def build(self) -> None:
        self._picture = "both"
        self._choices: dict[str, Choice] = {}
        self._menus = [
            widgets.select(f"Plan {name}", {}, partial(self._choose, side))
            for side, name in enumerate("AB")
        ]
        self._summary = widgets.Text(faint=False, margin=(10, 6))
        self._find = widgets.button(_FIND[False], self._find_best, icon="search")
        self._controls = widgets.column(*self._menus, self._find)
        self._duel = DuelPanel(self.tab, self._show_outcome)
        self._played: tuple[object, list[Timeline]] = (None, [])
        self._pairing = Pairing(self.tab, self.redraw)
        self._shares: tuple[object, np.ndarray | None, int] = (None, None, 0)

    def __panel__(self) -> Viewable:
        parts = (self._controls, self._duel, self._summary)
        return widgets.column(widgets.heading("Two plans"), *parts)

    @property
    def _timelines(self) -> list[Timeline]:
        """Both plans on the outcome on show. The board is sent a game again only if it is new."""
        pair, seed = self.state.compared or (), self.state.seed
        if self._played[0] != (pair, seed):
            self._played = (pair, seed), [on_outcome(run.timeline, seed) for run in pair]
        return self._played[1]

    def refresh(self) -> None:
        state, pairing = self.state, self._pairing
        pairing.refresh()
        others = [run for run in state.runs_here() if run.plan != state.run.plan]
        pair = state.compared or ()
        known = (pairing.idle, *pairing.made, *others[::-1])
        by_title = {run_title(run): run for run in (*known, state.run, *pair)}
        self._choices = own_choices([*by_title.values(), *pair][::-1]) | stored_choices(state)
        titles = widgets.options({key: choice.title for key, choice in self._choices.items()})
        for menu, run in zip(self._menus, pair, strict=True):
            menu.show(f"own {id(run)}", options=titles)
        self._find.label = _FIND[state.instance.is_random]
        self._duel.refresh(wanted=not pairing.is_lacking)
        self._controls.visible = not pairing.is_lacking
        self._summary.say(self._why_no_pair() if pairing.is_lacking else summary(*self._timelines))

    def _why_no_pair(self) -> str:
        pairing = self._pairing
        return why_no_pair(self.state.instance, pairing.is_searching, bool(pairing.made))

    def scene(self) -> Scene:
        assert self.state.compared is not None
        runs, look = self.state.compared, self.state.look
        a, b = self._timelines
        if self._pairing.is_lacking:
            bar = ActionBar(self._why_no_pair())
            return Scene([Pane(a, run_name(runs[0]))], strip=False, side=False, bar=bar)
        parting = first_difference(a, b)
        actions = [Action(name, label, name == self._picture) for name, label in _PICTURES.items()]
        text = "The plans make the same moves."
        if parting:
            actions.insert(0, Action("parting", f"Go to {step_name(a.instance, parting)}"))
            text = f"The plans part at {step_name(a.instance, parting)}."
        if a.instance.is_random:
            text = f"Outcome {self.state.seed}: {text[0].lower()}{text[1:]}"
            actions.insert(0, Action("roll", "Roll", help="Put both plans on another outcome"))
        plain = partial(Scene, strip=False, side=False, bar=ActionBar(text, actions))
        if self._picture == "difference":
            title = f"A: {run_title(runs[0])} · B: {run_title(runs[1])}"
            end = Position.at_end(a).frame
            return plain([Pane(a, title)], pinned=end, overlay=difference_map(a, b, look))
        if self._picture == "defence":
            shares, count = self._defence_shares()
            overlay = None if shares is None else defence_map(a, shares, "Defended in", look)
            title = (
                "Counting…"
                if shares is None
                else f"How often each node is defended, over {counted(count, 'plan')}"
            )
            return plain([Pane(a, title)], pinned=0, overlay=overlay)
        panes = [
            Pane(own, f"{name}: {run_name(run)}", lit=only_defended(own, other, parting))
            for name, run, own, other in zip("AB", runs, (a, b), (b, a), strict=True)
        ]
        return plain(panes, lit_label="Where they part", selected=self.state.selected)

    def respond(self, gesture: Gesture) -> None:
        if gesture.kind == "click":
            self.state.selected = gesture.node
        elif gesture.name in _PICTURES:
            self._picture = gesture.name
            self.redraw()
        elif gesture.name == "roll":
            self._show_outcome((self.state.seed + 1) % (LARGEST_SEED + 1))
        elif gesture.name == "parting" and self.state.compared:
            step = first_difference(*self._timelines) or 0
            self._picture = "both"
            self.state.position = Position(max(2 * step - 1, 0), halves=True)
            self.redraw()

    def _show_outcome(self, seed: int) -> None:
        """At the end of the longer game."""
        with batch_call_watchers(self.state):
            self.state.show_outcome(seed)
            end = max(Position.at_end(timeline).frame for timeline in self._timelines)
            self.state.position = self.state.position._replace(frame=end)

    def _compare(self, a: Result, b: Result) -> None:
        self.state.compared = (
            on_instance(a, self.state.instance),
            on_instance(b, self.state.instance),
        )

    def _choose(self, side: int, key: str) -> None:
        with self.tab.browser.reporting():
            pair = list(self.state.compared or ())
            pair[side] = self._choices[key].load()
            pair[side].timeline  # noqa: B018 - an illegal stored plan fails here, not on the board
            self._compare(*pair)

    def _find_best(self) -> None:
        def show(best: Result) -> None:
            self.state.keep(best)
            self._compare((self.state.compared or (self.state.run,))[0], best)

        work = partial(solve_in, instance=self.state.instance)
        self.tab.tasks.start("compare", "Looking for the best plan", work, show, pool=SOLVERS)

    def _defence_shares(self) -> tuple[np.ndarray | None, int]:
        """Over this tab's runs and the store's, or else over the two plans."""
        state, name = self.state, stored_name(self.state)
        store, instance, own = state.store, state.instance, state.runs_here()
        if name is None and len(own) < 2:
            own = list(state.compared or ())
        seed = state.seed
        key = (store, instance, own, seed)

        def count(_: Job) -> tuple[object, np.ndarray, int]:
            plans = [run.plan for run in own] + (
                [] if name is None else [*store.plans(name).values()]
            )
            shares = defence_shares(simulate(instance, plan, seed) for plan in plans)
            return key, shares, len(plans)

        def show(shares: tuple[object, np.ndarray, int]) -> None:
            self._shares = shares
            self.redraw()

        if self._shares[0] != key:
            self._shares = (key, None, 0)
            self.tab.tasks.start("shares", "Replaying all runs", count, show)
        return self._shares[1:]
