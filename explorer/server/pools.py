"""Background work of all tabs, in bounded pools. Nothing here touches Panel or Bokeh."""

import logging
import os
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from explorer.server.hosting import HOSTING
from ffp2core import InputError
from ffp2core.solvers import Control

_log = logging.getLogger(__name__)
_NICENESS = 10


class Job:
    """Work for a thread. It leaves news in `inbox` and `warnings`, then a `value` or an `error`."""

    def __init__(self, work: Callable[["Job"], Any]) -> None:
        self.work = work
        self.warnings: deque[str] = deque()
        self.control = Control(self.warnings.append)
        self.inbox: deque[Any] = deque()
        self.started = False
        self.finished = False
        self.value: Any = None
        self.error: str | None = None

    def cancelled(self) -> bool:
        return self.control.stopped


class Pool:
    """First come, first served. A paused job gives up its place and queues again to resume."""

    def __init__(self, places: Callable[[], int]) -> None:
        self._places = places
        self._waiting: list[Job] = []
        self._running: set[Job] = set()
        self._lock = threading.Lock()

    @property
    def busy(self) -> int:
        return len(self._running) + len(self._waiting)

    def place_in_queue(self, job: Job) -> int | None:
        with self._lock:
            return self._waiting.index(job) + 1 if job in self._waiting else None

    def submit(self, job: Job) -> None:
        """Queue a new job, or a paused one."""
        with self._lock:
            if not (job.finished or job in self._running or job in self._waiting):
                self._waiting.append(job)
                self._admit()

    def pause(self, job: Job) -> None:
        with self._lock:
            job.control.pause()
            self._withdraw(job)

    def stop(self, job: Job) -> None:
        with self._lock:
            job.control.stop()
            if job in self._waiting:
                self._waiting.remove(job)
            if not job.started:
                job.finished = True

    def _withdraw(self, job: Job) -> None:
        self._running.discard(job)
        if job in self._waiting:
            self._waiting.remove(job)
        self._admit()

    def _admit(self) -> None:
        while self._waiting and len(self._running) < self._places():
            job = self._waiting.pop(0)
            self._running.add(job)
            job.control.resume()
            if not job.started:
                job.started = True
                threading.Thread(target=self._run, args=[job], name="ffp2-job", daemon=True).start()

    def _run(self, job: Job) -> None:
        yield_to_the_page()
        try:
            job.value = job.work(job)
        except Exception as error:
            job.error = None if job.cancelled() else explain(error)
        finally:
            with self._lock:
                job.finished = True
                self._withdraw(job)


SOLVERS = Pool(lambda: HOSTING.jobs)
CHORES = Pool(lambda: 3)
"""For reading files, layouts and exports, which must not wait behind long solves."""
RISKS = Pool(lambda: 2)
"""For risk maps, which nobody has asked for and so must not hold up a chore."""
TARGETS = Pool(lambda: 1)
"""For the optimum beside a watched run, which must not take a visitor's place among the solvers."""


def explain(error: Exception) -> str:
    """The message for the page. A fault of ours also goes to the server's log."""
    if isinstance(error, InputError):
        return str(error)
    _log.error("unexpected error", exc_info=error)
    return f"Something went wrong: {type(error).__name__}: {error}"


def yield_to_the_page() -> None:
    """Lower this thread's priority, and that of those it starts. Only Linux does so per thread."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _NICENESS)
