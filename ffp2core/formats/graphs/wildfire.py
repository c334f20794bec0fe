"""The JSON files of Delazeri and Ritt's benchmark for wildfire suppression."""

from typing import Any

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.draft import Columns, Draft, Reading, numbered_edges
from ffp2core.limits import Limits
from ffp2core.times import TICKS, just_before

_WIDER_PROBLEM = ("Vb", "Vp", "r", "z", "e")
_UNUSED = (None, "NA")
_LARGEST = 1e15


def is_wildfire(data: Any) -> bool:
    """Also a damaged one, whose arcs alone would pass for a plain graph."""
    if not isinstance(data, dict) or "arcs" not in data:
        return False
    return "|V|" in data or {"I", "H", "delta"} <= data.keys()


def wildfire_draft(data: dict[str, Any], limits: Limits) -> Draft:
    for key in _WIDER_PROBLEM:
        if data.get(key) not in _UNUSED:
            raise InputError(
                f'"{key}" is {quoted(data[key])}, not "NA": it belongs to a wider wildfire '
                "problem, which is not supported"
            )
    count: Any = data.get("|V|")
    if not _is_whole(count) or count < 1:
        raise InputError(f'"|V|" must be the number of nodes, not {quoted(count)}')
    arcs = _list(data, "arcs")
    limits.check(nodes=count, edges=len(arcs))
    return Draft(
        range(count),
        _edges(arcs, count),
        _node_columns(data, count),
        _rules(data),
        directed=True,
        two_way=False,
        edge_records=lambda: ({"fire_time": arc[2]} for arc in arcs),
        holds_game=True,
        reading=Reading("wildfire"),
    )


def _edges(arcs: list[Any], count: int) -> np.ndarray:
    for number, arc in enumerate(arcs, 1):
        is_triple = isinstance(arc, list) and len(arc) == 3 and arc[2] is not None
        if not (is_triple and _is_whole(arc[0]) and _is_whole(arc[1])):
            raise InputError(f"arc {number:,} must be two nodes and a time, not {quoted(arc)}")
    pairs = np.array([arc[:2] for arc in arcs], np.int64).reshape(-1, 2)
    return numbered_edges(pairs, count, 0)


def _node_columns(data: dict[str, Any], count: int) -> Columns:
    columns: Columns = {"state": [None] * count}
    for node in _list(data, "I"):
        if not (_is_whole(node) and 0 <= node < count):
            raise InputError(f'"I" names node {quoted(node)}, but the nodes are 0 to {count - 1}')
        columns["state"][node] = "B"
    if data.get("w") not in _UNUSED:
        columns["fire_loss"] = _list(data, "w", count)
    distance = data.get("distance")
    if isinstance(distance, dict) and distance.get("coordinates") not in _UNUSED:
        columns["pos"] = _list(distance, "coordinates", count)
    return columns


def _rules(data: dict[str, Any]) -> dict[str, Any]:
    times = _list(data, "t")
    counts = _list(data, "c", len(times))
    delays = _list(data, "delta", len(times))
    for delay in delays:
        if not _is_time(delay):
            raise InputError(f'"delta" must hold times, not {quoted(delay)}')
        if delay != delays[0]:
            raise InputError(
                f'"delta" has both {quoted(delays[0])} and {quoted(delay)}, but all defences '
                "must hold equally long"
            )
    end: Any = data.get("H")
    if not _is_time(end) or end * TICKS < 1:
        raise InputError(f'"H" must be a time above 0, not {quoted(end)}')
    return {
        "timetable": list(zip(times, counts, strict=True)),
        "delay": delays[0] if delays else None,
        # There, a node that the fire reaches just at H is saved.
        "horizon": just_before(end),
    }


def _list(record: dict[str, Any], key: str, length: int | None = None) -> list[Any]:
    if key not in record:
        raise InputError(f'the wildfire file has no "{key}"')
    values = record[key]
    if not isinstance(values, list):
        raise InputError(f'"{key}" must be a list, not {quoted(values)}')
    if length is not None and len(values) != length:
        raise InputError(f'"{key}" must have {length:,} entries, not {len(values):,}')
    return values


def _is_whole(value: Any) -> bool:
    return type(value) is int and abs(value) < _LARGEST


def _is_time(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value < _LARGEST
