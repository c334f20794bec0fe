import json

import numpy as np
import pytest

from explorer.drawing.board.component import Board, Position
from explorer.drawing.board.scene import Drawing, Pane, Scene
from explorer.drawing.graph_style import look_for
from ffp2core import simulate
from ffp2core.play import editing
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
