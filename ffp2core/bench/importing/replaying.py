"""A stated run, with what its plan really loses and without what nobody can check."""

import json
import math
import zlib
from dataclasses import replace

from ffp2core import Result, formats
from ffp2core.bench.contestant import IMPORTED
from ffp2core.bench.importing.entries import Entry
from ffp2core.bench.importing.findings import Contradiction
from ffp2core.outcomes import first_outcome
from ffp2core.result import Progress
from ffp2core.risk import measure

# A purpose of its own gives outcomes that no search, and no call of `expect`, has seen.
_IMPORTING = 100
_MOST_WORK = 3.5e8
"""About a second. Most games reach an error of half a per cent long before."""


def replayed(entry: Entry, repeat: int) -> tuple[Result, Contradiction | None]:
    """`repeat` counts the runs without a seed that had this plan before; each gets its own luck."""
    stated = entry.stated
    run = replace(stated, lower_bound=None, optimal=False, history=(), origin=IMPORTED)
    if run.instance.is_random:
        seed = run.seed
        if seed is None:
            seed = zlib.crc32(json.dumps([run.plan, repeat]).encode())
        risk = measure(stated.timeline, first_outcome(seed, _IMPORTING), _MOST_WORK)
        run = replace(run, loss=risk.loss, error=risk.error, outcomes=len(risk.losses))
    else:
        run = replace(run, loss=stated.timeline.loss, error=None, outcomes=0)
    if math.isnan(stated.loss) or formats.confirms(run, stated, _rounding(entry)):
        return replace(run, history=_credible_history(stated, run)), None
    return run, Contradiction(entry.place, stated.loss, run.loss, run.error)


def _rounding(entry: Entry) -> float:
    """Half of the last place shown. But R writes exactly 100000 as 1e+05."""
    half = 0.500001 * 10.0 ** min(-entry.places, 200)
    return min(half, max(0.500001, 0.005 * entry.stated.loss))


def _credible_history(stated: Result, run: Result) -> tuple[Progress, ...]:
    """Its points are claims too: none may lie outside the run's time, or beat its plan."""
    points: list[Progress] = []
    for point in stated.history:
        is_in_time = (points[-1].seconds if points else 0) <= point.seconds <= run.seconds
        claim = replace(stated, loss=point.loss, error=point.error, outcomes=0)
        if is_in_time and (run.loss <= point.loss < 1e200 or formats.confirms(run, claim)):
            points.append(replace(point, loss=max(point.loss, run.loss), lower_bound=None))
    return tuple(points)
