"""The solvers. A module here that defines `SOLVER` is found by every front end."""

import dataclasses
import os
import pkgutil
import warnings
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from typing import Any

from ffp2core.errors import InputError, unknown_name, whole_number
from ffp2core.instance import Instance, check_instance
from ffp2core.limits import LARGEST_SEED
from ffp2core.result import Result
from ffp2core.settings import configure, describe, real_number
from ffp2core.solvers.control import Control
from ffp2core.solvers.search import Search, Solver, Update

DEFAULT_SOLVER = "auto"
_MOST_THREADS = 1024


@cache
def registry() -> dict[str, Solver]:
    """Every solver by name, in the order in which menus list them."""
    modules = (import_module(f"{__name__}.{info.name}") for info in pkgutil.iter_modules(__path__))
    found = [module.SOLVER for module in modules if hasattr(module, "SOLVER")]
    return {solver.name: solver for solver in sorted(found, key=lambda solver: solver.rank)}


def find_solver(name: str) -> Solver:
    if not isinstance(name, str) or name not in registry():
        raise unknown_name("solver", name, registry())
    return registry()[name]


def check_setting_names(
    solver: str, names: Iterable[str], others: Iterable[str], spelt: Callable[[str], str] = str
) -> None:
    """A name that the solver lacks may be another's setting, or one of `others` misspelt."""
    known = describe(find_solver(solver).settings)
    for name in [name for name in names if name not in known]:
        unknown = f"unknown option {spelt(name[:60])}"
        owners = [each.name for each in registry().values() if name in describe(each.settings)]
        if owners:
            raise InputError(
                f"{unknown}: it is a setting of {', '.join(owners)}, and the solver is {solver}"
            )
        nearest = get_close_matches(name[:60], [*known, *others], n=1)
        if nearest and nearest[0] not in known:
            raise InputError(f"{unknown}; did you mean {spelt(nearest[0])}?")
        if not known:
            raise InputError(f"{unknown}; the solver {solver} has no settings")
        raise unknown_name(f"{solver} setting", name, known)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def solve(
    instance: Instance,
    solver: str = DEFAULT_SOLVER,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    **settings: Any,
) -> Result:
    """Search for a plan with a small loss.

    Parameters
    ----------
    solver
        The name of a solver, as `ffp2 solvers` lists them.
    time_limit
        Seconds after which the best plan so far is returned. Compiling does not count.
    threads
        By default, one for each core.
    **settings
        The solver's own settings.
    """
    check_instance(instance)
    check_setting_names(solver, settings, ("seed", "time_limit", "threads"))
    return run_solver(instance, solver, settings, seed, time_limit, threads)


def run_solver(
    instance: Instance,
    name: str,
    settings: dict[str, Any],
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    control: Control | None = None,
    listener: Callable[[Update], None] | None = None,
) -> Result:
    """`solve` for front ends: `control` pauses and stops it, and `listener` hears its progress.

    The listener is called on the solver's threads and must return quickly.
    """
    solver = find_solver(name)
    chosen = configure(solver.settings, settings, name)
    seed = whole_number("seed", seed, 0, LARGEST_SEED)
    threads = whole_number("threads", usable_cores() if threads is None else threads, 1)
    limit = solver.time_limit if time_limit is None else real_number("time_limit", time_limit)
    if caveat := solver.caveat():
        warnings.warn(caveat, stacklevel=3)
    warm_up(name)
    search = Search(instance, seed, min(threads, _MOST_THREADS), limit, control, listener)
    with search:
        solver.run(search, chosen)
    return search.result(name, dataclasses.asdict(chosen))


_warm: set[str] = set()


def is_warm(name: str) -> bool:
    return name in _warm


def warm_up(name: str) -> None:
    """Compile or load all that a solver needs, so that its clock measures only the search."""
    if name not in _warm:
        solver = find_solver(name)
        ladder = [(node, node + step) for node in range(10) for step in (1, 2)]
        sample = Instance(range(12), ladder, state=[0] * 4 + [1, 0, 0, 2] + [0] * 4)
        with Search(sample, seed=0, threads=1) as search:
            solver.run(search, configure(solver.settings, solver.warm_up_settings, name))
        _warm.add(name)
