"""The rules of a game, as a file states them or as keywords override them."""

import re
from collections.abc import Mapping
from typing import Any

from ffp2core.errors import InputError, Note, quoted
from ffp2core.formats.reading.draft import PLAIN_INTEGER, Draft, simple_name
from ffp2core.formats.reading.edge_attributes import edge_at
from ffp2core.instance import Instance
from ffp2core.times import parse_timetable

CLASSIC_RULES = ("firefighters", "horizon")
TIMED_RULES = ("interval", "timetable", "delay")
RULES = (*CLASSIC_RULES, *TIMED_RULES)
EDGE_CHANCES = ("fire_chance", "flood_chance")
NO_CHANCE = "this release plays only games without chance"
_OPTIONAL = ("horizon", "timetable", "delay")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


def stated_rules(draft: Draft) -> dict[str, Any]:
    """Keywords for `Instance`. In other programs' files, "delay" and the like may mean anything."""
    graph = {simple_name(key): value for key, value in draft.graph.items() if value is not None}
    names = RULES if draft.holds_game else CLASSIC_RULES
    return {name: _value(name, graph[name]) for name in names if name in graph}


def changed_rules(instance: Instance, overrides: Mapping[str, Any], note: Note) -> dict[str, Any]:
    """Keywords for `instance.replace`."""
    rules = {name: _value(name, overrides[name]) for name in RULES if name in overrides}
    if rules.get("timetable", instance.timetable) is None:
        return rules
    for name in ("firefighters", "interval"):
        if name in rules and "timetable" in rules:
            note(f"{name} has no effect, as the timetable replaces it")
        elif name in rules:
            raise InputError(
                f"{name} would have no effect, as the firefighters arrive by a timetable; give "
                "another timetable, or also set the option timetable to none"
            )
    return rules


def refuse_chance(draft: Draft, edge_attributes: list[str]) -> None:
    if draft.graph.get("retry") not in (None, False):
        raise InputError(f'"retry" is {quoted(draft.graph["retry"])}, but {NO_CHANCE}')
    for name in (name for name in EDGE_CHANCES if name in edge_attributes):
        for row, record in enumerate(draft.edge_records()):
            if record.get(name, 1) != 1:
                chance = f"{name} is {quoted(record[name])}"
                raise InputError(f"{edge_at(draft, row)}: {chance}, but {NO_CHANCE}")


def note_chance(draft: Draft, note: Note) -> None:
    """For a graph whose attributes count only if an option names them."""
    for name in EDGE_CHANCES:
        if set(map(str, draft.edge_sample.get(name, ()))) - {"1", "1.0", "None"}:
            note(f"ignored the edges' {quoted(name)}: {NO_CHANCE}")


def _value(name: str, value: Any) -> Any:
    """What text means. `Instance` checks the rest."""
    if not isinstance(value, str):
        return value
    text = value.strip()
    if name in _OPTIONAL and text.lower() == "none":
        return None
    if name == "timetable":
        return parse_timetable(text)
    if PLAIN_INTEGER.fullmatch(text):
        return int(text)
    return float(text) if name != "firefighters" and _DECIMAL.fullmatch(text) else value
