"""The page: the views take turns to fill its frame, and it redraws when the state changes."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

import panel as pn
from panel.io import hold
from panel.viewable import Viewable, Viewer

from explorer.drawing.board.component import Gesture, Position
from explorer.server import delivery, warm_up
from explorer.shell import widgets
from explorer.shell.frame import Frame
from explorer.shell.instance_panel import InstancePanel
from explorer.shell.view import View
from explorer.tab.odds_watch import OddsWatch
from explorer.tab.reloading import Reloading
from explorer.tab.state import VIEWS
from explorer.tab.tab import Tab

pn.extension("tabulator")
delivery.mend()

_VIEW_MODULE = "explorer.views.{}.view"


class Explorer(Viewer):
    """One browser tab's page. Views and dialogs are imported and built when first shown."""

    def __init__(self) -> None:
        super().__init__()
        self.tab = tab = Tab()
        self._reloading = Reloading(tab)
        self._odds = OddsWatch(tab)
        self._views: dict[str, View] = {}
        self._sidebars: dict[str, Viewable] = {}
        self._dialogs: dict[str, Any] = {}
        self._drawing = self._stale = self._stepping = False
        query = {
            name: values[0].decode(errors="replace")
            for name, values in pn.state.session_args.items()
        }
        tab.state.dark = query.get("theme") == "dark"
        self._reloading.restore(query)
        self._instance = tab.state.instance

        self._instance_panel = InstancePanel(tab, self._show_dialog)
        self._instance_box = widgets.column(self._instance_panel)
        self._frame = Frame(tab, self._on_header_button)
        self._frame.sidebar.append(self._instance_box)
        tab.board.on_step, tab.board.on_gesture = self._on_step, self._on_gesture
        tab.state.param.watch(self._on_change, [name for name in tab.state.param if name != "name"])
        pn.state.on_session_destroyed(lambda _: tab.tasks.drop_all())
        pn.state.onload(self._on_load)
        self.redraw()

    def __panel__(self) -> Viewable:
        return self._frame.__panel__()

    def redraw(self) -> None:
        """Show the state. A change made while drawing is drawn straight afterwards."""
        self._stale = True
        if self._drawing:
            return
        self._drawing = True
        try:
            with hold(), self.tab.browser.reporting():
                while self._stale:
                    self._stale = False
                    self._draw()
        finally:
            self._drawing = False

    def _draw(self) -> None:
        tab, state = self.tab, self.tab.state
        view = self._view(state.view)
        self._frame.refresh()
        self._instance_box.visible = view.chooses_instance
        for name, sidebar in self._sidebars.items():
            sidebar.visible = name == state.view
        tab.tasks.unlisted = view.slots
        if state.opening:
            return
        tab.tasks.warm_up_for(state.instance.kind)
        self._instance_panel.refresh()
        view.refresh()
        scene, main = view.scene(), view.main()
        if scene and scene.chance:
            self._odds.follow()
            if self._stale:
                return
        self._frame.arrange(scene is not None, main)
        if scene is not None:
            tab.board.draw(scene, view.drawing(), state.look, state.position, state.part)
        self._reloading.record()

    def _view(self, name: str) -> View:
        if name not in self._views:
            kind = getattr(import_module(_VIEW_MODULE.format(name)), f"{name.capitalize()}View")
            view = self._views[name] = kind(self.tab, self._redraw_for(name))
            self._sidebars[name] = view.__panel__()
            self._frame.sidebar.append(self._sidebars[name])
        return self._views[name]

    def _redraw_for(self, name: str) -> Callable[[], None]:
        return lambda: self.redraw() if self.tab.state.view == name else None

    def _on_header_button(self, name: str) -> None:
        if name not in VIEWS:
            self._show_dialog(name)
            return
        with self.tab.browser.reporting():
            # First, so that it finds the instance that is on show now.
            self._view(name).respond(Gesture("action", name="open"))
            self.tab.state.view = name

    def _show_dialog(self, name: str) -> None:
        if name not in self._dialogs:
            kind = getattr(
                import_module(f"explorer.shell.dialogs.{name}"), f"{name.capitalize()}Dialog"
            )
            self._dialogs[name] = kind(self.tab)
        self._dialogs[name].open()
        if self._dialogs[name].__panel__() not in self._frame.overlays:
            self._frame.overlays.append(self._dialogs[name].__panel__())

    def _on_load(self) -> None:
        warm_up.start_loading([_VIEW_MODULE.format(name) for name in VIEWS])
        if pn.state.curdoc:
            self.tab.tasks.attach(pn.state.curdoc)
        self.tab.browser.greet()

    def _on_change(self, *events: Any) -> None:
        if self._instance is not self.tab.state.instance:
            self._instance = self.tab.state.instance
            # A file that is being read or written was not about the last instance.
            self.tab.tasks.drop_all(but=("open", "download", "store"))
        if self._stepping:
            self._reloading.record()
        else:
            self.redraw()

    def _on_step(self, position: Position) -> None:
        # The browser has already drawn it.
        self._stepping = True
        try:
            self.tab.state.position = position
        finally:
            self._stepping = False

    def _on_gesture(self, gesture: Gesture) -> None:
        with self.tab.browser.reporting():
            if gesture.kind == "part":
                self.tab.state.part = gesture.name
            else:
                self._view(self.tab.state.view).respond(gesture)
