"""The page's frame: a header, a sidebar, and the room for the board and what stands beside it."""

from collections.abc import Callable
from functools import partial

import panel as pn
import panel_material_ui as pmui
from panel.util import edit_readonly
from panel.viewable import Viewable

from explorer.shell import page_style, widgets
from explorer.shell.folds import Folds
from explorer.shell.view import Part
from explorer.tab.state import TABS
from explorer.tab.tab import Tab

_HEADER_BUTTONS = {
    "open": "upload_file",
    "export": "download",
    "share": "link",
    "challenge": "groups",
}


class Frame(Part):
    def __init__(self, tab: Tab, pressed: Callable[[str], None]) -> None:
        self._pressed = pressed
        super().__init__(tab)

    def build(self) -> None:
        state = self.state
        self.sidebar = widgets.column(margin=(0, 8, 8, 8))
        self.overlays = pn.Row(self.tab.browser, width=0, height=0, margin=0)
        # The board's own row never changes, or Bokeh would build the board anew.
        self._beside = pn.Row(visible=False, css_classes=["beside"], **widgets.FILL)
        self._instead = pn.Row(visible=False, styles=page_style.FILLING, **widgets.FILL)
        main = pn.Row(
            *(self.tab.board, self._beside, self._instead),
            styles=page_style.FILLING,
            stylesheets=[page_style.BESIDE_BOARD],
            **widgets.FILL,
        )
        self._folds = Folds(css_classes=["folds"], margin=0, align="center")
        self._buttons = {
            name: widgets.button(
                name.capitalize(),
                partial(self._pressed, name),
                icon=icon,
                **page_style.HEADER_BUTTON,
            )
            for name, icon in _HEADER_BUTTONS.items()
        }
        self._menu = pmui.TabMenu(
            items=[{"label": name.capitalize()} for name in TABS],
            on_click=lambda item: state.param.update(view=item["label"].lower()),
            **page_style.MENU,
        )
        self._page = pmui.Page(
            header=[self._folds, self._menu, *self._buttons.values()],
            sidebar=[self.sidebar],
            main=[pn.Column(main, self.overlays, **widgets.FILL)],
            dark_theme=state.dark,
            **page_style.PAGE,
        )
        # The page's busy bar follows every tab of the server, and keeps closed ones in memory.
        with edit_readonly(self._page):
            self._page.busy = False
        self._page.param.watch(lambda event: state.param.update(dark=event.new), "dark_theme")

    def __panel__(self) -> Viewable:
        return self._page

    def refresh(self) -> None:
        view = self.state.view
        self._menu.active = TABS.index(view) if view in TABS else None
        self._folds.follow(view, (self.state.learning or self.state).lesson)
        for name, button in self._buttons.items():
            button.variant = "outlined" if name == view else "text"

    def arrange(self, with_board: bool, panel: Viewable | None) -> None:
        """A view's `panel` stands beside the board, or in its place."""
        _show_only(self._beside, panel if with_board else None)
        _show_only(self._instead, None if with_board else panel)
        self.tab.board.visible = with_board
        self._folds.has_charts = self._beside.visible


def _show_only(row: pn.Row, panel: Viewable | None) -> None:
    """Panels stay in their row once shown, so that no chart is ever built twice."""
    if panel is not None and panel not in row:
        row.append(panel)
    row.visible = panel is not None
    for other in row.objects:
        other.visible = other is panel
