"""The board as the Replay view and the lessons use it: ask why, and rearrange the order."""

from dataclasses import replace

import numpy as np

from explorer.content.examples import EXAMPLES
from explorer.drawing.board.component import Gesture
from explorer.drawing.board.risk_map import with_odds
from explorer.drawing.board.scene import Action, ActionBar, Card, Scene
from explorer.drawing.board.why import explained
from explorer.tab.state import State
from ffp2core.game import UNTOUCHED
from ffp2core.play import move_in_order

_INVITATION = Card(
    "Ask why",
    [
        "Click a node to see how it was reached, or a firefighter to see what it saves.",
        "Drag an entry of the order to move it, and watch the loss change.",
    ],
)
NO_SOURCES = ActionBar(
    "Nothing burns or floods in this graph yet.", [Action("edit", "Place sources", primary=True)]
)


def replay_scene(state: State) -> Scene:
    actions = []
    if state.selected is not None and state.instance.state[state.selected] == UNTOUCHED:
        index = _index(state)
        actions.append(Action("front", "Defend first", disabled=index == 0))
        if index is not None:
            last = len(state.timeline.order) - 1
            actions.append(Action("earlier", "←", disabled=index == 0, help="Earlier in the order"))
            actions.append(Action("later", "→", disabled=index == last, help="Later in the order"))
    scene = explained(state.timeline, state.selected, _introduction(state), actions)
    stale = state.odds is not None and state.odds.plan is not state.run.timeline
    scene = with_odds(scene, state.odds, state.risk, state.look, stale)
    return scene if len(state.instance.game.sources) else replace(scene, bar=NO_SOURCES)


def respond_in_replay(state: State, gesture: Gesture) -> None:
    if gesture.kind in ("click", "select"):
        state.selected = gesture.node
    elif gesture.kind == "reorder" and gesture.node is not None:
        state.take(move_in_order(state.timeline, gesture.node, gesture.place))
    elif (seed := gesture.outcome_after(state.seed)) is not None:
        state.show_outcome(seed)
    elif gesture.kind == "risk":
        state.risk = gesture.name
    elif gesture.name == "edit":
        state.view = "edit"
    elif gesture.name in ("front", "earlier", "later") and state.selected is not None:
        index = _index(state) or 0
        target = {"front": 0, "earlier": index - 1, "later": index + 1}[gesture.name]
        state.take(move_in_order(state.timeline, state.selected, target))


def _introduction(state: State) -> Card:
    example = EXAMPLES.get((state.origin or {}).get("example", ""))
    if example is None or state.run is not example.load():
        return _INVITATION
    return Card(example.title, [example.description, "Click any node to ask why."])


def _index(state: State) -> int | None:
    found = np.flatnonzero(state.timeline.order == state.selected)
    return int(found[0]) if len(found) else None
