"""The few things that a back end must draw. Lengths are pixels, with y downwards.

A mark shows from frame `since` up to, but not at, frame `until`, so one list is a whole game.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from ffp2core.game import NEVER

WIDTH, HEIGHT = 960, 700
MARGIN = 28
FONT_FAMILY = "Roboto, 'Helvetica Neue', Arial, sans-serif"
HALO = 4.0
"""The width of the stroke that keeps a label clear of the edges under it."""

_UP = np.array([(0.0, -0.72), (0.6235, 0.36), (-0.6235, 0.36)])
_DIAMOND = np.array([(-0.56, 0.0), (0.0, -0.72), (0.56, 0.0), (0.0, 0.72)])
CORNERS = {
    "up": _UP,
    "down": -_UP,
    "diamond": _DIAMOND,
    "upper half": _DIAMOND[:3],
    "square": np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * 0.46,
}
"""Of each polygon, for a diameter of 1. The only other shape is "circle"."""


@dataclass(frozen=True)
class Lines:
    rows: np.ndarray
    """(k, 4): x and y of one end, then of the other."""
    since: np.ndarray
    until: np.ndarray
    colour: str
    width: float
    dashes: tuple[float, ...] = ()
    """The lengths of a dash, without its round caps, and of the gap after it."""


@dataclass(frozen=True)
class Boxes:
    """Rectangles of one size that meet without a seam."""

    rows: np.ndarray
    """(k, 2): x and y of the centre."""
    since: np.ndarray
    until: np.ndarray
    colour: str
    size: tuple[float, float]


@dataclass(frozen=True)
class Polygons:
    rows: np.ndarray
    """(k, 2 * corners): x and y of each corner."""
    since: np.ndarray
    until: np.ndarray
    colour: str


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
class Journeys:
    """Lines that grow with time. With an `outline`, only a dot at the tip of each."""

    rows: np.ndarray
    """(k, 4), as for `Lines`."""
    since: np.ndarray
    until: np.ndarray
    times: np.ndarray
    """(k, 2): when each sets out, and when it arrives."""
    colour: str
    width: float
    outline: str | None = None

    def at(self, time: float) -> Lines | Shapes:
        leaves, arrives = self.times.T
        shares = ((time - leaves) / (arrives - leaves)).clip(0, 1)
        starts = self.rows[:, :2]
        tips = starts + shares[:, None] * (self.rows[:, 2:] - starts)
        if self.outline is None:
            return Lines(np.hstack([starts, tips]), self.since, self.until, self.colour, self.width)
        dots = np.column_stack([tips, np.full(len(tips), self.width)])
        return Shapes(dots, self.since, self.until, "circle", self.colour, self.outline, 1)


@dataclass(frozen=True)
class Text:
    """One line, with `y` at the middle of its capitals."""

    x: float
    y: float
    words: str | Callable[[int], str]
    """Fixed, or by frame."""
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

    def at(self, frame: int) -> str:
        if not self.since <= frame < self.until:
            return ""
        return self.words if isinstance(self.words, str) else self.words(frame)


Still = Lines | Boxes | Polygons | Shapes | Text
Mark = Still | Journeys


@dataclass(frozen=True)
class Scene:
    """`marks` are painted in order."""

    title: str
    background: str
    marks: list[Mark]
    times: np.ndarray
    """Of each frame."""
    points: np.ndarray
    """(n, 2): where the nodes are, or NaN if hidden."""

    def visible(self, frame: int) -> Iterator[Still]:
        for mark in self.marks:
            if isinstance(mark, Text):
                if mark.at(frame):
                    yield mark
            elif (showing := (mark.since <= frame) & (frame < mark.until)).any():
                still = mark.at(self.times[frame]) if isinstance(mark, Journeys) else mark
                yield only(still, showing)

    def frames(self, most: int) -> list[int]:
        """At most `most` of them, a fixed stride apart, with the first and the last."""
        last = len(self.times) - 1
        stride = max(-(-last // (most - 1)), 1)
        return [*range(0, last, stride), last]


Many = TypeVar("Many", bound=Lines | Boxes | Polygons | Shapes | Journeys)


def only(mark: Many, kept: np.ndarray) -> Many:
    """The mark with some of its rows."""
    arrays = {name: part for name, part in vars(mark).items() if isinstance(part, np.ndarray)}
    changes: dict[str, Any] = {name: array[kept] for name, array in arrays.items()}
    return replace(mark, **changes)


def shown(mark: Many) -> Many:
    """The mark without the rows that no frame shows."""
    return only(mark, mark.since < mark.until)


def placed(marks: list[Mark]) -> list[Mark]:
    """Without the rows at NaN, which belong to hidden nodes."""
    return [
        mark if isinstance(mark, Text) else only(mark, ~np.isnan(mark.rows).any(axis=1))
        for mark in marks
    ]


def blend(colour: str, behind: str, share: float) -> str:
    """`colour` laid over another, which it covers by `share`."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(behind[1:]), strict=True)
    return "#" + bytes(round(share * own + (1 - share) * other) for own, other in pairs).hex()


def always(count: int) -> tuple[np.ndarray, np.ndarray]:
    """`since` and `until` for marks that never change."""
    return np.zeros(count, np.int32), np.full(count, NEVER, np.int32)


def frame_milliseconds(frames: int) -> int:
    """Unhurried for a short game, quicker for a long one. GIF counts in hundredths."""
    return int(np.clip(1400 // frames, 8, 80)) * 10
