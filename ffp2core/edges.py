"""Checking an instance's edges, their times and their chances, and putting them in one order."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ffp2core.errors import InputError, quoted
from ffp2core.limits import CORE_LIMITS
from ffp2core.nodes import NodeId, frozen
from ffp2core.times import LONGEST_TIME, TICKS, checked_time

TIME_NAMES = ("fire_time", "flood_time")
CHANCE_NAMES = ("fire_chance", "flood_chance")
EDGE_NAMES = (*TIME_NAMES, *CHANCE_NAMES)


def checked_edges(
    edges: ArrayLike, nodes: Sequence[NodeId], directed: bool, values: Mapping[str, Any]
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Return sorted, distinct edges without self-loops, and their values by `EDGE_NAMES`.

    Of parallel edges the quickest counts, and their chances combine.
    """
    pairs = _checked_pairs(edges, len(nodes))

    def name_of(row: int) -> str:
        return edge_name(nodes[pairs[row, 0]], nodes[pairs[row, 1]], directed)

    kept = {name: _checked_values(name, values.get(name, 1), pairs, name_of) for name in EDGE_NAMES}
    tails, heads = pairs.T
    if not directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    proper = tails != heads
    keys = (tails.astype(np.int64) * len(nodes) + heads.astype(np.int64))[proper]
    ordered = np.sort(keys)
    firsts = np.flatnonzero(np.diff(ordered, prepend=-1))
    CORE_LIMITS.check(edges=len(firsts))
    if any(each.ndim for each in kept.values()):
        rows = np.flatnonzero(proper)[np.argsort(keys, kind="stable")]
        kept = {name: each[rows] if each.ndim else each for name, each in kept.items()}
    if len(firsts) < len(keys):
        for time, chance in zip(TIME_NAMES, CHANCE_NAMES, strict=True):
            kept[time], kept[chance] = _merged(kept[time], kept[chance], firsts, len(keys))
    distinct = np.column_stack(np.divmod(ordered[firsts], len(nodes))).astype(np.int32)
    return frozen(distinct), {name: np.broadcast_to(kept[name], len(firsts)) for name in kept}


def without_directions(edges: np.ndarray, values: Mapping[str, Any]) -> dict[str, np.ndarray]:
    """`edges` and `EDGE_NAMES` for distinct arcs, with the quicker and likelier of two ways."""
    ends = np.sort(edges, axis=1).astype(np.int64)
    keys = ends[:, 0] << 32 | ends[:, 1]
    _, firsts, places = np.unique(keys, return_index=True, return_inverse=True)
    kept = {"edges": edges[firsts]}
    for time, chance in zip(TIME_NAMES, CHANCE_NAMES, strict=True):
        is_open = (values[time] < np.inf) & (values[chance] > 0)
        for name, better in ((time, np.minimum), (chance, np.maximum)):
            kept[name] = values[name][firsts]
            kept[name][places[is_open]] = values[name][is_open]
            better.at(kept[name], places[is_open], values[name][is_open])
    return kept


def common_value(values: np.ndarray) -> float | None:
    """The time or chance that all edges share, if they do."""
    if not len(values):
        return 1.0
    return float(values[0]) if not values.strides[0] or (values == values[0]).all() else None


def checked_chance(name: str, value: Any) -> float:
    """Return `value` as a float, or raise an InputError that calls it `name`."""
    number: Any = float(value) if isinstance(value, Decimal) else value
    is_number = isinstance(number, Real) and not isinstance(value, bool)
    if not (is_number and 0 <= number <= 1):
        raise InputError(f"{name} must be a number from 0 to 1, not {quoted(value)}")
    return abs(float(number))


def edge_name(tail: NodeId, head: NodeId, directed: bool) -> str:
    if directed:
        return f"the edge from {quoted(tail)} to {quoted(head)}"
    return f"the edge between {quoted(tail)} and {quoted(head)}"


def _merged(
    times: np.ndarray, chances: np.ndarray, firsts: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """One time and one chance for each run of parallel edges. A closed edge adds to neither."""
    if not chances.ndim and chances in (0, 1):
        return (np.minimum.reduceat(times, firsts) if times.ndim else times), chances
    times, chances = np.broadcast_to(times, count), np.broadcast_to(chances, count)
    is_open = (times < np.inf) & (chances > 0)
    ways = np.add.reduceat(is_open, firsts, dtype=np.int64)
    quickest = np.minimum.reduceat(np.where(is_open, times, np.inf), firsts)
    chances_left = np.where(is_open, chances, 0)
    likeliest = np.maximum.reduceat(chances_left, firsts)
    combined = np.maximum(1 - np.multiply.reduceat(1 - chances_left, firsts), likeliest)
    return (
        np.where(ways, quickest, times[firsts]),
        np.select([ways > 1, ways == 1], [combined, likeliest], chances[firsts]),
    )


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


def _checked_values(
    name: str, values: Any, pairs: np.ndarray, name_of: Callable[[int], str]
) -> np.ndarray:
    """One value for all edges, without dimensions, or one for each of `pairs`."""
    check = checked_chance if name in CHANCE_NAMES else _checked_crossing
    if hasattr(values, "__array__"):
        values = np.asarray(values)[()]
    if not isinstance(values, list | tuple | range | np.ndarray):
        return np.array(check(name, values), np.float64)
    if len(values) != len(pairs) or getattr(values, "ndim", 1) != 1:
        raise InputError(f"{name} must be one number, or one for each of {len(pairs)} edges")
    numbers = _plain_numbers(values)
    if name in CHANCE_NAMES:
        kept, sound = np.abs(numbers), (numbers >= 0) & (numbers <= 1)
    else:
        with np.errstate(over="ignore"):
            kept = np.rint(numbers * TICKS) / TICKS
        sound = (kept > 0) & (numbers <= LONGEST_TIME) | (numbers == np.inf)
    # A self-loop is dropped, whatever its values.
    for row in np.flatnonzero(~sound & (pairs[:, 0] != pairs[:, 1])).tolist():
        kept[row] = check(f"{name_of(row)}: {name}", values[row])
    return kept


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
