"""Text fields that change the instance."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import panel_material_ui as pmui

from explorer.shell import widgets
from explorer.shell.view import Part
from explorer.tab.tab import Tab
from ffp2core import InputError, Instance
from ffp2core.errors import quoted
from ffp2core.times import checked_time

_NEVER = ("never", "inf", "∞")


class Form(Part):
    """A field that is refused says why, and shows the instance's value again."""

    def __init__(self, tab: Tab, change: Callable[[Instance], None]) -> None:
        self._change = change
        super().__init__(tab)

    def refresh(self) -> None:
        """Show the instance's values."""

    def field(
        self, label: str, retyped: Callable[[str], Instance], **params: Any
    ) -> widgets.Control:
        text = pmui.TextInput(label=label, **widgets.FIELD | params)
        return widgets.Control(text, lambda typed: self.apply(lambda: retyped(typed.strip())))

    def apply(self, changed: Callable[[], Instance]) -> None:
        with self.tab.browser.reporting():
            self._change(changed())
        self.refresh()


def typed_time(name: str, text: str, zero_allowed: bool = False) -> float:
    value: str | float = text
    with suppress(ValueError):
        value = int(text) if text.removeprefix("-").isdecimal() else float(text)
    return checked_time(name, value, zero_allowed=zero_allowed)


def typed_crossing(element: str, text: str) -> float:
    """An element's time on an edge."""
    if text.lower() in _NEVER:
        return float("inf")
    return typed_time(f'The time of {element}, unless it is "never",', text)


def typed_chance(element: str, text: str) -> float:
    """An element's chance on an edge, typed in per cent like that of the whole game."""
    with suppress(ValueError):
        if 0 <= (percent := float(text.removesuffix("%"))) <= 100:
            return float(f"{percent / 100:.15g}")
    raise InputError(f"The chance of {element} must be from 0 to 100 per cent, not {quoted(text)}")
