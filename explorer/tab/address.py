"""A tab's state as a query string, and back."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from functools import reduce
from typing import Any
from urllib.parse import parse_qsl, urlencode

from explorer.drawing.board.component import Position
from explorer.drawing.board.risk_map import RISKS
from explorer.drawing.excerpt import PARTS
from explorer.drawing.graph_style import PALETTES
from explorer.drawing.layouts import LAYOUTS
from explorer.tab.state import VIEWS, State
from ffp2core import InputError, Instance, Result
from ffp2core.formats import parse_plan, plan_text
from ffp2core.limits import LARGEST_COUNT, LARGEST_SEED
from ffp2core.play import HandGame
from ffp2core.settings import Setting
from ffp2core.simulation import Plan
from ffp2core.times import from_ticks, to_ticks

# The address also travels in the websocket's headers, which proxies cap at about 8 kB.
_LONGEST_TEXT = 3000
KEPT_MOVES = "kept"
"""Stands for moves that the browser keeps for its tab."""
_VIEW_SETTINGS = {
    "view": Setting("replay", "", "", choices=VIEWS),
    # Not "seed", which is the generator's.
    "outcome": Setting(0, "", "", most=LARGEST_SEED),
    "risk": Setting("off", "", "", choices=("off", *RISKS)),
    "step": Setting(0, "", "", most=LARGEST_COUNT),
    "time": Setting(0.0, "", "", most=math.inf),
    "half": Setting("off", "", "", choices=("off", "defend", "spread")),
    "layout": Setting("auto", "", "", choices=LAYOUTS),
    "palette": Setting("accessible", "", "", choices=PALETTES),
    "part": Setting("whole", "", "", choices=PARTS),
}


def view_of(state: State) -> dict[str, Any]:
    """How the plan is being looked at, as an address and a run file hold it."""
    frame, halves, _ = state.position
    view: dict[str, Any] = {
        "view": state.view,
        "step": min(state.position.step, state.timeline.num_steps),
        "half": ("spread", "defend")[frame % 2] if halves else "off",
        "layout": state.layout,
        "palette": state.palette,
        "part": state.part,
    }
    if state.instance.is_random:
        view |= {"outcome": state.seed, "risk": state.risk}
    if state.instance.is_timed:
        time = from_ticks(to_ticks(state.position.time_in(state.timeline)))
        view |= {"step": 0, "time": time, "half": "spread" if halves else "off"}
    return {name: value for name, value in view.items() if value != _VIEW_SETTINGS[name].default}


def read_view(values: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The state's fields for what `view_of` gave, and a complaint for each value left out."""
    view, complaints = {}, []
    for name, setting in _VIEW_SETTINGS.items():
        try:
            view[name] = setting.checked(name, values.get(name, setting.default))
        except InputError as error:
            view[name] = setting.default
            complaints.append(str(error))
    step, half = view.pop("step"), view.pop("half")
    time = view.pop("time") or None
    position = Position(max(2 * step - (half == "defend"), 0), half != "off", time)
    seed = view.pop("outcome")
    return view | {"position": position, "seed": seed}, complaints


def short_plan_text(run: Result) -> str | None:
    """The plan for an address: whole, or without its unused entries, or None if too long."""
    plans: list[Plan] = [run.plan]
    # Under chance, what one outcome leaves unused another may need.
    if run.plan and not isinstance(run.plan[0], list) and not run.instance.is_random:
        plans.append(run.instance.ids_at(run.timeline.order[run.timeline.used]))
    for plan in plans:
        if (
            len(plan) <= _LONGEST_TEXT
            and len(text := _compact(plan, run.instance)) <= _LONGEST_TEXT
        ):
            return text or "[]"
    return None


def query_of(state: State, plan: str | None) -> str:
    """Without a `plan`, the instance and plan are those that the browser keeps for this tab.

    In Learn it is the lesson's address, with the user's own as "back".
    """
    values = _values_of(state, plan)
    lesson = state.learning
    if state.view != "learn" or lesson is None or lesson.run is None:
        return _encoded(values)
    unsaid = {"view", "theme", "palette", "plan" if state.run is state.first_run else ""}
    back = {name: value for name, value in values.items() if name not in unsaid}
    moved = "" if lesson.run is lesson.first_run else short_plan_text(lesson.run)
    return _encoded(_values_of(lesson, moved or "") | {"back": _encoded(back)})


def split_query(query: Mapping[str, str]) -> tuple[Mapping[str, str], Mapping[str, str]]:
    """What an address says of the user's own instance, and of a lesson that is open in Learn."""
    if query.get("view") != "learn" or "lesson" not in query or "own" in query:
        return query, {}
    common = {name: query[name] for name in ("view", "theme", "palette") if name in query}
    return dict(parse_qsl(query.get("back", ""))) | common, query


def for_others(address: str) -> str:
    """Without what waits behind a lesson, which is no part of what is on show."""
    return address.partition("&back=")[0]


def _encoded(values: Mapping[str, Any]) -> str:
    return urlencode(values, safe=",[]", errors="replace")


def _values_of(state: State, plan: str | None) -> dict[str, Any]:
    origin = {"own": "1"} if plan is None else dict(state.origin or {})
    extras = {"theme": "dark"} if state.dark else {}
    if moves := _moves_text(state.game):
        extras |= {"moves": moves if len(moves) <= _LONGEST_TEXT else KEPT_MOVES}
    extras |= {"plan": plan} if plan else {}
    return origin | view_of(state) | extras


def moves_to_keep(game: HandGame | None) -> str:
    """A game's moves, if they are too long for an address."""
    moves = _moves_text(game)
    return moves if len(moves) > _LONGEST_TEXT else ""


def _moves_text(game: HandGame | None) -> str:
    if game is None or not (game.done or game.placed):
        return ""
    return json.dumps([*game.done, game.placed], separators=(",", ":"))


def read_game(text: str, instance: Instance, seed: int = 0) -> HandGame:
    """The game by hand that `query_of` wrote as "moves": positions, step by step."""
    try:
        steps = json.loads(text)
        if not all(type(v) is int and 0 <= v < instance.num_nodes for step in steps for v in step):
            raise ValueError
    except (ValueError, TypeError, RecursionError):
        raise InputError("the moves must be lists of node positions, one for each step") from None
    game = HandGame(instance, seed=seed)
    for index, nodes in enumerate(steps):
        game = reduce(HandGame.toggle, nodes, game.spread() if index else game)
    return game


def _compact(plan: Plan, instance: Instance) -> str:
    text = plan_text(plan, instance)
    numbers = text.replace(" ", "")
    with suppress(InputError):
        if not numbers.strip("0123456789,[]") and parse_plan(numbers, instance) == plan:
            return numbers
    return text
