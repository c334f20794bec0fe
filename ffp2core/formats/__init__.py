"""Instances, runs and plans in files: one format a module, behind one `load`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ffp2core.formats.opening import Opened, open_bytes
    from ffp2core.formats.paths import load, load_run, open_path, save, save_run

__all__ = ["Opened", "load", "load_run", "open_bytes", "open_path", "save", "save_run"]


def __getattr__(name: str) -> Any:
    # On first use, so that `ffp2 --help` can list the read options without importing numba.
    if name in __all__:
        return getattr(import_module("ffp2core.formats.paths"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
