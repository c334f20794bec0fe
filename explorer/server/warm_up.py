"""Getting the kernels ready: helper processes compile them, and a thread then loads them."""

import gc
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from ffp2core import InputError, compiling
from ffp2core.compiling import parts
from ffp2core.limits import usable_cores

if TYPE_CHECKING:
    from ffp2core.instance import Kind

_LAYOUTS = "explorer.drawing.layouts"
_FOR_PLAYING = {"classic": (), "timed": (parts.TIMED,), "random": (parts.RISK,)}
_loaders: dict[str, threading.Thread] = {}


def start_helpers(with_file: bool = False) -> None:
    """In the order of a visitor's needs. On two cores, a third helper would delay the page."""
    if with_file or usable_cores() > 2:
        compiling.start(parts.GREEDY, _LAYOUTS)
    later = (_LAYOUTS, parts.BRANCHING)
    compiling.start(parts.SIMULATION, parts.LOCAL_SEARCH, parts.EDA, later=later)
    compiling.start(later=(parts.GREEDY, parts.WALLS))


@contextmanager
def importing() -> Iterator[None]:
    """The libraries' objects stay for good, and each walk over them would stall every tab."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def start_loading(modules: Sequence[str]) -> None:
    """Once a server. `modules` are those that the first page did not need."""
    _start_once("classic", partial(_load, modules))


def start_loading_for(kind: "Kind") -> None:
    """Once a server for each kind of game but the paper's, and only if a tab asks for one."""
    if kind != "classic":
        _start_once(kind, partial(_load_for, kind))


def can_play(kind: "Kind") -> bool:
    """Whether the page's thread may play such a game, and measure its risk, without compiling."""
    return all(map(compiling.is_done, _FOR_PLAYING[kind]))


def wait_to_play(kind: "Kind", should_stop: Callable[[], bool] = bool) -> None:
    """For a job, before it plays: a helper compiles, since this process would stall every tab."""
    compiling.start(*_FOR_PLAYING[kind])
    for part in _FOR_PLAYING[kind]:
        compiling.wait_for(part, should_stop)
        if not should_stop():
            compiling.finish(part)


def wait_to_solve(solver: str, kind: "Kind", should_stop: Callable[[], bool] = bool) -> None:
    """The same before a search, which then waits for the helper that this may start."""
    from ffp2core.solvers import find_solver

    wait_to_play(kind, should_stop)
    chosen = find_solver(solver)
    if kind != "classic" or chosen.origin:
        compiling.start(*chosen.parts_for(kind)[0])


def is_under_way() -> bool:
    return any(loader.is_alive() for loader in _loaders.values())


def compile_all() -> None:
    from ffp2core import solvers

    start_helpers()
    if solvers.plugins():
        compiling.start(later=[parts.OUTSIDE])
    for name in ("eda", "greedy", *solvers.registry()):
        with suppress(InputError):  # whoever chooses that solver is told
            solvers.warm_up(name)
    solvers.prepare_for_plugins()
    compiling.finish(_LAYOUTS)


def compile_for(kind: "Kind") -> None:
    """The kernels of another kind of game, first those that the page needs to draw it."""
    from ffp2core import solvers

    needs = [solver.parts_for(kind) for solver in solvers.registry().values()]
    compiling.start(later=list(dict.fromkeys(part for _, slow in needs for part in slow)))
    wait_to_play(kind)
    # Only now, since they call those kernels and would compile them a second time.
    compiling.start(later=list(dict.fromkeys(part for first, _ in needs for part in first)))
    for name in ("greedy", *solvers.registry()):
        with suppress(InputError):
            solvers.warm_up(name, kind=kind)


def _start_once(name: str, work: Callable[[], None]) -> None:
    if name not in _loaders:
        _loaders[name] = threading.Thread(target=work, daemon=True)
        _loaders[name].start()


def _load_for(kind: "Kind") -> None:
    from explorer.server.pools import yield_to_the_page

    # Before this thread yields, since a helper would inherit its priority.
    compiling.start(*_FOR_PLAYING[kind])
    yield_to_the_page()
    compile_for(kind)


def _load(modules: Sequence[str]) -> None:
    from explorer.server.pools import yield_to_the_page

    with importing():
        for module in modules:
            import_module(module)
    yield_to_the_page()  # only now, as the page may have been waiting for those imports
    compile_all()
    with importing():
        import_module("scipy.stats")
