"""The run file: an instance, a plan and how the plan was found, in one JSON object."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ffp2core.errors import InputError, Note, blaming, quoted
from ffp2core.formats.own.claims import checked_run
from ffp2core.formats.own.fields import component, field
from ffp2core.formats.own.generations import generations_from_list, generations_to_list
from ffp2core.formats.own.instance_file import instance_to_dict
from ffp2core.formats.reading.typed_nodes import plan_of_entries
from ffp2core.formats.syntax.json_text import check_version, json_text
from ffp2core.instance import Instance
from ffp2core.result import Generation, Progress, Result

FORMAT = "ffp2-run"
VERSION = 1
_FACTS = (
    *("solver", "settings", "seed", "plan", "loss", "schedule", "lower_bound", "optimal"),
    *("seconds", "evaluations", "ended"),
)
_DEEPEST = 20


def run_to_dict(result: Result) -> dict[str, Any]:
    facts = {name: getattr(result, name) for name in _FACTS}
    if result.instance.is_random:
        facts |= {"error": result.error, "outcomes": result.outcomes, "schedule_seed": 0}
    recorded = generations_to_list(result.generations)
    return {
        "format": FORMAT,
        "version": VERSION,
        "instance": instance_to_dict(result.instance),
        **_plain(facts),
        "history": history_to_list(result.history),
        "view": _plain(result.view),
        **({"origin": result.origin} if result.origin else {}),
        **({"generations": recorded} if recorded else {}),
    }


def run_text(result: Result) -> str:
    return json_text(run_to_dict(result)) + "\n"


def stored_instance(data: Any) -> dict[str, Any]:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'a run must be a JSON object with "format": "{FORMAT}"')
    check_version(data, "run file", VERSION)
    return field(data, "instance", dict)


def stated_run(instance: Instance, data: dict[str, Any], note: Note) -> Result:
    """The run in `data`, whose instance has been read already. Its plan is not yet played."""
    entries = field(data, "plan", list)
    field(data, "schedule", list, None)
    with blaming("plan"):
        plan = plan_of_entries(entries, instance)
    return Result(
        instance,
        plan,
        field(data, "loss", float),
        solver=field(data, "solver", str, "manual"),
        settings=_plain(field(data, "settings", dict, {})),
        seed=field(data, "seed", int, None),
        lower_bound=field(data, "lower_bound", float, None),
        optimal=field(data, "optimal", bool, False),
        seconds=field(data, "seconds", float, math.nan if "seconds" in data else 0.0),
        evaluations=field(data, "evaluations", int, 0),
        ended=field(data, "ended", str, "finished"),
        history=history_from_list(field(data, "history", list, [])),
        view=_plain(field(data, "view", dict, {})),
        error=_error(data),
        outcomes=field(data, "outcomes", int, 0),
        generations=_generations(data, instance, note),
        origin=field(data, "origin", str, ""),
    )


def checked(stated: Result, note: Note) -> Result:
    with blaming("plan"):
        return checked_run(stated, note)


def _generations(data: dict[str, Any], instance: Instance, note: Note) -> tuple[Generation, ...]:
    """The run is whole without them, so a fault here costs only them."""
    try:
        return generations_from_list(field(data, "generations", list, []), instance)
    except InputError as error:
        note(f"left out its generations: {error}")
        return ()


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
        field(point, "seconds", float),
        field(point, "evaluations", int),
        field(point, "loss", float),
        field(point, "lower_bound", float, None),
        field(point, "iteration", int, None),
        field(point, "mean", float, None),
        field(point, "spread", float, None),
        tuple(map(component, field(point, "components", list, []))),
        _error(point),
    )


def _error(record: Any) -> float | None:
    error = field(record, "error", float, None)
    if error is not None and error < 0:
        raise InputError(f'"error" must be 0 or more, not {quoted(error)}')
    return error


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
