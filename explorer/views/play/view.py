"""The Play view: its sidebar, and what it puts on the board."""

from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture
from explorer.shell import widgets
from explorer.views.play.playing import Playing

_RULES = (
    "Each step you defend untouched nodes, for good. Then both elements move one edge to every "
    "neighbour that is not defended; they pass through each other.\n\n"
    "Larger nodes cost more. Lose as little as you can."
)
_KEYS = "Space lets it spread, H asks for a hint, and Ctrl+Z undoes."


class PlayView(Playing):
    def __panel__(self) -> Viewable:
        restart = Gesture("action", name="restart")
        return widgets.column(
            widgets.heading("How to play"),
            widgets.Text(_RULES, faint=False),
            widgets.Text(_KEYS, margin=(10, 6)),
            widgets.button("Start again", lambda: self.respond(restart), icon="replay"),
        )
