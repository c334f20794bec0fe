"""Tables of named columns that hold no graph, such as plans and published losses."""

from collections.abc import Collection, Iterator

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.draft import name_without_unit
from ffp2core.formats.syntax.cells import broken_cell, is_broken, is_gap, number_column
from ffp2core.formats.tables.table import MOST_TITLE_ROWS, Row, Table
from ffp2core.text import printable, yes_or_no


def header_with(table: Table, *wanted: Collection[str]) -> Row | None:
    """The first row that has one name from each of `wanted`."""
    for row in [*table.sample[:MOST_TITLE_ROWS], *table.comments[-1:]]:
        names = set(map(name_without_unit, row.cells))
        if all(not names.isdisjoint(choices) for choices in wanted):
            return row
    return None


def column_of(header: Row, *names: str) -> int | None:
    """The place of the first of these names that the header has."""
    headings = list(map(name_without_unit, header.cells))
    for name in names:
        if headings.count(name) > 1:
            raise InputError(f"there are several columns called {quoted(name)}")
        if name in headings:
            return headings.index(name)
    return None


def check_width(table: Table, header: Row, row: Row) -> None:
    if len(row.cells) > len(header.cells):
        raise InputError(
            f"{table.place(row)} has {len(row.cells)} cells under {len(header.cells)} "
            "headings; put text and numbers that hold the delimiter in quotes"
        )


class HeadedTable:
    """The rows below a header. Columns are given by their place, as `find` tells it."""

    def __init__(self, table: Table, header: Row) -> None:
        self.table = table
        self.header = header
        self.rows = list(_body(table, header))

    def find(self, *names: str) -> int | None:
        return column_of(self.header, *names)

    def texts(self, column: int) -> list[str]:
        cells = [row.cell(column) for row in self.rows]
        for index, cell in enumerate(cells):
            if is_broken(cell):
                raise broken_cell(self.place(index, column), cell)
        return cells

    def numbers(self, column: int) -> np.ndarray:
        """NaN where a cell is empty."""
        return number_column(
            [row.cell(column) for row in self.rows],
            lambda index: self.place(index, column),
            self.table.document.options.decimal_mark,
            self.table.likely_decimal(cell for row in self.rows[:1000] for cell in row.cells),
        )

    def ticks(self, column: int) -> list[bool]:
        answers = []
        for index, cell in enumerate(self.texts(column)):
            answer = False if is_gap(cell) else yes_or_no(cell)
            if answer is None:
                place = self.place(index, column)
                raise InputError(f"{place} must be yes or no, not {quoted(cell)}")
            answers.append(answer)
        return answers

    def place(self, index: int, column: int) -> str:
        return f"{self.table.place(self.rows[index])}: {printable(self.header.cells[column])}"


def _body(table: Table, header: Row) -> Iterator[Row]:
    for row in table.rows(header.line + 1):
        check_width(table, header, row)
        if row.cells != header.cells:  # files that were joined end to end
            yield row
