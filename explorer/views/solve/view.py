"""The Solve view: its sidebar, and what it puts on the board."""

from functools import cached_property
from typing import Any

import panel_material_ui as pmui
from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Scene
from explorer.shell import widgets
from explorer.shell.view import View
from explorer.tab.run_menus import solver_title
from explorer.views.solve.contest import Entrant
from explorer.views.solve.progress_charts import SweepChart
from explorer.views.solve.solver_form import SolverForm
from explorer.views.solve.solving import Solving
from ffp2core import InputError
from ffp2core.errors import whole_number
from ffp2core.play import with_crew_size
from ffp2core.text import counted

_MOST_RACERS = 6
_LONGEST_SWEEP = 50
_SECONDS_PER_SWEEP_RUN = 3.0


class SolveView(View):
    slots = ("solve",)

    def build(self) -> None:
        self._solving = Solving(self.tab, "solve", self._start, self.redraw)
        self._form = SolverForm(self.redraw)
        modes = pmui.RadioButtonGroup(
            options=["Single", "Race", "Sweep"], value="Single", variant="outlined", **widgets.FIELD
        )
        self._mode = widgets.Control(modes, self._change_mode)
        self._racers: dict[str, tuple[str, dict]] = {
            name: (name, {}) for name in ("eda", "ils-sa", "auto")
        }
        self._roster = pmui.MenuList(
            highlight=False, dense=True, sizing_mode="stretch_width", margin=(0, 6)
        )
        self._roster.on_action("Remove", self._remove_racer)
        add = widgets.button("Add this solver to the race", self._add_racer, icon="add")
        self._race = widgets.column(add, self._roster, visible=False)
        self._most = pmui.IntInput(
            label="Firefighters: 1 up to",
            value=6,
            start=1,
            end=_LONGEST_SWEEP,
            visible=False,
            **widgets.FIELD,
        )
        self._picked: Entrant | None = None

    @cached_property
    def _sweep(self) -> SweepChart:
        return SweepChart(self._pick)

    def __panel__(self) -> Viewable:
        return widgets.column(
            widgets.heading("Search"), self._mode, self._form, self._race, self._most
        )

    @property
    def _sweeping(self) -> bool:
        return self._mode.widget.value == "Sweep"

    def refresh(self) -> None:
        single = self._mode.widget.value == "Single"
        self._solving.refresh(mixture_expected=single and self._form.solver == "eda")
        if self._picked not in self._swept():
            self._picked = None
        if self._sweeping:
            ends = {e.instance.crew(1)[1]: e.history[-1] for e in self._swept()}
            timed = self.state.instance.is_timed
            self._most.label = f"Firefighters{' per arrival' * timed}: 1 up to"
            self._sweep.show_sweep(ends, self.state.look, "arrival" if timed else "step")

    def scene(self) -> Scene:
        return self._solving.scene(self._followed())

    def main(self) -> Viewable:
        return self._sweep.pane if self._sweeping else self._solving.progress.__panel__()

    def respond(self, gesture: Gesture) -> None:
        self._solving.respond(gesture, self._followed())

    def _swept(self) -> list[Entrant]:
        contest = self._solving.contest
        return [entrant for entrant in contest.entrants if entrant.history] if contest else []

    def _followed(self) -> Entrant | None:
        swept = self._swept() if self._sweeping else []
        return (self._picked or swept[-1]) if swept else None

    def _start(self) -> None:
        form, instance = self._form, self.state.instance
        time_limit = form.time_limit
        if self._sweeping:
            most = whole_number("The number of firefighters", self._most.value, 1, _LONGEST_SWEEP)
            time_limit = time_limit or _SECONDS_PER_SWEEP_RUN
            entrants = [
                Entrant(
                    counted(count, "firefighter"),
                    with_crew_size(instance, count),
                    form.solver,
                    form.settings(),
                )
                for count in range(1, most + 1)
            ]
        else:
            racing = self._mode.widget.value == "Race"
            chosen = self._racers if racing else self._chosen()
            if not chosen:
                raise InputError("Add a solver to the race first.")
            entrants = [Entrant(name, instance, *entry) for name, entry in chosen.items()]
        self._solving.start(entrants, form.seed, time_limit)

    def _chosen(self) -> dict[str, tuple[str, dict]]:
        solver, settings = self._form.solver, self._form.settings()
        return {solver_title(solver, settings): (solver, settings)}

    def _change_mode(self, mode: str) -> None:
        self._solving.clear()
        self._race.visible = mode == "Race"
        self._most.visible = self._sweeping
        self._show_roster()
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
        self._roster.items = [
            {"label": name, "icon": None, "actions": [remove]} for name in self._racers
        ]

    def _pick(self, index: int) -> None:
        self._picked = self._swept()[index]
        self.redraw()
