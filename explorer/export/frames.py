"""The moments of a game that an export shows. In a game of steps, frame t is step t."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ffp2core import Timeline
from ffp2core.game import BOTH, BURNING, CODE_LETTERS, DEFENDED, FLOODED, NEVER
from ffp2core.times import just_before

Span = tuple[np.ndarray, np.ndarray]
"""The frames `since` and `until` which something shows."""

_INTERVALS = 236
"""Every fourth of them makes a GIF of the most frames."""
_MOST_STOPS = 700


@dataclass(frozen=True, eq=False)
class Frames:
    timeline: Timeline
    times: np.ndarray
    """Rising, and none after the game's end."""

    def first_showing(self, times: np.ndarray) -> np.ndarray:
        """For each of these times the first frame that is not before it, or `NEVER`."""
        if not self.timeline.instance.is_timed:
            # Under `retry` the last step can run on long after it began.
            times = np.where(
                times <= self.timeline.end_time, np.minimum(times, self.times[-1]), times
            )
        frames = np.searchsorted(self.times, np.round(times, 6))
        return np.where(frames < len(self.times), frames, NEVER).astype(np.int32)

    @cached_property
    def burned(self) -> np.ndarray:
        return self.first_showing(self.timeline.burned_time)

    @cached_property
    def flooded(self) -> np.ndarray:
        return self.first_showing(self.timeline.flooded_time)

    @cached_property
    def defended(self) -> np.ndarray:
        return self.first_showing(self.timeline.defended_time)

    @cached_property
    def end(self) -> int:
        """The frame in which the game is over, or `NEVER`."""
        return int(self.first_showing(np.array(self.timeline.end_time)))

    @cached_property
    def spans(self) -> list[Span]:
        """By state code, for each node."""
        events = {BURNING: self.burned, FLOODED: self.flooded, DEFENDED: self.defended}
        spans = []
        for code in range(len(CODE_LETTERS)):
            past = [frames for flag, frames in events.items() if code & flag]
            to_come = [frames for flag, frames in events.items() if not code & flag]
            since = np.max([np.zeros_like(self.burned), *past], axis=0)
            until = np.min([np.full_like(self.burned, NEVER), *to_come], axis=0)
            spans.append((since, until))
        return spans

    @cached_property
    def counts(self) -> np.ndarray:
        """(frames, 6): those of `Timeline.counts`, then the nodes both defended and lost."""
        by_code = np.column_stack(
            [
                self._so_far(since) - self._so_far(np.maximum(since, until))
                for since, until in self.spans
            ]
        )
        lost = by_code[:, DEFENDED + 1 :]
        by_code[:, BURNING : BOTH + 1] += lost
        return np.column_stack([by_code[:, : DEFENDED + 1], lost.sum(axis=1)])

    @cached_property
    def losses(self) -> np.ndarray:
        """(frames, 2): the fire loss and the flood loss so far."""
        instance = self.timeline.instance
        fire = self._so_far(self.burned, instance.fire_loss)
        flood = self._so_far(self.flooded, instance.flood_loss)
        return np.column_stack([fire, flood]).astype(np.float64)

    @cached_property
    def steps(self) -> np.ndarray:
        """How many arrivals of firefighters each frame has seen."""
        return np.searchsorted(self.timeline.step_times, self.times, side="right") - 1

    def _so_far(self, frames: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
        shown = frames < NEVER
        weights = None if weights is None else weights[shown]
        return np.bincount(frames[shown], weights, minlength=len(self.times)).cumsum()


def frames_for(kind: str, timeline: Timeline, time: float) -> Frames:
    """Those that a kind of export needs. They include `time`, unless it shows the whole game."""
    if not timeline.instance.is_timed:
        return Frames(timeline, timeline.step_times)
    if kind == "csv":
        events = np.concatenate([timeline.burned_time, timeline.flooded_time, timeline.step_times])
        times = events[events < np.inf]
    elif kind == "gif":
        times = _evenly_spaced(timeline.end_time)
    elif kind == "html":
        stops = timeline.step_times[:: timeline.num_steps // _MOST_STOPS + 1]
        times = np.concatenate([_evenly_spaced(timeline.end_time), stops, [time]])
    else:
        times = np.array([time])
    return Frames(timeline, np.unique(times))


def last_moment(timeline: Timeline, step: int) -> float:
    """The time at which a step has all that `timeline.codes` shows for it."""
    if not timeline.instance.is_timed:
        return step
    if step == timeline.num_steps:
        return timeline.end_time
    return just_before(timeline.step_times[step + 1])


def _evenly_spaced(end: float) -> np.ndarray:
    """Rounded so that they read well."""
    decimals = min(3 - math.floor(math.log10(end or 1)), 6)
    times = np.linspace(0, end, _INTERVALS, endpoint=False).round(decimals)
    return np.append(times, end)
