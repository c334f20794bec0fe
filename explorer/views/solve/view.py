"""The Solve view: its sidebar, and what it puts on the board."""

from typing import Any

import panel_material_ui as pmui
from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Scene
from explorer.shell import widgets
from explorer.shell.view import View
from explorer.tab.run_menus import solver_title
from explorer.views.solve.contest import Entrant
from explorer.views.solve.solver_form import SolverForm
from explorer.views.solve.solving import Solving
from explorer.views.solve.sweeps.chance import ChanceSweep
from explorer.views.solve.sweeps.crews import CrewSweep
from explorer.views.solve.sweeps.front.sweep import FrontSweep, front_choice
from explorer.views.solve.watch import Watch
from ffp2core import InputError
from ffp2core.errors import whole_number
from ffp2core.solvers import find_solver, plugins

_MOST_RACERS, _PLUGINS_AT_THE_START = 6, 2
_LONGEST_SWEEP = 50
_SWEEPS = {"firefighters": "Firefighters", "chance": "Chance of spreading"}
_CHANCE_HELP = (
    "Each chance is tried in turn; where edges differ, it is their median. "
    "Lower this to look closer at a threshold."
)


class SolveView(View):
    slots = ("solve",)

    def build(self) -> None:
        self._solving = Solving(self.tab, "solve", self._start, self.redraw)
        self._watch = Watch(self._solving)
        self._form = SolverForm(self.redraw)
        modes = pmui.RadioButtonGroup(
            options=["Single", "Race", "Sweep"], value="Single", variant="outlined", **widgets.FIELD
        )
        self._mode = widgets.Control(modes, self._change_mode)
        racers = ["eda", "ils-sa", "auto", *list(plugins())[:_PLUGINS_AT_THE_START]]
        self._racers: dict[str, tuple[str, dict]] = {name: (name, {}) for name in racers}
        self._roster = pmui.MenuList(
            highlight=False, dense=True, sizing_mode="stretch_width", margin=(0, 6)
        )
        self._roster.on_action("Remove", self._remove_racer)
        add = widgets.button("Add this solver to the race", self._add_racer, icon="add")
        self._race = widgets.column(add, self._roster, visible=False)
        self._over = widgets.select("Sweep over", _SWEEPS, self._change_mode, value="firefighters")
        self._most = pmui.IntInput(
            label="Firefighters: 1 up to", value=6, start=1, end=_LONGEST_SWEEP, **widgets.FIELD
        )
        percents = {str(percent): f"{percent}%" for percent in (100, 50, 20, 10, 5, 2, 1)}
        self._likeliest = widgets.select(
            "Chance: 0 up to", percents, lambda _: self.redraw(), description=_CHANCE_HELP
        )
        self._front = FrontSweep(self._solving)
        fields = (self._most, self._likeliest, self._front.budget)
        self._sweep_form = widgets.column(self._over, *fields, visible=False)
        self._crews, self._chances = CrewSweep(self._solving), ChanceSweep(self._solving)

    def __panel__(self) -> Viewable:
        return widgets.column(
            widgets.heading("Search"), self._mode, self._sweep_form, self._form, self._race
        )

    @property
    def _sweep(self) -> CrewSweep | ChanceSweep | FrontSweep | None:
        if self._mode.widget.value != "Sweep":
            return None
        over = self._over.widget.value
        if over == "front":
            return self._front
        return self._chances if over == "chance" else self._crews

    def refresh(self) -> None:
        self._offer_sweeps()
        instance, sweep = self.state.instance, self._sweep
        self._form.offer(instance.is_random or sweep is self._chances)
        if sweep is self._chances:
            self._chances.refresh(int(self._likeliest.widget.value) / 100)
        elif sweep is self._front:
            self._front.refresh()
        elif sweep:
            self._most.label = f"Firefighters{' per arrival' * instance.is_timed}: 1 up to"
            self._crews.refresh()
        else:
            self._show_roster()
            single = self._mode.widget.value == "Single"
            self._watch.refresh(eda_expected=single and self._form.solver == "eda")

    def scene(self) -> Scene:
        return (self._sweep or self._watch).scene()

    def main(self) -> Viewable:
        return (self._sweep or self._watch).pane

    def respond(self, gesture: Gesture) -> None:
        (self._sweep or self._watch).respond(gesture)

    def _start(self) -> None:
        form, instance = self._form, self.state.instance
        if self._sweep is self._chances:
            self._chances.start(form.solver, form.settings(), form.seed, form.time_limit)
        elif self._sweep is self._front:
            self._front.start(form.solver, form.settings(), form.seed, form.time_limit)
        elif self._sweep:
            most = whole_number("The number of firefighters", self._most.value, 1, _LONGEST_SWEEP)
            self._crews.start(most, form.solver, form.settings(), form.seed, form.time_limit)
        else:
            chosen = self._racers if self._mode.widget.value == "Race" else self._chosen()
            entrants = [
                Entrant(name, instance, solver, settings)
                for name, (solver, settings) in chosen.items()
                if not find_solver(solver).refusal(instance)
            ]
            if not entrants:
                able = " that can play under chance" * bool(chosen)
                raise InputError(f"Add a solver{able} to the race first.")
            self._solving.start(entrants, form.seed, form.time_limit)

    def _chosen(self) -> dict[str, tuple[str, dict]]:
        solver, settings = self._form.solver, self._form.settings()
        return {solver_title(solver, settings): (solver, settings)}

    def _offer_sweeps(self) -> None:
        titles, over = _SWEEPS | front_choice(self.state.instance), self._over.widget.value
        self._over.show(over if over in titles else "firefighters", options=widgets.options(titles))
        if over not in titles and self._sweep:
            self._change_mode("")

    def _change_mode(self, _: str) -> None:
        self._chances.clear()
        self._front.clear()
        self._race.visible = self._mode.widget.value == "Race"
        self._sweep_form.visible = self._sweep is not None
        self._most.visible = self._sweep is self._crews
        self._likeliest.widget.visible = self._sweep is self._chances
        self._front.budget.visible = self._sweep is self._front
        self.redraw()

    def _add_racer(self) -> None:
        with self.tab.browser.reporting():
            if self._chosen().keys() <= self._racers.keys():
                raise InputError(
                    "This one is in the race. Choose another solver, or other settings."
                )
            if len(self._racers) >= _MOST_RACERS:
                raise InputError(f"A race has at most {_MOST_RACERS} solvers. Remove one first.")
            self._racers |= self._chosen()
            self._show_roster()

    def _remove_racer(self, item: Any) -> None:
        self._racers.pop(item["label"], None)
        self._show_roster()

    def _show_roster(self) -> None:
        remove = {"label": "Remove", "icon": "close", "inline": True}
        instance = self.state.instance
        note: dict[str, Any] = {"secondary": "Sits out under chance"}
        self._roster.items = [
            {"label": name, "icon": None, "actions": [remove]}
            | (note if find_solver(solver).refusal(instance) else {})
            for name, (solver, _) in self._racers.items()
        ]
