"""Choosing a solver and its settings, generated from the registry."""

from collections.abc import Callable
from typing import Any

import panel_material_ui as pmui
from panel.viewable import Viewable, Viewer

from explorer.server.hosting import HOSTING
from explorer.shell import widgets
from ffp2core.errors import whole_number
from ffp2core.limits import LARGEST_SEED
from ffp2core.settings import Setting, configure, describe
from ffp2core.solvers import DEFAULT_SOLVER, registry

_TIME_LIMIT = Setting(0.0, "Seconds", "")


class SolverForm(Viewer):
    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()
        self._changed = changed
        titles = {name: solver.title for name, solver in registry().items()}
        self._choice = widgets.select("Solver", titles, self._choose, value=DEFAULT_SOLVER)
        self._summary = widgets.Text(registry()[DEFAULT_SOLVER].summary)
        self._seed = pmui.IntInput(
            label="Seed", description="The same seed gives the same plan.", start=0, **widgets.FIELD
        )
        self._time_limit: Any = pmui.TextInput(
            label="Seconds",
            description="The time limit. Left empty, the solver's own applies. "
            f"This server allows at most {HOSTING.time_cap:g} seconds a run.",
            **widgets.FIELD,
        )
        self._toggle = widgets.button(
            "Settings", self._unfold, variant="text", end_icon="expand_more"
        )
        self._fields: dict[str, dict[str, Any]] = {}
        self._settings = widgets.column(visible=False)
        self._show_settings()

    def __panel__(self) -> Viewable:
        limits = widgets.row(self._seed, self._time_limit)
        return widgets.column(self._choice, self._summary, limits, self._toggle, self._settings)

    @property
    def solver(self) -> str:
        return self._choice.widget.value

    @property
    def seed(self) -> int:
        return whole_number("The seed", self._seed.value or 0, 0, LARGEST_SEED)

    @property
    def time_limit(self) -> float | None:
        text = self._time_limit.value_input.strip().replace(",", ".")
        return _TIME_LIMIT.checked("The time limit", text) if text else None

    def settings(self) -> dict[str, Any]:
        """The chosen solver's settings, checked."""
        values = {name: field.value for name, field in self._fields.get(self.solver, {}).items()}
        return vars(configure(registry()[self.solver].settings, values, self.solver))

    def _choose(self, name: str) -> None:
        self._summary.say(registry()[name].summary)
        self._show_settings()
        self._changed()

    def _unfold(self) -> None:
        self._settings.visible = not self._settings.visible
        self._toggle.end_icon = "expand_less" if self._settings.visible else "expand_more"
        self._show_settings()

    def _show_settings(self) -> None:
        known = describe(registry()[self.solver].settings)
        self._toggle.visible = bool(known)
        if self._settings.visible:
            if self.solver not in self._fields:
                self._fields[self.solver] = {
                    name: widgets.setting_widget(known[name]) for name in known
                }
            # A solver's own settings come before those that it inherits.
            own = vars(registry()[self.solver].settings).get("__annotations__", {})
            names = sorted(known, key=lambda name: name not in own)
            self._settings.objects = [self._fields[self.solver][name] for name in names]
