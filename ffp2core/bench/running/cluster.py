"""Running jobs on a Dask cluster."""

import logging
import queue
import threading
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from ffp2core import InputError, __version__
from ffp2core.bench.running.job import TICK, Arrivals, Job, Outcome, perform
from ffp2core.errors import quoted
from ffp2core.solvers import Control

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_LOOKS = 2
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
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {quoted(address)}: {error}") from None
    try:
        _check_releases(client)
    except BaseException:
        client.close()
        raise
    return client


def run_on_cluster(jobs: Iterator[Job], client: Any) -> Arrivals:
    """Dask gives the jobs of a lost worker to another, and fails one that kills several.

    Those still pending are cancelled by the scheduler once the client is gone.
    """
    pending: dict[Any, Job] = {}
    ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
    workers = _Workers(client)
    while True:
        workers.look(pending)
        wanted = (workers.threads or 1) * _JOBS_PER_THREAD - len(pending)
        for job in islice(jobs, max(wanted, 0)):
            _check_alive(client)
            future = client.submit(_perform_until_cancelled, job, pure=False)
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
        if any(isinstance(got, str) or got.release != __version__ for _, got in arrived):
            _check_releases(client)  # a worker may have joined since the last look
        yield arrived


class _Workers:
    """Counts the cluster's threads now and then, and says when the runs have to wait."""

    def __init__(self, client: Any) -> None:
        self.threads = 0
        self._client = client
        self._addresses: set[str] = set()
        self._next_look = 0.0
        self._were_pending: set[str] = set()
        self._idle_looks = 0
        self._said: str | None = None

    def look(self, pending: Iterable[Any]) -> None:
        if time.monotonic() < self._next_look:
            return
        with _asking(self._client):
            threads = self._client.nthreads()
        if threads.keys() - self._addresses:
            _check_releases(self._client)
        self._addresses = set(threads)
        self.threads = sum(threads.values())
        wait = self._reason_to_wait({future.key for future in pending if not future.done()})
        if wait and wait != self._said:
            warnings.warn(wait, stacklevel=1)
        self._said = wait
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS

    def _reason_to_wait(self, pending: set[str]) -> str | None:
        idle = bool(pending) and pending == self._were_pending and not self._any_runs(pending)
        self._were_pending = pending
        self._idle_looks = self._idle_looks + 1 if idle else 0
        if not self.threads:
            return "the cluster has no workers; waiting for one"
        if self._idle_looks > 1:  # a single look may fall between two runs
            return "the cluster's workers are busy with other work; waiting for one"
        return None

    def _any_runs(self, keys: set[str]) -> bool:
        try:
            return bool(self._client.call_stack(keys=list(keys)))
        except (OSError, KeyError):  # a worker or a task has just gone
            return True


def _perform_until_cancelled(job: Job) -> Outcome:
    """On a worker. Dask only marks a running task as cancelled, and lets it run on."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    control = Control()
    over = threading.Event()

    def watch() -> None:
        while not over.wait(TICK):
            if task.state == "cancelled":
                control.stop()

    threading.Thread(target=watch, name="ffp2-cancel", daemon=True).start()
    try:
        outcome = perform(job, control)
    finally:
        over.set()
    return "it was cancelled" if control.stopped else outcome


def _check_releases(client: Any) -> None:
    """Another release may play, solve or record differently."""

    # Nested, so that it travels as code and runs where this module is older or missing.
    def installed() -> str | None:
        try:
            import ffp2core
        except ImportError:
            return None
        return ffp2core.__version__

    with _asking(client):
        found = client.run(installed, on_error="ignore")
        releases = {f"worker at {address}": release for address, release in found.items()}
        releases["scheduler"] = client.run_on_scheduler(installed)
    for machine, release in releases.items():
        if release != __version__:
            has = f"has release {quoted(release)} of" if release else "lacks"
            raise InputError(
                f"the Dask {machine} {has} ffp2-explorer, and this command is of release "
                f"{__version__}; install the same version there and restart it"
            )


def _outcome(future: Any, client: Any) -> Outcome | None:
    """None if the result was lost with its worker and is being computed again."""
    try:
        return future.result(timeout=1)
    except Exception as error:
        _check_alive(client)
        if future.status in ("pending", "lost") or isinstance(error, TimeoutError):
            return None
        return f"{type(error).__name__}: {error}"


@contextmanager
def _asking(client: Any) -> Iterator[None]:
    _check_alive(client)
    try:
        yield
    except OSError:
        raise _scheduler_lost() from None


def _check_alive(client: Any) -> None:
    if client.status != "running":
        raise _scheduler_lost()


def _scheduler_lost() -> InputError:
    return InputError("the Dask scheduler is gone; finished runs are kept, and the command resumes")
