"""Choosing the plan: typed, shuffled, from a greedy rule or from a solver."""

from typing import Any

import numpy as np
import panel_material_ui as pmui
from panel.viewable import Viewable

from explorer.server.solver_runs import solve_in
from explorer.shell import widgets
from explorer.shell.view import Part
from explorer.tab.run_menus import run_title
from ffp2core import InputError, Result, simulate
from ffp2core.formats import parse_plan, plan_text
from ffp2core.simulation import play_order

_LONGEST_SHOWN_PLAN = 3000
_RUNS_OFFERED = 8
_RULES = {
    "degree": "Greedy: most neighbours",
    "loss": "Greedy: highest loss",
    "descendants": "Greedy: most behind it",
    "random": "Greedy: any threatened node",
}


class PlanPanel(Part):
    def build(self) -> None:
        self._shown: Result | None = None
        self._shown_text = ""
        text = pmui.TextAreaInput(
            label="Order",
            description="Node ids or labels, as many as you like. Each step defends the first "
            "that are still untouched. Lists such as [[8, 6], [1]] give the nodes step by step.",
            rows=3,
            max_length=2_000_000,
            sx={"textarea": {"fontSize": "14px"}},
            **widgets.FIELD,
        )
        self._text = widgets.Control(text, self._apply)
        self._menu = widgets.menu_button("Take", self._take, [])

    def __panel__(self) -> Viewable:
        apply = widgets.button("Apply", lambda: self._apply(self._text.widget.value_input))
        buttons = widgets.row(apply, widgets.button("Shuffle", self._shuffle), self._menu)
        return widgets.column(self._text, buttons)

    def refresh(self) -> None:
        runs = self.state.runs_here()[:_RUNS_OFFERED]
        items = [{"label": widgets.literal(run_title(run)), "run": str(id(run))} for run in runs]
        items += [{"label": title, "rule": rule} for rule, title in _RULES.items()]
        self._menu.items = [*items, {"label": "Do nothing"}]
        run = self.state.run
        if run is not self._shown:
            entries = len(run.timeline.order)
            fits = entries <= _LONGEST_SHOWN_PLAN
            self._shown, self._shown_text = run, plan_text(run.plan, run.instance) if fits else ""
            note = "" if fits else f"{entries:,} entries are too many to show. Type a new order."
            shown = self._shown_text
            self._text.show(shown, error_state=False, helper_text=note)

    def _apply(self, text: str) -> None:
        try:
            if text != self._shown_text:
                instance = self.state.instance
                plan = parse_plan(text, instance, self.tab.browser.warn)
                self.state.take(simulate(instance, plan, self.state.seed))
            self._text.widget.param.update(error_state=False, helper_text="")
        except InputError as error:
            self._text.widget.param.update(error_state=True, helper_text=widgets.literal(error))

    def _shuffle(self) -> None:
        instance = self.state.instance
        order = np.random.default_rng().permutation(instance.num_nodes)
        self.state.take(play_order(instance, order, seed=self.state.seed))

    def _take(self, item: dict[str, Any]) -> None:
        state, instance = self.state, self.state.instance
        if "rule" in item:
            settings, seed = {"rule": item["rule"]}, int(np.random.default_rng().integers(1000))
            seed *= item["rule"] == "random"
            self.tab.tasks.start(
                "plan",
                "Following the rule",
                lambda job: solve_in(job, instance, "greedy", settings=settings, seed=seed),
                state.take,
            )
        elif "run" in item:
            for run in state.runs_here():
                if str(id(run)) == item["run"]:
                    state.take(run)
        else:
            state.take(simulate(instance, [], state.seed))
