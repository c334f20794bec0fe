"""Judging a learner's attempt. Under chance, the outcome on show has no say."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from explorer.content.lessons import Lesson
from ffp2core import Instance, Timeline
from ffp2core.game import NEVER
from ffp2core.play import typical_chance
from ffp2core.result import result_of
from ffp2core.text import counted, loss_text

THRESHOLD_LEEWAY = 3
"""In percentage points, either way."""
_ERRORS_FORGIVEN = 4


class Verdict(NamedTuple):
    passed: bool
    message: str


def check(
    lesson: Lesson,
    timeline: Timeline,
    solver: str,
    answer: int | None = None,
    found: Collection[int] = (),
) -> Verdict:
    """Judge a game. `solver` made its plan: "manual", or a solver's name.

    `found` holds the numbers of firefighters whose threshold the learner has already found.
    """
    missing = (
        _wrong_way(lesson, timeline.instance, solver)
        or _shortfall(lesson, timeline)
        or _missing_threshold(lesson, timeline, found)
        or _wrong_answer(lesson, answer)
    )
    return Verdict(not missing, missing or lesson.success)


def is_at_threshold(lesson: Lesson, timeline: Timeline) -> bool:
    if not lesson.thresholds or _wrong_way(lesson, timeline.instance, "manual"):
        return False
    return not _off_threshold(lesson, timeline)


def _wrong_way(lesson: Lesson, instance: Instance, solver: str) -> str:
    own = lesson.instance
    if instance.firefighters in lesson.firefighter_choices:
        own = own.replace(firefighters=instance.firefighters)
    chance = typical_chance(instance, 0)
    if lesson.fire_chance is not None:
        own = own.replace(fire_chance=chance)
    if instance.fingerprint != own.fingerprint:
        return "The instance has been changed. Open the lesson again to get its own back."
    if lesson.fire_chance not in (None, chance) and not lesson.thresholds:
        return f"The task is set at a chance of {lesson.fire_chance:.0%}. Go back to that first."
    if lesson.tool == "solve" and solver != "eda":
        return "The EDA has not had its turn yet. Start it, and let it finish."
    if lesson.tool != "solve" and solver != "manual":
        return "A solver made this plan. Now see if you can find one yourself."
    return ""


def _shortfall(lesson: Lesson, timeline: Timeline) -> str:
    if lesson.most_loss is not None:
        run = result_of(timeline)
        if run.loss - _ERRORS_FORGIVEN * (run.error or 0) > lesson.most_loss:
            again = "Run it again, to the end." if lesson.tool == "solve" else "Have another go."
            average = " on average" * timeline.instance.is_random
            return (
                f"This plan loses {loss_text(run.loss, run.error)}{average}, and the goal is "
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


def _missing_threshold(lesson: Lesson, timeline: Timeline, found: Collection[int]) -> str:
    left = [crew for crew in lesson.firefighter_choices if crew not in found]
    if not lesson.thresholds or not left:
        return ""
    if off := _off_threshold(lesson, timeline):
        return off
    crew = timeline.instance.firefighters
    for other in left:
        if other != crew:
            return (
                f"Yes, it takes off about here. Now find it with {counted(other, 'firefighter')}."
            )
    return ""


def _off_threshold(lesson: Lesson, timeline: Timeline) -> str:
    instance = timeline.instance
    if instance.firefighters and timeline.plan != list(lesson.order):
        return "The plan has been changed. Open the lesson again to get its own back."
    threshold = lesson.thresholds[lesson.firefighter_choices.index(instance.firefighters)]
    excess = round(100 * typical_chance(instance, 0) - threshold, 9)
    if excess < -THRESHOLD_LEEWAY:
        return "At this chance the average fire is still too small. Go higher."
    if excess > THRESHOLD_LEEWAY:
        return "At this chance the fire has already taken off. Go lower."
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
