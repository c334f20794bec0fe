"""What a run file says of its plan, checked by playing it."""

import math
from dataclasses import replace

from ffp2core.errors import Note
from ffp2core.result import Result, result_of
from ffp2core.text import counted, loss_text

_ERRORS_ALLOWED = 6


def checked_run(stored: Result, note: Note) -> Result:
    if stored.instance.is_random:
        return _with_credible_loss(_without_proofs(stored, note), note)
    replayed = stored.timeline.loss
    if not math.isclose(replayed, stored.loss, rel_tol=1e-9, abs_tol=1e-12):
        note(f"the stored loss is {stored.loss:.12g}, but the plan replays to {replayed:.12g}")
    is_exact = stored.error is None and not stored.outcomes
    return stored if is_exact else replace(stored, error=None, outcomes=0)


def _without_proofs(stored: Result, note: Note) -> Result:
    bounds = (stored.lower_bound, *(point.lower_bound for point in stored.history))
    if not stored.optimal and all(bound is None for bound in bounds):
        return stored
    note("left out its lower bound and any claim to be optimal: nothing proves them under chance")
    history = tuple(replace(point, lower_bound=None) for point in stored.history)
    return replace(stored, optimal=False, lower_bound=None, history=history)


def _with_credible_loss(stored: Result, note: Note) -> Result:
    """The stored estimate is usually the sharper, so it stays unless ours contradicts it."""
    measured = result_of(stored.timeline)
    if stored.error is None:
        doubt = f"the stored loss, {loss_text(stored.loss)}, has no standard error"
    elif confirms(measured, stored):
        return stored
    else:
        doubt = f"the stored loss, {loss_text(stored.loss, stored.error)}, was not confirmed"
    note(
        f"{doubt}; took {loss_text(measured.loss, measured.error)}, which the plan loses on "
        f"average in {counted(measured.outcomes, 'outcome')}"
    )
    return replace(stored, loss=measured.loss, error=measured.error, outcomes=measured.outcomes)


def confirms(measured: Result, stored: Result, rounding: float = 0.0) -> bool:
    """Whether the stored loss is the measured one, but for rounding and, under chance, luck."""
    if measured.error is None:
        return math.isclose(stored.loss, measured.loss, rel_tol=1e-9, abs_tol=rounding)
    instance, stated_error = stored.instance, stored.error or 0.0
    most = float(instance.fire_loss.sum() + instance.flood_loss.sum())
    # Our sample may have missed a rare disaster, so the spread that the file implies counts too,
    # as far as losses from 0 to `most` with that mean can spread.
    widest = math.sqrt(max(stored.loss, 0)) * math.sqrt(max(most - stored.loss, 0))
    spread = min(stated_error * math.sqrt(stored.outcomes), widest)
    our_error = max(measured.error or 0.0, spread / math.sqrt(measured.outcomes))
    allowed = _ERRORS_ALLOWED * math.hypot(min(stated_error, widest), our_error)
    return math.isclose(stored.loss, measured.loss, rel_tol=1e-9, abs_tol=allowed + rounding)
