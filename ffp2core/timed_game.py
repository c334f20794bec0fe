"""An instance with directions, times and chances, in the form that kernels take."""

from typing import TYPE_CHECKING

import numpy as np

from ffp2core.errors import InputError
from ffp2core.game import BURNING, ENDLESS, FLOODED, Luck, TimedGame
from ffp2core.times import TICKS, to_ticks

if TYPE_CHECKING:
    from ffp2core.instance import Instance

_LONGEST_SPAN = ENDLESS // 2
# An arc that fails takes as long as a whole game, and that too must be added without overflow.
_LONGEST_RANDOM_SPAN = ENDLESS // 8
# No draw gives more tries than this over the hazard, -log(1 - chance).
_MOST_TRIES_TIMES_HAZARD = 90
_MOST_STEPS_IN_SMALL_GAMES = 10_000


def timed_game(instance: "Instance") -> TimedGame:
    count = instance.num_nodes
    burning_or_flooded = np.stack([instance.state & BURNING, instance.state & FLOODED])
    tails, heads, ticks = _arcs_between_cells(instance)
    starts = np.zeros(2 * count + 1, np.uint32)
    np.cumsum(np.bincount(tails, minlength=2 * count), out=starts[1:])
    by_tail = np.argsort(tails, kind="stable")
    horizon = _span(instance)
    if instance.horizon is not None:
        horizon = min(horizon, to_ticks(instance.horizon))
    return TimedGame(
        starts,
        heads[by_tail].astype(np.uint32),
        ticks[by_tail],
        np.concatenate([instance.fire_loss, instance.flood_loss]),
        instance.state.copy(),
        np.flatnonzero(burning_or_flooded).astype(np.uint32),
        *_crews(instance, horizon),
        horizon,
        ENDLESS if instance.delay is None else to_ticks(instance.delay),
        int(ticks.min(initial=ENDLESS // 4)).bit_length() - 1,
    )


def luck(instance: "Instance") -> Luck:
    chances = [instance.arc_chances(element) for element in _started(instance)]
    by_tail = np.argsort(_arcs_between_cells(instance)[0], kind="stable")
    return Luck(np.concatenate([[], *chances])[by_tail], instance.num_nodes, _cut_off(instance))


def most_steps(instance: "Instance") -> int:
    """Where regular arrivals end, however short the interval. Any order is used up by then."""
    if instance.timetable is not None:
        return len(instance.timetable)
    return max(instance.num_nodes, _MOST_STEPS_IN_SMALL_GAMES)


def check_span(instance: "Instance") -> None:
    most = _LONGEST_RANDOM_SPAN if instance.is_random else _LONGEST_SPAN
    if _span(instance, with_retries=False) > most:
        raise InputError(
            f"the times along a path could add up to more than {most // TICKS:,}; "
            "give them in a larger unit"
        )
    if instance.retry and instance.horizon is None:
        cut_off, steps = _cut_off(instance) / TICKS, most_steps(instance)
        is_cut = any((_slowest(instance, element) >= cut_off).any() for element in (0, 1))
        if is_cut and steps and instance.crew(steps)[0] >= cut_off:
            raise InputError(
                f"with retry and so small a chance, one crossing could take over {cut_off:,.0f}; "
                "set a horizon, or give the times in a larger unit"
            )


def _cut_off(instance: "Instance") -> int:
    """The most ticks that a crossing under `retry` takes.

    Without a horizon it is longer than the firefighters keep coming, so it changes no loss.
    """
    if instance.horizon is None:
        return _LONGEST_RANDOM_SPAN // instance.num_nodes
    return to_ticks(instance.horizon) + 1


def _slowest(instance: "Instance", element: int) -> np.ndarray:
    """The longest that each open way can take under `retry`."""
    once = instance.arcs(element)[2]
    with np.errstate(divide="ignore", over="ignore"):
        tries = 1 - _MOST_TRIES_TIMES_HAZARD / np.log1p(-instance.arc_chances(element))
        return np.maximum(np.minimum(once * tries, _cut_off(instance) / TICKS), once)


def _span(instance: "Instance", with_retries: bool = True) -> int:
    """Ticks that no path takes longer than, with every node on it defended."""
    longest = 0.0
    for element, times in enumerate((instance.fire_time, instance.flood_time)):
        if with_retries and instance.retry:
            times = _slowest(instance, element)
        finite = times[times < np.inf]
        longest = max(longest, min(finite.sum(), instance.num_nodes * finite.max(initial=0)))
    # The margin covers the rounding of the sum.
    return to_ticks((longest + instance.num_nodes * (instance.delay or 0)) * (1 + 1e-9)) + 1


def _started(instance: "Instance") -> list[int]:
    return [element for element in (0, 1) if (instance.state & element + 1).any()]


def _arcs_between_cells(instance: "Instance") -> list[np.ndarray]:
    parts = [np.empty((3, 0), np.int64)]
    for element in _started(instance):
        tails, heads, times = instance.arcs(element)
        first = element * instance.num_nodes
        parts.append(np.stack([first + tails, first + heads, np.rint(times * TICKS).astype(int)]))
    return list(np.concatenate(parts, axis=1))


def _crews(instance: "Instance", horizon: int) -> tuple[np.ndarray, np.ndarray]:
    if instance.timetable is None:
        interval = to_ticks(instance.interval)
        ticks = interval * np.arange(1, min(horizon // interval, most_steps(instance)) + 1)
        sizes = np.full(len(ticks), instance.firefighters, np.int64)
    else:
        ticks = np.array([to_ticks(time) for time, _ in instance.timetable], np.int64)
        sizes = np.array([size for _, size in instance.timetable], np.int64)
    in_time = ticks <= horizon
    return ticks[in_time], np.minimum(sizes[in_time], instance.num_nodes)
