"""What the teacher's tab keeps of its challenge: enough to find it, or to make it again."""

import json
import secrets
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import param

from explorer.assets import ASSETS, bundled
from explorer.drawing.layouts import layout
from explorer.drawing.script import Script
from explorer.server import warm_up
from explorer.server.hosting import PAGE_LIMITS
from explorer.views.challenge import rooms
from explorer.views.challenge.moves import read_moves
from explorer.views.challenge.room import Room
from ffp2core import InputError
from ffp2core.formats import instance_text, open_bytes
from ffp2core.limits import LARGEST_SEED


class Keeper(Script):
    """`recalled` is called once, with the page's address and the two texts that were kept."""

    asking = param.Boolean(doc="Set once the page has loaded.")
    kept_game = param.String()
    kept_class = param.String()

    _esm = bundled(ASSETS / "challenge" / "keeper.js")

    def __init__(self, recalled: Callable[[str, str, str], None]) -> None:
        super().__init__(width=0, height=0, margin=0)
        self._recalled: Callable[[str, str, str], None] | None = recalled
        self._room: Room | None = None

    def keep(self, room: Room) -> None:
        if self._room is not room:
            self._room, self.kept_game = room, kept_game(room)
        self.kept_class = kept_class(room)

    def _handle_msg(self, data: Any) -> None:
        recalled, self._recalled = self._recalled, None
        if recalled:
            recalled(str(data["origin"]), str(data["game"]), str(data["class"]))


def kept_game(room: Room) -> str:
    """The instance as it is drawn."""
    return instance_text(room.instance.replace(coordinates=room.drawing.coordinates))


def kept_class(room: Room) -> str:
    players = [
        [secret, player.name, player.moves, player.best, player.games, player.late]
        for secret, player in room.players.items()
    ]
    names = ("code", "key", "seed", "rounds", "revealed", "closed")
    kept = {name: getattr(room, name) for name in names}
    return json.dumps(kept | {"barred": sorted(room.barred), "players": players})


def living_room(class_text: str) -> Room | None:
    """The challenge on this server, for the tab that has its key."""
    with suppress(ValueError, LookupError, TypeError, RecursionError):
        kept = json.loads(class_text)
        room = rooms.find(str(kept["code"]))
        if room and secrets.compare_digest(room.key, kept["key"]):
            return room
    return None


def rebuilt_room(game_text: str, class_text: str) -> Room:
    """For a job, after the server has restarted. Every plan is played again."""
    if not game_text:
        raise InputError("its instance was too large for the browser to keep")
    instance = open_bytes({"kept.json": game_text.encode("utf-8", "replace")}, PAGE_LIMITS).instance
    warm_up.wait_to_play(instance.kind)
    try:
        kept = json.loads(class_text)
        room = rooms.new_room(instance, layout(instance), int(kept["seed"]) % (LARGEST_SEED + 1))
        for secret, name, moves, best, games, late in kept["players"]:
            player = room.join(str(secret), name)
            if best is not None:
                room.take(player, room.game_of(read_moves(best, instance, room.seed)))
                player.games, player.late = int(games), bool(late)
            player.moves = read_moves(moves, instance, room.seed)
        room.code, room.key = str(kept["code"]), str(kept["key"])
        room.revealed, room.closed = bool(kept["revealed"]), bool(kept["closed"])
        room.rounds, room.barred = int(kept["rounds"]), set(map(str, kept["barred"]))
    except (ValueError, LookupError, TypeError, ArithmeticError, RecursionError):
        raise InputError("what the browser kept of it is damaged") from None
    return room
