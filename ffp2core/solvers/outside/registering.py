"""`register_solver`, and running such a function in this process."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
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
_is_collecting = False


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
        if _is_collecting and name in REGISTERED:
            raise InputError(f"two solvers are named {name}")
        REGISTERED[name] = Registered(described(name, function, time_limit), function)
        return function

    return register


@contextmanager
def collecting() -> Iterator[dict[str, Registered]]:
    """What is registered meanwhile ends up in this dictionary instead."""
    global _is_collecting
    found: dict[str, Registered] = {}
    before, was_collecting = dict(REGISTERED), _is_collecting
    REGISTERED.clear()
    _is_collecting = True
    try:
        yield found
    finally:
        found.update(REGISTERED)
        REGISTERED.clear()
        REGISTERED.update(before)
        _is_collecting = was_collecting
