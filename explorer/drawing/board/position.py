"""The moment of a game that is on show."""

from typing import NamedTuple

from ffp2core import Timeline
from ffp2core.times import just_before


class Position(NamedTuple):
    """Frame 2t is the end of step t; frame 2t - 1 has its firefighters but not its spread.

    A timed game can stand at any `time`, which then counts instead of the frame. There frame 0 is
    time 0, and `halves` only marks the threatened nodes.
    """

    frame: int = 0
    halves: bool = False
    time: float | None = None

    @classmethod
    def at_end(cls, timeline: Timeline) -> "Position":
        # A timed game can run its course before the first firefighters arrive.
        return cls(2 * max(timeline.num_steps, int(timeline.instance.is_timed)))

    @property
    def step(self) -> int:
        return (self.frame + 1) // 2

    def frame_in(self, timeline: Timeline) -> int:
        """The frame that `time` lies in. At the very time of an arrival it is the odd one."""
        if self.time is None or not timeline.instance.is_timed:
            return self.frame
        step = int(timeline.step_times.searchsorted(self.time, side="right")) - 1
        return max(2 * step - int(timeline.step_times[step] == self.time), 0)

    def time_in(self, timeline: Timeline) -> float:
        """The time on show, for `timeline.codes_at`. It is the step unless the game is timed."""
        if not timeline.instance.is_timed:
            return min(self.step, timeline.num_steps)
        if self.time is not None:
            return min(self.time, timeline.end_time)
        if self.frame >= Position.at_end(timeline).frame or self.step > timeline.num_steps:
            return timeline.end_time
        if self.frame == 0 or self.frame % 2:
            return float(timeline.step_times[self.step])
        return just_before(timeline.step_times[self.step + 1])
