"""An instance with directions and times, in the form that kernels take."""

from typing import TYPE_CHECKING

import numpy as np

from ffp2core.errors import InputError
from ffp2core.game import BURNING, ENDLESS, FLOODED, TimedGame
from ffp2core.times import TICKS, to_ticks

if TYPE_CHECKING:
    from ffp2core.instance import Instance

_LONGEST_SPAN = ENDLESS // 2
_MOST_STEPS_IN_SMALL_GAMES = 10_000


def timed_game(instance: "Instance") -> TimedGame:
    count = instance.num_nodes
    burning_or_flooded = np.stack([instance.state & BURNING, instance.state & FLOODED])
    tails, heads, ticks = _arcs_between_cells(
        instance, np.flatnonzero(burning_or_flooded.any(axis=1))
    )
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


def most_steps(instance: "Instance") -> int:
    """Where regular arrivals end, however short the interval. Any order is used up by then."""
    if instance.timetable is not None:
        return len(instance.timetable)
    return max(instance.num_nodes, _MOST_STEPS_IN_SMALL_GAMES)


def check_span(instance: "Instance") -> None:
    if _span(instance) > _LONGEST_SPAN:
        raise InputError(
            f"the times along a path could add up to more than {_LONGEST_SPAN // TICKS:,}; "
            "give them in a larger unit"
        )


def _span(instance: "Instance") -> int:
    """Ticks that no path takes longer than, with every node on it defended."""
    longest = 0.0
    for times in (instance.fire_time, instance.flood_time):
        finite = times[times < np.inf]
        longest = max(longest, min(finite.sum(), instance.num_nodes * finite.max(initial=0)))
    # The margin covers the rounding of the sum.
    return to_ticks((longest + instance.num_nodes * (instance.delay or 0)) * (1 + 1e-9)) + 1


def _arcs_between_cells(instance: "Instance", elements: np.ndarray) -> list[np.ndarray]:
    parts = [np.empty((3, 0), np.int64)]
    for element in elements.tolist():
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
