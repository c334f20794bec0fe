"""Play one plan and keep everything that happened."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ffp2core.errors import InputError, check_list, quoted, whole_number
from ffp2core.game import (
    BOTH,
    BURNING,
    CODE_LETTERS,
    DEFENDED,
    ENDLESS,
    FLOODED,
    NEVER,
    UNTOUCHED,
    TimedGame,
)
from ffp2core.instance import DEFAULT_ELEMENTS, Instance, NodeId, check_instance, doubt_about
from ffp2core.kernels import record, record_timed
from ffp2core.limits import LARGEST_SEED
from ffp2core.outcomes import outcome_game
from ffp2core.timed_game import most_steps
from ffp2core.times import TICKS, time_text
from ffp2core.tries import Failures, failures, last_step_with_a_try

Plan = list[NodeId] | list[list[NodeId]]
"""An order, or a schedule: a list of nodes for each step."""
_STEP_KINDS = (list, tuple, set, frozenset, np.ndarray)


@dataclass(frozen=True, eq=False, repr=False)
class Timeline:
    """A played game. Step 0 is the start; step t is the state after the t-th spread.

    In a game with times, a step is one arrival of firefighters and all that spreads until the
    next. Step 0 is what happens before the first, and the last step runs to the end.

    Attributes
    ----------
    burned_at, flooded_at, defended_at
        (n,) by node position: the step of the event, or `Timeline.NEVER`, which is larger
        than any step.
    order
        The plan's entries, as positions.
    read_at
        Per entry, the step at which it was used or skipped, or `Timeline.NEVER`.
    seed
        Which outcome this is, in a game of chance.
    """

    instance: Instance
    loss: float
    num_steps: int
    burned_at: np.ndarray
    flooded_at: np.ndarray
    defended_at: np.ndarray
    order: np.ndarray
    read_at: np.ndarray
    due_ticks: np.ndarray | None = None
    """(2, n) `Play.ticks`, unless the game is classic."""
    seed: int = 0
    waits: np.ndarray | None = None
    """Per entry, the step that it waited for, if the plan said so."""

    NEVER = NEVER

    @cached_property
    def outcome(self) -> TimedGame:
        """The game that was played, with its luck drawn. Not part of the public interface."""
        return outcome_game(self.instance, self.seed)

    @cached_property
    def failures(self) -> Failures:
        """The tries that failed. Not part of the public interface."""
        if self.due_ticks is None or not self.instance.is_random:
            return Failures(*np.empty((5, 0), np.int64))
        return failures(self.instance, self.outcome, self.due_ticks.ravel(), self.defended_at)

    @cached_property
    def burned_time(self) -> np.ndarray:
        """(n,) when each node began to burn, or infinity."""
        return self._arrival_times(0, self.burned_at)

    @cached_property
    def flooded_time(self) -> np.ndarray:
        """(n,) when each node flooded, or infinity."""
        return self._arrival_times(1, self.flooded_at)

    @cached_property
    def defended_time(self) -> np.ndarray:
        """(n,) when each node was defended, or infinity."""
        return np.append(self.step_times, np.inf)[np.minimum(self.defended_at, self.num_steps + 1)]

    @cached_property
    def step_times(self) -> np.ndarray:
        """(steps + 1,) when each step begins."""
        if self.due_ticks is None:
            return np.arange(self.num_steps + 1.0)
        return np.append(0, self.instance.timed_game.crew_ticks[: self.num_steps]) / TICKS

    @cached_property
    def end_time(self) -> float:
        """When the last thing happened."""
        failed = self.failures.last / TICKS
        times = np.concatenate([self.burned_time, self.flooded_time, self.step_times, failed])
        return float(times[times < np.inf].max())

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
        if self.instance.is_random:
            # What is skipped in this outcome may be used in another.
            if self.waits is None:
                return self.instance.ids_at(self.order)
            steps = np.searchsorted(self.waits, np.arange(2, self.waits[-1] + 1))
            return [self.instance.ids_at(nodes) for nodes in np.split(self.order, steps)]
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

    def codes_at(self, time: float) -> np.ndarray:
        """(n,) states at a time, with all that happens at that very moment."""
        time = min(time, self.end_time)
        return (
            (self.burned_time <= time) * np.uint8(BURNING)
            | (self.flooded_time <= time) * np.uint8(FLOODED)
            | (self.defended_time <= time) * np.uint8(DEFENDED)
        )

    def states(self, step: int | None = None) -> dict[NodeId, str]:
        """Each node's state after a step (default: the last): U, B, F, BF or D.

        A defended node that is lost under a `delay` is DB, DF or DBF.
        """
        letters = [CODE_LETTERS[code] for code in self.codes(step).tolist()]
        return dict(zip(self.instance.ids, letters, strict=True))

    @cached_property
    def counts(self) -> np.ndarray:
        """(steps + 1, 5): how many nodes are U, B, F, BF and D after each step.

        A defended node that is lost counts under its elements.
        """
        both = self._running_total(np.maximum(self.burned_at, self.flooded_at))
        burning = self._running_total(self.burned_at) - both
        flooded = self._running_total(self.flooded_at) - both
        defended = self._running_total(self.defended_at)
        if self.instance.delay is not None:
            reached_at = np.minimum(self.burned_at, self.flooded_at)
            defended -= self._running_total(np.maximum(self.defended_at, reached_at))
        untouched = self.instance.num_nodes - burning - flooded - both - defended
        return np.column_stack([untouched, burning, flooded, both, defended])

    @cached_property
    def losses(self) -> np.ndarray:
        """(steps + 1, 2): the fire loss and the flood loss so far after each step."""
        fire = self._running_total(self.burned_at, self.instance.fire_loss)
        flood = self._running_total(self.flooded_at, self.instance.flood_loss)
        return np.column_stack([fire, flood]).astype(np.float64)

    def _arrival_times(self, element: int, steps: np.ndarray) -> np.ndarray:
        times = steps if self.due_ticks is None else self.due_ticks[element] / TICKS
        return np.where(steps < NEVER, times, np.inf)

    def _running_total(self, steps: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
        happened = steps < NEVER
        weights = None if weights is None else weights[happened]
        return np.bincount(steps[happened], weights, minlength=self.num_steps + 1).cumsum()

    def __repr__(self) -> str:
        return f"<Timeline of {self.instance.name!r}: loss {self.loss:g} in {self.num_steps} steps>"


def simulate(instance: Instance, order: Iterable[Any] = (), seed: int = 0) -> Timeline:
    """Play a plan to the end.

    Parameters
    ----------
    order
        Node ids or labels, as many as wanted; each step defends the first that are still
        untouched. Or a schedule, a list of nodes for each step, which is followed to the
        letter and must be legal. Under chance it skips the nodes that have fallen.
    seed
        Which outcome to play, in a game of chance. Its luck does not depend on the plan.
    """
    check_instance(instance)
    seed = whole_number("seed", seed, 0, LARGEST_SEED)
    check_list("the order", order)
    if isinstance(order, set | frozenset) and len(order) > instance.crew(1)[1]:
        raise InputError("the order must be a list of nodes; a set has no order")
    entries = order.tolist() if isinstance(order, np.ndarray) else list(order)
    nested = bool(entries) and all(isinstance(entry, _STEP_KINDS) for entry in entries)
    # networkx's grids have tuples for nodes, which become ids such as "(0, 1)".
    if nested and not (isinstance(entries[0], tuple) and str(entries[0]) in instance.ids):
        timeline = _play_schedule(instance, entries, seed)
        entries = [node for step in entries for node in step]
    else:
        timeline = play_order(instance, _positions(instance, entries, None), seed=seed)
    # An exact id is how every plan that we hand out names a node, so only text is in doubt.
    texts = [node for node in entries if isinstance(node, str)] if instance.labels else []
    typed = [text for text in texts if instance.ids[instance.position(text)] != text]
    if doubt := doubt_about(instance, typed):
        warnings.warn(doubt, stacklevel=2)
    return timeline


def play_order(
    instance: Instance, order: np.ndarray, not_before: np.ndarray | None = None, seed: int = 0
) -> Timeline:
    """Play distinct, valid positions, unchecked. Entry i waits for step `not_before[i]`."""
    order = np.array(order, np.int32)
    waits = np.zeros_like(order) if not_before is None else np.array(not_before, np.int32)
    if not instance.is_classic:
        return play_outcome(instance, outcome_game(instance, seed), order, waits, seed)
    events, read_at, steps, loss = record(instance.game, order, waits)
    burned_at, flooded_at, defended_at = events[0], events[1], events[2]
    return Timeline(
        instance, loss, steps, burned_at, flooded_at, defended_at, order, read_at, seed=seed
    )


def play_outcome(
    instance: Instance, game: TimedGame, order: np.ndarray, waits: np.ndarray, seed: int
) -> Timeline:
    """As `play_order`, on a game whose luck is already drawn. Both arrays are int32."""
    ticks, defended_at, read_at, loss = record_timed(game, order, waits)
    ticks = ticks.reshape(2, -1)
    come = ticks <= game.horizon
    steps = np.searchsorted(game.crew_ticks, ticks, side="right")
    reached = come if game.delay < ENDLESS else come & (defended_at == NEVER)
    # Firefighters come only while an element is on its way to a node that it would enter.
    last = int(np.where(reached, steps, np.minimum(steps, defended_at)).max(where=come, initial=0))
    if instance.is_random:
        last = max(last, last_step_with_a_try(instance, game, ticks.ravel(), defended_at))
    defended_at[defended_at > last] = NEVER
    read_at[read_at > last] = NEVER
    burned_at, flooded_at = np.where(reached, steps, NEVER).astype(np.int32)
    events = (burned_at, flooded_at, defended_at)
    kept_waits = waits if waits.any() else None
    return Timeline(instance, loss, last, *events, order, read_at, ticks, seed, kept_waits)


def warm_up() -> None:
    simulate(Instance([0], []))


def warm_up_timed() -> None:
    simulate(Instance([0], [], directed=True))


def describe_state(code: int, instance: Instance) -> str:
    """A state in words that fit "the node is ..."."""
    if instance.elements == DEFAULT_ELEMENTS:
        reached = ["burning", "flooded", "burning and flooded"]
    else:
        names = (*instance.elements, " and ".join(instance.elements))
        reached = [f"hit by {name}" for name in names]
    lost = [f"defended, but {words}" for words in reached]
    return ("untouched", *reached, "defended", *lost)[code]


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


def _play_schedule(instance: Instance, schedule: Sequence[Sequence[Any]], seed: int) -> Timeline:
    steps = [step for step, nodes in enumerate(schedule, 1) for _ in nodes]
    order = _positions(instance, [node for nodes in schedule for node in nodes], steps)
    due = np.array(steps, np.int32)
    timeline = play_order(instance, order, due, seed)
    last = most_steps(instance)
    if instance.timetable is None and timeline.num_steps == last < due.max(initial=0):
        raise InputError(f"step {steps[-1]}: firefighters can wait only until step {last}")
    # Up to the first fault the game is the one that was meant, so that fault is real.
    reached_at = np.minimum(timeline.burned_at, timeline.flooded_at)[order]
    taken = (instance.state[order] != UNTOUCHED) | (reached_at < due) & (not instance.is_random)
    crews = np.array([instance.crew(step)[1] for step in range(1, len(schedule) + 1)])
    surplus = np.arange(len(due)) - np.searchsorted(due, due) >= crews[due - 1]
    for index in np.flatnonzero(taken | surplus)[:1]:
        step, position = steps[index], order[index]
        fault = f"step {step}: node {quoted(instance.ids[position])} cannot be defended"
        if taken[index]:
            code = timeline.codes(step - 1)[position]
            since = f" since step {reached_at[index]}" if code & BOTH and reached_at[index] else ""
            time = min(timeline.burned_time[position], timeline.flooded_time[position])
            if instance.is_timed and code & BOTH and time:
                since = f" since time {time_text(time)}"
            raise InputError(f"{fault}: it is already {describe_state(code, instance)}{since}")
        which = "per step" if instance.timetable is None else "of that step"
        raise InputError(
            f"{fault}: the step lists {len(schedule[step - 1])} nodes, and the firefighters "
            f"{which} are {crews[step - 1]}"
        )
    return timeline
