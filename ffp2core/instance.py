"""A validated, immutable instance of the game."""

import dataclasses
import hashlib
import json
import os
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ffp2core.errors import InputError, quoted, whole_number
from ffp2core.game import BOTH, DEFENDED, NEVER, STATE_LETTERS, Game
from ffp2core.limits import CORE_LIMITS, LARGEST_COUNT

NodeId = int | str
DEFAULT_ELEMENTS = ("fire", "flood")


@dataclasses.dataclass(frozen=True, eq=False, repr=False, init=False)
class Instance:
    """A graph, its losses, a start state and the firefighters that arrive at each step.

    Arrays are indexed by *position*, a node's place in `ids`.

    Parameters
    ----------
    ids
        The user's names for the nodes: distinct integers or strings.
    edges
        (m, 2) positions. Directions, repeats and self-loops are dropped.
    fire_loss, flood_loss
        One number for all nodes, or one each. Finite and not negative.
    state
        Per node 0 (U), 1 (B), 2 (F), 3 (BF) or 4 (D).
    horizon
        The game ends after this many steps.
    labels
        Text to show in place of the ids; "" for a node without.
    coordinates
        (n, 2) places on the drawing, y upwards, with the same scale on both axes.
    elements
        What the two elements are called, such as ("measles", "flu").
    """

    ids: tuple[NodeId, ...]
    edges: np.ndarray
    fire_loss: np.ndarray
    flood_loss: np.ndarray
    state: np.ndarray
    firefighters: int
    horizon: int | None
    name: str
    labels: tuple[str, ...] | None
    coordinates: np.ndarray | None
    elements: tuple[str, str]

    def __init__(
        self,
        ids: Iterable[NodeId],
        edges: ArrayLike,
        *,
        fire_loss: ArrayLike = 1.0,
        flood_loss: ArrayLike = 1.0,
        state: ArrayLike = 0,
        firefighters: int = 1,
        horizon: int | None = None,
        name: str = "untitled",
        labels: Iterable[str] | None = None,
        coordinates: ArrayLike | None = None,
        elements: Sequence[str] = DEFAULT_ELEMENTS,
    ) -> None:
        nodes = _checked_ids(ids)
        if horizon is not None:
            horizon = whole_number("horizon", horizon, 0, LARGEST_COUNT)
        vars(self).update(
            ids=nodes,
            edges=_simple_edges(edges, len(nodes)),
            fire_loss=_checked_losses("fire_loss", fire_loss, nodes),
            flood_loss=_checked_losses("flood_loss", flood_loss, nodes),
            state=_checked_states(state, nodes),
            firefighters=whole_number("firefighters", firefighters, 0, LARGEST_COUNT),
            horizon=horizon,
            name=str(name),
            labels=_checked_labels(labels, len(nodes)),
            coordinates=_checked_coordinates(coordinates, nodes),
            elements=_checked_elements(elements),
        )

    @property
    def num_nodes(self) -> int:
        return len(self.ids)

    @property
    def num_edges(self) -> int:
        return len(self.edges)

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some of the constructor's arguments changed."""
        return dataclasses.replace(self, **changes)

    def position(self, node: object) -> int:
        """The position of a node given by its id, by the id as text, or by its label."""
        exact = isinstance(node, str | Integral) and not isinstance(node, bool)
        if exact and node in self._by_id:
            return self._by_id[node]
        text = str(node).strip()
        for key in (text, int(text) if re.fullmatch(r"[+-]?[0-9]{1,30}", text) else None):
            if key in self._by_id:
                return self._by_id[key]
        matches = self._by_label.get(text, [])
        if len(matches) > 1:
            some = ", ".join(quoted(self.ids[match]) for match in matches[:5])
            raise InputError(f"several nodes are labelled {quoted(text)}; use an id: {some}")
        if not matches:
            raise InputError(f"unknown node {quoted(node)}")
        return matches[0]

    def label(self, position: int) -> str:
        """The text that stands for a node: its label, or else its id."""
        return (self.labels and self.labels[position]) or str(self.ids[position])

    def ids_at(self, positions: ArrayLike) -> list[NodeId]:
        """The ids of the nodes at these positions."""
        ids = self.ids
        return [ids[position] for position in np.asarray(positions, dtype=np.int64).tolist()]

    @cached_property
    def game(self) -> Game:
        """The arrays that kernels take. Not part of the public interface."""
        tails = np.concatenate([self.edges[:, 1], self.edges[:, 0]])
        heads = np.concatenate([self.edges[:, 0], self.edges[:, 1]])
        starts = np.zeros(self.num_nodes + 1, np.int32)
        np.cumsum(np.bincount(tails, minlength=self.num_nodes), out=starts[1:])
        # Writable copies: numba would compile each kernel again for read-only arrays.
        return Game(
            starts,
            heads[np.argsort(tails, kind="stable")],
            self.edges.copy(),
            self.fire_loss.copy(),
            self.flood_loss.copy(),
            self.state.copy(),
            np.flatnonzero(self.state & BOTH).astype(np.int32),
            min(self.firefighters, self.num_nodes),
            NEVER if self.horizon is None else self.horizon,
        )

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that decides a game; names, labels and coordinates are left out."""
        digest = hashlib.sha256(json.dumps([self.ids, self.firefighters, self.horizon]).encode())
        for array in (self.edges, self.fire_loss, self.flood_loss, self.state):
            digest.update(array.astype(array.dtype.newbyteorder("<")).tobytes())
        return digest.hexdigest()

    @cached_property
    def _by_id(self) -> dict[object, int]:
        return {node: position for position, node in enumerate(self.ids)}

    @cached_property
    def _by_label(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for position, label in enumerate(self.labels or ()):
            if label:
                found.setdefault(label.strip(), []).append(position)
        return found

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {self.num_nodes} nodes, {self.num_edges} edges, "
            f"{self.firefighters} firefighters per step>"
        )


def check_instance(value: object) -> None:
    """For the public functions, whose callers may pass what an instance is made from."""
    if isinstance(value, Instance):
        return
    hint = "make one with load, from_networkx or generate"
    if isinstance(value, str | os.PathLike):
        hint = "read a file with ffp2core.load(path)"
    elif hasattr(value, "adj"):
        hint = "convert a networkx graph with ffp2core.from_networkx(graph)"
    elif isinstance(getattr(value, "instance", None), Instance):
        hint = "pass its attribute instance"
    raise InputError(f"expected an Instance, not {type(value).__name__}; {hint}")


def doubt_about(instance: Instance, names: Iterable[object]) -> str | None:
    """Which node was taken, if a name is one's id and another's label."""
    shared = []
    for name in names if instance.labels else ():
        taken = instance.position(name)
        labelled = instance._by_label.get(str(name).strip(), [taken])
        if taken not in labelled:
            shared.append((name, taken, labelled[0]))
    if not shared:
        return None
    name, taken, other = shared[0]
    more = f" (and so for {len(shared) - 1:,} more)" if len(shared) > 1 else ""
    return (
        f"took {quoted(name)} for the id of the node named {quoted(instance.label(taken))}{more}; "
        f"for the node with that label or name, give its id, {quoted(instance.ids[other])}"
    )


def _frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def _checked_ids(ids: Iterable[NodeId]) -> tuple[NodeId, ...]:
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


def _simple_edges(edges: ArrayLike, count: int) -> np.ndarray:
    try:
        pairs = np.asarray(edges)
    except ValueError:
        raise InputError("edges must be pairs of node positions") from None
    if pairs.size == 0:
        return _frozen(np.empty((0, 2), np.int32))
    if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
        raise InputError("edges must be pairs of node positions")
    if pairs.min() < 0 or pairs.max() >= count:
        raise InputError(f"an edge names a position outside 0 to {count - 1}")
    low = np.minimum(pairs[:, 0], pairs[:, 1]).astype(np.int64)
    high = np.maximum(pairs[:, 0], pairs[:, 1]).astype(np.int64)
    keys = np.sort((low * count + high)[low != high])
    keys = keys[np.diff(keys, prepend=-1) != 0]
    CORE_LIMITS.check(edges=len(keys))
    return _frozen(np.column_stack(np.divmod(keys, count)).astype(np.int32))


def _per_node(name: str, values: ArrayLike, count: int) -> np.ndarray:
    try:
        return np.broadcast_to(np.asarray(values, dtype=np.float64), count)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be one number, or one for each of {count} nodes") from None


def _checked_losses(name: str, values: ArrayLike, nodes: Sequence[NodeId]) -> np.ndarray:
    losses = _per_node(name, values, len(nodes)) + 0.0  # also turns -0.0 into 0.0
    for position in np.flatnonzero(~np.isfinite(losses) | (losses < 0))[:1]:
        raise InputError(
            f"node {quoted(nodes[position])}: {name} must be finite and not negative, "
            f"not {losses[position]:g}"
        )
    if losses.max() > 1e100:
        raise InputError(f"node {quoted(nodes[int(losses.argmax())])}: {name} is above 1e100")
    return _frozen(losses)


def _checked_states(values: ArrayLike, nodes: Sequence[NodeId]) -> np.ndarray:
    states = _per_node("state", values, len(nodes))
    for position in np.flatnonzero(~np.isin(states, range(DEFENDED + 1)))[:1]:
        codes = ", ".join(f"{code} ({letter})" for code, letter in enumerate(STATE_LETTERS))
        raise InputError(f"node {quoted(nodes[position])}: state must be one of {codes}")
    return _frozen(states.astype(np.uint8))


def _checked_labels(labels: Iterable[str] | None, count: int) -> tuple[str, ...] | None:
    if labels is None:
        return None
    texts = tuple(map(str, labels))
    if len(texts) != count:
        raise InputError(f"there are {len(texts)} labels for {count} nodes")
    return texts if any(texts) else None


def _checked_coordinates(values: ArrayLike | None, nodes: Sequence[NodeId]) -> np.ndarray | None:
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
    return _frozen(points)


def _checked_elements(elements: Sequence[str]) -> tuple[str, str]:
    names = list(elements) if isinstance(elements, list | tuple) else []
    if len(names) != 2 or not all(isinstance(name, str) and name.strip() for name in names):
        raise InputError('elements must be two names, such as ["fire", "flood"]')
    return names[0].strip(), names[1].strip()
