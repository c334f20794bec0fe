"""A host: it runs one plugin for the process that started it. Its arguments are parts to load."""

import faulthandler
import os
import pickle
import queue
import sys
import threading
from contextlib import suppress
from typing import Any

import numpy as np
import psutil

from ffp2core import compiling
from ffp2core.solvers.control import Control
from ffp2core.solvers.outside.blame import explained
from ffp2core.solvers.outside.code import Code
from ffp2core.solvers.outside.importing import Importer
from ffp2core.solvers.outside.protocol import Reporter, call
from ffp2core.solvers.outside.registering import REGISTERED
from ffp2core.solvers.search import Search


class Service:
    def __init__(self) -> None:
        # The pipes move aside, so that a solver may print and cannot read our messages.
        self._incoming, self._outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        self._sending = threading.Lock()
        self._requests: queue.SimpleQueue[tuple[Any, ...]] = queue.SimpleQueue()
        self._control = Control()
        threading.Thread(target=self._listen, daemon=True).start()

    def serve(self) -> None:
        self._send("idle", True)
        word, code, *details = self._requests.get()
        importer = Importer(code)
        try:
            whole = importer.run()
        except BaseException as error:
            self._send("failed", explained(error, importer.files))
            return
        at_rest = _threads_and_programs()
        while True:
            try:
                if word == "describe":
                    self._describe(whole)
                else:
                    self._send("ended", self._run(*details))
            except BaseException as error:
                self._send("failed", explained(error, importer.files))
            importer.flush_files()
            # What a run leaves running would slow the next.
            self._send("idle", _threads_and_programs() <= at_rest)
            word, _, *details = self._requests.get()

    def _listen(self) -> None:
        with suppress(Exception):
            while True:
                word, *_ = message = pickle.load(self._incoming)
                if word in ("pause", "resume", "stop"):
                    getattr(self._control, word)()
                    continue
                if word == "prepare":
                    self._control = Control()
                self._requests.put(message)
        os._exit(0)

    def _send(self, *message: Any) -> None:
        with self._sending:
            pickle.dump(message, self._outgoing)
            self._outgoing.flush()

    def _describe(self, code: Code) -> None:
        self._send("described", code, [(one.description, one.file) for one in REGISTERED.values()])

    def _run(
        self, name: str, settings: dict[str, Any], parts: tuple[str, ...], game: tuple[Any, ...]
    ) -> bool:
        """Returns whether time ran out."""
        for part in parts:
            compiling.finish(part)
        self._send("ready")
        self._requests.get()
        instance, seed, threads, limit = game
        with Search(instance, seed, threads, limit, self._control) as search:
            sent: np.ndarray = search.best_order

            def tell(done: float | None) -> None:
                nonlocal sent
                best = search.best_order
                self._send("progress", None if best is sent else best, search.evaluations, done)
                sent = best

            # Promptly, since this process may be ended at any time.
            report = Reporter(search, tell, promptly=True)
            call(REGISTERED[name].function, settings, search, report)
            tell(report.done)
        return search.ran_out_of_time


def _threads_and_programs() -> set[object]:
    return {*threading.enumerate(), *psutil.Process().children()}


if __name__ == "__main__":
    faulthandler.enable(all_threads=False)  # a crash then shows the author's line
    service = Service()
    for kernels in sys.argv[1:]:
        compiling.finish(kernels)
    service.serve()
