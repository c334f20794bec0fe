"""The readings, run by the product's own solvers.

A reading is written like a `--solver` of `ffp2 bench`. Where no setting gives it, one small
function of the solver is replaced during the run.
"""

import json
from contextlib import ExitStack
from unittest.mock import patch

import numpy as np

from ffp2core.bench.contestant import Contestant, contestant_of, parse_contestant
from ffp2core.bench.running.job import Job, Outcome, perform
from ffp2core.solvers import gls
from ffp2core.solvers.eda import mixture


def _lead_over_the_worst(losses: np.ndarray, in_cluster: np.ndarray) -> float:
    return (losses.max() - losses[in_cluster]).sum()


REPLACEMENTS = {
    "swaps=exactly": (gls, "swap_range", lambda settings: (settings.radius, settings.radius)),
    "favour=low": (mixture, "cluster_weight", _lead_over_the_worst),
}


def reading(solver: str, *entries: str) -> Contestant:
    """Each entry is NAME=VALUE, or empty for our own reading of that point."""
    own = ",".join(entry for entry in entries if entry not in REPLACEMENTS)
    settings = json.loads(parse_contestant(f"{solver}:{own}").settings)
    replaced = dict(entry.split("=") for entry in entries if entry in REPLACEMENTS)
    return contestant_of(solver, settings | replaced)


def perform_reading(job: Job) -> Outcome:
    settings = {}
    with ExitStack() as stack:
        for name, value in json.loads(job.contestant.settings).items():
            if replacement := REPLACEMENTS.get(f"{name}={value}"):
                stack.enter_context(patch.object(*replacement))
            else:
                settings[name] = value
        return perform(
            job._replace(contestant=job.contestant._replace(settings=json.dumps(settings)))
        )
