"""What an edge list says about itself: a first line of counts, or SNAP's and KONECT's comments."""

import re

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.draft import Draft, two_mode_draft
from ffp2core.formats.tables.edge_columns import EdgeColumns
from ffp2core.formats.tables.table import Row, Table

COUNT = re.compile(r"[0-9]{1,18}")
_FEWEST_TO_BE_SURE = 10


def without_size_line(table: Table, columns: EdgeColumns) -> tuple[EdgeColumns, int | None]:
    """Take off a first line "n", "n m" or "n n m", and return n."""
    header = table.document.options.header
    if columns.header or header == "no" or len(columns.body) < 2:
        return columns, None
    above = [row for row in table.sample if row.line < columns.body[0].line]
    if above:
        table.document.note(f"took {quoted(' '.join(above[0].cells))} for a title, not a node")
        counts = all(len(row.cells) == 1 and COUNT.fullmatch(row.cells[0]) for row in above)
        return columns, int(above[0].cells[0]) if counts else None
    first, rest = columns.body[0], columns.body[1:]
    if not _counts_the_rest(table, first, rest):
        return columns, None
    shown = quoted(" ".join(first.cells))
    if len(first.cells) == len(rest[0].cells) and len(rest) < _FEWEST_TO_BE_SURE:
        raise InputError(
            f"{table.place(first)}, {shown}, may be an edge or the numbers of nodes and edges; "
            "set the option header to no (an edge) or yes"
        )
    table.document.note(
        f"took {shown} for the numbers of nodes and edges; if it is an edge, set header to no"
    )
    return columns._replace(body=rest), int(first.cells[0])


def _counts_the_rest(table: Table, first: Row, rest: list[Row]) -> bool:
    if len(first.cells) not in (2, 3) or not all(map(COUNT.fullmatch, first.cells)):
        return False
    nodes, edges = int(first.cells[0]), int(first.cells[-1])
    if len(first.cells) == 3 and first.cells[0] != first.cells[1]:
        return False
    ends = [cell for row in rest for cell in row.cells[:2]]
    if edges < len(rest) or not all(COUNT.fullmatch(end) and int(end) <= nodes for end in ends):
        return False
    if table.delimiter and table.document.text.count("\n") < edges:
        return False
    return sum(1 for _ in table.rows(rest[0].line)) == edges


def says_undirected(table: Table) -> bool:
    return re.search(r"(?m)^(sym|bip|(?i:undirected))\b", _comment_text(table)) is not None


def _comment_text(table: Table) -> str:
    return "\n".join(" ".join(row.cells) for row in table.comments)


def announced(table: Table, draft: Draft, size: int | None) -> Draft:
    """Add the isolated nodes and the two sides that are announced, and check the counts."""
    text = _comment_text(table)
    draft.directed |= re.search(r"(?im)^(asym|directed)\b", text) is not None
    konect = re.match(r"(sym|asym|bip|(un)?directed)\s+[\w-]+\s*(\n|$)", text)
    sizes = (
        re.search(r"(?m)^([0-9]{1,18})\s+([0-9]{1,18})\s+([0-9]{1,18})$", text) if konect else None
    )
    snap = re.search(r"(?i)nodes:\s*([0-9]{1,18})\s+edges:\s*([0-9]{1,18})", text)
    edges = int(sizes[1]) if sizes else int(snap[2]) if snap else 0
    if len(draft.edges) < edges and 2 * len(draft.edges) != edges:
        table.document.note(
            f"the header announces {edges:,} edges, but there are {len(draft.edges):,}; the file "
            "may be cut short"
        )
    elif snap and int(snap[1]) > len(draft.ids):
        size = int(snap[1])
    if not isinstance(draft.ids[0], int):
        return draft
    numbers = np.array(draft.ids)
    if konect and konect[1] == "bip" and numbers[0] > 0 and len(draft.edges):
        pairs = numbers[draft.edges]
        counts = np.maximum(pairs.max(axis=0), [int(sizes[2]), int(sizes[3])] if sizes else 0)
        table.document.limits.check(nodes=int(counts.sum()))
        table.document.note("the two sides are numbered apart, so they became r1, ... and c1, ...")
        return two_mode_draft(pairs - 1, range(1, counts[0] + 1), range(1, counts[1] + 1))
    size = int(sizes[2]) if sizes else size
    if size is not None and size > len(numbers):
        first = int(numbers[0] != 0)
        if numbers[0] >= 0 and numbers[-1] < size + first:
            table.document.limits.check(nodes=size)
            table.document.note(f"the nodes are {first} to {size + first - 1}, as the header says")
            draft.ids, draft.edges = range(first, size + first), numbers[draft.edges] - first
        else:
            table.document.note(f"the header announces {size:,} nodes; edges name {len(numbers):,}")
    return draft
