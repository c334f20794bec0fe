"""The sheets of an xlsx workbook as tables."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from typing import Any

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.document import Document
from ffp2core.formats.syntax.cells import StoredNumber, UncalculatedFormula
from ffp2core.formats.tables.table import Row, Table, without_margin

_LAST_ROW = 1_048_576
_CELLS_PER_EDGE = 10
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE_OTHER_THAN_ZERO = re.compile(rb"(?:</f>|<f [^>]*/>)<v>(?!0?</v>)")
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


def sheet_tables(document: Document) -> list[Table]:
    """The sheets that are not empty."""
    try:
        tables = list(_tables(document))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets errors of every kind through
        raise InputError(f"this is not a readable xlsx workbook: {quoted(error, 100)}") from None
    if not tables:
        raise InputError("the workbook is empty")
    return tables


def _tables(document: Document) -> Iterator[Table]:
    parts = _parts(document.data)
    book = _opened(parts, values=True)
    sheets = [part for name, part in parts.items() if "worksheets/" in name]
    # openpyxl gives either values or formulas, so a second pass is needed to see both.
    formulas = _opened(parts, values=False) if any(map(_FORMULA.search, sheets)) else None
    # XlsxWriter stores 0 for every formula, and asks the spreadsheet program to recalculate.
    placeholders = bool(_RECALCULATE.search(parts.get("xl/workbook.xml", b""))) and not any(
        map(_VALUE_OTHER_THAN_ZERO.search, sheets)
    )
    cells_left = most = _CELLS_PER_EDGE * document.limits.edges + 100_000
    for sheet in book.worksheets:
        rows = []
        written = _rows(formulas[sheet.title]) if formulas else None
        for line, cells in enumerate(_rows(sheet), 1):
            cells_left -= len(cells) or 1
            if cells_left < 0 or line > _LAST_ROW:
                raise InputError(f"the workbook has too many cells; the limit is {most:,}")
            texts = [_text(cell.value) for cell in cells]
            for column, source in enumerate(next(written) if written else ()):
                stored = cells[column].value is not None or cells[column].data_type == "str"
                if source.data_type == "f" and (placeholders or not stored):
                    texts[column] = UncalculatedFormula(getattr(source.value, "text", source.value))
            while texts and not texts[-1]:
                texts.pop()
            if texts:
                rows.append(Row(line, texts))
        if rows:
            hidden = sheet.sheet_state != "visible"
            yield Table(document, without_margin(rows.__iter__), sheet=sheet.title, hidden=hidden)


def _parts(data: bytes) -> dict[str, bytes]:
    """Each cut to its stated size, which was checked; openpyxl would unpack past it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {
            name: archive.open(name).read(archive.getinfo(name).file_size)
            for name in set(archive.namelist())
        }


def _opened(parts: dict[str, bytes], values: bool) -> Any:
    import openpyxl

    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return openpyxl.load_workbook(stream, read_only=True, data_only=values, keep_links=False)


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the stated size may be wrong, or vast
    return iter(sheet.iter_rows())


def _text(value: Any) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else StoredNumber(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else str(value).strip()
