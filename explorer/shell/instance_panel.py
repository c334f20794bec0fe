"""Choosing the instance, and its firefighters per step."""

from collections.abc import Callable

import panel_material_ui as pmui
from panel.viewable import Viewable

from explorer.content.examples import EXAMPLES
from explorer.shell import widgets
from explorer.shell.view import Part
from explorer.tab.tab import Tab

_SHOWN, _SHELVED, _GENERATE, _UPLOAD = "(shown)", "(shelved)", "(generate)", "(upload)"


class InstancePanel(Part):
    def __init__(self, tab: Tab, show_dialog: Callable[[str], None]) -> None:
        super().__init__(tab)
        self._show_dialog = show_dialog
        self._choice = widgets.select("Instance", {}, self._choose)
        self._reading = widgets.Text(margin=(0, 8, 12, 8))
        count = pmui.IntInput(
            label="Firefighters per step",
            description="N_F: how many nodes each step can defend.",
            start=0,
            **widgets.FIELD,
        )
        self._firefighters = widgets.Control(count, self._set_firefighters)

    def __panel__(self) -> Viewable:
        generate = widgets.button(
            "Generate",
            lambda: self._show_dialog("generate"),
            width=84,
            sizing_mode="fixed",
            height=36,
            margin=(8, 6),
        )
        return widgets.column(
            self._choice,
            self._reading,
            widgets.row(self._firefighters, generate),
            margin=(10, 0, 0, 0),
        )

    def refresh(self) -> None:
        state = self.state
        key = (state.origin or {}).get("example", _SHOWN)
        titles = {_SHOWN: state.instance.name} if key == _SHOWN else {}
        if state.shelved:
            titles[_SHELVED] = f"Back to {state.shelved.run.instance.name}"
        titles |= {name: example.title for name, example in EXAMPLES.items()}
        titles |= {_GENERATE: "Generate one…", _UPLOAD: "Open a file…"}
        self._choice.show(key, options=widgets.options(titles))
        self._reading.say(state.reading)
        self._reading.visible = bool(state.reading)
        self._firefighters.show(state.instance.firefighters)

    def _choose(self, key: str) -> None:
        if key in EXAMPLES:
            self.tab.open_origin({"example": key})
        elif key == _SHELVED and self.state.shelved:
            self.state.open(self.state.shelved)
        elif key in (_GENERATE, _UPLOAD):
            self.refresh()
            self._show_dialog("generate" if key == _GENERATE else "open")

    def _set_firefighters(self, count: int | None) -> None:
        if count is not None:
            with self.tab.browser.reporting():
                self.state.set_firefighters(count)
