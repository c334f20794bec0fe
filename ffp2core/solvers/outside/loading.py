"""The only two ways in for code that is not ours: a path from a command, and an entry point."""

import threading
import warnings
from collections import defaultdict
from collections.abc import Sequence
from importlib.metadata import EntryPoint, entry_points
from importlib.util import find_spec
from pathlib import Path

from ffp2core.compiling import parts
from ffp2core.errors import InputError
from ffp2core.files import read_file
from ffp2core.solvers.outside import host
from ffp2core.solvers.outside.code import Code, code_of_file, sources_of
from ffp2core.solvers.outside.importing import Imported
from ffp2core.solvers.outside.plugin import Plugin

GROUP = "ffp2.solvers"
_from_files: dict[str, Plugin] = {}
_installed: dict[str, Plugin] | None = None
_lock = threading.RLock()


def plugins() -> dict[str, Plugin]:
    """A file's solver hides an installed one of its name, so that its author can work on it."""
    global _installed
    with _lock:
        if _installed is None:
            _installed = {}  # first, since their code may ask for solvers
            _installed = _load_installed()
        return _installed | _from_files


def load_plugins(paths: Sequence[Path]) -> None:
    """Take these files in place of any earlier ones, and look for installed plugins too."""
    with _lock:
        _from_files.clear()
        owners: dict[str, Path] = {}
        for path in {path.resolve(): path for path in paths}.values():
            for name, plugin in _load_file(path).items():
                if owners.setdefault(name, path) != path:
                    raise InputError(f"{owners[name]} and {path} both have a solver named {name}")
                _from_files[name] = plugin
        plugins()


def prepare_for_plugins() -> None:
    """Start a process for them now, so that the first run need not wait for it."""
    if plugins():
        host.give_back(host.take(parts.OUTSIDE))


def _load_file(path: Path) -> dict[str, Plugin]:
    if path.suffix.lower() != ".py":
        raise InputError(f"a plugin is a Python file whose name ends in .py, unlike {path}")
    if found := _plugins_in(code_of_file(path, read_file(path))):
        return found
    raise InputError(f'{path} has no solver; put @ffp2core.register_solver("NAME") on a function')


def _plugins_in(code: Code) -> dict[str, Plugin]:
    return {name: Plugin(one.description, code) for name, one in Imported(code).solvers.items()}


def _load_installed() -> dict[str, Plugin]:
    """One that is broken costs only itself."""
    by_module: dict[str, list[EntryPoint]] = defaultdict(list)
    for entry in sorted(entry_points(group=GROUP), key=lambda entry: entry.name):
        by_module[entry.value.partition(":")[0].strip()].append(entry)
    found: dict[str, Plugin] = {}
    for module, entries in by_module.items():
        try:
            offered = _plugins_in(_code_of(module, entries))
            if not offered:
                raise InputError("it registers no solver")
        except InputError as error:
            warnings.warn(f"left out the plugin {module}: {error}", stacklevel=1)
            continue
        for name, plugin in offered.items():
            first = found.setdefault(name, plugin).code.module
            if first.partition(".")[0] != module.partition(".")[0]:
                warnings.warn(f"left out {name} of {module}: {first} has that name", stacklevel=1)
    return found


def _code_of(module: str, entries: list[EntryPoint]) -> Code:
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
    own = {top, *(file.parts[0].removesuffix(".py") for file in listed or ())}
    sources = sources_of(module, folder, own.__contains__ if listed else bool)
    return Code(module, str(folder), sources, functions, package.version if package else "")
