"""Which files a name in a table may mean."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

_EXTENSION = re.compile(r"\.[A-Za-z][A-Za-z0-9]{0,7}$")
_PACKED = re.compile(r"(?i)\.(gz|bz2|xz|zip)$")


class Match(NamedTuple):
    keys: list[str]
    is_elsewhere: bool
    """The name ends as theirs do, but begins with other folders."""


class _Known(NamedTuple):
    key: str
    spelling: str
    is_whole: bool
    folders: tuple[str, ...]
    """From the inside out, like `above`."""
    above: tuple[str, ...]


class FileNames:
    """A file is known with or without its extension, and with as many of its folders as wanted."""

    def __init__(self) -> None:
        self._by_name: dict[str, list[_Known]] = {}

    def add(self, key: str, path: str, above: Sequence[str] = ()) -> None:
        """`path` lies in the folder that has the parts `above`."""
        name, *folders = _parts(path) or [path]
        unpacked = _PACKED.sub("", name)
        for spelling in {name, unpacked, _EXTENSION.sub("", unpacked)}:
            outside = tuple(map(_loose, reversed(above)))
            known = _Known(key, spelling, spelling == name, tuple(folders), outside)
            self._by_name.setdefault(_loose(spelling), []).append(known)

    def match(self, text: str) -> Match:
        """Those that fit best. A name that climbs out of the folder must come back into it."""
        name, *folders = _parts(text) or [text]
        climbs = ".." in folders
        if climbs:
            folders = folders[: folders.index("..")]
        given = tuple(map(_loose, folders))
        ranked: dict[tuple[int, ...], list[str]] = {}
        for known in self._by_name.get(_loose(name), ()):
            own = tuple(map(_loose, known.folders))
            is_inside = (*own, *known.above)[: len(given)] == given
            is_complete = given[: len(own)] == own
            fits = is_inside and len(given) > len(own) if climbs else is_inside or is_complete
            if fits:
                shared = min(len(own), len(given))
                is_exact = (known.spelling, *known.folders[:shared]) == (name, *folders[:shared])
                # A bare name does not say that it means the file at the top.
                is_path = is_complete and (known.is_whole or bool(given))
                rank = (is_inside, shared, is_exact, known.is_whole, is_path)
                ranked.setdefault(rank, []).append(known.key)
        if not ranked:
            return Match([], False)
        best = max(ranked)
        return Match(list(dict.fromkeys(ranked[best])), not best[0])


def _parts(path: str) -> list[str]:
    return [part for part in reversed(re.split(r"[/\\]", path)) if part not in ("", ".")]


def _loose(name: str) -> str:
    return unicodedata.normalize("NFC", name.casefold())
