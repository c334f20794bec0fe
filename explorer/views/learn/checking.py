"""Judging a learner's attempt."""

from typing import NamedTuple

import numpy as np

from explorer.content.lessons import Lesson
from ffp2core import Instance, Timeline
from ffp2core.game import NEVER
from ffp2core.text import counted, loss_text


class Verdict(NamedTuple):
    passed: bool
    message: str


def check(lesson: Lesson, timeline: Timeline, solver: str, answer: int | None = None) -> Verdict:
    """Judge a game. `solver` made its plan: "manual", or a solver's name."""
    missing = _wrong_way(lesson, timeline.instance, solver) or _shortfall(lesson, timeline)
    missing = missing or _wrong_answer(lesson, answer)
    return Verdict(not missing, missing or lesson.success)


def _wrong_way(lesson: Lesson, instance: Instance, solver: str) -> str:
    own = lesson.load().instance
    if instance.firefighters in lesson.firefighter_choices:
        own = own.replace(firefighters=instance.firefighters)
    if instance.fingerprint != own.fingerprint:
        return "The instance has been changed. Open the lesson again to get its own back."
    if lesson.tool == "solve" and solver != "eda":
        return "The EDA has not had its turn yet. Start it, and let it finish."
    if lesson.tool != "solve" and solver != "manual":
        return "A solver made this plan. Now see if you can find one yourself."
    return ""


def _shortfall(lesson: Lesson, timeline: Timeline) -> str:
    if lesson.most_loss is not None and timeline.loss > lesson.most_loss:
        again = "Run it again, to the end." if lesson.tool == "solve" else "Have another go."
        return (
            f"This plan loses {loss_text(timeline.loss)}, and the goal is "
            f"{loss_text(lesson.most_loss)} or less. {again}"
        )
    if lesson.keep_border_safe:
        instance = timeline.instance
        arrival = int(timeline.burned_at[border(instance)].min())
        if arrival < NEVER:
            crew = instance.firefighters
            more = crew < max(lesson.firefighter_choices, default=0)
            advice = f"Is {counted(crew, 'firefighter')} enough?" if more else "Have another go."
            return f"The fire reaches the border at step {arrival}. {advice}"
    return ""


def _wrong_answer(lesson: Lesson, answer: int | None) -> str:
    if lesson.question is None or answer == lesson.right_answer:
        return ""
    if answer is None or not 0 <= answer < len(lesson.answers):
        return "The plan is good. Now answer the question."
    return f"The plan is good, but not the answer. {lesson.replies[answer]}"


def border(grid: Instance) -> np.ndarray:
    """(n,) whether each node of a grid lacks a neighbour."""
    degrees = np.diff(grid.game.starts)
    return degrees < degrees.max()
