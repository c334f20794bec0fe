"""What an edge table has beside the ends: attributes, and which edges are two-way."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.options import typed_time
from ffp2core.formats.reading.draft import Draft, simple_name
from ffp2core.formats.syntax.lines import numbered_lines
from ffp2core.formats.tables.announcements import says_undirected
from ffp2core.formats.tables.edge_columns import EdgeColumns
from ffp2core.formats.tables.table import Row, Table
from ffp2core.text import yes_or_no

_IS_TWO_WAY = {"directed": False, "undirected": True, "mutual": True}
_MOST_COLUMNS = 300
# As networkx writes them after an edge: {'weight': 2.5, 'kind': 'road'}
_ENTRY = re.compile(r"[{ ]'([^']{1,200})': (?:np\.\w+\()?(?:'([^']*+)'|([^,})]++))")


def needs_every_row(table: Table, columns: EdgeColumns) -> bool:
    options = table.document.options
    typed = options.directed == "yes" and _type_column(columns) is not None
    return typed or options.reads_edge_attributes


def add_details(
    draft: Draft, table: Table, columns: EdgeColumns, rows: Callable[[], Iterable[Row]]
) -> None:
    """`rows` gives the row of each edge, or only the first rows unless `needs_every_row`."""
    if table.document.options.reads_edge_attributes:
        cells = (cell for row in columns.body for cell in row.cells)
        draft.likely_edge_decimal = table.likely_decimal(cells)
    if _has_dictionaries(table, columns):
        draft.edge_records = lambda: _dictionaries(table, rows())
    else:
        draft.edge_records = lambda: _records(table, columns, rows())
    draft.edge_place = lambda edge: table.place(next(islice(rows(), edge, None)))
    draft.two_way = says_undirected(table)
    column = _type_column(columns)
    keeps_directions = table.document.options.directed == "yes"
    if column is not None and keeps_directions:
        answers = [_row_is_two_way(table, columns, row, column) for row in rows()]
        draft.two_way = np.array(answers, bool)
    elif column is not None:
        draft.two_way = all(_is_two_way(row.cell(column)) for row in columns.body)
    elif keeps_directions and "oneway" in map(simple_name, columns.header):
        table.document.note(
            "took every row for a one-way edge, whatever its 'oneway' says; a column 'directed' "
            "of yes and no would count"
        )


def _records(table: Table, columns: EdgeColumns, rows: Iterable[Row]) -> Iterator[dict[str, Any]]:
    names = _attribute_names(columns)
    # Such a row may hold 1,5 or 1 500 without quotes, whose first part is not the value.
    splits_numbers = table.delimiter in (",", " ") and table.document.options.reads_edge_attributes
    for row in rows:
        if splits_numbers and 0 < len(columns.header) < len(row.cells):
            raise InputError(
                f"{table.place(row)} has {len(row.cells)} cells and the header "
                f"{len(columns.header)}; put numbers that hold the delimiter in quotes"
            )
        yield {name: row.cell(column) for column, name in names.items()}


def _attribute_names(columns: EdgeColumns) -> dict[int, str]:
    header = columns.header
    width = min(max(len(header), *(len(row.cells) for row in columns.body)), _MOST_COLUMNS)
    names = {}
    for column in sorted(set(range(width)) - {*columns.ends, *(columns.labels or ())}):
        heading = header[column] if column < len(header) else ""
        if not header and column == 2:
            heading = "weight"
        if not heading or typed_time(heading) is not None:
            heading = f"column {column + 1}"
        elif header.count(heading) > 1:
            heading += f" (column {column + 1})"
        names[column] = heading
    return names


def _has_dictionaries(table: Table, columns: EdgeColumns) -> bool:
    return bool(table.delimiter) and not columns.header and "{'" in table.document.head


def _dictionaries(table: Table, rows: Iterable[Row]) -> Iterator[dict[str, Any]]:
    """From the lines themselves, as the rows have lost or split them."""
    lines = numbered_lines(table.document.text)
    for row in rows:
        line = next(text for number, text in lines if number == row.line)
        entries = _ENTRY.findall(line, max(line.find("{"), 0))
        yield {name: text or bare for name, text, bare in entries}


def _type_column(columns: EdgeColumns) -> int | None:
    """One of Directed and Undirected, as Gephi writes; or of yes and no under "directed"."""
    for column, heading in enumerate(columns.header[:_MOST_COLUMNS]):
        if column not in columns.ends:
            worded = any(row.cell(column).lower() in _IS_TWO_WAY for row in columns.body)
            if worded or simple_name(heading) == "directed":
                return column
    return None


def _is_two_way(cell: str) -> bool | None:
    directed = yes_or_no(cell)
    return _IS_TWO_WAY.get(cell.lower()) if directed is None else not directed


def _row_is_two_way(table: Table, columns: EdgeColumns, row: Row, column: int) -> bool:
    answer = _is_two_way(row.cell(column))
    if answer is None:
        raise InputError(
            f"{table.place(row)}: {quoted(columns.heading(column))} must say whether the edge is "
            f"directed or undirected, but is {quoted(row.cell(column))}"
        )
    return answer
