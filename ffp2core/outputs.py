"""The one check of every output's path, made before any work is spent on its content."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ffp2core.errors import InputError
from ffp2core.files import PathLike, as_path, check_writable, is_database, start_of

PROMISING_SUFFIXES = frozenset(
    f".{suffix}"
    for group in (
        "json cyjs graphml gexf gml net paj pajek mtx mm col clq dimacs gr graph metis",
        "in gin sin vis g6 s6 graph6 sparse6 adjlist adj edgelist edges dot gv xml yaml yml",
        "csv tsv xlsx xlsm xls ods parquet feather pkl pickle npy npz h5 mat sqlite sqlite3 db",
        "md tex html htm pdf docx doc odt pptx rtf ipynb py png jpg jpeg gif svg webp mp4",
        "gz gzip bz2 xz zip zst tar tgz 7z",
    )
    for suffix in group.split()
)
"""A name that ends in one of these says what the file holds. Any other may hold anything."""
_BESIDE_A_STORE = re.compile(r"-(journal|wal|shm)$")
_WAYS_OUT = "choose another name, or replace it with --force (in Python, force=True)"


class Content(NamedTuple):
    """What an output holds, and the endings that say so."""

    title: str
    suffixes: tuple[str, ...]


JSON = Content("JSON", (".json", ".json.gz"))
REPLAY = Content("a replay", (".vis",))
TABLE = Content("a table", (".csv",))
STORE = Content("a run store", (".sqlite", ".sqlite3", ".db"))


def check_output(
    path: PathLike, content: Content, inputs: Iterable[PathLike | None] = (), force: bool = False
) -> None:
    """Refuse to replace a run store or an input, unless forced, and to write under a false name.

    A `STORE` is added to, and never replaces anything.
    """
    target = as_path(path)
    check_writable(target, in_place=content is STORE)
    if content is STORE and (start := start_of(target)):
        if not is_database(start):
            raise InputError(f"cannot add to {path}: it is not a run store; choose another name")
        return
    if _is_part_of_store(target):
        if not force:
            raise InputError(f"that would overwrite the store {path}; {_WAYS_OUT}")
        return
    _check_name(target, content)
    for source in inputs:
        if source is not None and not force and _is_same_file(target, Path(source)):
            raise InputError(f"writing {path} would overwrite the input {source}; {_WAYS_OUT}")


def _check_name(target: Path, content: Content) -> None:
    name = target.name.lower()
    if ".json.gz" in content.suffixes:
        name = name.removesuffix(".gz")
    suffix = Path(name).suffix
    if suffix in PROMISING_SUFFIXES and suffix not in content.suffixes:
        raise InputError(
            f"cannot write {target}: the content is {content.title}, so name it "
            f"{' or '.join(content.suffixes)}"
        )


def _is_part_of_store(target: Path) -> bool:
    real = os.path.realpath(target)
    candidates = {real, _BESIDE_A_STORE.sub("", real)}
    return any(is_database(start_of(Path(path))) for path in candidates)


def _is_same_file(target: Path, source: Path) -> bool:
    with suppress(OSError, ValueError):
        return target.is_file() and target.samefile(source)
    return False
