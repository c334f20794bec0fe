"""Stopping and pausing a solver from another thread."""

import threading
import time
import warnings
from collections.abc import Callable


class Control:
    """The switches of one run, with a clock that stands still during a pause."""

    def __init__(self, on_warning: Callable[[str], None] | None = None) -> None:
        self._on_warning = on_warning
        self._changed = threading.Condition()
        self.stopped = False
        self._paused_since: float | None = None
        self._paused_for = 0.0

    @property
    def paused(self) -> bool:
        return self._paused_since is not None

    def warn(self, text: str, stacklevel: int) -> None:
        """Say what the solver cannot do. Python's warnings would not tell whose run it is."""
        if self._on_warning:
            self._on_warning(text)
        else:
            warnings.warn(text, stacklevel=stacklevel + 1)

    def stop(self) -> None:
        with self._changed:
            self.stopped = True
            self.resume()

    def pause(self) -> None:
        with self._changed:
            if not self.stopped and not self.paused:
                self._paused_since = time.perf_counter()

    def resume(self) -> None:
        with self._changed:
            if self._paused_since is not None:
                self._paused_for += time.perf_counter() - self._paused_since
                self._paused_since = None
            self._changed.notify_all()

    def wait_while_paused(self) -> None:
        if self.paused:
            with self._changed:
                self._changed.wait_for(lambda: not self.paused)

    def clock(self) -> float:
        """Seconds from an arbitrary origin, pauses left out."""
        with self._changed:
            return (self._paused_since or time.perf_counter()) - self._paused_for
