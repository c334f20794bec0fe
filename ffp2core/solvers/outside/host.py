"""The processes in which plugins run. One serves run after run, until it has to be ended."""

import atexit
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from ffp2core.limits import usable_cores

Message = tuple[Any, ...]
"""A word, and then its values."""
_idle: list["Host"] = []
_alive: set["Host"] = set()


class Host:
    def __init__(self, parts: tuple[str, ...]) -> None:
        """It loads the kernels of `parts` as it starts."""
        self.is_listening = False
        self._inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
        far_end, self._lifeline = os.pipe()
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __package__, *parts],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
                pass_fds=[far_end] if sys.platform == "linux" else [],
                process_group=0,  # Ctrl-C is for the owner
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
            _kill_when_closed(far_end, self._process.pid)
        finally:
            os.close(far_end)
        _alive.add(self)
        threading.Thread(target=self._read, name="ffp2-plugin", daemon=True).start()

    @property
    def status(self) -> int | None:
        """None while it lives."""
        return self._process.poll()

    def send(self, *message: Any) -> None:
        assert self._process.stdin
        with suppress(OSError):  # `news` reports the death
            pickle.dump(message, self._process.stdin, protocol=5)  # arrays stay read-only
            self._process.stdin.flush()

    def news(self, patience: float) -> list[Message]:
        """All that it has said since last time; ("died",) if there will be no more."""
        try:
            first = self._inbox.get(timeout=patience)
        except queue.Empty:
            return [] if self.status is None else [("died",)]
        return [first, *(self._inbox.get() for _ in range(self._inbox.qsize()))]

    def end(self) -> None:
        """With any program that the solver has started."""
        try:
            _alive.remove(self)
        except KeyError:
            return
        with suppress(OSError):
            if sys.platform != "win32":
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        os.close(self._lifeline)
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()

    def _read(self) -> None:
        assert self._process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as pipe:
            while True:
                self._inbox.put(pickle.load(pipe))


def take(*parts: str) -> Host:
    with suppress(IndexError):
        while (host := _idle.pop()).status is not None:
            host.end()
        return host
    return Host(parts)


def give_back(host: Host) -> None:
    if len(_idle) < max(usable_cores(), 2):
        _idle.append(host)
    else:
        host.end()


@atexit.register
def end_all() -> None:
    for host in list(_alive):
        host.end()


def _kill_when_closed(pipe: int, group: int) -> None:
    """So a host ends with its owner even after kill -9, while a compiled loop holds its GIL."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETOWN, -group)
            fcntl.fcntl(pipe, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(pipe, fcntl.F_SETFL, os.O_ASYNC)
