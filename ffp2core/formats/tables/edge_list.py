"""One edge a row: plain lists, SNAP and KONECT files, and tables with more columns."""

import re
import unicodedata
from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.options import EDGE_CHANCES
from ffp2core.formats.reading.draft import Draft, simple_name
from ffp2core.formats.reading.edge_attributes import matching_name
from ffp2core.formats.syntax.cells import is_broken, is_number, whole_id
from ffp2core.formats.syntax.integers import plain_pairs
from ffp2core.formats.syntax.lines import line_start
from ffp2core.formats.tables import evidence
from ffp2core.formats.tables.announcements import announced, without_size_line
from ffp2core.formats.tables.edge_columns import EdgeColumns, edge_columns
from ffp2core.formats.tables.edge_details import add_details, needs_every_row
from ffp2core.formats.tables.node_ids import check_names, draft_of_names, draft_of_numbers
from ffp2core.formats.tables.table import Row, Table
from ffp2core.instance import NodeId
from ffp2core.text import counted

_ZERO = re.compile(r"0+([.,]0*)?")


def read(table: Table) -> Draft:
    columns, size = without_size_line(table, edge_columns(table))
    if not columns.body:
        raise InputError("the table has a header but no edges")
    if all(len(row.cells) < 2 for row in columns.body):
        raise InputError(
            f"{table.place(columns.body[0])}, {quoted(columns.body[0].cells[0])}, is not two "
            "nodes, and the file is in no other known format (options delimiter and format)"
        )
    table.check_row_count(columns.body[0], "edges")
    evidence.check_rows(table, columns)
    for doubt in columns.doubts:
        if table.document.options.format != "edge-list":
            raise InputError(doubt)
        table.document.note(doubt)
    weight = _column_with_zeros(columns)
    detailed = needs_every_row(table, columns)
    plain = weight is None and not columns.labels and not detailed
    pairs = _plain_numbers(table, columns) if plain else None
    if pairs is None:
        draft, left_out = _row_by_row(table, columns, weight)
    else:
        draft, left_out = draft_of_numbers(pairs), set()
    evidence.check_ends(table, columns, draft)
    draft.directed = bool(columns.header) and any(
        cell.lower() == "directed" for row in columns.body for cell in row.cells[2:]
    )
    if draft.ids and isinstance(draft.ids[0], str):
        _note_lookalikes(table, draft.ids)
    draft = announced(table, draft, size)
    if detailed:
        add_details(draft, table, columns, lambda: _edge_rows(table, columns, left_out))
    else:
        add_details(draft, table, columns, lambda: columns.body)
    if columns.labels:
        draft.columns["label"] = _labels(table, columns, draft.ids)
    draft.reading.columns = list(map(columns.heading, columns.ends))
    return draft


def _labels(table: Table, columns: EdgeColumns, ids: Sequence[NodeId]) -> list[str | None]:
    labels: dict[str, str] = {}
    for row in table.rows(columns.body[0].line):
        for end, column in zip(columns.ends, columns.labels or (), strict=True):
            if row.cell(column) and not is_broken(row.cell(column)):
                labels.setdefault(whole_id(row.cell(end)), row.cell(column))
    return [labels.get(whole_id(str(node))) for node in ids]


def _plain_numbers(table: Table, columns: EdgeColumns) -> np.ndarray | None:
    if table.delimiter is None:
        return None
    text, first = table.document.text, columns.body[0]
    start, limits = line_start(text, first.line), table.document.limits
    return plain_pairs(text, start, table.delimiter, columns.ends, len(first.cells), limits)


def _column_with_zeros(columns: EdgeColumns) -> int | None:
    """The weights' column, if the sample has a weight of 0."""
    names = [simple_name(name) for name in columns.header]
    others = [column for column in range(len(names)) if column not in columns.ends]
    column = names.index("weight") if "weight" in names else others[0] if len(others) == 1 else None
    if column is None or not any(_ZERO.fullmatch(row.cell(column)) for row in columns.body):
        return None
    return column if names[column] else None


def _edge_rows(table: Table, columns: EdgeColumns, left_out: set[int]) -> Iterator[Row]:
    """The row of each edge that `_row_by_row` gave."""
    source, target = columns.ends
    rows = (
        row
        for row in _without_footer(table, columns)
        if row.cell(source) and row.cell(target) and row.cells != columns.header
    )
    return (row for number, row in enumerate(rows) if number not in left_out)


def _row_by_row(table: Table, columns: EdgeColumns, weight: int | None) -> tuple[Draft, set[int]]:
    """Also gives the numbers of the pairs that a weight of 0 has shown to be no edges."""
    limits, (source, target) = table.document.limits, columns.ends
    widest = len(columns.header) if table.delimiter in (",", " ") else 0
    positions: dict[str, int] = {}
    ends, zeros, lonely = array("q"), array("q"), list[Row]()
    for count, row in enumerate(_without_footer(table, columns), 1):
        if count > limits.edges + limits.nodes:
            limits.check(edges=count)
        a, b = row.cell(source), row.cell(target)
        if row.cells == columns.header:
            continue  # files that were joined end to end
        surplus = 0 < widest < len(row.cells)
        if surplus and not (a + b).isdigit() and not all(map(is_number, row.cells[widest:])):
            raise InputError(
                f"{table.place(row)} has {len(row.cells)} cells and the header {widest}; put "
                "names that hold the delimiter in quotes"
            )
        if not a or not b:
            if a or b:
                positions.setdefault(a or b, len(positions))
                lonely.append(row)
        else:
            if weight is not None and _ZERO.fullmatch(row.cell(weight)):
                zeros.append(len(ends) // 2)
            ends.append(positions.setdefault(a, len(positions)))
            ends.append(positions.setdefault(b, len(positions)))
        if len(ends) > 2 * limits.edges or len(positions) > limits.nodes:
            limits.check(nodes=len(positions), edges=len(ends) // 2)
    check_names(table, positions)
    if not ends:
        raise InputError(
            f"no row has a node in both column {source + 1} and column {target + 1}; set the "
            "options source_column and target_column"
        )
    if lonely:
        table.document.note(
            f"kept the node, but no edge, of {counted(len(lonely), 'row')} with one end only, "
            f"such as {table.place(lonely[0])}"
        )
    edges = np.array(ends, np.int64).reshape(-1, 2)
    left_out: set[int] = set()
    if zeros and weight is not None:
        rows = f"{counted(len(zeros), 'row')} where {quoted(columns.header[weight])} is 0"
        if 2 * len(edges) >= len(positions) * (len(positions) - 1) > 12:
            table.document.note(f"the table lists every pair of nodes, so left out the {rows}")
            edges = np.delete(edges, zeros, axis=0)
            left_out = set(zeros)
        elif not _holds_chances(table, columns.header[weight]):
            table.document.note(f"read the {rows} as edges like any other")
    return draft_of_names(list(positions), edges, table.document.note), left_out


def _holds_chances(table: Table, heading: str) -> bool:
    chosen = filter(None, map(table.document.options.attribute_for, EDGE_CHANCES))
    return any(matching_name(name, [heading]) for name in chosen)


def _without_footer(table: Table, columns: EdgeColumns) -> Iterator[Row]:
    """The body's rows, but for a last one of totals or remarks."""
    rows = table.rows(columns.body[0].line)
    last, count = next(rows), 1
    for row in rows:
        yield last
        last, count = row, count + 1
    source, target = (last.cell(end) for end in columns.ends)
    above = [row.cell(end) for row in columns.body if row != last for end in columns.ends]
    remark = not target and (" " in source or all(map(str.isdigit, above))) and not source.isdigit()
    total = simple_name(last.cells[0]) in ("total", "sum", "grandtotal") and source not in above
    if count > 1 and source not in above and (remark or total):
        table.document.note(f"left out the last row, {quoted(' '.join(last.cells))}")
    else:
        yield last


def _note_lookalikes(table: Table, ids: Sequence[NodeId]) -> None:
    names = list(map(str, ids))
    words = [name for name in names if not (name.isascii() and name.isdigit())]
    if 0 < len(words) <= max(len(names) / 10, len(names) > 2):
        table.document.note(f"most nodes are numbers, but {quoted(words[0])} is a node too")
    seen: dict[str, str] = {}
    for name in words:
        other = seen.setdefault(unicodedata.normalize("NFKC", name).casefold(), name)
        if other != name and len(name) > 2:
            table.document.note(f"{quoted(other)} and {quoted(name)} were kept as two nodes")
            return
