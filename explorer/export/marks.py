"""The few things that a back end must draw. Lengths are pixels, with y downwards.

A mark shows from step `since` up to, but not at, step `until`, so one list is a whole game.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ffp2core.game import NEVER

WIDTH, HEIGHT = 960, 700
FONT_FAMILY = "Roboto, 'Helvetica Neue', Arial, sans-serif"
HALO = 4.0
"""The width of the stroke that keeps a label clear of the edges under it."""

_UP = np.array([(0.0, -0.72), (0.6235, 0.36), (-0.6235, 0.36)])
CORNERS = {
    "up": _UP,
    "down": -_UP,
    "square": np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * 0.46,
}
"""Of each regular polygon, for a diameter of 1. The only other shape is "circle"."""


@dataclass(frozen=True)
class Lines:
    rows: np.ndarray
    """(k, 4): x and y of one end, then of the other."""
    since: np.ndarray
    until: np.ndarray
    colour: str
    width: float


@dataclass(frozen=True)
class Shapes:
    rows: np.ndarray
    """(k, 3): x, y and diameter."""
    since: np.ndarray
    until: np.ndarray
    shape: str
    fill: str
    outline: str
    width: float


@dataclass(frozen=True)
class Text:
    """One line, with `y` at the middle of its capitals."""

    x: float
    y: float
    words: str | Callable[[int], str]
    """Fixed, or by step."""
    size: float
    colour: str
    align: float = 0.0
    """The share of the line that lies left of `x`: 0, 0.5 or 1."""
    bold: bool = False
    halo: bool = False
    since: int = 0
    until: int = NEVER

    @property
    def baseline(self) -> float:
        return self.y + 0.355 * self.size

    def at(self, step: int) -> str:
        if not self.since <= step < self.until:
            return ""
        return self.words if isinstance(self.words, str) else self.words(step)


Mark = Lines | Shapes | Text


@dataclass(frozen=True)
class Scene:
    """`marks` are painted in order."""

    title: str
    background: str
    marks: list[Mark]
    num_steps: int
    points: np.ndarray
    """(n, 2): where the nodes are."""

    def visible(self, step: int) -> Iterator[Mark]:
        for mark in self.marks:
            if isinstance(mark, Text):
                if mark.at(step):
                    yield mark
            elif (shown := (mark.since <= step) & (step < mark.until)).any():
                yield replace(
                    mark, rows=mark.rows[shown], since=mark.since[shown], until=mark.until[shown]
                )

    def frames(self, most: int) -> list[int]:
        """At most `most` steps, a fixed stride apart, with the first and the last."""
        stride = max(-(-self.num_steps // (most - 1)), 1)
        return [*range(0, self.num_steps, stride), self.num_steps]


def always(count: int) -> tuple[np.ndarray, np.ndarray]:
    """`since` and `until` for marks that never change."""
    return np.zeros(count, np.int32), np.full(count, NEVER, np.int32)


def frame_milliseconds(frames: int) -> int:
    """Unhurried for a short game, quicker for a long one. GIF counts in hundredths."""
    return int(np.clip(1400 // frames, 8, 80)) * 10
