"""The line under the map: what a stage did, or what a dot is."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from explorer.drawing.board.wording import percent
from explorer.views.solve.eda.frame import Frame, Plan
from ffp2core.text import counted, loss_text

STAGES = ("Sample", "Improve", "Select", "Learn")
BEFORE_THE_START = "Start runs the EDA. Step goes through it one stage at a time."
FOUNDING = "Local search is improving the first centres."
ENDED_TOO_SOON = "The run ended before its first generation. Give it more time."
NOT_ON_RECORD = "This run was saved without its generations."


def stage_line(frame: Frame, stage: int) -> str:
    return (_sample, _improve, _select, _learn)[stage](frame)


def summary(frame: Frame) -> str:
    count, left = len(frame.centres), {plan.family or 0 for plan in frame.centres}
    key = "Rings are where families began."
    if count == 1:
        return f"The large dot is the centre. {key}"
    families = f"All the centres (large dots) are of family {min(left) + 1}"
    if len(left) > 1:
        families = f"The centres (large dots) are of {len(left)} families"
    return f"{families}. On average, two share {_shared(frame)} of their defended nodes. {key}"


def plan_line(plan: Plan, shared: float) -> str:
    """`shared` is the share of defended nodes that it has in common with the best centre."""
    facts = [] if plan.family is None else [f"Family {plan.family + 1}"]
    if part := plan.component:
        facts += [f"probability {percent(part.probability)}", f"range {part.range}"]
        facts += [] if part.diameter is None else [f"Kendall diameter {part.diameter:.2f}"]
    alike = f"It shares {percent(shared)} of its defended nodes with the best centre."
    if shared == 1:
        alike = "It defends the same nodes as the best centre."
    if plan.name.endswith("centre 1") and shared == 1:
        alike = "It is the best centre."
    return f"{', '.join(facts) or plan.name}. {alike}"


def _sample(frame: Frame) -> str:
    count = int(frame.generation.sizes.sum())
    if not frame.generation.number:
        return f"The EDA starts from {counted(count, 'random order')}. Each founds a family."
    ranges = [part.range for part in frame.before.components] if frame.before else []
    swaps = _span(ranges, str) if ranges else "a few"
    noun = "swap" if swaps == "1" else "swaps"
    return f"{counted(count, 'new plan')}: each copies a centre and makes {swaps} random {noun}."


def _improve(frame: Frame) -> str:
    text, before = "Local search keeps the swaps that help", frame.sample_losses
    if before is None:
        return f"{text}."
    losses = frame.generation.losses
    if np.array_equal(before, losses):
        return f"{text}, and this time found none."
    return f"{text}. The mean loss falls from {_mean(before)} to {_mean(losses)}."


def _select(frame: Frame) -> str:
    generation = frame.generation
    if not generation.number:
        return "These plans are the first centres."
    families = sorted({plan.family or 0 for plan in frame.centres})
    *others, last = (str(family + 1) for family in families[:6])
    origin = f"families {', '.join(others)} and {last}" if others else f"family {last}"
    origin = f"{len(families)} families" if len(families) > 6 else origin
    best = "plan becomes the centre" if len(frame.centres) == 1 else "plans become the centres"
    ends = " The other families end here." * (
        len(families) < int(np.count_nonzero(generation.sizes))
    )
    return f"The best {best}, from {origin}.{ends}"


def _learn(frame: Frame) -> str:
    parts = frame.generation.components
    chances = _span([part.probability for part in parts], percent)
    ranges = _span([part.range for part in parts], str)
    text = f"Each centre gets a probability ({chances}) and a range ({ranges})."
    if len(parts) == 1:
        return text
    return f"{text} Two centres share {_shared(frame)} of their defended nodes."


def _shared(frame: Frame) -> str:
    return percent(1 - frame.waypoint.difference)


def _span(values: Sequence[Any], text: Callable[[Any], str]) -> str:
    return " to ".join(dict.fromkeys((text(min(values)), text(max(values)))))


def _mean(losses: np.ndarray) -> str:
    return loss_text(float(f"{losses.mean():.4g}"))
