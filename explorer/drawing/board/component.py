"""The Panel component around the board's script."""

import json
from collections.abc import Callable
from itertools import count
from typing import Any, ClassVar, NamedTuple

import param

from explorer.assets import ASSETS, bundled
from explorer.drawing.board import payloads
from explorer.drawing.board.excerpts import Excerpts
from explorer.drawing.board.luck import known_games_text, last_known_tick
from explorer.drawing.board.position import Position
from explorer.drawing.board.risk_map import RISKS
from explorer.drawing.board.scene import Scene
from explorer.drawing.excerpt import PARTS
from explorer.drawing.graph_style import Look
from explorer.drawing.layouts import Drawing
from explorer.drawing.script import Script
from ffp2core import Instance, Timeline
from ffp2core.limits import LARGEST_SEED

_NAMES = {"risk": (*RISKS, "off"), "part": PARTS}
STYLE_SHEETS = [
    path.read_text(encoding="utf-8")
    for path in sorted(ASSETS.glob("board/*.css"), key=lambda path: (path.stem != "board", path))
]


class Gesture(NamedTuple):
    """What the user did: "click", "drag", "select", "reorder" or "action".

    "part" asks for the one of the `PARTS` with its `name`.
    Under chance also "roll", "outcome" with the seed as its `place`, and "risk" with its `name`.
    """

    kind: str
    node: int | None = None
    point: tuple[float, float] = (0.0, 0.0)
    place: int = 0
    name: str = ""

    def outcome_after(self, seed: int) -> int | None:
        """The outcome that it asks for while that of `seed` is on show, if it asks for one."""
        wanted = {"roll": seed + 1, "outcome": self.place}.get(self.kind)
        return None if wanted is None else wanted % (LARGEST_SEED + 1)


class Board(Script):
    """Each part is sent only when it changes; the browser steps through a game by itself."""

    look = param.String()
    graph = param.String()
    excerpt = param.String()
    games = param.String()
    scene = param.String()
    position = param.String()
    page_keys = param.Boolean(doc="Whether keys act on the board wherever the focus is.")

    _esm = bundled(ASSETS / "board" / "board.js")
    _stylesheets: ClassVar = STYLE_SHEETS

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self.on_step: Callable[[Position], None] = lambda _: None
        self.on_gesture: Callable[[Gesture], None] = lambda _: None
        self._serials = count(1)
        self._graph_key: tuple[Any, ...] = ()
        self._graph_serial = 0
        self._same_nodes_since = 0
        self._excerpts = Excerpts()
        self._excerpt_key: tuple[Any, ...] = ()
        self._excerpt_serial = 0
        self._timelines: list[Timeline] = []
        self._known_until: int | None = None
        self._game_serials: list[int] = []
        self._position: Position | None = None

    def draw(
        self, scene: Scene, drawing: Drawing, look: Look, position: Position, part: str = "whole"
    ) -> None:
        timelines = [pane.timeline for pane in scene.panes]
        parts = {"look": payloads.look_text(look)}
        if self._graph_key != (timelines[0].instance, drawing):
            self._graph_serial = next(self._serials)
            if not self._keeps_nodes(timelines[0].instance, drawing):
                self._same_nodes_since = self._graph_serial
            self._graph_key = (timelines[0].instance, drawing)
            parts["graph"] = payloads.graph_text(*self._graph_key, self._graph_serial)
        excerpt = None if part == "whole" or scene.whole else self._excerpts.of(scene, drawing)
        if self._excerpt_key != (excerpt,):
            self._excerpt_key, self._excerpt_serial = (excerpt,), next(self._serials)
            parts["excerpt"] = payloads.excerpt_text(
                timelines[0].instance, excerpt, scene.restless, self._excerpt_serial
            )
        known_until = last_known_tick(timelines[0], scene.pinned)
        if (self._timelines, self._known_until) != (timelines, known_until):
            self._timelines, self._known_until, self._position = timelines, known_until, None
            self._game_serials = [next(self._serials) for _ in timelines]
            parts["games"] = known_games_text(timelines, known_until, self._game_serials)
        longest = max(timelines, key=lambda timeline: (timeline.end_time, timeline.num_steps))
        # A position is cut off at the game's end, which would give that away.
        if self._position != position and known_until is None:
            shown = position._replace(time=position.time_in(longest))
            parts["position"] = json.dumps(shown._asdict() | {"serial": next(self._serials)})
        self._position = position if scene.pinned is None else None
        pinned_time = None if scene.pinned is None else Position(scene.pinned).time_in(longest)
        serials = [self._graph_serial, self._excerpt_serial, *self._game_serials]
        parts["scene"] = payloads.scene_text(scene, serials, pinned_time)
        self.param.update(parts)

    def _keeps_nodes(self, instance: Instance, drawing: Drawing) -> bool:
        """Whether this is an edit of the graph on show that leaves each node its position."""
        if not self._graph_key:
            return False
        shown, drawn = self._graph_key
        return drawn.key == drawing.key and instance.ids[: shown.num_nodes] == shown.ids

    def _handle_msg(self, data: Any) -> None:
        kind, node = data["type"], data.get("node")
        # A click on a graph that has since been replaced would name the wrong node.
        if data["graph"] < self._same_nodes_since and kind != "action":
            return
        if kind == "step":
            time = None if data.get("time") is None else max(0.0, float(data["time"]))
            self._position = Position(max(int(data["frame"]), 0), bool(data["halves"]), time)
            self.on_step(self._position)
        elif node is None or node in range(self._timelines[0].instance.num_nodes):
            x, y = map(float, data.get("point", (0, 0)))
            place, name = int(data.get("index", 0)), str(data.get("name", ""))
            if name in _NAMES.get(kind, [name]):
                self.on_gesture(Gesture(kind, node, (x, y), place, name))
