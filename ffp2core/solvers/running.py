"""Finding a solver by its name, and running it."""

from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from ffp2core import compiling
from ffp2core.errors import InputError, quoted, unknown_name, whole_number
from ffp2core.instance import Instance, Kind, check_instance
from ffp2core.limits import LARGEST_SEED, usable_cores
from ffp2core.result import Result
from ffp2core.settings import configure, describe, real_number, recorded
from ffp2core.solvers import outside
from ffp2core.solvers.control import Control
from ffp2core.solvers.entry import Solver, own_solvers
from ffp2core.solvers.search import Search, Update

DEFAULT_SOLVER = "auto"
_MOST_THREADS = 1024


def registry() -> dict[str, Solver]:
    """Every solver by name, in the order in which menus list them."""
    return own_solvers() | outside.solvers()


def known_solver(name: str) -> Solver | None:
    """Asking for one of ours loads nobody else's code."""
    return own_solvers().get(name) or outside.find(name)


def find_solver(name: str) -> Solver:
    if not isinstance(name, str) or (solver := known_solver(name)) is None:
        raise unknown_name("solver", name, registry())
    return solver


def split_solver(text: str) -> tuple[str, dict[str, Any]]:
    """The name and the unchecked settings in "eda" or "eda:population=20,generations=50"."""
    name, _, listing = text.partition(":")
    values: dict[str, Any] = {}
    for entry in filter(str.strip, listing.split(",")):
        key, equals, value = entry.partition("=")
        key = key.strip().replace("-", "_")
        if not equals or key in values:
            raise InputError(
                f"--solver {quoted(text)}: give each setting once, as in eda:population=20"
            )
        values[key] = value.strip()
    return name.strip(), values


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


def changed_settings(solver: str, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Those that are not the defaults; all of them for a solver that we do not have."""
    known = known_solver(solver)
    defaults = vars(known.settings()) if known else {}
    return {
        name: value
        for name, value in settings.items()
        if name not in defaults or value != defaults[name]
    }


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
        The name of a solver, as `ffp2 solvers` lists them or `register_solver` gave it.
    time_limit
        Seconds after which the best plan so far is returned. Compiling does not count.
    threads
        By default, one for each core.
    **settings
        The solver's own settings.
    """
    check_instance(instance)
    check_setting_names(solver, settings, ("seed", "time_limit", "threads"))
    # Programs that time their runs count on a short first one to leave nothing to compile.
    eager = time_limit is None
    return run_solver(instance, solver, settings, seed, time_limit, threads, eager=eager)


def run_solver(
    instance: Instance,
    solver: str | Solver,
    settings: dict[str, Any],
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    control: Control | None = None,
    listener: Callable[[Update], None] | None = None,
    eager: bool = True,
    recording: bool = False,
) -> Result:
    """`solve` for front ends: `control` pauses and stops it, and `listener` hears its progress.

    The listener is called on the solver's threads and must return quickly. An `eager` run begins
    while a helper still compiles the solver's slow part. With `recording`, the EDA keeps its
    generations.
    """
    solver = solver if isinstance(solver, Solver) else find_solver(solver)
    chosen = configure(solver.settings, settings, solver.name)
    seed = whole_number("seed", seed, 0, LARGEST_SEED)
    threads = whole_number("threads", usable_cores() if threads is None else threads, 1)
    limit = solver.time_limit if time_limit is None else real_number("time_limit", time_limit)
    if refusal := solver.refusal(instance):
        raise InputError(refusal)
    _warm_up(solver, eager, instance.kind)
    control = control or Control()
    if caveat := not instance.is_random and solver.caveat():
        control.warn(caveat, stacklevel=3)
    search = Search(
        instance, seed, min(threads, _MOST_THREADS), limit, control, listener, recording
    )
    with search:
        solver.run(search, chosen)
    return search.result(solver.name, recorded(chosen), solver.origin)


def is_warm(name: str, kind: Kind = "classic") -> bool:
    first, slow = find_solver(name).parts_for(kind)
    return all(map(compiling.is_done, (*first, *slow)))


def warm_up(name: str, eager: bool = False, kind: Kind = "classic") -> None:
    """Compile or load all that a solver needs, so that its clock measures only the search."""
    _warm_up(find_solver(name), eager, kind)


def _warm_up(solver: Solver, eager: bool, kind: Kind) -> None:
    first, slow = solver.parts_for(kind)
    compiling.start(*slow)
    for part in first:
        compiling.finish(part)
    for part in slow:
        if not (eager and compiling.is_under_way(part)):
            compiling.finish(part)
