"""The sheets of an xlsx workbook as tables."""

import io
import zipfile
from datetime import datetime, time
from typing import Any

from ffp2core.errors import InputError, quoted
from ffp2core.formats.document import Document
from ffp2core.formats.tables.table import Row, Table, trimmed, without_margin

_LAST_ROW = 1_048_576
_CELLS_PER_EDGE = 10


def sheet_tables(document: Document) -> list[Table]:
    """The sheets that are not empty."""
    import openpyxl

    try:
        book = openpyxl.load_workbook(
            _repacked(document.data), read_only=True, data_only=True, keep_links=False
        )
        sheets = _sheets(book, _CELLS_PER_EDGE * document.limits.edges + 100_000)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets errors of every kind through
        raise InputError(f"this is not a readable xlsx workbook: {quoted(error, 100)}") from None
    if not sheets:
        raise InputError("the workbook is empty")
    return [
        Table(document, without_margin(rows.__iter__), sheet=name) for name, rows in sheets.items()
    ]


def _repacked(data: bytes) -> io.BytesIO:
    """Each part cut to its stated size, which was checked; openpyxl would unpack past it."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(stream, "w") as copy:
        for name in set(archive.namelist()):
            copy.writestr(name, archive.open(name).read(archive.getinfo(name).file_size))
    return stream


def _sheets(book: Any, most_cells: int) -> dict[str, list[Row]]:
    sheets: dict[str, list[Row]] = {}
    cells_read = 0
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the stated size may be wrong, or vast
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            cells_read += len(values) or 1
            if cells_read > most_cells or line > _LAST_ROW:
                raise InputError(f"the workbook has too many cells; the limit is {most_cells:,}")
            if cells := trimmed([_text(value) for value in values]):
                sheets.setdefault(sheet.title, []).append(Row(line, cells))
    return sheets


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e18:
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else str(value)
