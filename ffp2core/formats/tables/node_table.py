"""One node a row, with its attributes: alone, or joined to a graph."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.draft import PLAIN_INTEGER, Columns, Draft, simple_name, typed_ids
from ffp2core.formats.syntax.cells import broken_cell, is_broken, is_number, whole_id
from ffp2core.formats.tables.headers import id_columns, names_node_attributes, paired_ends
from ffp2core.formats.tables.table import MOST_TITLE_ROWS, Row, Table
from ffp2core.instance import NodeId
from ffp2core.text import counted

_MOST_CELLS_PER_NODE = 100


def recognises(table: Table) -> bool:
    header = _header(table)
    body = [row for row in table.sample if row.line > header.line]
    if table.document.options.header == "no" or not body:
        return False
    ends = {cell for row in table.sample if row != header for cell in row.cells[:2]}
    if not ends.isdisjoint(filter(None, header.cells[:2])):
        return False  # nodes that happen to be called "id" or "name"
    if names_node_attributes(header.cells):
        return True
    if id_columns(header.cells)[:1] != [0] or paired_ends(header.cells):
        return False
    ids, second, third = ({row.cell(column) for row in body} for column in range(3))
    if len(second & third) > max(2, len(second | third) / 3):
        return False  # numbered edges
    return len(ids) == len(body) and ids.isdisjoint(second)


def read(table: Table) -> Draft:
    header, columns, lines = _content(table)
    names = _ids(table, columns, header[(id_columns(header) or [0])[0]], lines)
    table.document.note("this is a table of nodes, without edges; open it with its edge table")
    draft = Draft(_typed(names), np.empty((0, 2), np.int64), columns)
    draft.likely_decimal = _likely_decimal(table, columns)
    return draft


def joined(draft: Draft, table: Table) -> Draft:
    """The graph with the table's nodes first, in its order, and with its attributes."""
    header, columns, lines = _content(table)
    key, known = _best_match(table, draft, header, columns)
    names = _ids(table, columns, key, lines)
    old = [_position(known, name) for name in names]
    _check_once_each(table, names, old, lines)
    listed = set(old)
    unlisted = [position for position in range(len(draft.ids)) if position not in listed]
    if unlisted:
        table.document.note(
            f"there is no row for {counted(len(unlisted), 'node')} of the graph, such as "
            f"{quoted(draft.ids[unlisted[0]])}"
        )
    if strays := [name for name, at in zip(names, old, strict=True) if at < 0]:
        table.document.note(
            f"added {counted(len(strays), 'node')} that the graph lacks, without edges: "
            f"{', '.join(map(quoted, strays[:5]))}{', ...' * (len(strays) > 5)}"
        )
    old += unlisted
    ids: Any = [draft.ids[at] if at >= 0 else names[new] for new, at in enumerate(old)]
    if -1 in listed:
        ids = _typed(list(map(str, ids)))
    moved = np.zeros(len(draft.ids) + 1, np.int64)
    moved[old] = np.arange(len(old))
    replaced = set(map(simple_name, columns))
    draft.likely_decimal = _likely_decimal(table, columns)
    draft.columns = {name: cells + [None] * len(unlisted) for name, cells in columns.items()} | {
        name: [cells[at] if at >= 0 else None for at in old]
        for name, cells in draft.columns.items()
        if simple_name(name) not in replaced
    }
    draft.ids, draft.edges, draft.ours = ids, moved[draft.edges], False
    draft.y_down &= "y" not in replaced
    draft.reading.node_sheet = table.sheet
    draft.reading.node_column = key
    return draft


def _best_match(
    table: Table, draft: Draft, header: list[str], columns: Columns
) -> tuple[str, dict[str, int]]:
    """The column that names most of the graph's nodes, and their positions by those names."""
    keys = [header[column] for column in dict.fromkeys([*id_columns(header), 0])]
    keys += [name for name in header if simple_name(name).endswith(("id", "code"))]
    labels = next((draft.columns[name] for name in ("label", "name") if name in draft.columns), ())
    namings = {"ids": _positions_by(draft.ids), "labels": _positions_by(labels)}
    found = {
        (key, naming): [_position(namings[naming], name) for name in columns[key] if name]
        for key in keys
        for naming in sorted(namings, reverse=simple_name(key) in ("name", "label"))
        if namings[naming]
    }
    hits = {match: len(set(positions) - {-1}) for match, positions in found.items()}
    if not any(hits.values()):
        example = next(iter(columns[keys[0]]), "")
        if is_broken(example):
            raise broken_cell(f"the column {quoted(keys[0])}", example)
        raise InputError(
            f"no row names a node of the graph: the column {quoted(keys[0])} has "
            f"{quoted(example)}, and the graph has nodes such as "
            f"{quoted(next(iter(draft.ids), ''))}"
        )
    key, naming = max(hits, key=hits.__getitem__)
    (other,) = namings.keys() - {naming}
    rivals = zip(found[key, naming], found.get((key, other), ()), strict=False)
    if any(rival not in (-1, taken) for taken, rival in rivals):
        table.document.note(
            f"took the column {quoted(key)} for the nodes' {naming}, although it also holds the "
            f"{other} of other nodes"
        )
    return key, namings[naming]


def _positions_by(names: Sequence[Any]) -> dict[str, int]:
    exact = {_composed(name): position for position, name in enumerate(names) if name is not None}
    return {whole_id(name): position for name, position in exact.items()} | exact


def _position(known: dict[str, int], name: str) -> int:
    """-1 if there is none. 1.0 is node 1, as in an edge table."""
    position = known.get(_composed(name))
    return known.get(whole_id(name), -1) if position is None else position


def _check_once_each(table: Table, names: list[str], found: list[int], lines: list[Row]) -> None:
    seen: set[int] = set()
    for name, position, row in zip(names, found, lines, strict=True):
        if position >= 0 and position in seen:
            raise InputError(f"{table.place(row)}: node {quoted(name)} is listed twice")
        seen.add(position)


def _typed(names: list[str]) -> Sequence[NodeId]:
    whole = list(map(whole_id, names))
    return typed_ids(whole if all(map(PLAIN_INTEGER.fullmatch, whole)) else names)


def _composed(name: object) -> str:
    """macOS writes é as two characters, and others as one."""
    return unicodedata.normalize("NFC", str(name))


def _header(table: Table) -> Row:
    top = table.sample[:MOST_TITLE_ROWS]
    usual = len(table.sample[-1].cells)
    for row in chain(top[:1], table.comments[-1:], top[1:]):
        fits = len(row.cells) > 1 or usual == 1
        named = id_columns(row.cells) or names_node_attributes(row.cells)
        # Below a row that is just as wide, one telling name is too little.
        buried = any(len(above.cells) == len(row.cells) for above in top if above.line < row.line)
        sure = not buried or (id_columns(row.cells) and names_node_attributes(row.cells))
        if named and fits and sure and not is_number(row.cells[0]):
            return row
    return table.untitled[0]


def _content(table: Table) -> tuple[list[str], Columns, list[Row]]:
    """The columns' names and cells, and each row's line."""
    heading, limits = _header(table), table.document.limits
    if is_number(heading.cells[0]) or all(map(is_number, heading.cells[1:] or ["id"])):
        raise InputError("a node table needs a header, such as id, fire_loss, flood_loss, state")
    names = heading.cells
    body = [row for row in table.sample if row.line > heading.line]
    if body and all(len(row.cells) == len(names) + 1 for row in body) and table.delimiter == " ":
        names = ["", *names]  # R leaves its row names without a heading
    header = [name or f"column {number}" for number, name in enumerate(names, 1)]
    if len(set(header)) < len(header):
        twice = Counter(header).most_common(1)[0][0]
        raise InputError(f"{table.place(heading)}: there are two columns called {quoted(twice)}")
    if body:
        table.check_row_count(body[0], "nodes", spare=1)
    columns: Columns = {name: [] for name in header}
    lines = []
    for row in table.rows(heading.line + 1):
        if len(row.cells) > len(header):
            raise InputError(
                f"{table.place(row)} has {len(row.cells)} cells and the header {len(header)}; put "
                "text and numbers that hold the delimiter in quotes"
            )
        if row.cells == heading.cells:
            continue
        for column, cells in enumerate(columns.values()):
            cells.append(row.cell(column) or None)
        lines.append(Row(row.line, []))
        limits.check(nodes=len(lines))
        if len(lines) * len(header) > _MOST_CELLS_PER_NODE * limits.nodes:
            raise InputError("the node table has too many cells; leave out some columns")
    if lines and simple_name(columns[header[0]][-1]) in ("total", "sum", "grandtotal"):
        table.document.note(f"left out the totals in {table.place(lines.pop())}")
        columns = {name: cells[:-1] for name, cells in columns.items()}
    return header, columns, lines


def _ids(table: Table, columns: Columns, key: str, lines: list[Row]) -> list[str]:
    """Takes the column out of `columns`."""
    names = columns.pop(key)
    seen: set[str] = set()
    for name, row in zip(names, lines, strict=True):
        if name is None:
            raise InputError(f"{table.place(row)} has no {quoted(key)}")
        if is_broken(name):
            raise broken_cell(f"{table.place(row)}: {quoted(key)}", name)
        if _composed(name) in seen:
            raise InputError(f"{table.place(row)}: node {quoted(name)} is listed twice")
        seen.add(_composed(name))
    return names


def _likely_decimal(table: Table, columns: Columns) -> str | None:
    if table.delimiter is None:
        return "point"
    return table.likely_decimal(cell for cells in columns.values() for cell in cells[:1000])
