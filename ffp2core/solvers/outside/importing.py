"""In a host: importing a plugin from the copy of its files."""

import io
import sys
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from operator import attrgetter
from pathlib import Path
from types import CodeType

from ffp2core.compiling import cache_folder
from ffp2core.errors import InputError
from ffp2core.files import write_atomically
from ffp2core.solvers.outside.code import Code, Source
from ffp2core.solvers.outside.registering import IMPORTING, REGISTERED, register_solver


class Importer:
    def __init__(self, code: Code) -> None:
        self._code = code
        self._paths = {name: self._path_for(name, each) for name, each in code.sources.items()}
        self.files = {self._paths[name]: each.path for name, each in code.sources.items()}
        """How messages call each path in a traceback."""

    def run(self) -> Code:
        """Register its solvers. Returns the code with any files that only this brought to light."""
        code = self._code
        sys.argv = [self._paths.get(code.module, code.module)]
        sys.meta_path.insert(0, self)
        sys.path.append(code.folder)  # for extensions, and for processes that it starts
        sys.modules.pop(code.module, None)
        modules, folders = set(sys.modules), set(sys.path)
        IMPORTING.set()
        try:
            module = import_module(code.module)
            for name, attribute in code.functions.items():
                function = attrgetter(attribute)(module)
                if all(each.function is not function for each in REGISTERED.values()):
                    register_solver(name)(function)
                    REGISTERED[name] = replace(REGISTERED[name], file=code.module)
        finally:
            IMPORTING.clear()
        added = [str(Path(each).resolve()) for each in sys.path if each not in folders]
        return code.with_imports(sorted(sys.modules.keys() - modules), added)

    def flush_files(self) -> None:
        """Such as a log that stays open: a host is ended without notice."""
        for name in self._code.sources.keys() & sys.modules.keys():
            for value in list(vars(sys.modules[name]).values()):
                if isinstance(value, io.IOBase):
                    with suppress(OSError, ValueError):
                        value.flush()

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if (source := self._code.sources.get(name)) is None:
            return None
        loader = _Loader(name, source, self._paths[name])
        return spec_from_file_location(name, source.file, loader=loader)

    def _path_for(self, name: str, source: Source) -> str:
        """numba keys its cache by a file's path and date, so give it a file that never changes."""
        if any(b"numba" in each.text for each in self._code.sources.values()):
            with suppress(OSError, InputError):
                copy = cache_folder(f"plugins/{self._code.digest}") / f"{name}.py"
                if not copy.exists():
                    write_atomically(copy, source.text)
                return str(copy)
        return source.file


class _Loader(SourceFileLoader):
    def __init__(self, name: str, source: Source, shown_path: str) -> None:
        super().__init__(name, source.file)
        self._text, self._shown_path = source.text, shown_path

    def get_code(self, fullname: str) -> CodeType:
        return compile(self._text, self._shown_path, "exec", dont_inherit=True)
