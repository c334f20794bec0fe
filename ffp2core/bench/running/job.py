"""One run, as it travels to a worker and back."""

import json
from collections.abc import Callable, Generator, Iterator
from functools import lru_cache
from typing import NamedTuple

from ffp2core import InputError
from ffp2core.bench.contestant import Contestant, settings_and_origin
from ffp2core.bench.records import RunRecord, run_record, unpack_instance
from ffp2core.solvers import Control, Plugin, run_solver

TICK = 0.1


class Job(NamedTuple):
    instance_id: int
    contestant: Contestant
    seed: int
    threads: int
    content: bytes
    """The packed instance, so that a worker needs no disk."""
    plugin: Plugin | None = None
    """And the solver's code, if it is not ours."""


Outcome = RunRecord | str
"""A finished run, or why there is none."""
Arrivals = Generator[list[tuple[Job, Outcome]], None, None]
"""What has ended since last time, at least once every `TICK` seconds. Closing it stops the rest."""
Executor = Callable[[Iterator[Job]], Arrivals]

_instance = lru_cache(maxsize=2)(unpack_instance)


def perform(job: Job, control: Control | None = None) -> Outcome:
    name, settings, time_limit, _ = job.contestant
    try:
        instance = _instance(job.content)
        solver = job.plugin.solver if job.plugin else name
        chosen, _ = settings_and_origin(json.loads(settings))
        result = run_solver(
            instance, solver, chosen, job.seed, time_limit, job.threads, control, eager=False
        )
        return run_record(result, job.threads)
    except InputError as error:
        return str(error)
    except Exception as error:
        return f"{type(error).__name__}: {error}"
