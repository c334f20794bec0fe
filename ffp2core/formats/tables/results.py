"""Tables of results, one instance a row: other people's losses, and our own reports."""

import math
import re
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ffp2core.errors import InputError, blaming, quoted
from ffp2core.formats.options import ReadOptions
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import name_without_unit
from ffp2core.formats.syntax.cells import decimal_places, is_number
from ffp2core.formats.tables.named_columns import HeadedTable, header_with
from ffp2core.formats.tables.sheets import check_sheet_option, one_sheet, tables_of
from ffp2core.limits import PUBLISHED_LIMITS

_START_BYTES = 500_000
_NAMES = ("file", "instance", "name")
_LOSSES = ("loss", "optimum", "reference")
_PROOFS = ("proven", "proved", "optimal")
_COUNTS = ("nodes", "firefighters")


class PublishedLoss(NamedTuple):
    path: tuple[str, ...]
    counts: dict[str, float]
    loss: float
    places: int
    proved: bool

    def depth(self, path: tuple[str, ...], instance: Any) -> int:
        """How many parts of their paths it and an instance share; 0 if they do not fit."""
        depth = min(len(self.path), len(path))
        counts_fit = all(getattr(instance, key) == count for key, count in self.counts.items())
        return depth if counts_fit and self.path[:depth] == path[:depth] else 0


def read_losses(name: str, data: bytes, options: ReadOptions | None = None) -> list[PublishedLoss]:
    """Doubts are warnings."""
    document = Document(name, data, options or ReadOptions(), PUBLISHED_LIMITS)
    with blaming(name):
        rows = _rows(_table(document))
    for note in document.notes:
        warnings.warn(note, stacklevel=3)
    return rows


def is_table_of_results(file: Path) -> bool:
    """Whether a CSV file lists files or instances, as cases.csv and our own reports do."""
    if file.suffix.lower() != ".csv":
        return False
    with suppress(OSError, InputError), file.open("rb") as stream:
        table = tables_of(Document(file.name, stream.read(_START_BYTES)))[0]
        columns = set(map(name_without_unit, table.untitled[0].cells))
        return bool(columns & {"file", "instance", "solver"}) or {"name", "loss"} <= columns
    return False


def name_parts(name: str) -> tuple[str, ...]:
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
    return HeadedTable(table, header)


def _rows(table: HeadedTable) -> list[PublishedLoss]:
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
        PublishedLoss(
            name_parts(name),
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
