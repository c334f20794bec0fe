"""Running jobs on a Dask cluster."""

import logging
import queue
import time
import warnings
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from ffp2core.bench.job import TICK, Arrivals, Job, Outcome, perform
from ffp2core.errors import InputError, quoted

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_COUNTS = 2
# Enough to hide the network's delay, and few enough to keep instances out of memory.
_JOBS_PER_THREAD = 3


def connect(address: str) -> Any:
    """A client of the scheduler at `address`."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'ffp2-explorer[dask]'") from None
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    # The client logs tracebacks for what we report in a line.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {quoted(address)}: {error}") from None


def run_on_cluster(jobs: Iterator[Job], client: Any) -> Arrivals:
    """Dask gives the jobs of a lost worker to another, and fails one that kills several."""
    pending: dict[Any, Job] = {}
    ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threads, count_at = None, 0.0
    while True:
        if time.monotonic() >= count_at:
            threads, before = _threads(client), threads
            count_at = time.monotonic() + _SECONDS_BETWEEN_COUNTS
            if threads == 0 and before != 0:
                warnings.warn("the cluster has no workers; waiting for one", stacklevel=1)
        for job in islice(jobs, max((threads or 1) * _JOBS_PER_THREAD - len(pending), 0)):
            _check_alive(client)
            future = client.submit(perform, job, pure=False)
            pending[future] = job
            future.add_done_callback(ended.put)
        if not pending:
            return
        futures = []
        with suppress(queue.Empty):
            futures.append(ended.get(timeout=TICK))
            while True:
                futures.append(ended.get_nowait())
        arrived = []
        for future in futures:
            if (outcome := _outcome(future, client)) is None:
                future.add_done_callback(ended.put)
            else:
                arrived.append((pending.pop(future), outcome))
        yield arrived


def _outcome(future: Any, client: Any) -> Outcome | None:
    """None if the result was lost with its worker and is being computed again."""
    try:
        return future.result(timeout=1)
    except Exception as error:
        _check_alive(client)
        if future.status in ("pending", "lost") or isinstance(error, TimeoutError):
            return None
        return f"{type(error).__name__}: {error}"


def _threads(client: Any) -> int:
    _check_alive(client)
    try:
        return sum(client.nthreads().values())
    except OSError:
        raise _scheduler_lost() from None


def _check_alive(client: Any) -> None:
    if client.status != "running":
        raise _scheduler_lost()


def _scheduler_lost() -> InputError:
    return InputError("the Dask scheduler is gone; finished runs are kept, and the command resumes")
