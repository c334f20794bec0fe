"""Where compiled code is kept, and which source files it depends on."""

import os
import re
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

_ROOT = Path(__file__).parents[2]
_OWN_IMPORT = re.compile(r"^ *from ((?:ffp2core|explorer)[\w.]*) import (\([^)]*|.*)", re.MULTILINE)


def cache_folder(name: str) -> Path:
    """Made if need be, which may raise an OSError."""
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("ffp2-explorer"))
    folder = root / "checked-kernels" / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def files_of(module: str) -> list[Path]:
    """The file of one of our modules, or none."""
    stem = _ROOT.joinpath(*module.split("."))
    return [path for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()]


def with_imports(files: list[Path]) -> list[Path]:
    """These files and all of ours that they import, directly or not."""
    found = list(files)
    for path in found:
        found += [other for other in _imported_by(path) if other not in found]
    return found


@cache
def _imported_by(path: Path) -> list[Path]:
    modules = []
    for module, names in _OWN_IMPORT.findall(path.read_text("utf-8")):
        modules += [module, *(f"{module}.{name}" for name in re.findall(r"\w+", names))]
    return [file for module in modules for file in files_of(module)]
