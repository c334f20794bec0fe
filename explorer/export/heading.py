"""Above the picture: the name, how far the game has come, and the loss."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.drawing.board.wording import short_time
from explorer.drawing.graph_style import Look, elements_present
from explorer.export.fonts import fitted, text_width
from explorer.export.frames import Frames
from explorer.export.marks import MARGIN, WIDTH, Journeys, Lines, Mark, Text, always
from ffp2core.game import BOTH, DEFENDED
from ffp2core.text import loss_text

_FIRST_LINE = 32
_SECOND_LINE = 59
_BAR_LENGTH = 240
_MOST_PIPS = 40
_MOST_TICKS = 120


def heading(frames: Frames, look: Look) -> Iterator[Mark]:
    instance = frames.timeline.instance
    right = WIDTH - MARGIN
    names = [fitted(name, 110, 14) for name in instance.elements]

    def total(frame: int) -> str:
        return f"Loss {loss_text(frames.losses[frame].sum())}"

    def split(frame: int) -> str:
        shares = zip(names, frames.losses[frame], strict=True)
        return "  ·  ".join(f"{name} {loss_text(loss)}" for name, loss in shares)

    yield Text(MARGIN, _FIRST_LINE, fitted(instance.name, 600, 22, True), 22, look.text, bold=True)
    yield Text(MARGIN, _SECOND_LINE, partial(progress, frames), 14, look.faint_text)
    yield Text(right, _FIRST_LINE, total, 22, look.text, align=1, bold=True)
    if elements_present(instance) == BOTH:
        yield Text(right, _SECOND_LINE, split, 14, look.faint_text, align=1)
    yield from (_time_bar if instance.is_timed else _pips)(frames, look)


def progress(frames: Frames, frame: int) -> str:
    timeline = frames.timeline
    if timeline.instance.is_timed:
        return f"Time {short_time(frames.times[frame])} of {short_time(timeline.end_time)}"
    return f"Step {frame:,} of {timeline.num_steps:,}"


def _after(words: str) -> float:
    return MARGIN + 1.08 * text_width(words, 14) + 10


def _pips(frames: Frames, look: Look) -> Iterator[Mark]:
    last = frames.timeline.num_steps
    if pips := min(last, _MOST_PIPS):
        pitch = min(_BAR_LENGTH / pips, 18)
        left = _after(progress(frames, last)) + pitch * np.arange(pips)
        y = np.full(pips, _SECOND_LINE)
        rows = np.column_stack([left, y, left + pitch - 2.5, y])
        start, never = always(pips)
        yield Lines(rows, start, never, look.edge, 4)
        yield Lines(rows, -(-np.arange(1, pips + 1) * last // pips), never, look.text, 4)


def _time_bar(frames: Frames, look: Look) -> Iterator[Mark]:
    """With a tick where firefighters arrive."""
    timeline = frames.timeline
    end = timeline.end_time
    if not end:
        return
    left = _after(max((progress(frames, frame) for frame in range(len(frames.times))), key=len))
    bar = np.array([[left, _SECOND_LINE, left + _BAR_LENGTH, _SECOND_LINE]])
    yield Lines(bar, *always(1), look.edge, 4)
    yield Journeys(bar, *always(1), np.array([[0, end]]), look.text, 4)
    places = np.unique(np.rint(timeline.step_times[1:] / end * _MOST_TICKS))
    x = left + places * _BAR_LENGTH / _MOST_TICKS
    ticks = x[:, None] * (1, 0, 1, 0) + (0, _SECOND_LINE + 4, 0, _SECOND_LINE + 9)
    yield Lines(ticks, *always(len(ticks)), look.fills[DEFENDED], 1.2)
