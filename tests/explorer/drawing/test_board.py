import json

import numpy as np
import pytest

from explorer.drawing.board.component import Board, Position
from explorer.drawing.board.overlays import arrival_map
from explorer.drawing.board.scene import Card, Pane, Scene
from explorer.drawing.board.why import explained
from explorer.drawing.board.wording import facts
from explorer.drawing.graph_style import look_for
from explorer.drawing.layouts import Drawing
from ffp2core import simulate
from ffp2core.play import editing
from tests.explorer.drawing.games import fork
from tests.literal import worked_example


@pytest.mark.parametrize(
    ("change", "key", "heard"),
    [
        (lambda instance: instance.replace(fire_loss=7), "same", [3]),
        (lambda instance: editing.add_node(instance, (0, 0)), "same", [3]),
        (lambda instance: editing.remove_node(instance, 0), "same", []),
        (lambda instance: instance.replace(name="another"), "another", []),
    ],
)
def test_a_click_that_crosses_an_update_counts_only_if_it_still_names_its_node(change, key, heard):
    board, clicked = Board(), []
    board.on_gesture = lambda gesture: clicked.append(gesture.node)

    def draw(instance, key):
        drawing = Drawing(np.zeros((instance.num_nodes, 2)), key)
        board.draw(Scene([Pane(simulate(instance))]), drawing, look_for(), Position())

    first = worked_example().replace(coordinates=np.zeros((10, 2)))
    draw(first, "same")
    seen = json.loads(board.graph)["serial"]
    draw(change(first), key)
    board._handle_msg({"type": "click", "node": 3, "graph": seen})
    assert clicked == heard


@pytest.mark.parametrize(
    ("position", "time", "frame"),
    [
        (Position(), 0, 0),
        (Position(1), 0.3, 1),
        (Position(2), 1.999999, 2),
        (Position(4), 5.3, 4),
        (Position(time=0.2), 0.2, 0),
        (Position(time=0.3), 0.3, 1),
        (Position(time=1), 1, 2),
        (Position(time=99), 5.3, 4),
    ],
)
def test_a_position_in_a_timed_game(position, time, frame):
    timeline = simulate(fork())
    assert position.time_in(timeline) == time
    assert position.frame_in(timeline) == frame


@pytest.mark.parametrize("timetable", [[], [(100, 1)]])
def test_a_game_without_arrivals_has_a_start_and_an_end(timetable):
    timeline = simulate(fork(timetable=timetable))
    assert Position().time_in(timeline) == 0
    assert Position.at_end(timeline).time_in(timeline) == 5.3


def test_why_tells_times_and_lost_defences():
    timeline = simulate(fork(delay=2, horizon=4), ["barn"])
    barn, town = (explained(timeline, node, Card("")).card.lines for node in (2, 3))
    assert barn[0] == "Defended at time 0.3, but lost: it holds what comes for 2."
    assert town == [
        "Fire came at time 3.3 (loss 20): hill → wood → barn → town. "
        "On the way it was held at 1 defended node."
    ]


def test_the_map_of_arrivals_is_in_times():
    overlay = arrival_map(simulate(fork(delay=2), ["barn"]), [0], "", look_for())
    labels = [overlay.kinds[index].label for index in overlay.index]
    assert labels == ["Start", "0–0.5", "Defended, but lost", "3–3.3", "Never", "Never"]


def test_the_facts_tell_the_rules():
    assert facts(fork(delay=30, horizon=69.999999)) == (
        "6 nodes · 5 directed edges · 3 firefighters in 2 arrivals · a defence holds for 30 · "
        "ends before time 70"
    )
