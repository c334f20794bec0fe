"""What the page expects of a view."""

from collections.abc import Callable
from typing import Any, ClassVar

from panel.viewable import Viewable, Viewer

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Scene
from explorer.tab.tab import Tab


class View(Viewer):
    """A view renders as its part of the sidebar, and says what the shared board shows."""

    chooses_instance: ClassVar[bool] = True
    """Whether the instance's controls stand above its own."""
    slots: ClassVar[tuple[str, ...]] = ()
    """The slots of the tasks whose progress it shows itself."""

    def __init__(self, tab: Tab, redraw: Callable[[], None], **params: Any) -> None:
        super().__init__(**params)
        self.tab, self.state, self.redraw = tab, tab.state, redraw

    def refresh(self) -> None:
        """Bring the controls up to date. Called only while the view is on show."""

    def scene(self) -> Scene | None:
        return None

    def main(self) -> Viewable | None:
        """What stands beside the board, or in its place when there is no scene."""
        return None

    def respond(self, gesture: Gesture) -> None:
        """Act on what the user did on the board."""
