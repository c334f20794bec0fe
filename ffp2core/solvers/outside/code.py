"""A plugin's source files, as they were when it was first read.

Every process runs this copy. So an edit during a benchmark cannot mix two versions, and a
cluster's workers need no shared disk.
"""

import ast
import hashlib
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

NEVER_THEIRS = frozenset({*sys.stdlib_module_names, "ffp2core", "explorer"})


class Source(NamedTuple):
    folder: str
    path: str
    """Below the folder, with slashes."""
    text: bytes

    @property
    def file(self) -> str:
        return str(Path(self.folder, self.path))

    @property
    def is_package(self) -> bool:
        return self.path.endswith("/__init__.py")


@dataclass(frozen=True)
class Code:
    module: str
    """Importing it registers the solvers."""
    folder: str
    sources: dict[str, Source] = field(default_factory=dict)
    """By module name: that one, and all of the author's that it imports, directly or not."""
    functions: dict[str, str] = field(default_factory=dict)
    """The attributes that entry points name, by the entry point's name."""
    release: str = ""
    """Of an installed package, whose compiled parts and data we do not read."""
    packages: frozenset[str] | None = None
    """The author's names in a folder that also holds other people's."""

    @cached_property
    def digest(self) -> str:
        """The same in any folder and with any line ends."""
        texts = sorted(each.text.replace(b"\r\n", b"\n") for each in self.sources.values())
        return hashlib.sha256(repr((texts, self.release)).encode()).hexdigest()[:12]

    @property
    def key(self) -> tuple[str, ...]:
        return self.folder, self.module, self.digest

    def with_imports(self, modules: Iterable[str] = (), folders: Iterable[str] = ()) -> "Code":
        """With these modules too, and with what its files import from its folder or from those."""
        sources, places = dict(self.sources), [*folders, self.folder]
        waiting = [self.module, *modules]
        for name, source in sources.items():
            waiting += _imported(name, source)
        for module in waiting:
            names = module.split(".")
            if names[0] in NEVER_THEIRS or (self.packages and names[0] not in self.packages):
                continue
            for depth in range(1, len(names) + 1):
                name = ".".join(names[:depth])
                if name not in sources and (found := _read(places, names[:depth])):
                    sources[name] = found
                    waiting += _imported(name, found)
                    for above in range(1, depth):  # a folder without __init__.py is a package too
                        empty = Source(found.folder, "/".join([*names[:above], "__init__.py"]), b"")
                        sources.setdefault(".".join(names[:above]), empty)
        return replace(self, sources=sources)


def code_of_file(path: Path, text: bytes) -> Code:
    """It is imported under its own name, unless that is taken, as by random.py."""
    path = path.resolve()
    is_free = "." not in path.stem and path.stem not in NEVER_THEIRS
    module, folder = path.stem if is_free else "_ffp2_plugin", str(path.parent)
    return Code(module, folder, {module: Source(folder, path.name, text)}).with_imports()


def _read(folders: list[str], names: list[str]) -> Source | None:
    stem = "/".join(names)
    for folder in folders:
        for path in (f"{stem}/__init__.py", f"{stem}.py"):
            with suppress(OSError, ValueError):
                return Source(folder, path, Path(folder, path).read_bytes())
    return None


def _imported(module: str, source: Source) -> Iterator[str]:
    """Also inside functions. A fault here is reported when the code is run."""
    package = module if source.is_package else module.rpartition(".")[0]
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(source.text)):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                with suppress(ImportError):
                    base = resolve_name("." * node.level + (node.module or ""), package)
                    yield from (f"{base}.{alias.name}" for alias in node.names)
