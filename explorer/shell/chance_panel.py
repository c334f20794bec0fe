"""A slider for each element's chance. In a game without chance, only a link to them."""

from collections.abc import Callable
from functools import partial

import panel_material_ui as pmui
from panel.viewable import Viewable
from param.parameterized import edit_constant

from explorer.drawing.graph_style import elements_present
from explorer.shell import widgets
from explorer.shell.view import Part
from ffp2core import InputError
from ffp2core.edges import CHANCE_NAMES
from ffp2core.game import BOTH
from ffp2core.play import typical_chance
from ffp2core.settings import Setting
from ffp2core.text import capitalised

_PERCENT = Setting(100.0, "", "", most=100)
_HELP = (
    "How likely a try to cross an edge is to succeed. Where the edges differ, it is their median, "
    "and all are scaled alike. Type a number for a small chance, such as 0.1%."
)
_RETRY_HELP = (
    "Off: each edge gets one try (independent cascade). "
    "On: an element tries again until it gets across (the SI model)."
)


class ChancePanel(Part):
    def build(self) -> None:
        self._unfolded_for: str | None = None
        self._link = widgets.button(
            "Spread by chance…",
            self._unfold,
            icon="casino",
            variant="text",
            margin=(0, 6),
            sx={"justifyContent": "start", "color": "text.secondary", "fontWeight": 400},
        )
        self._box = widgets.column(visible=False)
        self._rows: list[ChanceRow] = []

    def __panel__(self) -> Viewable:
        return widgets.column(self._link, self._box)

    def refresh(self) -> None:
        instance, key = self.state.instance, self.state.drawing.key
        if instance.is_random:
            self._unfolded_for = key
        self._box.visible = self._unfolded_for == key
        self._link.visible = not self._box.visible
        # While a change is under way the controls stay as the user left them.
        if not self._box.visible or "chance" in self.tab.tasks:
            return
        if not self._rows:
            self._fill()
        present = elements_present(instance) or BOTH
        for element, row in enumerate(self._rows):
            row.box.visible = bool(present >> element & 1)
            row.show(instance.elements[element], typical_chance(instance, element))
        self._retry.show(instance.retry, visible=instance.is_random)

    def _fill(self) -> None:
        """Only when they are wanted, as each widget slows the page's first paint."""
        self._rows = [ChanceRow(partial(self._set, name)) for name in CHANCE_NAMES]
        switch = pmui.Switch(
            label="Failed tries are repeated", description=_RETRY_HELP, size="small", margin=(0, 14)
        )
        self._retry = widgets.Control(switch, partial(self._set, "retry"))
        self._box.objects = [*(row.box for row in self._rows), self._retry]

    def _unfold(self) -> None:
        self._unfolded_for = self.state.drawing.key
        self.refresh()

    def _set(self, name: str, value: float) -> None:
        if name in CHANCE_NAMES:
            # Whoever types the first chance as it was shown gets the first instance back.
            unscaled = self.state.unscaled or self.state.instance
            first = typical_chance(unscaled, CHANCE_NAMES.index(name))
            value = first if _as_text(value) == _as_text(first) else value
        self.tab.set_chance(name, value, then=self.refresh)


class ChanceRow:
    """In per cent. The slider counts once it is let go."""

    def __init__(self, changed: Callable[[float], None]) -> None:
        self._changed = changed
        slider = pmui.IntSlider(
            start=0,
            end=100,
            show_value=False,
            size="small",
            sizing_mode="stretch_width",
            margin=(9, 8, 0, 4),
            stylesheets=[widgets.LABEL_ONLY_READ_OUT],
        )
        field = pmui.TextInput(description=_HELP, size="small", width=118, margin=(6, 6))
        self._slider = widgets.Control(slider, self._slide, "value_throttled")
        self._field = widgets.Control(field, self._type)
        self.box = widgets.row(self._field, self._slider)

    def show(self, element: str, chance: float) -> None:
        label = widgets.literal(f"{capitalised(element)} chance")
        self._field.show(_as_text(chance), label=label, error_state=False, helper_text="")
        slider, percent = self._slider.widget, round(100 * chance)
        slider.label = widgets.literal(f"Chance of {element}")
        # Or a redraw would pull the slider from under the pointer.
        if slider.value_throttled != percent:
            with edit_constant(slider):
                self._slider.show(percent, value_throttled=percent)

    def _slide(self, percent: int) -> None:
        self._changed(percent / 100)

    def _type(self, text: str) -> None:
        try:
            percent = _PERCENT.checked("chance", text.strip().removesuffix("%"))
        except InputError:
            self._field.widget.param.update(error_state=True, helper_text="0 to 100%")
        else:
            self._changed(float(f"{percent / 100:.12g}"))


def _as_text(chance: float) -> str:
    return f"{100 * chance:.4g}%"
