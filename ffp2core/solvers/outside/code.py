"""A plugin's source files, as they were when it was first read.

Every process runs this copy. So an edit during a benchmark cannot mix two versions, and a
cluster's workers need no shared disk.
"""

import ast
import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

_NEVER_THEIRS = frozenset({*sys.stdlib_module_names, "ffp2core", "explorer"})


class Source(NamedTuple):
    path: str
    """Below the code's folder, with slashes."""
    text: bytes

    @property
    def is_package(self) -> bool:
        return self.path.endswith("/__init__.py")


@dataclass(frozen=True)
class Code:
    module: str
    """Importing it registers the solvers."""
    folder: str
    sources: dict[str, Source]
    """By module name: that one, and all that it imports from the folder, directly or not."""
    functions: dict[str, str] = field(default_factory=dict)
    """The attributes that entry points name, by the entry point's name."""
    release: str = ""
    """Of an installed package, whose compiled parts and data we do not read."""

    @cached_property
    def digest(self) -> str:
        """The same in any folder and with any line ends."""
        texts = sorted(each.text.replace(b"\r\n", b"\n") for each in self.sources.values())
        return hashlib.sha256(repr((texts, self.release)).encode()).hexdigest()[:12]

    @property
    def files(self) -> dict[str, str]:
        """How messages call each path."""
        return {self.path_of(each): each.path for each in self.sources.values()}

    def path_of(self, source: Source) -> str:
        return str(Path(self.folder, source.path))


def code_of_file(path: Path, text: bytes) -> Code:
    """It is imported under its own name, unless that is taken, as by random.py."""
    is_free = path.stem.isidentifier() and path.stem not in {*_NEVER_THEIRS, *sys.modules}
    module, folder = path.stem if is_free else "_ffp2_plugin", path.resolve().parent
    sources = {module: Source(path.resolve().name, text)}
    _add_imports(sources, module, folder, bool)
    return Code(module, str(folder), sources)


def sources_of(module: str, folder: Path, is_theirs: Callable[[str], bool]) -> dict[str, Source]:
    """`is_theirs` is asked about the names at the folder's top."""
    sources: dict[str, Source] = {}
    _add(sources, module, folder, is_theirs)
    return sources


def _add(
    sources: dict[str, Source], module: str, folder: Path, is_theirs: Callable[[str], bool]
) -> None:
    names = module.split(".")
    if names[0] in _NEVER_THEIRS or not is_theirs(names[0]):
        return
    for depth in range(1, len(names) + 1):
        name, stem = ".".join(names[:depth]), "/".join(names[:depth])
        if name not in sources and (source := _read(folder, stem)):
            sources[name] = source
            for above in range(1, depth):  # a folder without __init__.py is a package too
                empty = Source("/".join([*names[:above], "__init__.py"]), b"")
                sources.setdefault(".".join(names[:above]), empty)
            _add_imports(sources, name, folder, is_theirs)


def _read(folder: Path, stem: str) -> Source | None:
    for path in (f"{stem}/__init__.py", f"{stem}.py"):
        with suppress(OSError):
            return Source(path, (folder / path).read_bytes())
    return None


def _add_imports(
    sources: dict[str, Source], module: str, folder: Path, is_theirs: Callable[[str], bool]
) -> None:
    source = sources[module]
    package = module if source.is_package else module.rpartition(".")[0]
    for name in _imported(source.text, package):
        _add(sources, name, folder, is_theirs)


def _imported(text: bytes, package: str) -> Iterator[str]:
    """Also inside functions. A fault here is reported when the code is run."""
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                with suppress(ImportError):
                    base = resolve_name("." * node.level + (node.module or ""), package)
                    yield from (f"{base}.{alias.name}" for alias in node.names)
