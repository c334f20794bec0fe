"""One node a row, followed by its neighbours."""

import re
from array import array

import numpy as np

from ffp2core.errors import InputError
from ffp2core.formats.options import AUTO
from ffp2core.formats.reading.draft import Draft, simple_name
from ffp2core.formats.syntax.cells import is_number
from ffp2core.formats.tables import evidence
from ffp2core.formats.tables.announcements import says_undirected
from ffp2core.formats.tables.node_ids import check_names, draft_of_names
from ffp2core.formats.tables.table import Table

_SUFFIXES = (".adjlist", ".adj")
_NEIGHBOURS = re.compile(r"neighbou?rs|adjacent|adjacency|friends|connections")


def is_unmistakable(table: Table) -> bool:
    """By colons, or by each edge being there from both ends; even if all rows are equally long."""
    rows = table.untitled
    if len(rows) > 1 and all(row.cells[0].endswith(":") for row in rows):
        return True
    listed = {row.cells[0]: set(row.cells[1:]) for row in rows}
    widths = {len(row.cells) for row in rows}
    distinct = all(len(set(row.cells)) == len(row.cells) for row in rows)
    if len(listed) < max(len(rows), 3) or max(widths) < 3 or not distinct:
        return False
    answers = [node in listed[other] for node in listed for other in listed[node] & listed.keys()]
    # A hub's neighbours may have their rows beyond the sample. No edge list has so long a row.
    has_hub = max(widths) > len(rows) / 2 > min(widths) and len(answers) >= len(rows) > 20
    return all(answers) and (has_hub or 10 * len(answers) >= 9 * sum(map(len, listed.values())))


def recognises(table: Table) -> bool:
    rows = table.untitled
    if table.document.suffix in _SUFFIXES or _has_header(table):
        return True
    widths = {len(row.cells) for row in rows[1:] or rows} | {len(rows[0].cells)}
    if len(widths) < 2 or max(widths) < 3 or len({row.cells[0] for row in rows}) < len(rows):
        return False
    nodes = {cell for row in rows for cell in row.cells[:2]}
    extras = [cell for row in rows for cell in row.cells[2:]]
    whole = all(cell.isdigit() for row in rows for cell in row.cells)
    known = whole or 2 * sum(cell in nodes for cell in extras) >= len(extras)
    # Below a header, rows differ in length only by their empty cells.
    headless = table.delimiter != " " and len(rows[0].cells) < max(widths)
    varied = len(widths) > 2 and max(widths) > 3
    if not known and not (varied and headless and not any(map(is_number, extras))):
        return False
    top = rows[0].cells
    if (len(top) == 2 or top[:1] == top[1:2]) and len({len(row.cells) for row in rows[1:]}) == 1:
        return False  # an edge list below a line of counts
    if varied:
        table.document.note(
            "read each row as a node and its neighbours; if each is one edge, set the option "
            "format to edge-list"
        )
        return True
    longer = next(row for row in rows if len(row.cells) > 2)
    raise InputError(
        f"{table.place(longer)} has {len(longer.cells)} cells and others have fewer, so a row may "
        "be one edge, or a node and its neighbours; set the option format to edge-list or "
        "adjacency-list"
    )


def read(table: Table) -> Draft:
    rows, limits = table.untitled, table.document.limits
    header = _has_header(table)
    if header or table.document.options.header == "yes":
        start = rows[0].line + 1
    else:  # a single word at the top is a node without neighbours, unless the rest are numbers
        titled = is_number(rows[0].cells[0]) and not is_number(table.sample[0].cells[0])
        start = rows[0].line if titled else 1
    in_one_cell = header and len(rows[0].cells) == 2
    table.check_row_count(rows[0], "edges", spare=limits.nodes)
    positions: dict[str, int] = {}
    ends = array("q")
    for row in table.rows(start):
        name, others = row.cells[0].removesuffix(":"), row.cells[1:]
        if in_one_cell or row.cells[0].endswith(":"):
            others = re.findall(r"[^\s,;|\[\]']+", " ".join(others))
        if not name:
            raise InputError(f"{table.place(row)} does not begin with a node")
        node = positions.setdefault(name, len(positions))
        for other in others:
            if other and not (header and other == "NA"):
                ends.extend((node, positions.setdefault(other, len(positions))))
        limits.check(nodes=len(positions), edges=len(ends) // 2)
    edges = np.array(ends, np.int64).reshape(-1, 2)
    check_names(table, positions)
    draft = draft_of_names(list(positions), edges, table.document.note)
    draft.two_way = says_undirected(table)
    vouched = table.document.options.format != AUTO or table.document.suffix in _SUFFIXES
    if not (vouched or header):
        evidence.check_neighbours(table, draft)
    return draft


def _has_header(table: Table) -> bool:
    """Such as id, friend1, friend2, friend3; or node, neighbours."""
    names = [simple_name(cell) for cell in table.untitled[0].cells[:50]]
    if table.document.options.header == "no" or len(names) < 2:
        return False
    if len(names) == 2:
        return _NEIGHBOURS.fullmatch(names[1]) is not None
    stem = names[1].removesuffix("1")
    numbered = names[1:] == [f"{stem}{number}" for number in range(1, len(names))]
    return numbered and len(names) > 3 and len(stem) > 2 and not names[0].startswith(stem)
