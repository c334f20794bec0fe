"""Play: place the firefighters yourself."""

from collections.abc import Callable

from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Scene
from explorer.shell import widgets
from explorer.shell.view import View
from explorer.tab.tab import Tab
from explorer.views.play.playing import Playing

_RULES = (
    "Each step you defend untouched nodes, for good. Then both elements move one edge to every "
    "neighbour that is not defended; they pass through each other.\n\n"
    "Larger nodes cost more. Lose as little as you can."
)
_KEYS = "Space lets it spread, H asks for a hint, and Ctrl+Z undoes."


class PlayView(View):
    def __init__(self, tab: Tab, redraw: Callable[[], None]) -> None:
        super().__init__(tab, redraw)
        self._playing = Playing(tab, redraw)

    def __panel__(self) -> Viewable:
        restart = Gesture("action", name="restart")
        return widgets.column(
            widgets.heading("How to play"),
            widgets.Text(_RULES, faint=False),
            widgets.Text(_KEYS, margin=(10, 6)),
            widgets.button("Start again", lambda: self.respond(restart), icon="replay"),
        )

    def refresh(self) -> None:
        self._playing.refresh()

    def scene(self) -> Scene:
        return self._playing.scene()

    def respond(self, gesture: Gesture) -> None:
        self._playing.respond(gesture)
