"""The Panel component around the script of the teacher's screen, and what it is sent."""

import json
from collections.abc import Callable
from typing import Any, ClassVar

import param

from explorer.assets import ASSETS, bundled
from explorer.drawing.board.wording import facts
from explorer.drawing.graph_style import Look
from explorer.drawing.script import Script
from explorer.shell import widgets
from explorer.views.challenge import invitation, rivals
from explorer.views.challenge.room import Room
from explorer.views.challenge.standings import standings

_FOLDER = ASSETS / "challenge"


class Screen(Script):
    content = param.String("{}")

    _esm = bundled(_FOLDER / "screen.js")
    _stylesheets: ClassVar = [(_FOLDER / "screen.css").read_text(encoding="utf-8")]

    def __init__(self, heard: Callable[[dict[str, Any]], None]) -> None:
        super().__init__(**widgets.FILL)
        self._heard = heard

    def draw(self, look: Look, **content: object) -> None:
        colours = {name: getattr(look, name) for name in ("background", "text", "edge")}
        colours |= {"faint": look.faint_text, "primary": look.series[0], "rival": look.fills[4]}
        self.content = json.dumps(content | {"colours": colours})

    def _handle_msg(self, data: Any) -> None:
        self._heard(data)


def results_content(room: Room) -> dict[str, Any]:
    entries = [
        {name: getattr(entry, name) for name in ("key", "name", "loss", "place")}
        | {"late": bool(entry.player and entry.player.late)}
        for entry in standings(room)
    ]
    outcome = " · the same luck for all" * room.instance.is_random
    error = room.revealed and room.solving and room.solving.error
    return {
        "title": room.instance.name,
        "facts": facts(room.instance) + outcome,
        "entries": entries,
        "playing": [{"key": player.key, "name": player.name} for player in room.unfinished],
        "idle": room.idle.loss,
        "revealed": room.revealed,
        "closed": room.closed,
        "note": error
        or "The solvers are still at work…" * (room.revealed and rivals.are_sought(room)),
    }


def invitation_content(address: str | None, own_address: str | None) -> dict[str, Any]:
    """Without an `address` for other devices, `own_address` may still serve this computer."""
    if address is None:
        return {"obstacle": invitation.obstacle(), "address": own_address}
    return {"address": address, "qr": invitation.qr_rows(address)}
