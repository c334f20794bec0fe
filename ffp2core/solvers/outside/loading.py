"""The only two ways in for code that is not ours: a path from a command, and an entry point."""

import threading
import warnings
from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.metadata import EntryPoint, entry_points
from importlib.util import find_spec
from pathlib import Path

from ffp2core.compiling import parts
from ffp2core.errors import InputError, Note
from ffp2core.files import read_file
from ffp2core.limits import usable_cores
from ffp2core.solvers.outside import host
from ffp2core.solvers.outside.code import Code, code_of_file
from ffp2core.solvers.outside.plugin import Plugin, plugins_in
from ffp2core.solvers.outside.registering import IMPORTING

GROUP = "ffp2.solvers"
_from_files: dict[str, Plugin] = {}
_installed: dict[str, Plugin] | None = None
_lock = threading.Lock()


def plugins() -> dict[str, Plugin]:
    """A file's solver hides an installed one of its name, so that its author can work on it."""
    global _installed
    if IMPORTING.is_set():  # or a plugin that lists the solvers would load itself for ever
        return {}
    with _lock:
        if _installed is None:
            _installed = _load_installed()
        return _installed | _from_files


def load_plugins(paths: Sequence[Path], failed: Note | None = None) -> list[str]:
    """Take these files in place of any earlier ones, and give the names of their solvers.

    A faulty file is an error, unless there is `failed` to tell.
    """
    _from_files.clear()
    distinct = list({path.resolve(): path for path in paths}.values())
    owners: dict[str, Path] = {}
    for path, found in zip(distinct, _read([partial(_file, p) for p in distinct]), strict=True):
        if isinstance(found, str):
            fault = _blaming(path, found)
            if failed is None:
                raise InputError(fault)
            failed(fault)
            continue
        for name, plugin in found.items():
            if _from_files.setdefault(name, plugin).file != plugin.file:
                raise InputError(f"{owners[name]} and {path} both have a solver named {name}")
            owners.setdefault(name, path)
    plugins()
    return list(_from_files)


def prepare_for_plugins() -> None:
    """Start a host now if the next run may need one."""
    host.keep_spare({plugin.code.key for plugin in plugins().values()}, parts.OUTSIDE)


def _read(sources: Sequence[Callable[[], Code]]) -> list[dict[str, Plugin] | str]:
    """The solvers of each, or why there are none."""
    given_up = threading.Event()

    def read(source: Callable[[], Code]) -> dict[str, Plugin] | str:
        try:
            return plugins_in(source(), given_up.is_set)
        except InputError as error:
            return str(error)

    with ThreadPoolExecutor(usable_cores()) as threads:
        try:
            return list(threads.map(read, sources))
        finally:
            given_up.set()  # for Ctrl-C


def _blaming(path: Path, fault: str) -> str:
    """With the path as it was given, since a whole class may have called its files mine.py."""
    if fault.startswith(f"{path.name}, line"):
        return f"{path}{fault.removeprefix(path.name)}"
    return fault if str(path) in fault else f"{path}: {fault}"


def _file(path: Path) -> Code:
    if path.suffix.lower() != ".py":
        raise InputError(f"a plugin is a Python file whose name ends in .py, unlike {path}")
    return code_of_file(path, read_file(path))


def _load_installed() -> dict[str, Plugin]:
    """One that is broken costs only itself."""
    by_module: dict[str, list[EntryPoint]] = defaultdict(list)
    for entry in sorted(entry_points(group=GROUP), key=lambda entry: entry.name):
        by_module[entry.value.partition(":")[0].strip()].append(entry)
    sources = [partial(_installed_code, *each) for each in by_module.items()]
    kept: dict[str, Plugin] = {}
    for module, found in zip(by_module, _read(sources), strict=True):
        if isinstance(found, str):
            warnings.warn(f"left out the plugin {module}: {found}", stacklevel=1)
            continue
        for name, plugin in found.items():
            if (first := kept.setdefault(name, plugin)).file != plugin.file:
                taken = f"{first.code.module} has that name"
                warnings.warn(f"left out {name} of {module}: {taken}", stacklevel=1)
    return kept


def _installed_code(module: str, entries: list[EntryPoint]) -> Code:
    top, package = module.partition(".")[0], entries[0].dist
    try:
        spec = find_spec(top)
        functions = {entry.name: entry.attr for entry in entries if entry.attr}
    except (ImportError, ValueError, AttributeError, AssertionError):
        raise InputError("its entry point cannot be read") from None
    if spec is None:
        raise InputError(f"there is no module named {top}")
    folder = Path(next(iter(spec.submodule_search_locations or [spec.origin or ""]))).parent
    # A folder that packages are installed in also holds numpy; a checkout is all the author's.
    listed = package.files if package and Path(str(package.locate_file(""))) == folder else None
    own = frozenset({top, *(file.parts[0].removesuffix(".py") for file in listed or ())})
    release = package.version if package else ""
    return Code(module, str(folder), {}, functions, release, own if listed else None).with_imports()
