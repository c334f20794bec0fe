"""Above the picture: the name, how far the game has come, and the loss."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.drawing.board.wording import chances_text, short_time
from explorer.drawing.graph_style import Look, elements_present
from explorer.drawing.odds import Odds
from explorer.export.fonts import fitted, text_width
from explorer.export.frames import Frames
from explorer.export.marks import MARGIN, WIDTH, Journeys, Lines, Mark, Text, always
from ffp2core import Instance, Result
from ffp2core.game import BOTH, DEFENDED
from ffp2core.text import loss_text

_FIRST_LINE = 32
_SECOND_LINE = 59
_THIRD_LINE = 84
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

    yield _name(instance, look)
    yield Text(MARGIN, _SECOND_LINE, partial(progress, frames), 14, look.faint_text)
    yield Text(right, _FIRST_LINE, total, 22, look.text, align=1, bold=True)
    if elements_present(instance) == BOTH:
        yield Text(right, _SECOND_LINE, split, 14, look.faint_text, align=1)
    yield from (_time_bar if instance.is_timed else _pips)(frames, look)


def outcome_line(result: Result, seed: int, look: Look) -> Iterator[Text]:
    """Under the heading of a game of chance."""
    expected = loss_text(result.loss, result.error)
    words = fitted(f"Outcome {seed}  ·  {chances_text(result.instance)}", 500, 14)
    yield Text(MARGIN, _THIRD_LINE, words, 14, look.faint_text)
    words = f"Expected loss over all outcomes {expected}"
    yield Text(WIDTH - MARGIN, _THIRD_LINE, words, 14, look.text, align=1)


def risk_heading(odds: Odds, look: Look) -> Iterator[Text]:
    instance, right = odds.plan.instance, WIDTH - MARGIN
    own, unopposed = (loss_text(risk.loss, risk.error) for risk in (odds.risk, odds.unopposed))
    words = fitted(f"{odds.outcomes:,} outcomes  ·  {chances_text(instance)}", 620, 14)
    yield _name(instance, look, 520)
    yield Text(MARGIN, _SECOND_LINE, words, 14, look.faint_text)
    yield Text(right, _FIRST_LINE, f"Expected loss {own}", 22, look.text, align=1, bold=True)
    yield Text(right, _SECOND_LINE, f"Doing nothing {unopposed}", 14, look.faint_text, align=1)


def _name(instance: Instance, look: Look, room: float = 600) -> Text:
    words = fitted(instance.name, room, 22, True)
    return Text(MARGIN, _FIRST_LINE, words, 22, look.text, bold=True)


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
