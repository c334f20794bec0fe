"""Where a lesson's own buttons lead, such as Compare, without leaving the lesson."""

from dataclasses import replace

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Action, ActionBar, Scene
from explorer.views.compare import CompareView
from explorer.views.learn.tools import Tool

BACK = Action("back to the lesson", "Back to the lesson")


class _Replay(Tool):
    def scene(self) -> Scene:
        return replace(super().scene(), bar=ActionBar("", [BACK]))


class _Compare(Tool):
    def build(self) -> None:
        self._comparing = CompareView(self.tab, self.redraw)

    def refresh(self) -> None:
        self._comparing.refresh()

    def scene(self) -> Scene:
        scene = self._comparing.scene()
        bar = scene.bar or ActionBar("")
        return replace(scene, bar=replace(bar, actions=[*bar.actions, BACK]))

    def respond(self, gesture: Gesture) -> None:
        self._comparing.respond(gesture)


DETOURS = {"replay": _Replay, "compare": _Compare}
"""By the view that the button asks for."""
