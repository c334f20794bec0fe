"""Choosing a solver and its settings, generated from the registry."""

from collections.abc import Callable
from typing import Any

import panel_material_ui as pmui
from panel.viewable import Viewable, Viewer

from explorer.server.hosting import HOSTING
from explorer.shell import widgets
from ffp2core.errors import whole_number
from ffp2core.limits import LARGEST_SEED
from ffp2core.settings import Setting, configure, describe, recorded
from ffp2core.solvers import DEFAULT_SOLVER, registry

_NEED = "Under chance nothing is proved, and these are left out, as they must know the future"
_TIME_LIMIT = Setting(0.0, "Seconds", "")


def _titles(under_chance: bool) -> dict[str, str]:
    return {name: one.title for name, one in registry().items() if one.can_play(under_chance)}


class SolverForm(Viewer):
    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()
        self._changed = changed
        self._under_chance = False
        self._choice = widgets.select("Solver", _titles(False), self._choose, value=DEFAULT_SOLVER)
        self._left_out = widgets.Text(visible=False)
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
        notes = (self._summary, self._left_out)
        return widgets.column(self._choice, *notes, limits, self._toggle, self._settings)

    def offer(self, under_chance: bool) -> None:
        """Leave out the solvers that cannot play the game, and say why."""
        if under_chance == self._under_chance:
            return
        self._under_chance, titles = under_chance, _titles(under_chance)
        solver = self.solver if self.solver in titles else DEFAULT_SOLVER
        self._choice.show(solver, options=widgets.options(titles))
        others = [title for name, title in _titles(False).items() if name not in titles]
        self._left_out.say(f"{_NEED}: {', '.join(others)}.")
        self._left_out.visible = bool(others)
        self._show_solver()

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
        return recorded(configure(registry()[self.solver].settings, values, self.solver))

    def _choose(self, _: str) -> None:
        self._show_solver()
        self._changed()

    def _show_solver(self) -> None:
        self._summary.say(registry()[self.solver].summary)
        self._show_settings()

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
