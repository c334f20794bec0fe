"""The instance that a row names: a file in the folders given, or else one that the store holds."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from difflib import get_close_matches
from functools import cached_property, partial
from itertools import chain
from pathlib import Path
from typing import Any, Protocol

from ffp2core import InputError, Instance, formats
from ffp2core.bench.importing.names import FileNames
from ffp2core.bench.records import instance_facts
from ffp2core.bench.running import check_exists, is_no_instance, walk
from ffp2core.bench.store import Runs
from ffp2core.errors import Note, quoted
from ffp2core.files import start_of
from ffp2core.outputs import PROMISING_SUFFIXES
from ffp2core.text import listed

TABLE_OPTIONS = ("encoding", "delimiter", "decimal", "sheet")
_MOST_NAMED, _MOST_HINTS = 4, 10
Found = tuple[Instance, str]
"""An instance, and the name under which a store is to know it too."""


class _Catalogue(Protocol):
    def candidates(self, name: str) -> dict[str, Found]:
        """At least one, by how messages call them."""


class InstanceFinder:
    """It keeps only the last instance, so ask for the rows of one together."""

    def __init__(self, catalogue: _Catalogue) -> None:
        self._catalogue = catalogue
        self._name: str | None = None
        self._candidates: dict[str, Found] = {}
        self._fault = ""
        self._last: tuple[int | None, Found] | None = None

    def find(self, name: str, firefighters: int | None) -> Found:
        if name != self._name:
            self._name, self._last, self._fault = name, None, ""
            try:
                self._candidates = self._catalogue.candidates(name)
            except InputError as error:
                self._fault = str(error)
        if self._fault:
            raise InputError(self._fault)
        if self._last is None or self._last[0] != firefighters:
            games = [(_with(one, firefighters), alias) for one, alias in self._candidates.values()]
            if len({game.fingerprint for game, _ in games}) > 1:
                raise _ambiguous(name, self._candidates)
            self._last = firefighters, games[0]
        return self._last[1]


def instance_finder(
    folders: Sequence[Path], store: Path, options: Mapping[str, Any], note: Note
) -> InstanceFinder:
    if folders:
        return InstanceFinder(_Files(folders, options, note))
    if not start_of(store):
        raise InputError(
            "give the folder of the instances that the table names: --instances FOLDER"
        )
    return InstanceFinder(_Stored(Runs.open(store), options, note))


def opened_with(
    open_it: Callable[..., formats.Opened], options: Mapping[str, Any]
) -> formats.Opened:
    """`TABLE_OPTIONS` may be meant for the results, so others take them only to settle a doubt."""
    plain = {name: value for name, value in options.items() if name not in TABLE_OPTIONS}
    if len(plain) == len(options):
        return open_it(**options)
    try:
        opened = open_it(**plain)
    except InputError:
        return open_it(**options)
    if opened.notes:
        with suppress(InputError):
            return min(opened, open_it(**options), key=lambda each: len(each.notes))
    return opened


class _Files:
    """A name only ever chooses among the files that were found in the folders."""

    def __init__(self, folders: Sequence[Path], options: Mapping[str, Any], note: Note) -> None:
        self._folders, self._options, self._note = folders, options, note
        self._names = FileNames()
        self._unknown = _Unknown(listed(folders))
        self._aliases: dict[str, str] = {}
        check_exists(folders)
        for given in folders:
            folder = given if given.is_dir() else given.parent
            above = folder.resolve().parts
            for file in walk(given) if given.is_dir() else [given]:
                alias = self._aliases[str(file)] = file.relative_to(folder).as_posix()
                self._names.add(str(file), alias, above)
        if not self._aliases:
            raise InputError(f"there are no files in {listed(folders)}")

    def candidates(self, name: str) -> dict[str, Found]:
        files, is_elsewhere = self._names.match(name)
        if is_elsewhere:
            files = self._standing_in(name, files)
        files = [file for file in files if _may_be_instance(file)] or (
            self._by_own_name.get(name) or files
        )
        if not files:
            raise self._unknown.error(name, chain(self._aliases.values(), self._by_own_name))
        opened, faults = {}, {}
        for file in files:
            try:
                opened[file] = self._open(file)
            except InputError as error:
                faults[file] = error
        if not opened:
            raise faults[files[0]]
        # A solution or a log of the same name is no rival, but a damaged graph is.
        if any(Path(file).suffix.lower() in PROMISING_SUFFIXES for file in faults):
            raise _ambiguous(name, files)
        for doubt in next(iter(opened.values())).notes:
            self._note(doubt)
        return {file: (each.instance, self._aliases[file]) for file, each in opened.items()}

    def _standing_in(self, name: str, files: list[str]) -> list[str]:
        """A path from another machine means its namesake here. One from this machine does not."""
        with suppress(OSError, ValueError):
            return list(filter(Path(name).samefile, files))
        self._note(
            f"took the paths in other folders for their namesakes in {listed(self._folders)}"
        )
        return files

    @cached_property
    def _by_own_name(self) -> dict[str, list[str]]:
        """This reads every file, so it is the last resort."""
        files: dict[str, list[str]] = {}
        for file in filter(_may_be_instance, self._aliases):
            with suppress(InputError):
                files.setdefault(self._open(file).instance.name.strip(), []).append(file)
        return files

    def _open(self, file: str) -> formats.Opened:
        return opened_with(partial(formats.open_path, file), self._options)


class _Stored:
    def __init__(self, runs: Runs, options: Mapping[str, Any], note: Note) -> None:
        self._runs, self._options, self._note = runs, options, note
        self._names = FileNames()
        self._unknown = _Unknown(runs.name, "; give its folder with --instances")
        for distinct, aliases in runs.instances.aliases.items():
            for alias in aliases:
                self._names.add(str(distinct), alias)

    def candidates(self, name: str) -> dict[str, Found]:
        known = self._runs.instances.index
        names = self._names.match(name).keys or [name] * (name in known)
        if not names:
            raise self._unknown.error(name, known)
        instances = {distinct: self._open(distinct) for distinct in names}
        return {distinct: (instance, instance.name) for distinct, instance in instances.items()}

    def _open(self, name: str) -> Instance:
        instance = self._runs.instance(name)
        options = {key: value for key, value in self._options.items() if key not in TABLE_OPTIONS}
        if not options:
            return instance
        files = {name: formats.instance_text(instance).encode()}
        if nodes := options.pop("nodes", None):
            raise InputError(f"--nodes {nodes} is for files; give their folder with --instances")
        opened = formats.open_bytes(files, **options)
        for doubt in opened.notes:
            self._note(doubt)
        return opened.instance


def _may_be_instance(file: str) -> bool:
    return not is_no_instance(Path(file))


def _with(instance: Instance, firefighters: int | None) -> Instance:
    """Tables give a timetable's total as its firefighters, and so may a row."""
    if firefighters in (None, instance_facts(instance).firefighters):
        return instance
    return formats.overridden(instance, {"firefighters": firefighters}, lambda _: None)


def _ambiguous(name: str, candidates: Iterable[str]) -> InputError:
    choices = listed(list(candidates), _MOST_NAMED)
    return InputError(f"the instance {quoted(name)} is ambiguous: it may be {choices}")


class _Unknown:
    """The errors for names that fit nothing. Hints are slow, so only the first few get one."""

    def __init__(self, where: str, advice: str = "") -> None:
        self._where, self._advice, self._hints_left = where, advice, _MOST_HINTS

    def error(self, name: str, known: Iterable[str]) -> InputError:
        self._hints_left -= 1
        nearest = self._hints_left >= 0 and get_close_matches(name[:100], list(known), 1, 0.75)
        hint = f" (did you mean {quoted(nearest[0])}?)" if nearest else ""
        return InputError(
            f"there is no instance {quoted(name)} in {self._where}{hint}{self._advice}"
        )
