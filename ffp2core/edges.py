"""Checking an instance's edges and their times, and putting them in one order."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ffp2core.errors import InputError, quoted
from ffp2core.limits import CORE_LIMITS
from ffp2core.nodes import NodeId, frozen
from ffp2core.times import LONGEST_TIME, TICKS, checked_time

TIME_NAMES = ("fire_time", "flood_time")


def checked_edges(
    edges: ArrayLike, nodes: Sequence[NodeId], directed: bool, times: Sequence[Any]
) -> tuple[np.ndarray, list[np.ndarray]]:
    """Return sorted, distinct edges without self-loops, and each element's times on them.

    Of parallel edges the quickest counts.
    """
    pairs = _checked_pairs(edges, len(nodes))
    given = [
        _checked_times(name, values, pairs, nodes, directed)
        for name, values in zip(TIME_NAMES, times, strict=True)
    ]
    tails, heads = pairs.T
    if not directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    proper = tails != heads
    keys = (tails.astype(np.int64) * len(nodes) + heads.astype(np.int64))[proper]
    ordered = np.sort(keys)
    firsts = np.flatnonzero(np.diff(ordered, prepend=-1))
    CORE_LIMITS.check(edges=len(firsts))
    kept = []
    for values in given:
        if values.ndim and len(firsts):
            values = np.minimum.reduceat(values[proper][np.argsort(keys)], firsts)
        elif values.ndim:
            values = np.ones(())
        kept.append(np.broadcast_to(values, len(firsts)))
    return frozen(np.column_stack(np.divmod(ordered[firsts], len(nodes))).astype(np.int32)), kept


def common_time(times: np.ndarray) -> float | None:
    """The time that all edges share, if they do."""
    if not len(times):
        return 1.0
    return float(times[0]) if not times.strides[0] or (times == times[0]).all() else None


def edge_name(tail: NodeId, head: NodeId, directed: bool) -> str:
    if directed:
        return f"the edge from {quoted(tail)} to {quoted(head)}"
    return f"the edge between {quoted(tail)} and {quoted(head)}"


def _checked_pairs(edges: ArrayLike, count: int) -> np.ndarray:
    try:
        pairs = np.asarray(edges)
    except ValueError:
        raise InputError("edges must be pairs of node positions") from None
    if pairs.size == 0:
        return np.empty((0, 2), np.int32)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
        raise InputError("edges must be pairs of node positions")
    if pairs.min() < 0 or pairs.max() >= count:
        raise InputError(f"an edge names a position outside 0 to {count - 1}")
    return pairs


def _checked_times(
    name: str, values: Any, pairs: np.ndarray, nodes: Sequence[NodeId], directed: bool
) -> np.ndarray:
    """One time for all edges, without dimensions, or one for each of `pairs`."""
    if hasattr(values, "__array__"):
        values = np.asarray(values)[()]
    if not isinstance(values, list | tuple | range | np.ndarray):
        return np.array(_checked_crossing(name, values), np.float64)
    if len(values) != len(pairs) or getattr(values, "ndim", 1) != 1:
        raise InputError(f"{name} must be one number, or one for each of {len(pairs)} edges")
    times = _plain_numbers(values)
    with np.errstate(over="ignore"):
        rounded = np.rint(times * TICKS) / TICKS
    sound = (rounded > 0) & (times <= LONGEST_TIME) | (times == np.inf)
    # A self-loop is dropped, whatever its time.
    for row in np.flatnonzero(~sound & (pairs[:, 0] != pairs[:, 1])):
        edge = edge_name(nodes[pairs[row, 0]], nodes[pairs[row, 1]], directed)
        rounded[row] = _checked_crossing(f"{edge}: {name}", values[row])
    return rounded


def _plain_numbers(values: Any) -> np.ndarray:
    """NaN stands for whatever needs a closer look; numpy would read text and truth as numbers."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "iuf":
        return values.astype(np.float64)
    with suppress(OverflowError):
        plain = [value if type(value) in (int, float) else np.nan for value in values]
        return np.where([value is None for value in values], np.inf, np.array(plain, np.float64))
    return np.full(len(values), np.nan)


def _checked_crossing(name: str, value: Any) -> float:
    if value is None or (isinstance(value, float | np.floating) and value == np.inf):
        return np.inf
    return checked_time(name, value)
