"""Choosing the instance, and how many firefighters arrive."""

from collections.abc import Callable

import panel_material_ui as pmui
from panel.viewable import Viewable

from explorer.content.examples import EXAMPLES
from explorer.shell import widgets
from explorer.shell.chance_panel import ChancePanel
from explorer.shell.view import Part
from explorer.tab.tab import Tab
from ffp2core.play import crew_size

_SHOWN, _SHELVED, _GENERATE, _UPLOAD = "(shown)", "(shelved)", "(generate)", "(upload)"
_PER_STEP = "N_F: how many nodes each step can defend."
_PER_ARRIVAL = "How many nodes each arrival can defend. Edit sets when they arrive."
_IN_ALL = "They come by a timetable, in unequal numbers. Change it in Edit."
# Material leaves the + of a disabled field working.
_NO_BUTTONS_IF_DISABLED = {"& .Mui-disabled .MuiIconButton-root": {"visibility": "hidden"}}


class InstancePanel(Part):
    def __init__(self, tab: Tab, show_dialog: Callable[[str], None]) -> None:
        super().__init__(tab)
        self._show_dialog = show_dialog
        self._opening = ""
        self._choice = widgets.select("Instance", {}, self._choose)
        self._reading = widgets.Text(margin=(0, 8, 12, 8))
        self._offer = widgets.button(
            "", lambda: show_dialog("open"), variant="text", visible=False, margin=(0, 6, 10, 6)
        )
        count = pmui.IntInput(
            label="Firefighters per step",
            description=_PER_STEP,
            start=0,
            sx=_NO_BUTTONS_IF_DISABLED,
            **widgets.FIELD,
        )
        self._firefighters = widgets.Control(count, self._set_firefighters)
        self._chances = ChancePanel(tab)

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
            self._offer,
            widgets.row(self._firefighters, generate),
            self._chances,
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
        # Or the menu would flick back to the last choice while the new one opens.
        if self._opening and "open" in self.tab.tasks:
            key = self._opening
        else:
            self._opening = ""
        self._choice.show(key, options=widgets.options(titles))
        self._reading.say(state.reading)
        self._reading.visible = bool(state.reading)
        self._offer.param.update(
            label=f"Use its {state.offer}…", visible=bool(state.offer) and state.instance.is_classic
        )
        self._show_firefighters()
        self._chances.refresh()

    def _show_firefighters(self) -> None:
        instance = self.state.instance
        size = crew_size(instance)
        if size is None:
            total = sum(count for _, count in instance.timetable or ())
            self._firefighters.show(
                total, label="Firefighters in all", description=_IN_ALL, disabled=True
            )
        else:
            self._firefighters.show(
                size,
                label=f"Firefighters per {'arrival' if instance.is_timed else 'step'}",
                description=_PER_ARRIVAL if instance.is_timed else _PER_STEP,
                disabled=False,
            )

    def _choose(self, key: str) -> None:
        if key in EXAMPLES:
            self._opening = key
            self.tab.open_origin(
                {"example": key}, failed=self.tab.browser.complaining(self.refresh)
            )
        elif key == _SHELVED and self.state.shelved:
            self.state.open(self.state.shelved)
        elif key in (_GENERATE, _UPLOAD):
            self.refresh()
            self._show_dialog("generate" if key == _GENERATE else "open")

    def _set_firefighters(self, count: int | None) -> None:
        if count is not None and crew_size(self.state.instance) is not None:
            with self.tab.browser.reporting():
                self.state.set_firefighters(count)
            self._show_firefighters()
