"""Getting the kernels ready: helper processes compile them, and a thread then loads them."""

import gc
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module

from ffp2core import InputError, compiling
from ffp2core.compiling import parts
from ffp2core.limits import usable_cores

_LAYOUTS = "explorer.drawing.layouts"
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


def start_loading_timed() -> None:
    """Once a server, and only if a tab shows a game that is not the paper's."""
    _start_once("timed", _load_timed)


def is_under_way() -> bool:
    return any(loader.is_alive() for loader in _loaders.values())


def compile_all() -> None:
    from ffp2core import solvers

    start_helpers()
    for name in ("eda", "greedy", *solvers.registry()):
        with suppress(InputError):  # whoever chooses that solver is told
            solvers.warm_up(name)
    compiling.finish(_LAYOUTS)


def compile_timed() -> None:
    """The kernels for games with directions or times. One helper takes the slow ones."""
    from ffp2core import solvers

    needs = [solver.parts_for("timed") for solver in solvers.registry().values()]
    compiling.start(later=list(dict.fromkeys(part for _, slow in needs for part in slow)))
    compiling.start(later=list(dict.fromkeys(part for first, _ in needs for part in first)))
    for name in ("greedy", *solvers.registry()):
        with suppress(InputError):
            solvers.warm_up(name, kind="timed")


def _start_once(name: str, work: Callable[[], None]) -> None:
    if name not in _loaders:
        _loaders[name] = threading.Thread(target=work, daemon=True)
        _loaders[name].start()


def _load_timed() -> None:
    from explorer.server.pools import yield_to_the_page

    yield_to_the_page()
    compile_timed()


def _load(modules: Sequence[str]) -> None:
    from explorer.server.pools import yield_to_the_page

    with importing():
        for module in modules:
            import_module(module)
    yield_to_the_page()  # only now, as the page may have been waiting for those imports
    compile_all()
    with importing():
        import_module("scipy.stats")
