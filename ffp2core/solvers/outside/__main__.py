"""A host: it runs plugins for the process that started it. Its arguments are parts to load."""

import faulthandler
import os
import pickle
import queue
import sys
import threading
from contextlib import suppress
from typing import Any

import numpy as np

from ffp2core import compiling
from ffp2core.solvers.control import Control
from ffp2core.solvers.outside.blame import explained
from ffp2core.solvers.outside.code import Code
from ffp2core.solvers.outside.importing import Imported
from ffp2core.solvers.outside.protocol import Reporter, call
from ffp2core.solvers.search import Search


class Service:
    def __init__(self) -> None:
        # The pipes move aside, so that a solver may print and cannot read our messages.
        self._incoming, self._outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        self._sending = threading.Lock()
        self._orders: queue.SimpleQueue[list[Any]] = queue.SimpleQueue()
        self._control = Control()
        self._imported: dict[str, Imported] = {}
        threading.Thread(target=self._listen, daemon=True).start()

    def serve(self) -> None:
        self._send("listening")
        while True:
            code, *details = self._orders.get()
            try:
                self._send("ended", self._run(code, *details))
            except BaseException as error:
                self._send("failed", explained(error, code.files))

    def _listen(self) -> None:
        with suppress(Exception):
            while True:
                word, *values = pickle.load(self._incoming)
                if word == "prepare":
                    self._control = Control()
                if word in ("prepare", "go"):
                    self._orders.put(values)
                else:
                    getattr(self._control, word)()
        os._exit(0)

    def _send(self, *message: Any) -> None:
        with self._sending:
            pickle.dump(message, self._outgoing)
            self._outgoing.flush()

    def _run(
        self,
        code: Code,
        name: str,
        settings: dict[str, Any],
        parts: tuple[str, ...],
        game: tuple[Any, ...],
    ) -> bool:
        """Returns whether time ran out."""
        key = f"{code.folder} {code.module} {code.digest}"
        if key not in self._imported:
            self._imported[key] = Imported(code)
        imported = self._imported[key]
        for part in parts:
            compiling.finish(part)
        self._send("ready")
        self._orders.get()
        instance, seed, threads, limit = game
        with Search(instance, seed, threads, limit, self._control) as search, imported.in_use():
            sent: np.ndarray = search.best_order

            def tell(done: float | None) -> None:
                nonlocal sent
                best = search.best_order
                self._send("progress", None if best is sent else best, search.evaluations, done)
                sent = best

            # Promptly, since this process may be ended at any time.
            report = Reporter(search, tell, promptly=True)
            call(imported.solvers[name].function, settings, search, report)
            tell(report.done)
        return search.ran_out_of_time


if __name__ == "__main__":
    faulthandler.enable(all_threads=False)  # a crash then shows the author's line
    service = Service()
    for kernels in sys.argv[1:]:
        compiling.finish(kernels)
    service.serve()
