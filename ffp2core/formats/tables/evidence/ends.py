"""What the would-be nodes, and how they recur, say against a table's being a graph."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ffp2core.errors import quoted
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.syntax.cells import is_number, whole_id
from ffp2core.formats.tables.announcements import COUNT
from ffp2core.formats.tables.edge_columns import EdgeColumns
from ffp2core.formats.tables.evidence.cell_kinds import Verdict, is_scrap, is_value
from ffp2core.formats.tables.headers import names_a_measure, paired_ends
from ffp2core.formats.tables.table import Table
from ffp2core.instance import NodeId
from ffp2core.text import yes_or_no

# So few edges may well share no node.
_FEW_NUMBER_PAIRS = 3
_FEW_NAME_PAIRS = 4
_NAMES_JUDGED = 2000
_SECTION = re.compile(r"[1-9][0-9]{0,5}\.[1-9]")
_VALUES = "a table of values"


class _Ends:
    """How the two ends of the edges are spread over the nodes."""

    def __init__(self, draft: Draft) -> None:
        self.ids = draft.ids
        self.count = len(draft.edges)
        left, right = (np.bincount(side, minlength=len(draft.ids)) for side in draft.edges.T)
        degrees = left + right
        self.distinct = (np.count_nonzero(left), np.count_nonzero(right))
        self.shared = np.count_nonzero(np.minimum(left, right))
        """How many nodes are in both columns."""
        self.link = bool(2 * self.shared >= min(self.distinct))
        """Whether the rows lead on to each other, which makes names of any cells."""
        self.has_hub = bool(degrees.max() >= self.count)
        self.has_loops = bool((draft.edges[:, 0] == draft.edges[:, 1]).any())
        self.recurring = 1 - np.count_nonzero(degrees == 1) / (2 * self.count)
        """The share of the ends whose node is in another edge too."""
        self.recurring_right = right[degrees > 1].sum() / self.count
        self._edges = draft.edges

    @cached_property
    def numbered(self) -> bool:
        """Whether the ids count up as 1, 2, 3 do, or as 1.1, 1.2, 2.1 with no row twice."""
        if isinstance(self.ids[0], int):
            return _is_numbering(self.ids)
        if not all(_SECTION.fullmatch(str(name)) for name in self.ids):
            return False
        numbers = sorted(int(str(name).replace(".", "")) for name in self.ids)
        return _is_numbering(numbers) and len(np.unique(self._edges, axis=0)) == self.count


def against_ends(table: Table, columns: EdgeColumns, draft: Draft) -> Verdict | None:
    if not len(draft.edges):
        return None
    ends = _Ends(draft)
    return (
        _values(columns, ends)
        or _scraps(ends)
        or _records(columns, ends)
        or _wrong_counts(table, columns, draft)
        or _no_recurrence(columns, ends)
    )


def against_neighbours(table: Table, draft: Draft) -> Verdict | None:
    if not len(draft.edges):
        return None
    ends = _Ends(draft)
    rows = table.untitled
    others = [cell for row in rows for cell in row.cells[1:]]
    names = map(str, ends.ids[:_NAMES_JUDGED])
    values = [name for name in names if is_value(whole_id(name)) or _is_setting(name)]
    if values and not (ends.link or ends.numbered):
        return _not_a_name(_VALUES, values[0])
    repeats = sum(len(row.cells) - len(set(row.cells)) for row in rows)
    if repeats > max(len(others) / 4, len(rows)):
        return Verdict(_VALUES, "its rows repeat their own entries")
    if not ends.link and len({row.cells[0] for row in rows}) < len(rows):
        return Verdict("text or settings", "several rows begin alike, and none leads to another")
    if verdict := _scraps(ends):
        return verdict
    few = ends.distinct[0] <= (_FEW_NUMBER_PAIRS if isinstance(ends.ids[0], int) else 2)
    if not (few or ends.link or ends.recurring_right >= 0.25 or _is_numbering(ends.ids)):
        return Verdict("text or settings", "hardly any name occurs in two rows")
    return None


def _values(columns: EdgeColumns, ends: _Ends) -> Verdict | None:
    sides = _sides(columns)
    numeric = all(map(_is_numeric, sides))
    pure = all(is_number(cell) for side in sides for cell in side)
    joined = ends.link or ends.numbered or (ends.has_hub and (numeric or ends.count > 1))
    for end, side in zip(columns.ends, sides, strict=True):
        # 1.0 is a node only beside other numbers.
        values = [cell for cell in side if is_value(whole_id(cell) if numeric else cell)]
        heading = columns.heading(end)
        if names_a_measure(heading, surely=joined or not pure) and (values or _is_numeric(side)):
            return Verdict(_VALUES, f"the column {quoted(heading)} does not hold names of nodes")
        if 3 * len(values) > len(side) and (ends.has_loops or not joined):
            return _not_a_name(_VALUES, values[0])
    return None


def _scraps(ends: _Ends) -> Verdict | None:
    names = ends.ids[:_NAMES_JUDGED]
    scraps = [name for name in names if isinstance(name, str) and is_scrap(name)]
    if 10 * len(scraps) > len(names) and not (ends.link and ends.recurring >= 0.5):
        return _not_a_name("text, code or settings", scraps[0])
    return None


def _records(columns: EdgeColumns, ends: _Ends) -> Verdict | None:
    """One row for each thing, with facts about it, which are no nodes although they may recur."""
    if (
        ends.shared
        or ends.has_hub
        or max(ends.distinct) < ends.count
        or paired_ends(columns.header)
    ):
        return None
    numeric = [{is_number(cell) for cell in side} for side in _sides(columns)]
    if numeric[0].isdisjoint(numeric[1]) and 2 * min(ends.distinct) > ends.count > 2:
        return Verdict(_VALUES, "it has one row for each name, with a number beside it")
    width = max(len(row.cells) for row in columns.body)
    weighted = width == 3 and not columns.header
    if width > 2 and not weighted and ends.count > _FEW_NAME_PAIRS and not _is_numbering(ends.ids):
        key = columns.heading(columns.ends[ends.distinct.index(ends.count)])
        reason = f"column {quoted(key)} is different in every row, and no column links the rows"
        return Verdict("a table of records", reason)
    return None


def _wrong_counts(table: Table, columns: EdgeColumns, draft: Draft) -> Verdict | None:
    """Counts above the rows must be those of this graph."""
    above = [row.cells for row in table.sample if row.line < columns.body[0].line]
    counts = [int(cells[0]) for cells in above if len(cells) == 1 and COUNT.fullmatch(cells[0])]
    rows = len(draft.edges)
    if columns.header or not counts or len(counts) < len(above) or counts[0] < 2:
        return None
    if any(rows in (count, 2 * count) or 2 * rows == count for count in counts):
        return None
    if len(counts) > 1 and counts[1] > 1 and sum(counts[:2]) == rows:
        reason = f"it counts {counts[0]:,} and {counts[1]:,} rows, and has {rows:,}"
        return Verdict("a block of nodes followed by a block of edges", reason)
    if len(draft.ids) <= counts[0] + 1:
        return None
    reason = f"its first line counts {counts[0]:,}, but its rows name {len(draft.ids):,} nodes"
    return Verdict("rows of numbers", reason)


def _no_recurrence(columns: EdgeColumns, ends: _Ends) -> Verdict | None:
    if paired_ends(columns.header) or _is_numbering(ends.ids):
        return None
    lowest, highest = ends.ids[0], ends.ids[-1]
    if isinstance(lowest, int) and isinstance(highest, int):
        # Numbers from a short range recur by chance.
        needed = min(0.1 + 10 * ends.count / (highest - lowest + 1), 0.3)
        kind, few = _VALUES, _FEW_NUMBER_PAIRS
    else:
        needed = 0.1
        kind, few = "text or a list of records", _FEW_NAME_PAIRS
    if ends.recurring >= needed or ends.count <= few:
        return None
    return Verdict(kind, f"hardly any of its {len(ends.ids):,} would-be nodes occurs in two rows")


def _is_numbering(ids: Sequence[NodeId]) -> bool:
    """Such as 1 to 20 with few gaps, n1 to n20, or a to t. Numbers come sorted."""
    if isinstance(ids[0], int) and isinstance(ids[-1], int):
        return ids[-1] - ids[0] < 1.5 * len(ids)
    shapes = {re.sub(r"[0-9]+|\A[^\W\d]\Z", "0", str(name)) for name in ids[:_NAMES_JUDGED]}
    return len(shapes) == 1


def _sides(columns: EdgeColumns) -> list[list[str]]:
    """The two columns' cells in the sample's edges."""
    rows = [row for row in columns.body if all(map(row.cell, columns.ends))]
    return [[row.cells[end] for row in rows] for end in columns.ends]


def _is_numeric(cells: list[str]) -> bool:
    return 2 * sum(map(is_number, cells)) > len(cells)


def _is_setting(cell: str) -> bool:
    return len(cell) > 3 and yes_or_no(cell) is not None


def _not_a_name(kind: str, cell: str) -> Verdict:
    return Verdict(kind, f"{quoted(cell)} does not look like the name of a node")
