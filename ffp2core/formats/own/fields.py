"""Checked values from the objects of a run file."""

from typing import Any

from ffp2core.errors import InputError, quoted
from ffp2core.result import Component

_REQUIRED = object()
_KINDS = {
    float: "a finite number",
    int: "a whole number",
    bool: "true or false",
    str: "text",
    list: "a list",
    dict: "an object",
}


def component(part: Any) -> Component:
    probability = field(part, "probability", float)
    return Component(probability, field(part, "range", int), field(part, "diameter", float, None))


def field(record: Any, key: str, kind: type, default: Any = _REQUIRED) -> Any:
    if not isinstance(record, dict):
        raise InputError(f'expected an object with "{key}", not {quoted(record)}')
    value = record.get(key)
    if value is None:
        if default is _REQUIRED:
            raise InputError(f'"{key}" is missing')
        return default
    if kind is float and type(value) in (int, float) and abs(value) < 1e308:
        return float(value)
    out_of_range = isinstance(value, int) and not 0 <= value < 2**63
    if kind is float or type(value) is not kind or out_of_range:
        raise InputError(f'"{key}" must be {_KINDS[kind]}, not {quoted(value)}')
    return value
