"""The page's controls in one style, and text that stays text."""

import html
from collections.abc import Callable, Mapping
from typing import Any

import panel as pn
import panel_material_ui as pmui

from ffp2core.settings import ANY_SIZE, Setting

FIELD: dict[str, Any] = {"size": "small", "sizing_mode": "stretch_width", "margin": (7, 6)}
FILL: dict[str, Any] = {"sizing_mode": "stretch_both", "margin": 0}
LABEL_ONLY_READ_OUT = ".MuiFormLabel-root { display: none; }"
NOT_FOR_TOUCH = "@media (pointer: coarse) { :host { display: none !important; } }"
STAYS_IN_SIGHT = """
@media (max-width: 1100px) {
  :host { position: sticky !important; bottom: 0; z-index: 2; }
  :host { background: var(--mui-palette-background-default); }
}
"""
"""For the foot of a sidebar that has to scroll."""
_FAINT = "var(--mui-palette-text-secondary)"
_QUIET = """
label { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
select.bk-input:not([multiple]) {
  min-height: 0; padding: 2px 0 2px 4px; appearance: auto; cursor: pointer; box-shadow: none;
  border: 1px solid var(--mui-palette-divider); border-radius: 6px; font: 12.5px Lettering;
  color: var(--mui-palette-text-primary); background: var(--mui-palette-background-default);
}
@media (pointer: coarse) {
  /* Large letters, or iOS zooms in on it; then scaled back, to stay clear of the chart's title. */
  :host { min-width: 134px; scale: 0.78; transform-origin: top right; }
  select.bk-input:not([multiple]) { min-height: 32px; font-size: 16px; }
}
"""


def literal(text: object) -> str:
    """Text for a Material label, which would read `:material/name:` as an icon."""
    return str(text).replace(":material", ":\u2060material")


class Text(pn.pane.HTML):
    """A paragraph that shows whatever it is given literally."""

    def __init__(self, text: str = "", faint: bool = True, **params: Any) -> None:
        styles = {"font-size": "13px", "line-height": "1.4", "overflow-wrap": "anywhere"}
        styles |= {"color": _FAINT} if faint else {}
        defaults = {"sizing_mode": "stretch_width", "margin": (3, 6), "disable_math": True}
        super().__init__(styles=styles | params.pop("styles", {}), **defaults | params)
        self.say(text)

    def say(self, text: str) -> None:
        self.object = html.escape(text).replace("\n", "<br>")


def heading(text: str) -> Text:
    styles = {"font-size": "11.5px", "font-weight": "700", "letter-spacing": "0.07em"}
    styles |= {"text-transform": "uppercase"}
    return Text(text, styles=styles, margin=(14, 6, 4, 6), css_classes=["section-heading"])


def button(label: str, action: Callable[[], object], primary: bool = False, **params: Any) -> Any:
    style = {"variant": "contained" if primary else "outlined", "disable_elevation": True}
    defaults = {"sizing_mode": "stretch_width", "margin": (4, 6), "size": "small"}
    return pmui.Button(label=label, on_click=lambda _: action(), **style | defaults | params)


def menu_button(
    label: str, chosen: Callable[[dict[str, Any]], object], items: list[dict[str, Any]]
) -> Any:
    style = FIELD | {"margin": (4, 6), "variant": "outlined"}
    return pmui.MenuButton(label=label, items=items, on_click=chosen, **style)


def column(*objects: Any, **params: Any) -> pn.Column:
    return pn.Column(*objects, **{"sizing_mode": "stretch_width", "margin": 0} | params)


def row(*objects: Any, **params: Any) -> pn.Row:
    return pn.Row(*objects, **{"sizing_mode": "stretch_width", "margin": 0} | params)


class Control:
    """A widget that follows the state, and calls `changed` only for the user's own changes."""

    def __init__(self, widget: Any, changed: Callable[[Any], object], on: str = "value") -> None:
        self.widget = widget
        self._showing = False

        def on_change(event: Any) -> None:
            if not self._showing:
                changed(event.new)

        widget.param.watch(on_change, on)

    def __panel__(self) -> Any:
        return self.widget

    def show(self, value: Any, **params: Any) -> None:
        self._showing = True
        try:
            relabelled = "options" in params and params["options"] != self.widget.options
            self.widget.param.update(value=value, **params)
            if relabelled:
                # The browser knows a choice by its text, which may have changed under the value.
                self.widget.param.trigger("value")
        finally:
            self._showing = False


def select(
    label: str, titles: Mapping[str, str], changed: Callable[[Any], object], **params: Any
) -> Control:
    """A menu of `titles` by key."""
    return Control(pmui.Select(label=label, options=options(titles), **FIELD | params), changed)


def quiet_select(
    label: str, titles: Mapping[str, str], changed: Callable[[Any], object], **params: Any
) -> Control:
    """A menu the size of a chart's title, for our own words. Its label is only read out."""
    menu = pn.widgets.Select(label=label, options=options(titles), stylesheets=[_QUIET], **params)
    return Control(menu, changed)


def options(titles: Mapping[str, str]) -> dict[str, str]:
    """Material's options for titles by key, told apart where two read the same."""
    found: dict[str, str] = {}
    for key, title in titles.items():
        text, copy = literal(title), 1
        while text in found:
            copy += 1
            text = f"{literal(title)} ({copy})"
        found[text] = key
    return found


def setting_widget(setting: Setting) -> Any:
    """The control for a setting, with the paper's symbol and a line of help in its tooltip."""
    help_text = f"{setting.symbol}: {setting.help}" if setting.symbol else setting.help
    common = {"label": setting.label, "description": help_text, "value": setting.default}
    if isinstance(setting.default, bool):
        return pmui.Switch(**common, **FIELD | {"margin": (3, 12)})
    # A number field would show 1e-6 as 0, and refuse to have it typed.
    if setting.most == ANY_SIZE or (isinstance(setting.default, str) and not setting.choices):
        return pmui.TextInput(**common | {"value": str(setting.default)}, **FIELD)
    if isinstance(setting.default, str):
        return pmui.Select(options=list(setting.choices), **common, **FIELD)
    kind = pmui.IntInput if isinstance(setting.default, int) else pmui.FloatInput
    return kind(**common, **FIELD)
