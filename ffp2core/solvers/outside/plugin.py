"""Running a plugin in a host, while this process keeps the clock and replays its plans."""

import math
import signal
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ffp2core.errors import InputError
from ffp2core.solvers.entry import Solver
from ffp2core.solvers.outside import host
from ffp2core.solvers.outside.code import Code
from ffp2core.solvers.outside.description import Description
from ffp2core.solvers.outside.protocol import Reporter, check_offered, checked_order
from ffp2core.solvers.search import Search

_SECONDS_BETWEEN_LOOKS = 0.02
# How long it may go on before it is ended.
_SECONDS_AFTER_A_STOP = 0.15
_SECONDS_AFTER_THE_LIMIT, _SHARE_AFTER_THE_LIMIT = 1.0, 0.1


@dataclass(frozen=True)
class Plugin:
    """All that another machine needs to run it."""

    description: Description
    code: Code

    @cached_property
    def solver(self) -> Solver:
        return self.description.solver(self._run, self.code.digest)

    def __reduce__(self) -> tuple[Any, ...]:
        return Plugin, (self.description, self.code)

    def _run(self, search: Search, settings: Any) -> None:
        with search.compiling(share=0):
            run = _Run(self, search)
        try:
            with search.compiling(share=0):
                is_ready = run.prepare(vars(settings))
            if is_ready:
                run.follow()
        finally:
            run.release()
        check_offered(self.description.name, search)


class _Run:
    def __init__(self, plugin: Plugin, search: Search) -> None:
        self._plugin, self._search = plugin, search
        self._name = plugin.description.name
        self._parts, _ = plugin.solver.parts_for(search.instance.kind)
        self._host = host.take(*self._parts)
        self._is_busy = False
        self._report = Reporter.into_history(search)

    def prepare(self, settings: dict[str, Any]) -> bool:
        """False if it was stopped meanwhile."""
        search = self._search
        # A large instance would not fit into the pipe, and a stop would go unheard.
        self._host.is_listening = self._host.is_listening or self._wait_for("listening")
        if not self._host.is_listening:
            return False
        game = (search.instance, search.seed, search.threads, search.whole_limit)
        self._is_busy = True
        self._host.send("prepare", self._plugin.code, self._name, settings, self._parts, game)
        return self._wait_for("ready")

    def follow(self) -> None:
        search, control = self._search, self._search.control
        deadline = search.time_limit * (1 + _SHARE_AFTER_THE_LIMIT) + _SECONDS_AFTER_THE_LIMIT
        is_stopping = False
        self._host.send("go")
        while self._is_busy and search.seconds < deadline:
            if control.paused:
                self._host.send("pause")
                control.wait_while_paused()
                self._host.send("resume")
            if control.stopped and not is_stopping:
                is_stopping, deadline = True, search.seconds + _SECONDS_AFTER_A_STOP
                self._host.send("stop")
            self._hear()
        if self._is_busy or is_stopping:
            search.should_stop()  # notes why
        if self._is_busy and not is_stopping and search.best_loss < math.inf:
            text = f"{self._name} ignored its time limit and was ended; its best plan is kept"
            control.warn(text, stacklevel=1)

    def release(self) -> None:
        if self._is_busy or self._host.status is not None:
            self._host.end()
        else:
            host.give_back(self._host)

    def _wait_for(self, word: str) -> bool:
        while not self._search.control.stopped:
            if word in self._hear():
                return True
        return False

    def _hear(self) -> list[str]:
        search, best = self._search, None
        messages = self._host.news(_SECONDS_BETWEEN_LOOKS)
        for word, *values in messages:
            if word == "progress":
                order, evaluations, self._report.done = values
                best = best if order is None else order
                search.count(evaluations - search.evaluations)
            elif word == "ended":
                self._is_busy = False
                if values[0]:
                    search.hurry()
            elif word == "failed":
                self._is_busy = False
                raise InputError(values[0])
            elif word == "died":
                raise InputError(f"the process of {self._name} {_death(self._host.status or 0)}")
        if best is not None:
            search.offer(checked_order(best, search.instance))
        if search.best_loss < math.inf:
            self._report()
        return [message[0] for message in messages]


def _death(status: int) -> str:
    with suppress(ValueError):
        return f"was killed by {signal.Signals(-status).name}"
    return f"ended with exit status {status}"
