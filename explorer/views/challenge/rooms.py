"""The server's challenges, by their codes. Only the page's thread comes here."""

import secrets
import time

from explorer.drawing.layouts import Drawing
from explorer.views.challenge import rivals
from explorer.views.challenge.room import Room
from ffp2core import InputError, Instance
from ffp2core.play import HandGame

MOST_ROOMS = 50
MOST_NODES, MOST_EDGES = 20_000, 200_000
HOURS_KEPT = 6
_SECONDS_AN_EMPTY_ROOM_IS_SAFE = 600
# Without vowels a code spells no word.
_LETTERS, _CODE_LENGTH = "BCDFGHJKMNPQRSTVWXZ", 4
_rooms: dict[str, Room] = {}


def new_room(instance: Instance, drawing: Drawing, seed: int, rounds: int = 0) -> Room:
    if instance.num_nodes > MOST_NODES or instance.num_edges > MOST_EDGES:
        raise InputError(
            f"A challenge takes up to {MOST_NODES:,} nodes and {MOST_EDGES:,} edges, since every "
            "phone gets the whole game with each move."
        )
    if HandGame(instance, seed=seed).over:
        cure = "Roll another outcome" if instance.is_random else "Choose another instance"
        raise InputError(
            f"This game is over before any firefighter arrives. {cure}, or change it in Edit."
        )
    return Room(instance, drawing, seed, secrets.token_urlsafe(16), rounds)


def admit(room: Room) -> Room:
    """It keeps the code that it has, if that is free."""
    _forget_old_rooms()
    if len(_rooms) >= MOST_ROOMS:
        raise InputError(
            f"This server holds {MOST_ROOMS} challenges already. Each is forgotten "
            f"{HOURS_KEPT} hours after its last use, or when the server restarts."
        )
    while room.code in _rooms or not _is_code(room.code):
        room.code = "".join(secrets.choice(_LETTERS) for _ in range(_CODE_LENGTH))
    _rooms[room.code] = room
    rivals.start(room)
    return room


def find(code: str) -> Room | None:
    _forget_old_rooms()
    if room := _rooms.get(code.upper()):
        room.used_at = time.monotonic()
    return room


def forget(room: Room) -> None:
    if _rooms.get(room.code) is room:
        del _rooms[room.code]
    rivals.stop(room)


def _is_code(text: str) -> bool:
    return len(text) == _CODE_LENGTH and set(text) <= set(_LETTERS)


def _forget_old_rooms() -> None:
    """On a full server, a challenge that nobody joined and nobody watches makes way sooner."""
    now, is_full = time.monotonic(), len(_rooms) >= MOST_ROOMS
    for room in list(_rooms.values()):
        hurried = is_full and not room.players
        if now - room.used_at > (_SECONDS_AN_EMPTY_ROOM_IS_SAFE if hurried else 3600 * HOURS_KEPT):
            forget(room)
