"""Play one plan and keep everything that happened."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ffp2core.errors import InputError, check_list, quoted, whole_number
from ffp2core.game import BOTH, BURNING, DEFENDED, FLOODED, NEVER, STATE_LETTERS
from ffp2core.instance import DEFAULT_ELEMENTS, Instance, NodeId, check_instance, doubt_about
from ffp2core.kernels import record

Plan = list[NodeId] | list[list[NodeId]]
"""An order, or a schedule: a list of nodes for each step."""
_STEP_KINDS = (list, tuple, set, frozenset, np.ndarray)


@dataclass(frozen=True, eq=False, repr=False)
class Timeline:
    """A played game. Step 0 is the start; step t is the state after the t-th spread.

    Attributes
    ----------
    burned_at, flooded_at, defended_at
        (n,) by node position: the step of the event, or `Timeline.NEVER`, which is larger
        than any step.
    order
        The plan's entries, as positions.
    read_at
        Per entry, the step at which it was used or skipped, or `Timeline.NEVER`.
    """

    instance: Instance
    loss: float
    num_steps: int
    burned_at: np.ndarray
    flooded_at: np.ndarray
    defended_at: np.ndarray
    order: np.ndarray
    read_at: np.ndarray

    NEVER = NEVER

    @property
    def fire_loss(self) -> float:
        return float(self.instance.fire_loss[self.burned_at < NEVER].sum())

    @property
    def flood_loss(self) -> float:
        return float(self.instance.flood_loss[self.flooded_at < NEVER].sum())

    @property
    def saved(self) -> int:
        """How many nodes neither element reached."""
        return int(np.count_nonzero(np.minimum(self.burned_at, self.flooded_at) == NEVER))

    @cached_property
    def used(self) -> np.ndarray:
        """Per entry of the order, whether it placed a firefighter."""
        return (self.read_at < NEVER) & (self.defended_at[self.order] == self.read_at)

    @cached_property
    def schedule(self) -> list[list[NodeId]]:
        """The ids of the nodes defended at each step."""
        schedule: list[list[NodeId]] = [[] for _ in range(self.num_steps)]
        nodes = self.instance.ids_at(self.order[self.used])
        for node, step in zip(nodes, self.read_at[self.used].tolist(), strict=True):
            schedule[step - 1].append(node)
        return schedule

    @cached_property
    def plan(self) -> Plan:
        """What to give `simulate` for this game: the order, unless firefighters waited."""
        if np.array_equal(play_order(self.instance, self.order).defended_at, self.defended_at):
            return self.instance.ids_at(self.order)
        return self.schedule

    def codes(self, step: int | None = None, *, before_spread: bool = False) -> np.ndarray:
        """(n,) states after a step (default: the last), coded as in `Instance.state`.

        With `before_spread`, the step's firefighters stand but nothing has moved yet.
        """
        step = self.num_steps if step is None else min(whole_number("step", step), self.num_steps)
        spread = max(step - before_spread, 0)
        return (
            (self.burned_at <= spread) * np.uint8(BURNING)
            | (self.flooded_at <= spread) * np.uint8(FLOODED)
            | (self.defended_at <= step) * np.uint8(DEFENDED)
        )

    def states(self, step: int | None = None) -> dict[NodeId, str]:
        """Each node's state after a step (default: the last): U, B, F, BF or D."""
        letters = [STATE_LETTERS[code] for code in self.codes(step).tolist()]
        return dict(zip(self.instance.ids, letters, strict=True))

    @cached_property
    def counts(self) -> np.ndarray:
        """(steps + 1, 5): how many nodes are U, B, F, BF and D after each step."""
        both = self._running_total(np.maximum(self.burned_at, self.flooded_at))
        burning = self._running_total(self.burned_at) - both
        flooded = self._running_total(self.flooded_at) - both
        defended = self._running_total(self.defended_at)
        untouched = self.instance.num_nodes - burning - flooded - both - defended
        return np.column_stack([untouched, burning, flooded, both, defended])

    @cached_property
    def losses(self) -> np.ndarray:
        """(steps + 1, 2): the fire loss and the flood loss so far after each step."""
        fire = self._running_total(self.burned_at, self.instance.fire_loss)
        flood = self._running_total(self.flooded_at, self.instance.flood_loss)
        return np.column_stack([fire, flood]).astype(np.float64)

    def _running_total(self, steps: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
        happened = steps < NEVER
        weights = None if weights is None else weights[happened]
        return np.bincount(steps[happened], weights, minlength=self.num_steps + 1).cumsum()

    def __repr__(self) -> str:
        return f"<Timeline of {self.instance.name!r}: loss {self.loss:g} in {self.num_steps} steps>"


def simulate(instance: Instance, order: Iterable[Any] = ()) -> Timeline:
    """Play a plan to the end.

    Parameters
    ----------
    order
        Node ids or labels, as many as wanted; each step defends the first that are still
        untouched. Or a schedule, a list of nodes for each step, which is followed to the
        letter and must be legal.
    """
    check_instance(instance)
    check_list("the order", order)
    if isinstance(order, set | frozenset) and len(order) > instance.firefighters:
        raise InputError("the order must be a list of nodes; a set has no order")
    entries = order.tolist() if isinstance(order, np.ndarray) else list(order)
    nested = bool(entries) and all(isinstance(entry, _STEP_KINDS) for entry in entries)
    # networkx's grids have tuples for nodes, which become ids such as "(0, 1)".
    if nested and not (isinstance(entries[0], tuple) and str(entries[0]) in instance.ids):
        timeline = _play_schedule(instance, entries)
        entries = [node for step in entries for node in step]
    else:
        timeline = play_order(instance, _positions(instance, entries, None))
    # An exact id is how every plan that we hand out names a node, so only text is in doubt.
    texts = [node for node in entries if isinstance(node, str)] if instance.labels else []
    typed = [text for text in texts if instance.ids[instance.position(text)] != text]
    if doubt := doubt_about(instance, typed):
        warnings.warn(doubt, stacklevel=2)
    return timeline


def play_order(
    instance: Instance, order: np.ndarray, not_before: np.ndarray | None = None
) -> Timeline:
    """Play distinct, valid positions, unchecked. Entry i waits for step `not_before[i]`."""
    order = np.array(order, np.int32)
    waits = np.zeros_like(order) if not_before is None else np.array(not_before, np.int32)
    events, read_at, steps, loss = record(instance.game, order, waits)
    return Timeline(instance, loss, steps, events[0], events[1], events[2], order, read_at)


def warm_up() -> None:
    simulate(Instance([0], []))


def describe_state(code: int, instance: Instance) -> str:
    """A state in words that fit "the node is ..."."""
    if instance.elements == DEFAULT_ELEMENTS:
        reached = ["burning", "flooded", "burning and flooded"]
    else:
        names = (*instance.elements, " and ".join(instance.elements))
        reached = [f"hit by {name}" for name in names]
    return ("untouched", *reached, "defended")[code]


def _positions(instance: Instance, entries: Sequence[Any], steps: list[int] | None) -> np.ndarray:
    def place(index: int) -> str:
        return f"entry {index + 1} of the order" if steps is None else f"step {steps[index]}"

    first_seen: dict[int, int] = {}
    for index, node in enumerate(entries):
        try:
            position = instance.position(node)
        except InputError as error:
            raise InputError(f"{place(index)}: {error}") from None
        if first_seen.setdefault(position, index) != index:
            raise InputError(
                f"{place(index)}: node {quoted(instance.ids[position])} is repeated "
                f"(it is also at {place(first_seen[position]).removesuffix(' of the order')})"
            )
    return np.fromiter(first_seen, np.int32, len(first_seen))


def _play_schedule(instance: Instance, schedule: Sequence[Sequence[Any]]) -> Timeline:
    steps = [step for step, nodes in enumerate(schedule, 1) for _ in nodes]
    order = _positions(instance, [node for nodes in schedule for node in nodes], steps)
    due = np.array(steps, np.int32)
    timeline = play_order(instance, order, due)
    # Up to the first fault the game is the one that was meant, so that fault is real.
    reached_at = np.minimum(timeline.burned_at, timeline.flooded_at)[order]
    taken = (reached_at < due) | (instance.state[order] == DEFENDED)
    surplus = np.arange(len(due)) - np.searchsorted(due, due) >= instance.firefighters
    for index in np.flatnonzero(taken | surplus)[:1]:
        step, position = steps[index], order[index]
        fault = f"step {step}: node {quoted(instance.ids[position])} cannot be defended"
        if taken[index]:
            code = timeline.codes(step - 1)[position]
            since = f" since step {reached_at[index]}" if code & BOTH and reached_at[index] else ""
            raise InputError(f"{fault}: it is already {describe_state(code, instance)}{since}")
        raise InputError(
            f"{fault}: the step lists {len(schedule[step - 1])} nodes, and the firefighters "
            f"per step are {instance.firefighters}"
        )
    return timeline
