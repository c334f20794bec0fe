"""What all dialogs share."""

from typing import Any

import panel as pn
import panel_material_ui as pmui
from panel.viewable import Viewable

from explorer.shell import widgets
from explorer.shell.view import Part
from explorer.tab.tab import Tab

_STYLE = {
    # Its fields appear one by one. Centred, it would move under the pointer as it grows.
    "& .MuiDialog-container": {"alignItems": "flex-start"},
    # Material draws it almost black in the dark theme too.
    "& [aria-label=close]": {"color": "var(--mui-palette-text-secondary) !important"},
    "& .MuiDialog-paper": {
        "backgroundImage": "none",
        "padding": "4px 4px 10px",
        "marginTop": "64px",
        "maxHeight": "calc(100% - 80px)",
    },
    "@media (max-width: 620px), (max-height: 500px)": {
        "& .MuiDialog-paper": {
            "margin": "var(--header-height) 6px 0",
            "maxWidth": "calc(100% - 12px)",
            "maxHeight": "calc(100% - var(--header-height) - 6px)",
        },
        "& .MuiDialogTitle-root": {"padding": "6px 14px"},
        "& .MuiDialogContent-root": {"paddingInline": "8px"},
    },
}
_NARROW = ":host { min-width: 0 !important; width: min(480px, 100vw - 38px) !important; }"
_WRAPPING = """
@media (max-width: 520px) {
  :host { flex-wrap: wrap; }
  :host > * { flex: 1 0 40% !important; }
}
"""


def field_row(*fields: Any, **params: Any) -> pn.Row:
    """On a phone it has two fields a line."""
    return widgets.row(*fields, stylesheets=[_WRAPPING], **params)


class Dialog(Part):
    def __init__(self, tab: Tab, title: str) -> None:
        super().__init__(tab)
        colour = {"color": "var(--mui-palette-error-main)", "font-size": "14px"}
        self._error = widgets.Text(
            styles=colour, visible=False, margin=(8, 6), css_classes=["read-at-once"]
        )
        self._body = widgets.column(width=480, sizing_mode=None, stylesheets=[_NARROW])
        self._dialog = pmui.Dialog(
            self._body,
            title=title,
            title_variant="h6",
            show_close_button=True,
            close_on_click=True,
            sx=_STYLE,
        )

    def __panel__(self) -> Viewable:
        return self._dialog

    def fill(self, above: list[Any], below: list[Any] | None = None) -> None:
        """An error stands between the two parts."""
        self._body.objects = [*above, self._error, *(below or [])]

    def open(self) -> None:
        self.complain(None)
        self._dialog.open = True

    def close(self) -> None:
        self._dialog.open = False

    def complain(self, message: str | None) -> None:
        self._error.say(message or "")
        self._error.visible = message is not None
        if not self._dialog.open:
            self.tab.browser.complain(message)
