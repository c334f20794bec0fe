"""Other people's losses from a table, matched to the instances of a store."""

import math
import re
import warnings
from collections import Counter, defaultdict
from typing import Any, NamedTuple

import pandas as pd

from ffp2core.errors import InputError, quoted
from ffp2core.formats.options import ReadOptions
from ffp2core.formats.reading.document import Document, blaming
from ffp2core.formats.syntax.numbers import decimal_places, is_number
from ffp2core.formats.tables.named_columns import HeadedTable, header_with
from ffp2core.formats.tables.sheets import check_sheet_option, one_sheet
from ffp2core.limits import MEGABYTE, Limits

PUBLISHED_LIMITS = Limits(edges=1_000_000, file_bytes=50 * MEGABYTE)
_NAMES = ("file", "instance", "name")
_LOSSES = ("loss", "optimum", "reference")
_PROOFS = ("proven", "proved", "optimal")
_COUNTS = ("nodes", "firefighters")


class _Row(NamedTuple):
    path: tuple[str, ...]
    counts: dict[str, float]
    loss: float
    places: int
    proved: bool


def read_published(
    name: str, data: bytes, instances: pd.DataFrame, options: ReadOptions | None = None
) -> pd.DataFrame:
    """loss, rounding and proved for those of `Runs.instances` that the table lists.

    A row fits an instance with its name, and its nodes and firefighters where it gives them.
    Folders in the names decide between namesakes.
    """
    document = Document(name, data, options or ReadOptions(), PUBLISHED_LIMITS)
    with blaming(name):
        rows = _rows(_table(document))
    for note in document.notes:
        warnings.warn(note, stacklevel=2)
    by_name: dict[str, list[int]] = defaultdict(list)
    for number, row in enumerate(rows):
        by_name[row.path[0]].append(number)
    fits: dict[str, dict[int, int]] = defaultdict(dict)
    closest: Counter[int] = Counter()
    for one in instances.itertuples():
        for path in sorted(map(_path, one.aliases), key=len):
            for number in by_name.get(path[0], ()):
                if depth := _depth(rows[number], path, one):
                    fits[one.Index][number] = depth
                    closest[number] = max(closest[number], depth)
    chosen = {
        instance: [key for key, depth in own.items() if closest[key] == depth == max(own.values())]
        for instance, own in fits.items()
    }
    takers = Counter(number for numbers in chosen.values() for number in numbers)
    # Whole numbers are taken as exact; decimals as rounded at the table's last place.
    places = max(row.places for row in rows)
    rounding = 0.500001 * 10.0**-places if places > 0 else 0.0
    found, unclear = {}, []
    for instance, numbers in chosen.items():
        losses = {rows[number].loss for number in numbers}
        if len(losses) > 1 or any(takers[number] > 1 for number in numbers):
            unclear.append(instance)
        elif losses:
            proved = any(rows[number].proved for number in numbers)
            found[instance] = (losses.pop(), rounding, proved)
    if unclear:
        warnings.warn(
            f"{name}: names are ambiguous, so {len(unclear):,} of the instances get no value, "
            f"such as {quoted(unclear[0])}",
            stacklevel=2,
        )
    if not found:
        raise InputError(f"{name}: no row fits an instance by name, nodes and firefighters")
    return pd.DataFrame(list(found.values()), list(found), ["loss", "rounding", "proved"])


def _depth(row: _Row, path: tuple[str, ...], instance: Any) -> int:
    """How many parts of their paths a row and an instance share; 0 if they do not fit."""
    depth = min(len(row.path), len(path))
    counts_fit = all(getattr(instance, key) == count for key, count in row.counts.items())
    return depth if counts_fit and row.path[:depth] == path[:depth] else 0


def _path(name: str) -> tuple[str, ...]:
    """The name without extensions, then its folders from the inside out."""
    bare = re.sub(r"(\.[A-Za-z][A-Za-z0-9]{0,7}){1,2}$", "", name.strip())
    return tuple(reversed(re.split(r"[/\\]+", bare)))


def _table(document: Document) -> HeadedTable:
    check_sheet_option([document])
    table = one_sheet(document, lambda sheet: header_with(sheet, _NAMES, _LOSSES) is not None)
    header = header_with(table, _NAMES, _LOSSES)
    if header is None:
        named = header_with(table, _NAMES)
        missing = " or ".join(_LOSSES if named else _NAMES)
        place = table.place(named or table.untitled[0])
        raise InputError(f"{place}: there is no column named {missing}")
    return HeadedTable.below(table, header)


def _rows(table: HeadedTable) -> list[_Row]:
    key = table.find(*_NAMES) or 0
    loss = table.find(*_LOSSES) or 0
    table.rows = [row for row in table.rows if row.cell(loss)]
    if not table.rows:
        raise InputError("it lists no losses")
    losses = _amounts(table, loss)
    columns = {name: table.find(name) for name in (*_COUNTS, *_PROOFS)}
    counts = {name: _amounts(table, at) for name in _COUNTS if (at := columns[name]) is not None}
    proofs = [table.ticks(at) for name in _PROOFS if (at := columns[name]) is not None]
    return [
        _Row(
            _path(name),
            {count: each[index] for count, each in counts.items() if not math.isnan(each[index])},
            losses[index],
            decimal_places(table.rows[index].cells[loss], losses[index]),
            any(proved[index] for proved in proofs),
        )
        for index, name in enumerate(table.texts(key))
    ]


def _amounts(table: HeadedTable, column: int) -> list[float]:
    """NaN for an empty cell."""
    numbers = table.numbers(column).tolist()
    for index, (cell, number) in enumerate(zip(table.texts(column), numbers, strict=True)):
        if cell and not (is_number(cell) and 0 <= number < 1e200):
            place = table.place(index, column)
            raise InputError(f"{place} must be a number, 0 or more, not {quoted(cell)}")
    return numbers
