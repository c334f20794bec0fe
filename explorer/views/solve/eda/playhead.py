"""Which generation and stage is on show. The solver runs ahead, so that it frees its core."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from operator import attrgetter

from ffp2core.result import Generation

SAMPLE, IMPROVE, SELECT, LEARN = range(4)
SPEEDS = {"stages": "By stage", "slow": "Slow", "normal": "Normal speed", "full": "Full speed"}
_SECONDS_FOR_A_STAGE, _SECONDS_WHEN_SLOW, _SHORTEST_SECONDS = 3.0, 1.5, 0.2
# Families die out in the first few generations, so those get a second each.
_EVENTFUL_GENERATIONS = 4
_NUMBER = attrgetter("number")


class Playhead:
    def __init__(self, speed: str) -> None:
        self.speed = speed
        self.playing = True
        self.generation: Generation | None = None
        self.stage = LEARN
        self.is_by_stage = False
        """Whether it came here by a single stage."""
        self.furthest = -1
        """The number of the last generation that has been shown through all its stages."""
        self.has_ended = False
        """Whether it has been at the end of the whole run."""
        self._record: Sequence[Generation] = ()
        self.growing = True
        self._skipping = self._owes_a_step = False
        self._moved_at = -float("inf")

    @property
    def index(self) -> int:
        """Its place in the record."""
        number = self.generation.number if self.generation else 0
        return max(bisect_right(self._record, number, key=_NUMBER) - 1, 0)

    @property
    def is_at_end(self) -> bool:
        return not self.growing and self.stage == LEARN and self._next() is None

    def follow(self, record: Sequence[Generation], growing: bool, now: float) -> float | None:
        """Move if it is time. Return the seconds until the next move, if one is waiting."""
        self._record, self.growing = record, growing
        at_once = (self._skipping and not growing) or (self.playing and self.speed == "full")
        if record and at_once:
            self._show(record[-1], LEARN)
        elif self._owes_a_step:
            self._owes_a_step = not self._advance(by_stage=True) and growing
        elif self.playing and now >= self._due and self._advance(self.speed == "stages"):
            self._moved_at = now
        if self.is_at_end:
            # The record of a saved run may be yet to come.
            self.has_ended, self.playing, self._skipping = True, False, not record
        can_move = self.playing and (self.stage < LEARN or self._next())
        return max(self._due - now, 0) if can_move else None

    def set_playing(self, playing: bool) -> None:
        self.playing, self._owes_a_step, self._moved_at = playing, False, -float("inf")

    def step(self) -> None:
        """One stage on, as soon as the solver has got there."""
        self.playing = False
        self._owes_a_step = not self._advance(by_stage=True)

    def seek(self, index: int) -> None:
        self.set_playing(False)
        if self._record:
            self._show(self._record[min(index, len(self._record) - 1)], LEARN)

    def skip_to_end(self) -> None:
        """As soon as the run has one."""
        self.playing, self._skipping = False, True

    def previous(self) -> Generation | None:
        """The last on record before the one on show."""
        number = self.generation.number if self.generation else 0
        index = bisect_left(self._record, number, key=_NUMBER)
        return self._record[index - 1] if index else None

    @property
    def _due(self) -> float:
        number = self.generation.number if self.generation else 0
        normal = max(min(_EVENTFUL_GENERATIONS / (number + 1), 1), _SHORTEST_SECONDS)
        seconds = {"stages": _SECONDS_FOR_A_STAGE, "slow": _SECONDS_WHEN_SLOW}
        return self._moved_at + seconds.get(self.speed, normal)

    def _next(self) -> Generation | None:
        number = self.generation.number if self.generation else -1
        index = bisect_right(self._record, number, key=_NUMBER)
        return self._record[index] if index < len(self._record) else None

    def _advance(self, by_stage: bool) -> bool:
        if self.generation and self.stage < LEARN:
            self._show(self.generation, self.stage + 1 if by_stage else LEARN)
        elif following := self._next():
            self._show(following, SAMPLE if by_stage else LEARN)
        else:
            return False
        self.is_by_stage = by_stage
        return True

    def _show(self, generation: Generation, stage: int) -> None:
        self.generation, self.stage = generation, stage
        self.is_by_stage = False
        self.furthest = max(self.furthest, generation.number - (stage < LEARN))
