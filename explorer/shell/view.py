"""What the page expects of a view and of its other parts."""

from collections.abc import Callable
from typing import ClassVar

from panel.viewable import Viewable, Viewer

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Scene
from explorer.drawing.layouts import Drawing
from explorer.tab.state import State
from explorer.tab.tab import Tab


class Part(Viewer):
    """A piece of one tab's page."""

    def __init__(self, tab: Tab) -> None:
        super().__init__()
        self.tab = tab
        self.state = tab.state
        self.build()

    def build(self) -> None:
        """Make the widgets."""


class View(Part):
    """A view renders as its part of the sidebar, and says what the shared board shows."""

    chooses_instance: ClassVar[bool] = True
    """Whether the instance's controls stand above its own."""
    slots: ClassVar[tuple[str, ...]] = ()
    """The slots of the tasks whose progress it shows itself."""

    def __init__(self, tab: Tab, redraw: Callable[[], None]) -> None:
        self.redraw = redraw
        super().__init__(tab)

    def refresh(self) -> None:
        """Bring the controls up to date. Called only while the view is on show."""

    def scene(self) -> Scene | None:
        return None

    def drawing(self) -> Drawing:
        """The places of the scene's nodes."""
        return self.state.drawing

    def main(self) -> Viewable | None:
        """What stands beside the board, or in its place when there is no scene."""
        return None

    def respond(self, gesture: Gesture) -> None:
        """Act on what the user did on the board."""

    def open_from(self, shown: State) -> None:
        """Respond to its button in the header. What is `shown` may be a lesson's state."""
