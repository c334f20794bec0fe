"""The board on its own, for notebooks."""

from collections.abc import Iterable
from typing import Any

import panel as pn
from panel.viewable import Viewable

from explorer.drawing import layouts
from explorer.drawing.board.component import Board, Gesture, Position
from explorer.drawing.board.risk_map import RISKS, with_odds
from explorer.drawing.board.scene import Card
from explorer.drawing.board.why import explained
from explorer.drawing.excerpt import PARTS
from explorer.drawing.graph_style import look_for
from explorer.drawing.odds import on_outcome, settled
from ffp2core import InputError, Instance, Result, Timeline, simulate
from ffp2core.errors import unknown_name
from ffp2core.play import move_in_order

_INVITATION = Card("Ask why", ["Click a node to see how it was reached, or what it saves."])


def show(
    game: Instance | Timeline | Result,
    plan: Iterable[Any] | None = None,
    *,
    risk: bool = False,
    layout: str = "auto",
    part: str = "whole",
    dark: bool = False,
    height: int = 620,
) -> Viewable:
    """A replay widget for a notebook.

    Parameters
    ----------
    game
        A solver's result, a timeline, or an instance to play `plan` on.
    risk
        In a game of chance, begin with the risk map. Otherwise it begins with one outcome: a
        timeline's own, or that with the seed 0.
    layout
        "auto", "file", "force" or "rings".
    part
        "whole", or "reached" for only what the game reaches, with its border.
    """
    timeline = _timeline(game, plan)
    if part not in PARTS:
        raise unknown_name("part", part, PARTS)
    if risk and not timeline.instance.is_random:
        raise InputError("this game has no chance, so it has no risk map; give its edges a chance")
    shown_risk = RISKS[0] if risk else "off"
    odds = settled(timeline) if timeline.instance.is_random else None
    pn.extension(inline=True)
    board = Board(sizing_mode="stretch_width", height=height)
    drawing = layouts.layout(timeline.instance, layout)
    position, look, selected = Position(), look_for(dark=dark), None

    def remember(reached: Position) -> None:
        nonlocal position
        position = reached

    def respond(gesture: Gesture) -> None:
        nonlocal timeline, odds, shown_risk, position, selected, part
        if gesture.kind == "reorder" and gesture.node is not None:
            timeline = move_in_order(timeline, gesture.node, gesture.place)
            odds = odds and settled(timeline)
        if gesture.kind == "risk":
            shown_risk = gesture.name
        elif gesture.kind == "part":
            part = gesture.name
        elif (seed := gesture.outcome_after(timeline.seed)) is not None:
            timeline, shown_risk = on_outcome(timeline, seed), "off"
            position = Position.at_end(timeline)
        else:
            selected = gesture.node
        scene = with_odds(explained(timeline, selected, _INVITATION), odds, shown_risk, look)
        board.draw(scene, drawing, look, position, part)

    board.on_step, board.on_gesture = remember, respond
    respond(Gesture("select"))
    return board


def _timeline(game: Instance | Timeline | Result, plan: Iterable[Any] | None) -> Timeline:
    if isinstance(game, Instance):
        return simulate(game, () if plan is None else plan)
    if not isinstance(game, Timeline | Result):
        raise InputError(f"show takes an Instance, Timeline or Result, not {type(game).__name__}")
    if plan is not None:
        return simulate(game.instance, plan)
    return game.timeline if isinstance(game, Result) else game
