"""A validated, immutable instance of the game."""

import dataclasses
import hashlib
import json
import os
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from numbers import Integral
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ffp2core.edges import CHANCE_NAMES, EDGE_NAMES, checked_edges, common_value, without_directions
from ffp2core.errors import InputError, quoted, whole_number
from ffp2core.game import BOTH, NEVER, Game, Luck, TimedGame
from ffp2core.limits import LARGEST_COUNT
from ffp2core.nodes import (
    NodeId,
    checked_coordinates,
    checked_elements,
    checked_ids,
    checked_labels,
    checked_losses,
    checked_states,
)
from ffp2core.text import counted
from ffp2core.timed_game import check_span, luck, timed_game
from ffp2core.times import Timetable, checked_time, checked_timetable, time_text

DEFAULT_ELEMENTS = ("fire", "flood")
Kind = Literal["classic", "timed", "random"]


@dataclasses.dataclass(frozen=True, eq=False, repr=False, init=False)
class Instance:
    """A graph, its losses, a start state and the firefighters that arrive at each step.

    Arrays are indexed by *position*, a node's place in `ids`.

    Parameters
    ----------
    ids
        The user's names for the nodes: distinct integers or strings.
    edges
        (m, 2) positions. They are sorted, and repeats and self-loops are dropped.
    fire_loss, flood_loss
        One number for all nodes, or one each. Finite and not negative.
    state
        Per node 0 (U), 1 (B), 2 (F), 3 (BF) or 4 (D).
    horizon
        An element that arrives after this time does not count.
    labels
        Text to show in place of the ids; "" for a node without.
    coordinates
        (n, 2) places on the drawing, y upwards, with the same scale on both axes.
    elements
        What the two elements are called, such as ("measles", "flu").
    directed
        Whether an edge leads only from its first node to its second.
    fire_time, flood_time
        How long that element takes to cross: one number for all edges, or one each. None or
        infinity means that it never does. Of parallel edges the quickest counts.
    interval
        `firefighters` arrive at this time and at each multiple of it.
    timetable
        (time, count) pairs that replace `firefighters` and `interval`.
    delay
        If given, a defended node is lost like any other, but holds each element this long.
    fire_chance, flood_chance
        The probability that a try to cross succeeds: one number for all edges, or one each.
        The chances of parallel edges combine.
    retry
        Whether an element tries until it succeeds, each try taking the edge's time.
    """

    ids: tuple[NodeId, ...]
    edges: np.ndarray
    fire_loss: np.ndarray
    flood_loss: np.ndarray
    state: np.ndarray
    firefighters: int
    horizon: float | None
    name: str
    labels: tuple[str, ...] | None
    coordinates: np.ndarray | None
    elements: tuple[str, str]
    directed: bool
    fire_time: np.ndarray
    flood_time: np.ndarray
    interval: float
    timetable: Timetable | None
    delay: float | None
    fire_chance: np.ndarray
    flood_chance: np.ndarray
    retry: bool

    def __init__(
        self,
        ids: Iterable[NodeId],
        edges: ArrayLike,
        *,
        fire_loss: ArrayLike = 1.0,
        flood_loss: ArrayLike = 1.0,
        state: ArrayLike = 0,
        firefighters: int = 1,
        horizon: float | None = None,
        name: str = "untitled",
        labels: Iterable[str] | None = None,
        coordinates: ArrayLike | None = None,
        elements: Sequence[str] = DEFAULT_ELEMENTS,
        directed: bool = False,
        fire_time: Any = 1,
        flood_time: Any = 1,
        interval: float = 1,
        timetable: Iterable[Sequence[float]] | None = None,
        delay: float | None = None,
        fire_chance: Any = 1,
        flood_chance: Any = 1,
        retry: bool = False,
    ) -> None:
        nodes = checked_ids(ids)
        if horizon is not None:
            horizon = checked_time("horizon", horizon, zero_allowed=True)
        if delay is not None:
            delay = checked_time("delay", delay, zero_allowed=True)
        for switch, value in (("directed", directed), ("retry", retry)):
            if not isinstance(value, bool | np.bool_):
                raise InputError(f"{switch} must be true or false, not {quoted(value)}")
        given = zip(EDGE_NAMES, (fire_time, flood_time, fire_chance, flood_chance), strict=True)
        pairs, on_edges = checked_edges(edges, nodes, directed, dict(given))
        vars(self).update(
            on_edges,
            ids=nodes,
            edges=pairs,
            fire_loss=checked_losses("fire_loss", fire_loss, nodes),
            flood_loss=checked_losses("flood_loss", flood_loss, nodes),
            state=checked_states(state, nodes),
            firefighters=whole_number("firefighters", firefighters, 0, LARGEST_COUNT),
            horizon=horizon,
            name=str(name),
            labels=checked_labels(labels, len(nodes)),
            coordinates=checked_coordinates(coordinates, nodes),
            elements=checked_elements(elements),
            directed=bool(directed),
            interval=checked_time("interval", interval),
            timetable=None if timetable is None else checked_timetable(timetable),
            delay=delay,
            retry=bool(retry),
        )
        if not self.is_classic:
            check_span(self)

    @property
    def num_nodes(self) -> int:
        return len(self.ids)

    @property
    def num_edges(self) -> int:
        return len(self.edges)

    @cached_property
    def is_classic(self) -> bool:
        """Whether this is the paper's game, with nothing of directions, times or chance."""
        crossings = (common_value(self.fire_time), common_value(self.flood_time))
        is_plain = not (self.directed or self._has_chances)
        return crossings == (1, 1) and is_plain and self._has_plain_steps

    @cached_property
    def is_random(self) -> bool:
        """Whether some try may succeed or fail. A chance of 0 only closes an edge."""
        return self._has_chances and any((self.arc_chances(each) < 1).any() for each in (0, 1))

    @property
    def kind(self) -> Kind:
        """Which kernels play it. Not part of the public interface."""
        return "classic" if self.is_classic else "random" if self.is_random else "timed"

    @cached_property
    def is_timed(self) -> bool:
        """Whether times say more than steps do. Directions and closed edges alone add nothing."""
        if self.is_classic:
            return False
        crossings = np.isin([self.fire_time, self.flood_time], (1, np.inf))
        return not (crossings.all() and self._has_plain_steps)

    def crew(self, step: int) -> tuple[float, int]:
        """When the firefighters of a step come, and how many. The first step is 1."""
        if self.timetable is None:
            return round(step * self.interval, 6), self.firefighters
        return self.timetable[step - 1] if step <= len(self.timetable) else (np.inf, 0)

    def arcs(self, element: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The tails, heads and times of the ways that fire (0) or flood (1) can take."""
        is_open = self._is_open(element)
        edges, times = self.edges[is_open], (self.fire_time, self.flood_time)[element][is_open]
        if not self.directed:
            edges, times = np.concatenate([edges, edges[:, ::-1]]), np.tile(times, 2)
        return edges[:, 0], edges[:, 1], times

    def arc_chances(self, element: int) -> np.ndarray:
        """The chance on each of `arcs`."""
        chances = (self.fire_chance, self.flood_chance)[element][self._is_open(element)]
        return chances if self.directed else np.tile(chances, 2)

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some of the constructor's arguments changed.

        Making it directed keeps each edge two-way, unless `edges` are given. Making it undirected
        keeps the quicker and the likelier of an edge's two ways.
        """
        if self.timetable is not None and "timetable" not in changes:
            for name in ("firefighters", "interval"):
                if changes.get(name, getattr(self, name)) != getattr(self, name):
                    raise InputError(
                        f"{name} would have no effect, as the firefighters arrive by a timetable; "
                        "change the timetable, or remove it"
                    )
        splits = changes.get("directed") and not self.directed and "edges" not in changes
        for name in EDGE_NAMES:
            if name not in changes:
                common = common_value(getattr(self, name))
                if common is None and "edges" in changes:
                    what = name.partition("_")[2]
                    raise InputError(f"the edges have different {what}s, so new edges need {name}")
                changes[name] = getattr(self, name) if common is None else common
        if self.directed and changes.get("directed") is False and "edges" not in changes:
            changes |= self._as_two_way(changes)
        if not splits:
            return dataclasses.replace(self, **changes)
        same = dataclasses.replace(self, **changes | {"directed": False})
        on_edges = {name: np.tile(getattr(same, name), 2) for name in EDGE_NAMES}
        edges = np.concatenate([same.edges, same.edges[:, ::-1]])
        return same.replace(directed=changes["directed"], edges=edges, **on_edges)

    @property
    def certain(self) -> "Instance":
        """The game in which every try that can succeed does. Not part of the public interface."""
        if not self._has_chances:
            return self
        chances = {name: np.sign(getattr(self, name)) for name in CHANCE_NAMES}
        return self.replace(retry=False, **chances)

    def position(self, node: object) -> int:
        """The position of a node given by its id, by the id as text, or by its label."""
        # The first test is the quick one.
        exact = type(node) is int or (isinstance(node, str | Integral) and type(node) is not bool)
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
        """The graph without directions or times, for kernels. Not part of the public interface.

        It decides the game only if that `is_classic`.
        """
        edges = checked_edges(self.edges, self.ids, False, {})[0] if self.directed else self.edges
        tails = np.concatenate([edges[:, 1], edges[:, 0]])
        heads = np.concatenate([edges[:, 0], edges[:, 1]])
        starts = np.zeros(self.num_nodes + 1, np.int32)
        np.cumsum(np.bincount(tails, minlength=self.num_nodes), out=starts[1:])
        # Writable copies: numba would compile each kernel again for read-only arrays.
        return Game(
            starts,
            heads[np.argsort(tails, kind="stable")],
            edges.copy(),
            self.fire_loss.copy(),
            self.flood_loss.copy(),
            self.state.copy(),
            np.flatnonzero(self.state & BOTH).astype(np.int32),
            min(self.firefighters, self.num_nodes),
            NEVER if self.horizon is None else min(int(self.horizon), NEVER),
        )

    @cached_property
    def timed_game(self) -> TimedGame:
        """The whole game if every try succeeds, for kernels. Not part of the public interface."""
        return timed_game(self)

    @cached_property
    def luck(self) -> Luck:
        """The chances of `timed_game`'s arcs. Not part of the public interface."""
        return luck(self)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that decides a game; names, labels and coordinates are left out."""
        facts: list[Any] = [self.ids, self.firefighters, self.horizon]
        arrays = [self.edges, self.fire_loss, self.flood_loss, self.state]
        if not self.is_classic:
            regular = {"firefighters": self.firefighters, "interval": self.interval}
            crews = regular if self.timetable is None else self.timetable
            facts = [self.ids, crews, self.horizon, self.directed, self.delay]
            arrays += [self.fire_time, self.flood_time]
        if self._has_chances:
            facts.append(self.retry)
            arrays += [self.fire_chance, self.flood_chance]
        digest = hashlib.sha256(json.dumps(facts).encode())
        for array in arrays:
            digest.update(array.astype(array.dtype.newbyteorder("<")).tobytes())
        return digest.hexdigest()

    def _is_open(self, element: int) -> np.ndarray:
        if element:
            return (self.flood_time < np.inf) & (self.flood_chance > 0)
        return (self.fire_time < np.inf) & (self.fire_chance > 0)

    def _as_two_way(self, changes: dict[str, Any]) -> dict[str, Any]:
        """The two ways of an edge are not parallel edges, so their chances must not combine."""
        one_way = dataclasses.replace(self, **changes | {"directed": True})
        return without_directions(one_way.edges, vars(one_way))

    @cached_property
    def _has_chances(self) -> bool:
        chances = (common_value(self.fire_chance), common_value(self.flood_chance))
        return self.retry or chances != (1, 1)

    @property
    def _has_plain_steps(self) -> bool:
        horizon = self.horizon or 0
        whole = isinstance(horizon, int) and horizon <= LARGEST_COUNT
        return whole and self.interval == 1 and self.timetable is None and self.delay is None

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
        crews = (
            f"{self.firefighters} firefighters per step" if self.is_classic else crews_text(self)
        )
        return f"<Instance {self.name!r}: {self.num_nodes} nodes, {self.num_edges} edges, {crews}>"


def crews_text(instance: Instance) -> str:
    """Such as "2 firefighters per step", "... every 200" or "12 firefighters in 4 arrivals"."""
    timetable = instance.timetable
    if timetable is None:
        pace = f"every {time_text(instance.interval)}" if instance.is_timed else "per step"
        if instance.is_timed and instance.interval == 1:
            pace = "per unit of time"
        return f"{counted(instance.firefighters, 'firefighter')} {pace}"
    total = counted(sum(count for _, count in timetable), "firefighter")
    if len(timetable) == 1:
        return f"{total} at time {time_text(timetable[0][0])}"
    return f"{total} in {len(timetable):,} arrivals" if timetable else "no firefighters"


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
