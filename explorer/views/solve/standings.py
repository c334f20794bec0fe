"""How a run or a race stands, in words."""

from collections.abc import Sequence

from explorer.views.solve.contest import Entrant
from ffp2core import Timeline
from ffp2core.result import Progress
from ffp2core.risk import margin
from ffp2core.text import counted, loss_text


def loss_phrase(loss: float, error: float | None, plain: str = "loss") -> str:
    return f"{plain if error is None else 'expected loss'} {loss_text(loss, error)}"


def standing(point: Progress, plain: str = "best loss") -> str:
    text = loss_phrase(point.loss, point.error, plain)
    if point.lower_bound is None:
        return text
    if point.lower_bound >= point.loss:
        return f"{text}, optimal"
    gap = 100 * (point.loss - point.lower_bound) / point.loss
    return f"{text}, gap {gap:.2g}%" if gap < 1 else f"{text}, gap {gap:.1f}%"


def outcome_note(timeline: Timeline) -> str:
    """For the end of a caption, so that nobody takes the board for the expected loss."""
    if not timeline.instance.is_random:
        return ""
    return f" · this outcome: {loss_text(timeline.loss)}"


def effort(point: Progress) -> str:
    parts = [f"{point.seconds:.1f} s"]
    if point.evaluations:
        parts.append(counted(point.evaluations, "evaluation"))
    return " · ".join(parts)


def failures(entrants: Sequence[Entrant]) -> str | None:
    failed = [entrant for entrant in entrants if entrant.error]
    if not failed:
        return None
    others = f" and {len(failed) - 1} more" * (len(failed) > 1)
    return f"{failed[0].name}{others} failed: {failed[0].error}"


def race_verdict(entrants: Sequence[Entrant]) -> str | None:
    """For a race under chance, in which the lowest figure may be luck."""
    ends = {entrant.name: entrant.history[-1] for entrant in entrants if entrant.history}
    errors = {name: end.error for name, end in ends.items() if end.error is not None}
    if len(errors) < 2 or len({entrant.instance for entrant in entrants}) > 1:
        return None
    first = min(errors, key=lambda name: ends[name].loss)
    *others, last = [
        name
        for name, error in errors.items()
        if ends[name].loss - ends[first].loss <= margin(error, errors[first])
    ]
    if not others:
        return f"{first} is ahead by more than the error"
    return f"{', '.join(others)} and {last} are level within the error"
