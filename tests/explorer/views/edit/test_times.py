"""The sidebar's fields, typed into without a browser."""

from math import inf

import numpy as np
import panel as pn
import pytest
from panel.widgets import WidgetBase

from explorer.drawing.board.component import Gesture
from explorer.server import warm_up
from explorer.tab.opening import work_of
from explorer.tab.tab import Tab
from explorer.views.edit.edge_form import edge_near
from explorer.views.edit.view import EditView
from ffp2core import Instance
from ffp2core.play import Way, link_between


class Editor:
    """With the edge from node 5 to node 8 selected."""

    def __init__(self):
        warm_up.wait_to_play("timed")
        self.tab = Tab()
        self.state = self.tab.state
        self.complaints = []
        self.tab.browser.complain = self.complaints.append
        work = work_of({"example": "ten-nodes-fire"})
        self.state.show(work)
        self.view = EditView(self.tab, lambda: self.view.refresh())
        self.view.refresh()
        self.view._sidebar.turn(True)
        point = np.average(work.drawing.coordinates[[5, 8]], axis=0, weights=[2, 1])
        self.view.respond(Gesture("click", point=tuple(point)))

    def field(self, label):
        found = pn.panel(self.view).select(WidgetBase)
        return [widget for widget in found if widget.label == label][-1]

    def type(self, label, text):
        self.field(label).value = text

    @property
    def link(self):
        return link_between(self.state.instance, 5, 8)


def test_an_edge_keeps_its_times_when_it_turns():
    editor = Editor()
    editor.type("Direction", "back")
    editor.type("Fire time", "2.5")
    assert editor.link == (None, Way(2.5, 1))
    editor.type("Direction", "there")
    assert editor.link == (Way(2.5, 1), None)
    editor.type("Direction", "apart")
    editor.type("Flood back", "Never")
    assert editor.link == (Way(2.5, 1), Way(2.5, inf))
    editor.type("Direction", "both")
    editor.type("Fire time", "3")
    assert editor.link == (Way(3, 1), Way(3, 1))
    editor.view.respond(Gesture("action", name="undo"))
    assert editor.link == (Way(2.5, 1), Way(2.5, 1))
    assert editor.complaints == []


def test_an_edge_has_a_chance_for_each_element_and_way():
    editor = Editor()
    paper = editor.state.instance
    warm_up.wait_to_play("random")
    editor.type("Fire chance", "30%")
    editor.type("Direction", "apart")
    editor.type("Flood chance back", "0.5")
    assert editor.link == (Way(1, 1, 0.3, 1), Way(1, 1, 0.3, 0.005))
    assert " ± " in editor.view.scene().card.lines[1]
    editor.type("Direction", "both")
    editor.type("Fire chance", "100")
    assert editor.state.instance.fingerprint == paper.fingerprint


@pytest.mark.parametrize(
    ("label", "text", "cause"),
    [
        ("Fire time", "0", "above 0, not 0"),
        ("Fire time", "", "must be a number"),
        ("Flood takes", "nan", "must be a number"),
        ("Fire chance", "101", "from 0 to 100 per cent, not '101'"),
        ("Flood chance", "nan", "from 0 to 100 per cent"),
        ("Interval", "1,5", "The interval must be a number"),
        ("Timetable", "10", "time:count"),
        ("Horizon", "-1", "at least 0"),
        ("Delay", "1e99", "at most"),
    ],
)
def test_a_bad_time_is_refused_and_taken_back(label, text, cause):
    editor = Editor()
    instance = editor.state.instance
    shown = editor.field(label).value
    editor.type(label, text)
    assert cause in editor.complaints[0]
    assert editor.state.instance is instance
    assert editor.field(label).value == shown


def test_a_click_finds_the_nearest_edge_or_none():
    corner = Instance(range(3), [(0, 1), (1, 2)], coordinates=[(0, 0), (10, 0), (10, 10)])
    assert edge_near(corner, corner.coordinates, (2, 1)) == (0, 1)
    assert edge_near(corner, corner.coordinates, (9, 7)) == (2, 1)
    assert edge_near(corner, corner.coordinates, (5, 5)) is None
