"""The part of a scene that the board shows when only what the game reaches is wanted."""

import numpy as np

from explorer.drawing.board.scene import Scene
from explorer.drawing.excerpt import Excerpt, Reach, excerpt_of, reach_of
from explorer.drawing.layouts import Drawing


class Excerpts:
    """Gives the same object for as long as the same nodes show, so that nothing moves."""

    def __init__(self) -> None:
        self._last: tuple[object, Excerpt] | None = None

    def of(self, scene: Scene, drawing: Drawing) -> Excerpt:
        instance, reach = scene.panes[0].timeline.instance, _reach(scene)
        masks = reach.nodes.tobytes(), reach.border.tobytes()
        key = (instance, drawing, masks, reach.others, scene.restless)
        if self._last is None or self._last[0] != key:
            self._last = key, excerpt_of(instance, drawing, reach, scene.restless)
        return self._last[1]


def _reach(scene: Scene) -> Reach:
    if scene.overlay and scene.overlay.reach:
        reach = scene.overlay.reach()
    else:
        reach = reach_of([pane.timeline for pane in scene.panes])
    if scene.selected is None:
        return reach
    return reach.including(np.arange(len(reach.nodes)) == scene.selected)
