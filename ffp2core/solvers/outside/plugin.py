"""Running a plugin in a host, while this process keeps the clock and replays its plans."""

import math
from collections.abc import Callable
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

# How long it may go on before it is ended.
_SECONDS_AFTER_A_STOP = 0.15
_SECONDS_AFTER_THE_LIMIT, _SHARE_AFTER_THE_LIMIT = 1.0, 0.1
_SECONDS_FORGIVEN = 0.25


@dataclass(frozen=True)
class Plugin:
    """All that another machine needs to run it."""

    description: Description
    code: Code
    file: str
    """Where it is defined. Two plugins may import the same solver."""

    @cached_property
    def solver(self) -> Solver:
        return self.description.solver(self._run, self.code.digest)

    def __reduce__(self) -> tuple[Any, ...]:
        return Plugin, (self.description, self.code, self.file)

    def _run(self, search: Search, settings: Any) -> None:
        name, stopped = self.description.name, lambda: search.control.stopped
        parts, _ = self.solver.parts_for(search.instance.kind)
        game = (search.instance, search.seed, search.threads, search.whole_limit)
        with search.compiling(share=0):
            runner = host.take(self.code.key, *parts)
        try:
            with search.compiling(share=0):
                request = ("prepare", self.code, name, vars(settings), parts, game)
                is_ready = runner.ask(request, stopped) is not None
            if is_ready:
                _follow(runner, search)
        finally:
            with search.compiling(share=0):
                host.give_back(runner)
        check_offered(name, search)


def plugins_in(code: Code, should_stop: Callable[[], bool]) -> dict[str, Plugin]:
    runner = host.take(code.key)
    try:
        whole, solvers = runner.ask(("describe", code), should_stop) or (code, [])
        if whole.digest != code.digest:
            runner.end()  # it has not run the copy
    finally:
        host.give_back(runner)
    if not solvers:
        raise InputError('it has no solver; put @ffp2core.register_solver("NAME") on a function')
    return {description.name: Plugin(description, whole, file) for description, file in solvers}


def overrun(solver: Solver, seconds: float, time_limit: float | None) -> str | None:
    """The warning for a plugin that had more time than its rivals."""
    limit = solver.time_limit if time_limit is None else time_limit
    if not solver.origin or limit is None:
        return None
    if seconds <= limit * (1 + _SHARE_AFTER_THE_LIMIT) + _SECONDS_FORGIVEN:
        return None
    return f"{solver.name} overran its time limit; it should ask search.should_stop() more often"


def _follow(runner: host.Host, search: Search) -> None:
    control, report = search.control, Reporter.into_history(search)
    deadline = search.time_limit * (1 + _SHARE_AFTER_THE_LIMIT) + _SECONDS_AFTER_THE_LIMIT
    is_over = is_stopping = False
    runner.send("go")
    while not is_over and search.seconds < deadline:
        if control.paused:
            runner.send("pause")
            control.wait_while_paused()
            runner.send("resume")
        if control.stopped and not is_stopping:
            is_stopping, deadline = True, search.seconds + _SECONDS_AFTER_A_STOP
            runner.send("stop")
        best = None
        for word, *values in runner.news():
            if word == "progress":
                order, evaluations, report.done = values
                best = best if order is None else order
                search.count(evaluations - search.evaluations)
            elif word == "ended":
                is_over = True
                if values[0]:
                    search.hurry()
        if best is not None:
            search.offer(checked_order(best, search.instance))
        if search.best_loss < math.inf:
            report()
    if is_stopping or not is_over:
        search.should_stop()  # notes why
