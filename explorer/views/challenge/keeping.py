"""What the teacher's tab keeps of its challenge: enough to find it, or to make it again."""

import json
import secrets
from contextlib import suppress

from explorer.drawing.layouts import layout
from explorer.server import warm_up
from explorer.server.hosting import PAGE_LIMITS
from explorer.views.challenge import rooms
from explorer.views.challenge.moves import read_moves
from explorer.views.challenge.room import Room
from ffp2core import InputError
from ffp2core.formats import instance_text, open_bytes
from ffp2core.limits import LARGEST_SEED


def kept_game(room: Room) -> str:
    """The instance as it is drawn."""
    return instance_text(room.instance.replace(coordinates=room.drawing.coordinates))


def kept_class(room: Room) -> str:
    players = [
        [secret, player.name, player.best, player.games, player.late]
        for secret, player in room.players.items()
    ]
    kept = {name: getattr(room, name) for name in ("code", "key", "revealed", "closed", "removed")}
    return json.dumps(kept | {"seed": room.seed, "players": players})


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
        for secret, name, best, games, late in kept["players"]:
            player = room.join(str(secret), name)
            if best is not None:
                room.take(player, room.game_of(read_moves(best, instance, room.seed)))
                player.games, player.late = int(games), bool(late)
        room.code, room.key = str(kept["code"]), str(kept["key"])
        room.revealed, room.closed = bool(kept["revealed"]), bool(kept["closed"])
        room.removed = {name: str(secret) for name, secret in dict(kept["removed"]).items()}
    except (ValueError, LookupError, TypeError, ArithmeticError, RecursionError):
        raise InputError("what the browser kept of it is damaged") from None
    return room
