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
from explorer.tab.desks import Desks
from explorer.tab.state import VIEWS
from explorer.tab.tab import Tab

pn.extension("tabulator")
delivery.mend()

# A browser learns the kinds of component as it loads the page, and Panel tells only one tab later.
import_module("explorer.shell.dialogs.upload")
import_module("explorer.views.challenge.keeping")
import_module("explorer.views.challenge.screen")

_VIEW_MODULE = "explorer.views.{}.view"


class Explorer(Viewer):
    """One browser tab's page. Views and dialogs are imported and built when first shown."""

    def __init__(self) -> None:
        super().__init__()
        self._views: dict[str, View] = {}
        self._sidebars: dict[str, Viewable] = {}
        self._dialogs: dict[tuple[str, Tab], Any] = {}
        self._drawing = self._stale = self._stepping = False
        query = {
            name: values[0].decode(errors="replace")
            for name, values in pn.state.session_args.items()
        }
        self.desks = desks = Desks(query)
        self.tab = tab = desks.own

        self._instance_panel = InstancePanel(tab, self._show_dialog)
        self._instance_box = widgets.column(self._instance_panel)
        self._frame = Frame(tab, self._on_header_button)
        self._frame.sidebar.append(self._instance_box)
        tab.board.on_step, tab.board.on_gesture = self._on_step, self._on_gesture
        tab.browser.on_challenge = self._wake_challenge
        desks.watch(self._on_change)
        pn.state.on_session_destroyed(lambda _: desks.close())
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
        tab, shown = self.tab, self.tab.state.view
        view = self._view(shown)
        state = view.state
        self._frame.refresh()
        self._instance_box.visible = view.chooses_instance
        for name, sidebar in self._sidebars.items():
            sidebar.visible = name == shown
        self.desks.unlist(view.slots)
        if state.opening:
            return
        tab.tasks.warm_up_for(state.instance.kind)
        self._instance_panel.refresh()
        view.refresh()
        scene, main = view.scene(), view.main()
        if scene and scene.chance:
            self.desks.follow_odds()
            if self._stale:
                return
        self._frame.arrange(scene is not None, main)
        if scene is not None:
            tab.board.draw(scene, view.drawing(), state.look, state.position, state.part)
        self.desks.record()

    def _view(self, name: str) -> View:
        if name not in self._views:
            kind = getattr(import_module(_VIEW_MODULE.format(name)), f"{name.capitalize()}View")
            view = self._views[name] = kind(self.desks.of(name), self._redraw_for(name))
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
            self._view(name).open_from(self.desks.shown.state)
            self.tab.state.view = name

    def _wake_challenge(self) -> None:
        """Its view must be there, if only behind another, to bring it back after a restart."""
        self._view("challenge")
        self.redraw()

    def _show_dialog(self, name: str) -> None:
        if name == "open" and self.desks.shown is not self.tab:
            # Files and plans are for the user's own instance, which should then be in sight.
            self.tab.state.view = "replay"
        key = name, self.desks.shown
        if key not in self._dialogs:
            kind = getattr(
                import_module(f"explorer.shell.dialogs.{name}"), f"{name.capitalize()}Dialog"
            )
            self._dialogs[key] = kind(self.desks.shown)
        dialog = self._dialogs[key]
        dialog.open()
        if dialog.__panel__() not in self._frame.overlays:
            self._frame.overlays.append(dialog.__panel__())

    def _on_load(self) -> None:
        warm_up.start_loading([_VIEW_MODULE.format(name) for name in VIEWS])
        if pn.state.curdoc:
            self.tab.tasks.attach(pn.state.curdoc)
        self.tab.browser.greet()

    def _on_change(self) -> None:
        if self._stepping:
            self.desks.record()
        else:
            self.redraw()

    def _on_step(self, position: Position) -> None:
        # The browser has already drawn it.
        self._stepping = True
        try:
            self.desks.shown.state.position = position
        finally:
            self._stepping = False

    def _on_gesture(self, gesture: Gesture) -> None:
        with self.tab.browser.reporting():
            if gesture.kind == "part":
                self.desks.shown.state.part = gesture.name
            else:
                self._view(self.tab.state.view).respond(gesture)
