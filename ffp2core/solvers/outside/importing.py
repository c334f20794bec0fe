"""Running a plugin's code, so that two plugins can each have a helper.py."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from operator import attrgetter
from types import CodeType, ModuleType

from ffp2core.errors import InputError
from ffp2core.solvers.outside.blame import explained
from ffp2core.solvers.outside.code import Code
from ffp2core.solvers.outside.registering import Registered, collecting, register_solver


class Imported:
    """Its modules are in `sys.modules` only while it is `in_use`."""

    def __init__(self, code: Code) -> None:
        self._code = code
        self._modules: dict[str, ModuleType] = {}
        try:
            # A command's own output may be JSON.
            with self.in_use(), redirect_stdout(sys.stderr), collecting() as found:
                module = import_module(code.module)
            self.solvers: dict[str, Registered] = found
            self._add_undecorated(module)
        except (Exception, SystemExit) as error:
            raise InputError(explained(error, code.files)) from error

    @contextmanager
    def in_use(self) -> Iterator[None]:
        hidden = self._take_modules()
        sys.modules.update(self._modules)
        sys.meta_path.insert(0, self)
        sys.path.append(self._code.folder)  # for extensions, and imports that no statement names
        try:
            yield
        finally:
            with suppress(ValueError):
                sys.meta_path.remove(self)
                del sys.path[-1 - sys.path[::-1].index(self._code.folder)]
            self._modules = self._take_modules()
            sys.modules.update(hidden)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if (source := self._code.sources.get(name)) is None:
            return None
        file = self._code.path_of(source)
        return spec_from_file_location(name, file, loader=_Loader(name, file, source.text))

    def _take_modules(self) -> dict[str, ModuleType]:
        return {name: sys.modules.pop(name) for name in self._code.sources if name in sys.modules}

    def _add_undecorated(self, module: ModuleType) -> None:
        for name, attribute in self._code.functions.items():
            function = attrgetter(attribute)(module)
            if all(each.function is not function for each in self.solvers.values()):
                with collecting() as found:
                    register_solver(name)(function)
                self.solvers |= found


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, text: bytes) -> None:
        super().__init__(name, path)
        self._text = text

    def get_code(self, fullname: str) -> CodeType:
        """Python's own cache misses an edit that keeps a file's size and second."""
        return compile(self._text, self.path, "exec", dont_inherit=True)
