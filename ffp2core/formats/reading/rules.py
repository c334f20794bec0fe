"""The rules of a game, as a file states them or as keywords override them."""

import re
from collections.abc import Mapping
from typing import Any

from ffp2core.errors import InputError, Note
from ffp2core.formats.reading.draft import PLAIN_INTEGER, Draft, simple_name
from ffp2core.instance import Instance
from ffp2core.text import yes_or_no
from ffp2core.times import parse_timetable

CLASSIC_RULES = ("firefighters", "horizon")
NEWER_RULES = ("interval", "timetable", "delay", "retry")
"""Those of version 2."""
RULES = (*CLASSIC_RULES, *NEWER_RULES)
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


def _value(name: str, value: Any) -> Any:
    """What text means. `Instance` checks the rest."""
    if name == "retry" and (answer := yes_or_no(value)) is not None:
        return answer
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
