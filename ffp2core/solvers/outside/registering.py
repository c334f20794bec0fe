"""`register_solver`, and running such a function in this process."""

import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from ffp2core.errors import InputError
from ffp2core.solvers.entry import Solver
from ffp2core.solvers.outside.blame import explained
from ffp2core.solvers.outside.description import Description, check_name, described
from ffp2core.solvers.outside.protocol import Reporter, call, check_offered
from ffp2core.solvers.search import Search

Function = TypeVar("Function", bound=Callable[..., object])


@dataclass(frozen=True)
class Registered:
    description: Description
    function: Callable[..., object]
    file: str
    """The one that registered it."""

    @cached_property
    def solver(self) -> Solver:
        return self.description.solver(self._run)

    def _run(self, search: Search, settings: Any) -> None:
        try:
            call(self.function, vars(settings), search, Reporter.into_history(search))
        except (Exception, SystemExit) as error:
            raise InputError(explained(error)) from error
        check_offered(self.description.name, search)


REGISTERED: dict[str, Registered] = {}
IMPORTING = threading.Event()
"""Set in a host while it imports its plugin."""


def register_solver(
    name: str, *, time_limit: float | None = None
) -> Callable[[Function], Function]:
    """Make the decorated function a solver of this name. Registering again replaces it.

    It is called as `function(search, **settings)`, and hands orders to `search.offer` until it
    is done or `search.should_stop()`. Its keyword defaults are its settings, and its docstring
    describes it and them.

    Parameters
    ----------
    time_limit
        Seconds for a run that is given no limit, if the solver would otherwise never end.
    """
    check_name(name)

    def register(function: Function) -> Function:
        if IMPORTING.is_set() and name in REGISTERED:
            raise InputError(f"two solvers are named {name}")
        file = str(sys._getframe(1).f_globals.get("__file__"))
        REGISTERED[name] = Registered(described(name, function, time_limit), function, file)
        return function

    return register
