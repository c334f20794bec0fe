"""Checking what an instance says about its nodes."""

from collections.abc import Iterable, Sequence
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from ffp2core.errors import InputError, quoted
from ffp2core.game import DEFENDED, STATE_LETTERS
from ffp2core.limits import CORE_LIMITS

NodeId = int | str


def frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def checked_ids(ids: Iterable[NodeId]) -> tuple[NodeId, ...]:
    if isinstance(ids, Sequence):
        CORE_LIMITS.check(nodes=len(ids))
    nodes = tuple(ids)
    if not nodes:
        raise InputError("the graph has no nodes")
    if not set(map(type, nodes)) <= {int, str}:
        for node in nodes:
            if isinstance(node, bool) or not isinstance(node, str | Integral):
                raise InputError(f"a node id must be a whole number or text, not {quoted(node)}")
        nodes = tuple(str(node) if isinstance(node, str) else int(node) for node in nodes)
    if len(set(nodes)) < len(nodes):
        seen: set[NodeId] = set()
        for node in nodes:
            if node in seen:
                raise InputError(f"node {quoted(node)} is listed twice")
            seen.add(node)
    return nodes


def _per_node(name: str, values: ArrayLike, count: int) -> np.ndarray:
    try:
        return np.broadcast_to(np.asarray(values, dtype=np.float64), count)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be one number, or one for each of {count} nodes") from None


def checked_losses(name: str, values: ArrayLike, nodes: Sequence[NodeId]) -> np.ndarray:
    losses = _per_node(name, values, len(nodes)) + 0.0  # also turns -0.0 into 0.0
    for position in np.flatnonzero(~np.isfinite(losses) | (losses < 0))[:1]:
        raise InputError(
            f"node {quoted(nodes[position])}: {name} must be finite and not negative, "
            f"not {losses[position]:g}"
        )
    if losses.max() > 1e100:
        raise InputError(f"node {quoted(nodes[int(losses.argmax())])}: {name} is above 1e100")
    return frozen(losses)


def checked_states(values: ArrayLike, nodes: Sequence[NodeId]) -> np.ndarray:
    states = _per_node("state", values, len(nodes))
    for position in np.flatnonzero(~np.isin(states, range(DEFENDED + 1)))[:1]:
        codes = ", ".join(f"{code} ({letter})" for code, letter in enumerate(STATE_LETTERS))
        raise InputError(f"node {quoted(nodes[position])}: state must be one of {codes}")
    return frozen(states.astype(np.uint8))


def checked_labels(labels: Iterable[str] | None, count: int) -> tuple[str, ...] | None:
    if labels is None:
        return None
    texts = tuple(map(str, labels))
    if len(texts) != count:
        raise InputError(f"there are {len(texts)} labels for {count} nodes")
    return texts if any(texts) else None


def checked_coordinates(values: ArrayLike | None, nodes: Sequence[NodeId]) -> np.ndarray | None:
    if values is None:
        return None
    try:
        points = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError("coordinates must be numbers") from None
    if points.shape != (len(nodes), 2):
        raise InputError(f"coordinates must be an x and a y for each of {len(nodes)} nodes")
    for position in np.flatnonzero(~(np.abs(points) <= 1e100).all(axis=1))[:1]:
        raise InputError(f"node {quoted(nodes[position])}: x and y must be finite, below 1e100")
    return frozen(points)


def checked_elements(elements: Sequence[str]) -> tuple[str, str]:
    names = list(elements) if isinstance(elements, list | tuple) else []
    if len(names) != 2 or not all(isinstance(name, str) and name.strip() for name in names):
        raise InputError('elements must be two names, such as ["fire", "flood"]')
    return names[0].strip(), names[1].strip()
