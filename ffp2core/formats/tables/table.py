"""A table, whatever it came from."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import dropwhile, islice
from typing import NamedTuple

from ffp2core.formats.reading.document import Document
from ffp2core.formats.syntax.cells import decimal_mark
from ffp2core.formats.syntax.lines import check_row_count, line_start

MOST_TITLE_ROWS = 15
_SAMPLE_ROWS, _SAMPLE_CELLS = 200, 100_000


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Trimmed, without the empty ones at the end."""

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(eq=False)
class Table:
    document: Document
    all_rows: Callable[[], Iterator[Row]]
    """Every row that is neither blank nor a comment."""
    delimiter: str | None = None
    """None in a workbook."""
    comments: list[Row] = field(default_factory=list)
    """Those above the first row."""
    sheet: str = ""
    hidden: bool = False

    def rows(self, from_line: int) -> Iterator[Row]:
        return dropwhile(lambda row: row.line < from_line, self.all_rows())

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows, from which the layout is judged."""
        rows, cells = [], 0
        for row in self.all_rows():
            rows.append(row)
            cells += len(row.cells)
            if len(rows) == _SAMPLE_ROWS or (cells > _SAMPLE_CELLS and len(rows) > 3):
                break
        return rows

    @cached_property
    def untitled(self) -> list[Row]:
        """The sample without any title above the table."""
        counts = [len(row.cells) - row.cells.count("") for row in self.sample]
        skip = next((index for index, count in enumerate(counts) if count > 1), 0)
        if self.delimiter == " ":
            # Here a title has several words, so it shows only above a body of numbers.
            worded = [any(map(str.isalpha, "".join(row.cells[1:3]))) for row in self.sample]
            last = max((index for index, words in enumerate(worded) if words), default=-1)
            if skip <= last < min(10, len(counts) - 1):
                fits = abs(counts[last] - counts[last + 1]) <= (counts[last + 1] > 3)
                skip = last if fits else last + 1
        return self.sample[skip:]

    def likely_decimal(self, cells: Iterable[str | None]) -> str | None:
        """Semicolons hint at decimal commas, and so at points between thousands."""
        return decimal_mark(cells) or (None if self.delimiter == ";" else "point")

    def check_row_count(self, first: Row, kind: str, spare: int = 0) -> None:
        """Refuse too many rows from `first` on, before the time is spent on parsing them."""
        if self.delimiter:
            text = self.document.text
            check_row_count(text, line_start(text, first.line), self.document.limits, kind, spare)

    def place(self, row: Row) -> str:
        return f"line {row.line:,}" if self.delimiter else f"row {row.line:,}"


def trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def without_margin(rows: Callable[[], Iterator[Row]]) -> Callable[[], Iterator[Row]]:
    """The rows without the empty columns to the left of the table."""

    def indent(row: Row) -> int:
        return next(column for column, cell in enumerate(row.cells) if cell)

    margin = min(map(indent, islice(rows(), 20)), default=0)
    if margin and all(indent(row) >= margin for row in rows()):
        return lambda: (Row(row.line, row.cells[margin:]) for row in rows())
    return rows
