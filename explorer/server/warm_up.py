"""Compiling the kernels once per server, in the background."""

import gc
import threading
from contextlib import suppress
from importlib import import_module

from explorer.drawing import layouts
from explorer.server.pools import yield_to_the_page
from explorer.tab.state import VIEWS
from ffp2core import solvers
from ffp2core.errors import InputError

_started = threading.Event()
_finished = threading.Event()


def start() -> None:
    if not _started.is_set():
        _started.set()
        threading.Thread(target=_in_background, name="ffp2-compile", daemon=True).start()


def compiling() -> bool:
    return _started.is_set() and not _finished.is_set()


def compile_all() -> None:
    """What a visitor needs first comes first."""
    solvers.warm_up("greedy")
    layouts.warm_up()
    for name in ("eda", *solvers.registry()):
        with suppress(InputError):  # whoever chooses that solver is told
            solvers.warm_up(name)


def _in_background() -> None:
    yield_to_the_page()
    try:
        compile_all()
        import_module("scipy.stats")
        for view in VIEWS:
            import_module(f"explorer.views.{view}.view")
        # The libraries' objects stay for good. Walking them stalls every tab, and Bokeh
        # asks for a walk whenever a tab closes.
        gc.freeze()
    finally:
        _finished.set()
