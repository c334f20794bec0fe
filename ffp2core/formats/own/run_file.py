"""The run file: an instance, a plan and how the plan was found, in one JSON object."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ffp2core.errors import InputError, Note, blaming, quoted
from ffp2core.formats.own.claims import checked_run
from ffp2core.formats.own.instance_file import instance_to_dict
from ffp2core.formats.reading.typed_nodes import plan_of_entries
from ffp2core.formats.syntax.json_text import check_version, json_text
from ffp2core.instance import Instance
from ffp2core.result import Component, Progress, Result

FORMAT = "ffp2-run"
VERSION = 1
_FACTS = (
    *("solver", "settings", "seed", "plan", "loss", "schedule", "lower_bound", "optimal"),
    *("seconds", "evaluations", "ended"),
)
_DEEPEST = 20
_REQUIRED = object()
_KINDS = {
    float: "a finite number",
    int: "a whole number",
    bool: "true or false",
    str: "text",
    list: "a list",
    dict: "an object",
}


def run_to_dict(result: Result) -> dict[str, Any]:
    facts = {name: getattr(result, name) for name in _FACTS}
    if result.instance.is_random:
        facts |= {"error": result.error, "outcomes": result.outcomes, "schedule_seed": 0}
    return {
        "format": FORMAT,
        "version": VERSION,
        "instance": instance_to_dict(result.instance),
        **_plain(facts),
        "history": history_to_list(result.history),
        "view": _plain(result.view),
    }


def run_text(result: Result) -> str:
    return json_text(run_to_dict(result)) + "\n"


def stored_instance(data: Any) -> dict[str, Any]:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'a run must be a JSON object with "format": "{FORMAT}"')
    check_version(data, "run file", VERSION)
    return _field(data, "instance", dict)


def run_on(instance: Instance, data: dict[str, Any], note: Note) -> Result:
    """The run in `data`, whose instance has been read already."""
    entries = _field(data, "plan", list)
    _field(data, "schedule", list, None)
    with blaming("plan"):
        plan = plan_of_entries(entries, instance)
    result = Result(
        instance,
        plan,
        _field(data, "loss", float),
        solver=_field(data, "solver", str, "manual"),
        settings=_plain(_field(data, "settings", dict, {})),
        seed=_field(data, "seed", int, None),
        lower_bound=_field(data, "lower_bound", float, None),
        optimal=_field(data, "optimal", bool, False),
        seconds=_field(data, "seconds", float, 0.0),
        evaluations=_field(data, "evaluations", int, 0),
        ended=_field(data, "ended", str, "finished"),
        history=history_from_list(_field(data, "history", list, [])),
        view=_plain(_field(data, "view", dict, {})),
        error=_error(data),
        outcomes=_field(data, "outcomes", int, 0),
    )
    with blaming("plan"):
        return checked_run(result, note)


def history_to_list(history: Iterable[Progress]) -> list[dict[str, Any]]:
    """One object a point, without the fields that it lacks."""
    points = []
    for point in history:
        fields = vars(point) | {"components": [part._asdict() for part in point.components] or None}
        points.append(_plain({key: value for key, value in fields.items() if value is not None}))
    return points


def history_from_list(points: Any) -> tuple[Progress, ...]:
    if not isinstance(points, list):
        raise InputError(f'"history" must be a list, not {quoted(points)}')
    history = []
    for number, point in enumerate(points, 1):
        with blaming(f"history point {number:,}"):
            history.append(_progress(point))
    return tuple(history)


def _progress(point: Any) -> Progress:
    return Progress(
        _field(point, "seconds", float),
        _field(point, "evaluations", int),
        _field(point, "loss", float),
        _field(point, "lower_bound", float, None),
        _field(point, "iteration", int, None),
        _field(point, "mean", float, None),
        _field(point, "spread", float, None),
        tuple(map(_component, _field(point, "components", list, []))),
        _error(point),
    )


def _error(record: Any) -> float | None:
    error = _field(record, "error", float, None)
    if error is not None and error < 0:
        raise InputError(f'"error" must be 0 or more, not {quoted(error)}')
    return error


def _component(part: Any) -> Component:
    probability = _field(part, "probability", float)
    return Component(probability, _field(part, "range", int), _field(part, "diameter", float, None))


def _field(record: Any, key: str, kind: type, default: Any = _REQUIRED) -> Any:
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


def _plain(value: Any, depth: int = 0) -> Any:
    """`value` in JSON's own types; what is not finite becomes null."""
    if depth > _DEEPEST:
        raise InputError("the settings or the view are nested too deeply")
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(item, depth + 1) for key, item in value.items()}
    if isinstance(value, Iterable):
        return [_plain(item, depth + 1) for item in value]
    raise InputError(f"a run file cannot hold {quoted(value)}")
