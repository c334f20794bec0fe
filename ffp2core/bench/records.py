"""Instances, curves and histories as the values that a store holds."""

import json
import math
import zlib
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from ffp2core import InputError, Instance, Result, __version__, formats
from ffp2core.edges import common_value
from ffp2core.game import BURNING, FLOODED
from ffp2core.instance import crews_text
from ffp2core.limits import CORE_LIMITS, MEGABYTE, Limits
from ffp2core.result import Component, Progress, thinned
from ffp2core.risk import margin
from ffp2core.text import printable
from ffp2core.times import time_text

CURVE_POINT = np.dtype([("seconds", "<f8"), ("loss", "<f8")])
LONGEST_CURVE = 100
RULE_SEPARATOR = ", "
_LONGEST_HISTORY = 128
_HISTORY_LIMITS = Limits(file_bytes=2 * MEGABYTE)


class InstanceFacts(NamedTuple):
    """The columns of `instances` between the id and the content."""

    fingerprint: str
    name: str
    nodes: int
    edges: int
    fires: int
    floods: int
    firefighters: int
    """Per arrival; with a timetable, all of them."""


class RunRecord(NamedTuple):
    """The columns of `runs` that a worker fills, and under chance its row of `estimates`."""

    loss: float
    lower_bound: float | None
    optimal: bool
    seconds: float
    evaluations: int
    ended: str
    threads: int
    release: str
    curve: bytes
    plan: str
    history: bytes
    estimate: tuple[float, int] | None = None
    """The standard error of the loss, and the number of outcomes."""


def instance_facts(instance: Instance) -> InstanceFacts:
    firefighters = instance.firefighters
    if instance.timetable is not None:
        firefighters = sum(count for _, count in instance.timetable)
    return InstanceFacts(
        instance.fingerprint,
        printable(instance.name),
        instance.num_nodes,
        instance.num_edges,
        int(np.count_nonzero(instance.state & BURNING)),
        int(np.count_nonzero(instance.state & FLOODED)),
        firefighters,
    )


def rules_text(instance: Instance) -> str:
    """What the counts do not tell about a game; nothing for the paper's."""
    if instance.is_classic:
        return ""
    rules = [crews_text(instance)]
    if instance.directed:
        rules.append("directed")
    elements = (("fire", BURNING, instance.fire_time), ("flood", FLOODED, instance.flood_time))
    for element, code, times in elements:
        common = common_value(times)
        if common != 1 and (instance.state & code).any():
            rules.append(f"{element} time {'by edge' if common is None else time_text(common)}")
    rules += _chance_rules(instance)
    if instance.delay is not None:
        rules.append(f"delay {time_text(instance.delay)}")
    if instance.horizon is not None:
        rules.append(f"horizon {time_text(instance.horizon)}")
    return RULE_SEPARATOR.join(rules)


def _chance_rules(instance: Instance) -> list[str]:
    texts = {}
    for element, code in (("fire", BURNING), ("flood", FLOODED)):
        chances = getattr(instance, f"{element}_chance")
        if len(chances) and (instance.state & code).any():
            least, most = f"{chances.min():.6g}", f"{chances.max():.6g}"
            texts[element] = f"chance {least}" + f" to {most}" * (most != least)
    if len(texts) > 1 and len(set(texts.values())) == 1:
        texts = {"": texts["fire"]}
    rules = [f"{element} {text}".strip() for element, text in texts.items() if text != "chance 1"]
    return rules + ["retry"] * instance.retry


def pack_instance(instance: Instance) -> bytes:
    return _pack(formats.instance_to_dict(instance))


def unpack_instance(content: bytes, limits: Limits = CORE_LIMITS) -> Instance:
    return formats.instance_from_dict(_unpack(content, limits), limits)


def run_record(result: Result, threads: int) -> RunRecord:
    history = [_rounded(point) for point in thinned(result.history, _LONGEST_HISTORY)]
    return RunRecord(
        float(result.loss),
        None if result.lower_bound is None else max(result.lower_bound, 0.0),
        bool(result.optimal),
        result.seconds,
        result.evaluations,
        result.ended,
        threads,
        __version__,
        pack_curve(result),
        _compact(result.plan),
        _pack(formats.history_to_list(history)),
        None if result.error is None else (result.error, result.outcomes),
    )


def pack_curve(result: Result) -> bytes:
    """When the best loss changed, and to what. The last point has the result's loss.

    A run without a time has no points.
    """
    if math.isnan(result.seconds):
        return b""
    changes = _gains(result) if result.error is None else _estimates(result, result.error)
    if not changes or changes[-1].loss != result.loss:
        changes.append(Progress(result.seconds, result.evaluations, result.loss))
    points = [(point.seconds, point.loss) for point in thinned(changes, LONGEST_CURVE)]
    return np.array(points, CURVE_POINT).tobytes()


def _gains(result: Result) -> list[Progress]:
    gains: list[Progress] = []
    for point in result.history:
        if point.loss >= result.loss and (not gains or point.loss < gains[-1].loss):
            gains.append(point)
    return gains


def _estimates(result: Result, error: float) -> list[Progress]:
    """Rises are kept, since the lowest of many estimates is too low."""
    changes = [next(same) for _, same in groupby(result.history, lambda point: point.loss)]
    if changes and changes[-1].loss == result.loss:
        rough, final = changes[-2:][0], changes[-1]
        # The result measures the last plan again, more sharply. That is no news of the search.
        if abs(rough.loss - final.loss) <= margin(rough.error or 0, error):
            changes[-2:] = [replace(rough, loss=final.loss)]
    return changes


def unpack_history(content: bytes) -> tuple[Progress, ...]:
    return formats.history_from_list(_unpack(content, _HISTORY_LIMITS))


def _rounded(point: Progress) -> Progress:
    """Values that are only ever drawn keep six digits, which halves a store."""

    def short(value: Any) -> Any:
        return None if value is None else float(f"{value:.6g}")

    components = [
        Component(short(part.probability), part.range, short(part.diameter))
        for part in point.components
    ]
    drawn = {name: short(getattr(point, name)) for name in ("seconds", "mean", "spread")}
    return replace(point, components=tuple(components), **drawn)


def _compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _pack(value: Any) -> bytes:
    return zlib.compress(_compact(value).encode())


def _unpack(content: bytes, limits: Limits) -> Any:
    unpacker, most = zlib.decompressobj(), limits.file_bytes
    try:
        text = unpacker.decompress(content, most + 1)
    except (zlib.error, TypeError):
        raise InputError("it cannot be unpacked") from None
    if len(text) > most:
        raise InputError(f"it unpacks to more than {most / MEGABYTE:,g} MB")
    if not unpacker.eof:
        raise InputError("it is cut short")
    return formats.parse_json(text.decode(errors="replace"), limits)
