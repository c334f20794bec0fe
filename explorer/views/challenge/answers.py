"""The answer to each request of a student's page.

A request holds the player's secret and the moves before the gesture. Sending it twice therefore
does no harm, and a page can go on after its own reload or the server's restart.
"""

import json
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import Any

from explorer.drawing.board import payloads
from explorer.drawing.board.luck import known_games_text, last_known_tick
from explorer.drawing.board.position import Position
from explorer.drawing.board.scene import Scene
from explorer.drawing.board.wording import facts
from explorer.drawing.layouts import Drawing
from explorer.views.challenge import rivals
from explorer.views.challenge.moves import Moves, read_moves
from explorer.views.challenge.room import Player, Room
from explorer.views.challenge.student_scene import student_scene
from explorer.views.play import rules
from ffp2core import InputError, Instance
from ffp2core.play import HandGame

_SECRET_LENGTHS = range(16, 65)
_GRAPH, _EXCERPT = 1, 2
_ACTIONS: dict[str, Callable[[HandGame], HandGame]] = {
    "spread": HandGame.spread,
    "wait": HandGame.waiting,
    "finish": partial(HandGame.waiting, to_the_end=True),
    "undo": HandGame.before,
    "restart": lambda game: HandGame(game.instance, seed=game.seed),
}
_ONE_GAME = (
    "Everybody gets the same luck and plays once, so a step that has spread cannot be taken back."
)
_BEST_GAME = "You can undo and play again. Your best game counts."


def answer(room: Room, request: Mapping[str, Any]) -> dict[str, Any]:
    """An InputError is for a request that no page of ours would send."""
    secret = request.get("player")
    if not (isinstance(secret, str) and len(secret) in _SECRET_LENGTHS):
        raise InputError("a request needs its player's secret, of 16 to 64 characters")
    if isinstance(request.get("name"), str):
        try:
            room.join(secret, request["name"])
        except InputError as refusal:
            return _invitation(room, str(refusal))
    player = room.players.get(secret)
    if player is None:
        was_removed = secret in room.removed
        return _invitation(room, "The teacher has removed your nickname." * was_removed)
    news = _news(room, player)
    if request.get("news") == news and "gesture" not in request:
        return {"state": "unchanged"}
    game, refusal_text = _played(room, player, request)
    parts = _parts(student_scene(room, player, game, refusal_text), player.moves)
    if not request.get("drawn"):
        parts |= _fixed_parts(room.instance, room.drawing)
    return {
        "state": "playing",
        "name": player.name,
        "moves": player.moves,
        "news": _news(room, player),
        "parts": parts,
        **({} if request.get("drawn") else _about(room)),
    }


def _invitation(room: Room, refusal: str) -> dict[str, Any]:
    refusal = "This challenge is closed." if room.closed else refusal
    return {"state": "outside", "refusal": refusal, "closed": room.closed, **_about(room)}


def _about(room: Room) -> dict[str, Any]:
    instance = room.instance
    paragraphs = rules(instance).split("\n\n")
    paragraphs.append(_ONE_GAME if instance.is_random else _BEST_GAME)
    return {"about": {"title": instance.name, "facts": facts(instance), "rules": paragraphs}}


def _news(room: Room, player: Player) -> str:
    """It changes whenever the player's card would."""
    shown = room.revealed and player.best is not None
    return f"{room.closed} {shown and (room.changes, len(rivals.revealed(room)))}"


def _played(room: Room, player: Player, request: Mapping[str, Any]) -> tuple[HandGame, str]:
    """The game after the request, and why a firefighter could not be placed."""
    moves, refusal = player.moves, ""
    if request.get("moves") is not None:
        moves = read_moves(request["moves"], room.instance, room.seed)
    # Under chance, taking a step back would show its luck for nothing.
    may_go_back = not room.instance.is_random
    if room.closed or not (may_go_back or moves.follows(player.moves)):
        return room.game_of(player.moves), ""
    game = room.game_of(moves)
    match request.get("gesture"):
        case {"type": "click", "node": int(node)} if 0 <= node < room.instance.num_nodes:
            try:
                game = game if game.over else game.toggle(int(node))
            except InputError as error:
                refusal = str(error)
        case {"type": "action", "name": str(name)} if name in _ACTIONS:
            if may_go_back or not (name == "restart" or (name == "undo" and not game.placed)):
                game = _ACTIONS[name](game)
        case None:
            pass
        case _:
            raise InputError("a gesture is a click on a node, or one of the board's actions")
    room.take(player, game)
    return game, refusal


@lru_cache(maxsize=4)
def _fixed_parts(instance: Instance, drawing: Drawing) -> dict[str, str]:
    return {
        "graph": payloads.graph_text(instance, drawing, _GRAPH),
        "excerpt": payloads.excerpt_text(instance, None, False, _EXCERPT),
    }


def _parts(scene: Scene, moves: Moves) -> dict[str, str]:
    # The same game gives the same text, so that news does not disturb a replay.
    timeline, serial = scene.panes[0].timeline, hash(moves) % 2**52
    games = known_games_text([timeline], last_known_tick(timeline, scene.pinned), [serial])
    serials = [_GRAPH, _EXCERPT, serial]
    if scene.pinned is not None:
        time = Position(scene.pinned).time_in(timeline)
        return {"games": games, "scene": payloads.scene_text(scene, serials, time)}
    end = Position.at_end(timeline)._replace(time=timeline.end_time)
    position = json.dumps(end._asdict() | {"serial": serial})
    return {
        "games": games,
        "scene": payloads.scene_text(scene, serials, None),
        "position": position,
    }
