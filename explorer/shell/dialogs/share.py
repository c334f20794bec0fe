"""A link to what is on show."""

import panel_material_ui as pmui

from explorer.shell import widgets
from explorer.shell.dialogs.base import Dialog
from explorer.shell.dialogs.export import saved_run
from explorer.tab.address import for_others
from explorer.tab.tab import Tab

_WHOLE = (
    "This link restores the instance, plan, step and view for anyone who can reach this server."
)
_TOO_LARGE = (
    "A link cannot hold this instance and plan, because they are your own or too large. "
    "A run file holds them, with the step and the view; it opens under Open."
)


class ShareDialog(Dialog):
    def __init__(self, tab: Tab) -> None:
        super().__init__(tab, "Share")
        self._text = widgets.Text(faint=False)
        self._link = pmui.TextAreaInput(label="Link", rows=3, max_length=100_000, **widgets.FIELD)
        self._copy = widgets.button("Copy link", lambda: tab.browser.copy(self._link.value), True)
        save = widgets.button("Download run file", lambda: tab.download_run(saved_run(tab.state)))
        self.fill([self._text, self._link, widgets.row(self._copy, save)])

    def open(self) -> None:
        browser = self.tab.browser
        whole = not browser.address.startswith("own=")
        self._text.say(_WHOLE if whole else _TOO_LARGE)
        link = f"{browser.origin}?{for_others(browser.address)}"
        self._link.param.update(value=link, visible=whole)
        self._copy.visible = whole
        super().open()
