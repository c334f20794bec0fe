"""What the shape of a table's first rows says against their being edges."""

from statistics import median

import numpy as np

from ffp2core.errors import quoted
from ffp2core.formats.reading.draft import PLAIN_INTEGER
from ffp2core.formats.syntax.cells import is_gap, is_number
from ffp2core.formats.tables.edge_columns import EdgeColumns, overlap
from ffp2core.formats.tables.evidence.cell_kinds import Verdict, is_scrap, is_value
from ffp2core.formats.tables.table import Row, Table

_MOST_TITLES_ABOVE_NAMES = 3


def against_rows(table: Table, columns: EdgeColumns, rows: list[Row]) -> Verdict | None:
    judges = (_irregular, _broken_matrix, _node_block, _grid, _triples)
    return next(filter(None, (judge(table, columns, rows) for judge in judges)), None)


def _irregular(table: Table, columns: EdgeColumns, rows: list[Row]) -> Verdict | None:
    full = [row for row in rows if all(map(row.cell, columns.ends))]
    ends = [row.cells[end] for row in full for end in columns.ends]
    numbered = 10 * sum(map(is_number, ends)) >= 9 * len(ends)
    # A lone cell may be a node without edges, and the last row a remark.
    lone = [row for row in rows[:-1] if len(row.cells) == 1]
    odd = [row for row in lone if not is_number(row.cells[0])]
    odd = [row for row in odd if numbered or is_scrap(row.cells[0])]
    if len(odd) > 1:
        reason = f"{table.place(odd[0])}, {quoted(odd[0].cells[0])}, is not two nodes"
        return Verdict("text in sections", reason)
    titles = sum(row.line < rows[0].line for row in table.sample) - bool(columns.header)
    if titles > (len(rows) + 1 if numbered else min(len(rows), _MOST_TITLES_ABOVE_NAMES)):
        return Verdict("running text", f"nothing above {table.place(rows[0])} is an edge")
    # After two numbers, a name may follow in as many words as it likes.
    widths = {sum(map(is_number, row.cells)) if numbered else len(row.cells): row for row in full}
    spread = max(widths, default=0) - min(widths, default=0)
    # Between delimiters, the empty cells at the end of a row do not show.
    ragged = spread > 2 if table.delimiter == " " else spread > 4 and not columns.header
    if ragged and len(full) > 2:
        short, long = widths[min(widths)], widths[max(widths)]
        return Verdict(
            "rows of numbers" if numbered else "running text",
            f"{table.place(short)} has {len(short.cells)} cells and {table.place(long)} has "
            f"{len(long.cells)}",
        )
    return None


def _broken_matrix(table: Table, columns: EdgeColumns, rows: list[Row]) -> Verdict | None:
    """Rows that are named after the columns."""
    headings = set(columns.header) - {""}
    named = {cell for row in rows for cell in headings.intersection(row.cells)}
    if len(named) > max(len(rows) / 2, 2) and 2 * len(named) > len(headings):
        return Verdict("a matrix", "its rows are named after its columns, but do not fit them")
    return None


def _node_block(table: Table, columns: EdgeColumns, rows: list[Row]) -> Verdict | None:
    """Rows that introduce nodes, then rows of another shape that pair them."""
    for candidate in (rows, rows[1:], table.sample):  # a few such rows may have passed for a title
        ids: set[str] = set()
        for row in candidate:
            if row.cells[0] in ids:
                break
            ids.add(row.cells[0])
        block, rest = candidate[: len(ids)], candidate[len(ids) :]
        described = [row for row in block if len(row.cells) > 1]
        if len(described) < 3 or len(rest) < 2 or any(row.cell(1) not in ids for row in rest):
            continue
        second_is_node = 2 * sum(row.cells[1] in ids for row in described) > len(described)
        if not second_is_node and set(map(_shape, described)).isdisjoint(map(_shape, rest)):
            reason = f"its rows change their shape at {table.place(rest[0])}"
            return Verdict("a block of nodes followed by a block of edges", reason)
    return None


def _grid(table: Table, columns: EdgeColumns, rows: list[Row]) -> Verdict | None:
    """Many columns of numbers that are all alike, so that none stand out as the ends."""
    rows = rows[:200]
    width = min(len(row.cells) for row in rows)
    cells = [row.cells[: min(width, 30)] for row in rows]
    if width < 4 or len(rows) < 3 or not all(is_number(cell) for row in cells for cell in row):
        return None
    source, target = columns.ends
    loops = sum(row.cell(source) == row.cell(target) for row in rows)
    alike = False
    if width > 4 and all(PLAIN_INTEGER.fullmatch(cell) for row in cells for cell in row):
        numbers = np.array(cells, np.int64).astype(float)
        span = np.ptp(numbers[:, :2])
        steps = np.abs(np.diff(numbers.mean(axis=0)))
        alike = steps.max() <= span / 2 and median(np.ptp(numbers[:, 2:], axis=0)) >= span / 2
        alike &= len(rows) > 5 or width > 5
    if alike or (3 * loops >= len(rows) and not columns.header):
        return Verdict(
            "a raster or a grid of values", f"its {width:,} columns of numbers are all alike"
        )
    return None


def _triples(table: Table, columns: EdgeColumns, rows: list[Row]) -> Verdict | None:
    """A word for the kind of each row, between the two nodes or before them."""
    rows = [row for row in rows if len(row.cells) > 2]
    if columns.ends != (0, 1) or len(rows) < 2 or overlap(rows, 0, 1):
        return None
    kinds, others = ({row.cells[column] for row in rows} for column in (1, 2))
    pairs = {tuple(row.cells[:2]) for row in rows}
    named = not any(is_number(cell) or is_value(cell) for cell in others)
    fans_out = named and len(kinds) == 1 and len(pairs) < len(rows) == len(others)
    between = overlap(rows, 0, 2) > (0 if named else 0.3) or fans_out
    if not any(map(is_number, kinds)) and (between or table.document.suffix == ".sif"):
        reason = f"{quoted(rows[0].cells[1])} may stand between two nodes (option target_column 3)"
        return Verdict("a list of triples, as in Cytoscape's SIF", reason)
    tags = {row.cells[0] for row in rows}
    numbered = 2 * sum(is_number(row.cells[1]) for row in rows) > len(rows)
    if len(tags) < 5 and not any(map(is_number, tags)) and numbered and overlap(rows, 1, 2) > 0.3:
        reason = "its nodes may be in columns 2 and 3 (options source_column and target_column)"
        return Verdict(f"a list of records marked {quoted(rows[-1].cells[0])}", reason)
    return None


def _shape(row: Row) -> tuple[str, ...]:
    return tuple(map(_kind_of, row.cells))


def _kind_of(cell: str) -> str:
    if cell.removeprefix("-").isdigit():
        return "whole"
    return "number" if is_number(cell) or is_gap(cell) else "word"
