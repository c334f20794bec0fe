"""Adjacency matrices, with or without names along the top and the side."""

import re
from array import array
from collections import Counter
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.draft import (
    EDGES_SAMPLED,
    Draft,
    simple_name,
    two_mode_draft,
    typed_ids,
    weight_records,
)
from ffp2core.formats.syntax.cells import (
    broken_cell,
    is_broken,
    is_gap,
    is_number,
    is_zero,
    whole_id,
)
from ffp2core.formats.tables.evidence import refusal
from ffp2core.formats.tables.node_ids import check_names
from ffp2core.formats.tables.table import Row, Table
from ffp2core.text import counted, without_percent_sign, yes_or_no

_NO_WAY = ("inf", "infinity", "∞")
_MISSING = ("na", "nan", "n/a", "#n/a", "?")
_JUDGED_COLUMNS = 300
_PLACEHOLDER = re.compile(r"(?:[VX]|col(?:umn)? ?)?[0-9]+")


class _Frame(NamedTuple):
    names: list[str] | None
    """Of the columns."""
    body: list[Row]
    side: int
    """1 if each row begins with its name."""
    width: int


def recognises(table: Table) -> bool:
    names, body, side, width = _frame(table)
    cells = [[row.cell(side + i) for i in range(min(width, _JUDGED_COLUMNS))] for row in body]
    values = {cell for row in cells for cell in row if not is_broken(cell)}
    if width < 2 or len(body) < 2 or (values == {""} and table.untitled[0].cells[0]):
        return False
    if names and side and _count_among(names, body) > max(len(body) / 2, 1):
        if not table.untitled[0].cells[0] and width > 2:
            return True
        return all(_is_edge(cell) is not None for cell in values)
    if width == 2 == len(body) and (names or side):
        return cells[0][0] == cells[1][1] == "0" and cells[0][1] == cells[1][0]
    if any(_is_edge(cell) is None for cell in values) or width < 3:
        return False
    if not names and any(len(row.cells) != width + side for row in body):
        return False
    marks = {cell for cell in values if _is_edge(cell)}
    if len(marks) == 1 and (width > 3 or len(body) == width):
        return len(marks) < len(values) or len(body) == width
    if len(body) > width or sum(1 for _ in table.rows(body[0].line)) != width:
        return bool(names and side and width > 5 and not table.untitled[0].cells[0])
    corner = range(len(body))
    loops = sum(bool(_is_edge(cells[i][i])) for i in corner)
    hollow = not loops
    mirrored = all(cells[i][j] == cells[j][i] for i in corner for j in range(i))
    filled = sum(bool(_is_edge(cell)) for row in cells for cell in row) / len(cells[0]) / len(body)
    if width > 5 and not (names or side or mirrored) and filled > 0.5 and 2 * loops > len(body):
        reason = "most cells are filled, the diagonal too, and the two halves differ"
        raise refusal(table, "a raster or a grid of values", reason, layout="matrix")
    if (hollow and mirrored) or width > 5 or ((hollow or mirrored) and width > 3):
        return True
    if hollow:
        raise InputError(
            "the rows may be a matrix or weighted edges; set the option format to matrix or "
            "edge-list"
        )
    return False


def _count_among(names: list[str], body: list[Row]) -> int:
    loose = set(map(_loosely, names))
    return sum(_loosely(row.cells[0]) in loose for row in body)


def _loosely(name: str) -> str:
    return simple_name(whole_id(name)) or name


def read(table: Table) -> Draft:
    names, body, side, width = _frame(table)
    if not body:
        raise InputError("the matrix has no rows")
    limits = table.document.limits
    limits.check(nodes=width)
    row_names, ends = [], array("q")
    unknown: Counter[str] = Counter()
    weights: list[str] = []
    weighted = table.document.options.reads_edge_attributes
    for index, row in enumerate(table.rows(body[0].line)):
        cells = row.cells[side:]
        if len(cells) > width or (len(cells) < width and table.delimiter == " " and not side):
            raise InputError(f"{table.place(row)} has {len(cells):,} entries, not {width:,}")
        row_names.append(row.cells[0] if side else str(index))
        for column in [column for column, cell in enumerate(cells) if cell != "0"]:
            if (linked := _is_edge(cells[column])) is None:
                place = f"{table.place(row)}, column {column + side + 1:,}"
                if is_broken(cells[column]):
                    raise broken_cell(f"{place},", cells[column])
                raise InputError(f"{place}: {quoted(cells[column])} is not a number")
            if linked:
                ends.extend((index, column))
                if weighted or len(weights) < EDGES_SAMPLED:
                    weights.append(cells[column])
            if cells[column].lower() in _MISSING:
                unknown[cells[column]] += 1
        limits.check(nodes=index + 1, edges=len(ends) // 4)
    if unknown:
        missing = counted(unknown.total(), "missing value")
        table.document.note(f"read {missing} as no edge: {', '.join(unknown)}")
    check_names(table, [*(names or ()), *row_names])
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    draft = _draft(table, pairs, row_names if side else None, names, (len(row_names), width))
    if weighted:
        draft.likely_edge_decimal = table.likely_decimal(weights[:EDGES_SAMPLED])
    _fold(draft, weights, weighted)
    return draft


def _fold(draft: Draft, weights: list[str], weighted: bool) -> None:
    """Keep half of a symmetric matrix, as two-way edges. Weights count only if they are read."""
    pairs = draft.edges
    forth, back = (a * len(draft.ids) + b for a, b in (pairs.T, pairs.T[::-1]))
    symmetric = np.array_equal(np.sort(forth), np.sort(back))
    if symmetric and weighted:
        mirrored = zip(np.argsort(forth).tolist(), np.argsort(back).tolist(), strict=True)
        symmetric = all(weights[one] == weights[other] for one, other in mirrored)
    upper = pairs[:, 0] <= pairs[:, 1]
    one_sided = upper.all() or (pairs[:, 0] >= pairs[:, 1]).all()
    draft.directed = not symmetric and not one_sided
    draft.two_way = symmetric
    if symmetric:
        draft.edges = pairs[upper]
        weights = list(compress(weights, upper))
    draft.edge_records = weight_records(lambda: weights)


def _draft(
    table: Table,
    pairs: np.ndarray,
    rows: list[str] | None,
    columns: list[str] | None,
    shape: tuple[int, int],
) -> Draft:
    if rows and columns and sorted(rows) != sorted(columns):
        spelling = {_loosely(name): name for name in rows}
        respelt = [spelling.get(_loosely(name), name) for name in columns]
        columns = respelt if sorted(respelt) == sorted(rows) else columns
    if rows and columns and sorted(rows) == sorted(columns):
        place = {name: index for index, name in enumerate(rows)}
        pairs[:, 1] = np.array([place[name] for name in columns])[pairs[:, 1]]
    elif rows and columns:
        # R turns "New York" into "New.York" along the top, and numbers into X1 or V1.
        plain = [[re.sub(r"\W", ".", name) for name in each] for each in (rows, columns)]
        unnamed = [all(map(_PLACEHOLDER.fullmatch, each)) for each in (rows, columns)]
        if shape[0] == shape[1] and (plain[0] == plain[1] or any(unnamed)):
            if not set(rows).isdisjoint(columns) and plain[0] != plain[1]:
                table.document.note("the columns are named unlike the rows; took the same order")
            rows = columns if unnamed[0] and not unnamed[1] else rows
        elif set(rows).isdisjoint(columns):
            table.document.note("the rows and the columns have different names, so both are nodes")
            return two_mode_draft(pairs, rows, columns, prefixes=("", ""))
        else:
            odd = min(set(rows) ^ set(columns), default=rows[0])
            raise InputError(f"the matrix does not have one row and one column for {quoted(odd)}")
    elif shape[0] != shape[1]:
        raise InputError(
            f"the matrix has {counted(shape[0], 'row')} and {counted(shape[1], 'column')}, but "
            "must be square; if the rows are edges, set the option format to edge-list"
        )
    names = rows or columns
    return Draft(typed_ids(names) if names else range(shape[0]), pairs)


def _frame(table: Table) -> _Frame:
    first, *rest = rows = table.untitled
    header = table.document.options.header
    top = first.cells
    worded_side = bool(rest) and 2 * sum(_is_name(row.cells[0]) for row in rest) > len(rest)
    worded_side |= _are_names([row.cells[0] for row in rest])
    numbering = any(top[-3:] == [str(len(top) - n - k) for k in (2, 1, 0)] for n in (0, 1, 2))
    worded_top = any(map(_is_name, top[1:])) or _are_names(top)
    cornered = not top[0] and all(top[1:]) and len(set(top)) == len(top) > 2
    titled_corner = _is_edge(top[0]) is None and bool(rest) and top[1:2] == rest[0].cells[:1]
    numbered = numbering and len(top) > 3 and len(set(top[1:])) == len(top) - 1
    numbered |= _tops_a_hollow_square(top, rest)
    if header == "no" or not (
        header == "yes" or worded_top or cornered or titled_corner or numbered
    ):
        side = int(worded_side)
        return _Frame(None, rows, side, max(len(row.cells) for row in rows) - side)
    if max((len(row.cells) for row in rest), default=0) == len(top) + 1 and top[0]:
        return _Frame(top, rest, 1, len(top))  # R writes no corner
    side_names = [row.cells[0] for row in rest]
    if not top[0] or worded_side or (len(rest) > 1 and side_names == top[1 : len(rest) + 1]):
        return _Frame(top[1:], rest, 1, len(top) - 1)
    return _Frame(top, rest, 0, len(top))


def _tops_a_hollow_square(top: list[str], rest: list[Row]) -> bool:
    """Whether a first row of numbers must be names, because the diagonal starts below it."""
    if not len(set(top)) == len(top) >= len(rest) > 2:
        return False
    side = len(rest[0].cells) - len(top)
    return side in (0, 1) and all(row.cell(side + i) == "0" for i, row in enumerate(rest))


@lru_cache(maxsize=1024)
def _is_edge(cell: str) -> bool | None:
    """None for what cannot be a matrix's entry."""
    if is_gap(cell):
        return False
    if is_number(number := without_percent_sign(cell) or cell):
        return not is_zero(number)
    return False if cell.lower() in _NO_WAY else yes_or_no(cell)


def _is_name(cell: str) -> bool:
    return _is_edge(cell) is None and not is_broken(cell)


def _are_names(cells: list[str]) -> bool:
    """Letters such as x, y and t can be entries, but entries repeat."""
    return len(set(cells)) == len(cells) > 2 and all(map(str.isalpha, cells))
