"""A whole page without a browser."""

import time
from unittest.mock import PropertyMock, patch
from urllib.parse import parse_qsl

import panel as pn
import panel_material_ui as pmui

from explorer.drawing.board.component import Gesture
from explorer.shell.page import Explorer


class Visitor:
    def __init__(self, query=""):
        arguments = {name: [text.encode()] for name, text in parse_qsl(query)}
        with patch.object(type(pn.state), "session_args", PropertyMock(return_value=arguments)):
            self.page = Explorer()
        self.tab, self.state = self.page.tab, self.page.tab.state
        self.lesson = self.page.desks.learning.state
        self.complaints = []
        self.tab.browser.tell = lambda text, tone="info": self.complaints.append(text)
        self.until(lambda: not (self.state.opening or self.lesson.opening))

    @property
    def view(self):
        return self.page._view(self.state.view)

    def go(self, view):
        self.state.view = view

    def press(self, *names):
        """The board's buttons."""
        for name in names:
            self.tab.board.on_gesture(Gesture("action", name=name))

    def play(self, *nodes):
        for node in nodes:
            self.tab.board.on_gesture(Gesture("click", node))
            self.press("spread")

    def button(self, label):
        """Of the view's sidebar."""
        (found,) = (one for one in pn.panel(self.view).select(pmui.Button) if one.label == label)
        return found

    def until(self, holds):
        deadline = time.monotonic() + 300
        while not holds():
            assert time.monotonic() < deadline
            time.sleep(0.01)
            self.tab.tasks.poll()
        assert not self.complaints, self.complaints
