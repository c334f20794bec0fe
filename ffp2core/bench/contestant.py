"""A solver with fixed settings: what a benchmark compares."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from ffp2core.settings import configure, real_number, recorded
from ffp2core.solvers import changed_settings, find_solver, split_solver

IMPORTED = "imported"
ORIGIN = "(origin)"
"""`Result.origin` is stored among the settings, which tell runs apart in every store version."""


class Contestant(NamedTuple):
    solver: str
    settings: str
    """Those that are `recorded`, as canonical JSON, so that equal settings are equal text."""
    time_limit: float | None
    label: str


def settings_and_origin(stored: Mapping[str, Any]) -> tuple[dict[str, Any], str]:
    settings = dict(stored)
    return settings, str(settings.pop(ORIGIN, ""))


def origin_of(settings: str) -> str:
    try:
        return settings_and_origin(json.loads(settings))[1]
    except (ValueError, TypeError, RecursionError):  # whoever opens such a run is told
        return ""


def parse_contestant(text: str, time_limit: float | None = None) -> Contestant:
    """Read "eda" or "eda:population=20,generations=50,time_limit=5"."""
    name, values = split_solver(text)
    solver = find_solver(name)
    limit: Any = values.pop("time_limit", solver.time_limit if time_limit is None else time_limit)
    if limit is not None:
        with suppress(ValueError):
            limit = float(limit)
        limit = real_number("time_limit", limit)
    settings = recorded(configure(solver.settings, values, solver.name))
    return contestant_of(solver.name, settings, limit, solver.origin)


def contestant_of(
    solver: str, settings: Mapping[str, Any], time_limit: float | None = None, origin: str = ""
) -> Contestant:
    """The label names the settings that are not the solver's defaults."""
    changed = ",".join(
        f"{name}={str(value).lower() if isinstance(value, bool) else value}"
        for name, value in sorted(changed_settings(solver, settings).items())
    )
    stored = dict(settings) | ({ORIGIN: origin} if origin else {})
    return Contestant(
        solver,
        json.dumps(stored, sort_keys=True, separators=(",", ":")),
        None if time_limit == math.inf else time_limit,
        f"{solver}:{changed}" if changed else solver,
    )
