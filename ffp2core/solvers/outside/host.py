"""The processes in which plugins run. One serves run after run, of one plugin alone."""

import atexit
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any, Literal

from ffp2core.errors import InputError

Message = tuple[Any, ...]
"""A word, and then its values."""
_SECONDS_BETWEEN_LOOKS, _SECONDS_FOR_LAST_WORDS = 0.02, 1.0
_MOST_IDLE = 4
_lock = threading.Lock()
_idle: list["Host"] = []
_alive: set["Host"] = set()


class Host:
    def __init__(self, parts: tuple[str, ...]) -> None:
        """It loads the kernels of `parts` as it starts."""
        self.key: Hashable = None
        self._state: Literal["starting", "idle", "busy", "tidying", "spoilt"] = "starting"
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
        self._reader = threading.Thread(target=self._read, name="ffp2-plugin", daemon=True)
        self._reader.start()

    def send(self, *message: Any) -> None:
        assert self._process.stdin
        with suppress(OSError):  # `news` reports the death
            pickle.dump(message, self._process.stdin, protocol=5)  # arrays stay read-only
            self._process.stdin.flush()

    def ask(self, request: Message, should_stop: Callable[[], bool]) -> Message | None:
        """The values of its answer, or None after a stop."""
        is_sent = False
        while not should_stop():
            # Only once it listens: a large instance fills the pipe, and a stop would go unheard.
            if not is_sent and self._state == "idle":
                self._state, is_sent = "busy", True
                self.send(*request)
            for word, *values in self.news():
                if word in ("ready", "described"):
                    return tuple(values)
        return None

    def news(self) -> list[Message]:
        """All that it has said since last time. Its failure or death is raised."""
        try:
            first = self._inbox.get(timeout=_SECONDS_BETWEEN_LOOKS)
        except queue.Empty:
            if self._process.poll() is None:
                return []
            self._reader.join(_SECONDS_FOR_LAST_WORDS)
            if self._inbox.empty():
                self._state = "spoilt"
                raise InputError(f"its process {_death(self._process.returncode)}") from None
            return []
        messages = [first, *(self._inbox.get() for _ in range(self._inbox.qsize()))]
        for word, *values in messages:
            if word in ("described", "ended", "failed"):
                self._state = "tidying"
            elif word == "idle":
                self._state = "idle" if values[0] else "spoilt"
        for word, *values in messages:
            if word == "failed":
                raise InputError(values[0])
        return messages

    def can_serve_again(self) -> bool:
        patience = time.monotonic() + _SECONDS_FOR_LAST_WORDS
        with suppress(InputError):
            while self._state == "tidying" and time.monotonic() < patience:
                self.news()
        return self._state in ("starting", "idle") and self._process.poll() is None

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


def take(key: Hashable, *parts: str) -> Host:
    """A host for the code with this key: one that has run it, or else one that has run nothing."""
    with _lock:
        suitable = [each for each in _idle if each.key in (key, None)]
        host = max(suitable, key=lambda each: each.key is not None, default=None)
        if host:
            _idle.remove(host)
    if host and not host.can_serve_again():
        host.end()
        host = None
    host = host or Host(parts)
    host.key = key
    return host


def give_back(host: Host) -> None:
    if not host.can_serve_again():
        host.end()
        return
    with _lock:
        _idle.append(host)
        if len(_idle) > _MOST_IDLE:
            _idle.pop(0).end()


def keep_spare(keys: set[Any], *parts: str) -> None:
    """Unless the code of each key has a host waiting."""
    waiting = {host.key for host in list(_idle)}
    if None not in waiting and keys - waiting:
        give_back(Host(parts))


@atexit.register
def end_hosts() -> None:
    for host in list(_alive):
        host.end()
    _idle.clear()


def _death(status: int) -> str:
    with suppress(ValueError):
        return f"was killed by {signal.Signals(-status).name}"
    return f"ended with exit status {status}"


def _kill_when_closed(pipe: int, group: int) -> None:
    """So a host ends with its owner even after kill -9, while a compiled loop holds its GIL."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETOWN, -group)
            fcntl.fcntl(pipe, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(pipe, fcntl.F_SETFL, os.O_ASYNC)
