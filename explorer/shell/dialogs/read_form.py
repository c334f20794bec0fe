"""The options for reading a file again, with menus of what that file holds."""

from collections.abc import Iterable
from typing import Any

import panel_material_ui as pmui
from panel.viewable import Viewable, Viewer

from explorer.content.user_files import USUAL_INTERVAL
from explorer.shell import widgets
from explorer.shell.dialogs.base import field_row
from ffp2core.formats import Opened, ReadOptions
from ffp2core.settings import Setting, describe

_LOSSES = ("fire_loss", "flood_loss")
_TIMES = ("fire_time", "flood_time")
_CHANCES = ("fire_chance", "flood_chance")
# Material shows no label for an empty value, and to the reader a blank one is the same.
_AS_IN_THE_FILE = " "
_DIRECTIONS = {"auto": "Default", "yes": "Keep", "no": "Drop"}
_TRIES = {_AS_IN_THE_FILE: "Default", "no": "One for each edge", "yes": "Until one succeeds"}
_INTERVAL_HELP = (
    "The time from one arrival of firefighters to the next. With auto it is about the time that "
    "a typical edge takes."
)


class ReadForm(Viewer):
    def __init__(self) -> None:
        super().__init__()
        self._fields = {name: _field(name, one) for name, one in describe(ReadOptions).items()}
        self._fields["directed"].param.update(
            label="Directions", options=widgets.options(_DIRECTIONS)
        )
        self._fields["fire_time"].param.watch(self._let_flood_follow, "value")
        self._interval = pmui.TextInput(
            label="Interval", description=_INTERVAL_HELP, **widgets.FIELD
        )
        self._tries = pmui.Select(label="Tries", options=widgets.options(_TRIES), **widgets.FIELD)
        self._chance_row = field_row(*(self._fields[name] for name in _CHANCES), self._tries)
        self._has_own_times: bool | None = None
        """Whether the file is a game with times as it stands. None until it has been read."""
        self.reset()

    def __panel__(self) -> Viewable:
        spread = ("directed", *_TIMES)
        others = [field for name, field in self._fields.items() if name not in spread + _CHANCES]
        rows = [field_row(*others[first : first + 3]) for first in range(0, len(others), 3)]
        first = field_row(*(self._fields[name] for name in spread), self._interval)
        return widgets.column(first, self._chance_row, *rows)

    def options(self) -> dict[str, Any]:
        """For `open_with_interval`."""
        options = {name: field.value for name, field in self._fields.items()}
        # Their `value` would leave out what was typed without Enter.
        options |= {name: self._fields[name].value_input or "" for name in _CHANCES}
        if self._tries.value != _AS_IN_THE_FILE:
            options["retry"] = self._tries.value
        if self._interval.visible:
            options["interval"] = self._interval.value.strip().lower() or USUAL_INTERVAL
        return options

    def reset(self) -> None:
        """One file's options must not silently apply to the next."""
        for name, option in describe(ReadOptions).items():
            if name not in (*_LOSSES, *_TIMES):
                self._fields[name].value = option.default
        self._offer_names((*_LOSSES, *_TIMES), {})
        for name in ("directed", *_TIMES):
            self._fields[name].visible = False
        self._interval.param.update(value=USUAL_INTERVAL, visible=False)
        for name in _CHANCES:
            self._fields[name].value_input = ""
        self._tries.value, self._chance_row.visible = _AS_IN_THE_FILE, False
        self._has_own_times = None

    def offer(self, opened: Opened) -> None:
        if self._has_own_times is None:
            self._has_own_times = opened.instance.is_timed
        self._offer_names(_LOSSES, {name: name for name in opened.attributes})
        times = {name: name for name in opened.edge_attributes}
        self._offer_names(_TIMES, times and times | {"never": "Never"})
        self._fields["directed"].visible = opened.has_directions
        for name in _TIMES:
            self._fields[name].visible = bool(times)
        self._interval.visible = bool(times) and not self._has_own_times
        for name in _CHANCES:
            self._fields[name].options = list(map(widgets.literal, opened.edge_attributes))
        self._chance_row.visible |= bool(times) or opened.instance.is_random

    def _offer_names(self, fields: Iterable[str], titles: dict[str, str]) -> None:
        titles = {_AS_IN_THE_FILE: "Default"} | titles
        for field in (self._fields[name] for name in fields):
            value = field.value if field.value in titles else _AS_IN_THE_FILE
            field.param.update(options=widgets.options(titles), value=value)

    def _let_flood_follow(self, event: Any) -> None:
        """Beside lengths in metres, a flood that still took 1 would be everywhere at once."""
        flood = self._fields["flood_time"]
        if flood.value == event.old and event.new != "never" and not self._has_own_times:
            flood.value = event.new


def _field(name: str, option: Setting) -> Any:
    common = {"label": option.label, "description": option.help, **widgets.FIELD}
    if name in _CHANCES:
        free = {"restrict": False, "min_characters": 0, "case_sensitive": False}
        return pmui.AutocompleteInput(placeholder="0.3, or a column", **free, **common)
    return pmui.Select(**common) if name in (*_LOSSES, *_TIMES) else widgets.setting_widget(option)
