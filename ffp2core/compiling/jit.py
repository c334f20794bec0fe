"""The `kernel` decorator: numba with a disk cache that is never stale and never required."""

import hashlib
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from ffp2core.compiling.cache import ForgivingCache
from ffp2core.compiling.sources import cache_folder, with_imports

Function = TypeVar("Function", bound=Callable[..., Any])
_config_lock = threading.Lock()


def kernel(function: Function) -> Function:
    """Compile `function` on its first call, without the GIL, and cache the result."""
    return _compiled(function)


def borrowing(function: Function) -> Function:
    """A kernel that allocates nothing, so its arrays need no reference counts."""
    return _compiled(function, _nrt=False)


def inner(function: Function) -> Function:
    """A borrowing kernel that only kernels call. LLVM pastes it into them."""
    return _compiled(function, _nrt=False, forceinline=True, no_cpython_wrapper=True)


def inlined(function: Function) -> Function:
    """For the rare inner kernel that returns a view. It is compiled anew at every call site."""
    return _compiled(function, inline="always")


def _compiled(function: Function, **options: Any) -> Function:
    usual: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    dispatcher = numba.njit(**usual, **options)(function)
    _ignore_constants(dispatcher)
    # With no writable folder, or no source to digest, the kernel is compiled in each process.
    with _config_lock, suppress(RuntimeError, OSError):
        chosen = numba.config.CACHE_DIR  # type: ignore[attr-defined]
        folder = cache_folder(_digest(Path(function.__code__.co_filename)))
        numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
        try:
            dispatcher._cache = ForgivingCache(function)
        finally:
            numba.config.CACHE_DIR = chosen  # type: ignore[attr-defined]
    return cast(Function, dispatcher)


def _ignore_constants(dispatcher: Any) -> None:
    """numba would compile a kernel again for each constant that another kernel passes to it."""
    template_for = dispatcher.get_call_template

    def plain_template_for(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        return template_for(tuple(map(numba.types.unliteral, arguments)), keywords)

    dispatcher.get_call_template = plain_template_for


@cache
def _digest(path: Path) -> str:
    """Digest a file with those that it imports; numba watches only the first."""
    sources = b"".join(file.read_bytes() for file in with_imports([path]))
    return hashlib.sha256(sources).hexdigest()[:16]
