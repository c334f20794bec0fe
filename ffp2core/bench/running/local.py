"""Running jobs in processes on this machine.

The standard library's pools cannot say which job killed a worker, and fail all the others too.
"""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, wait

from ffp2core.bench.running.job import TICK, Arrivals, Job, Outcome, perform

Work = Callable[[Job], Outcome]
_MOST_ON_WINDOWS = 61


def run_locally(jobs: Iterator[Job], workers: int, work: Work = perform) -> Arrivals:
    """A worker that dies fails its own job and is replaced."""
    if sys.platform == "win32" and workers > _MOST_ON_WINDOWS:
        warnings.warn(
            f"using {_MOST_ON_WINDOWS} workers, the most that Windows allows", stacklevel=1
        )
        workers = _MOST_ON_WINDOWS
    pool = [_Worker(work) for _ in range(workers)]
    try:
        arrived: list[tuple[Job, Outcome]] = []
        while True:
            for worker in pool:
                if worker.job is None and (job := next(jobs, None)):
                    worker.give(job)
            yield arrived
            busy = {worker.pipe: worker for worker in pool if worker.job}
            if not busy:
                return
            ready = wait(list(busy), TICK)
            arrived = [worker.take() for pipe, worker in busy.items() if pipe in ready]
    finally:
        for worker in pool:
            worker.end()


class _Worker:
    pipe: Connection

    def __init__(self, work: Work) -> None:
        self.job: Job | None = None
        self._work = work
        self._process: multiprocessing.process.BaseProcess | None = None

    def give(self, job: Job) -> None:
        if self._process is None or not self._process.is_alive():
            self.end()
            self._start()
        self.job = job
        with suppress(OSError):  # `take` reports the death
            self.pipe.send(job)

    def take(self) -> tuple[Job, Outcome]:
        job, self.job = self.job, None
        assert job is not None
        try:
            return job, self.pipe.recv()
        except (EOFError, OSError):
            return job, f"its worker died with exit status {self.end(patience=1)}"

    def end(self, patience: float = 0) -> int | None:
        process, self._process = self._process, None
        if process is None:
            return None
        process.join(patience)
        process.kill()
        process.join()
        self.pipe.close()
        return process.exitcode

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        process = context.Process(target=_serve, args=(far_end, self._work), daemon=True)
        # Ctrl-C is for the parent. A child inherits this, and so is deaf even while it starts.
        before = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            process.start()
            self._process = process
        finally:
            signal.signal(signal.SIGINT, before)
        far_end.close()


def _serve(pipe: Connection, work: Work) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(work(pipe.recv()))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
