"""Helper processes that compile into the disk cache. Threads cannot: numba holds one lock.

Helpers only save time. Whatever one leaves undone is compiled by the process that needs it.
"""

import atexit
import hashlib
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from ffp2core.compiling.sources import cache_folder, files_of, with_imports

_SECONDS_BETWEEN_LOOKS = 0.02
_helpers: dict[str, subprocess.Popen[bytes]] = {}
_done: set[str] = set()
_lock = threading.Lock()


def start(*parts: str, later: Sequence[str] = ()) -> None:
    """Give one helper those parts that the cache lacks. It does those `later` at a low priority."""
    with _lock, suppress(OSError):
        new = [part for part in (*parts, *later) if part not in _done and part not in _helpers]
        missing = [part for part in new if not _receipt(part).exists()]
        # In a frozen or embedding program, sys.executable would start that program again.
        is_python = Path(sys.executable or "").name.lower().startswith("python")
        if missing and is_python and os.access(_receipt(missing[0]).parent, os.W_OK):
            _helpers.update(dict.fromkeys(missing, _launched(missing, later)))


def is_under_way(part: str | None = None) -> bool:
    """Whether a helper is still at this part, or at any."""
    with suppress(OSError):
        for own, helper in list(_helpers.items()):
            if part in (None, own) and helper.poll() is None and not _receipt(own).exists():
                return True
    return False


def wait_for(part: str | None = None, should_stop: Callable[[], bool] = bool) -> None:
    while is_under_way(part) and not should_stop():
        time.sleep(_SECONDS_BETWEEN_LOOKS)


def finish(part: str) -> None:
    """Make a part's kernels ready in this process, from the cache if they are there."""
    if part not in _done:
        wait_for(part)
        module, _, function = part.partition(":")
        getattr(import_module(module), function or "warm_up")()
        _done.add(part)
        with suppress(OSError):
            _receipt(part).touch()


def is_done(part: str) -> bool:
    return part in _done


def _launched(parts: list[str], later: Sequence[str]) -> subprocess.Popen[bytes]:
    tasks = [f"{'low' if part in later else 'normal'}:{part}" for part in parts]
    helper = subprocess.Popen(
        [sys.executable, "-P", "-m", "ffp2core.compiling", str(os.getpid()), *tasks],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        process_group=0,  # Ctrl-C is for the owner
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
    # In reverse order. The cache keeps each kernel that was finished by then.
    atexit.register(helper.wait)
    atexit.register(helper.kill)
    return helper


def _receipt(part: str) -> Path:
    """An empty file which says that the cache has had this part."""
    return cache_folder("parts") / _edition(part)


@cache
def _edition(part: str) -> str:
    """It changes with all that makes numba compile again."""
    numba = find_spec("numba")
    files = [
        *with_imports(files_of(part.partition(":")[0])),
        Path((numba and numba.origin) or __file__),
    ]
    facts = (part, sys.version, [(str(file), file.stat().st_mtime_ns) for file in files])
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]
