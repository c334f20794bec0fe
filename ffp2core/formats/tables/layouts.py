"""Which layout a table has, and which sheets of a workbook hold the graph."""

import re

from ffp2core.errors import InputError, quoted, unknown_name
from ffp2core.formats.decoding import ZIP_MAGIC
from ffp2core.formats.document import Document, blaming
from ffp2core.formats.draft import Draft, simple_name
from ffp2core.formats.tables import adjacency_list, edge_list, matrix, node_table
from ffp2core.formats.tables.delimited import text_table
from ffp2core.formats.tables.edge_columns import named_header
from ffp2core.formats.tables.table import Table
from ffp2core.formats.tables.workbook import sheet_tables
from ffp2core.text import printable

LAYOUTS = {
    "edge-list": edge_list.read,
    "adjacency-list": adjacency_list.read,
    "matrix": matrix.read,
}
_ABOUT_NODES = re.compile(r"(?i)node|vert|attr")
_ABOUT_EDGES = re.compile(r"(?i)edge|link|matrix|adjacen")


def read(document: Document) -> Draft:
    main, *others = tables_of(document)
    if not main.sheet:
        return _read_table(main)
    with blaming(f"sheet {quoted(main.sheet)}"):
        draft = _read_table(main)
    if others and _rank(others[-1], others[-1].sheet) > 2:
        with blaming(f"sheet {quoted(others[-1].sheet)}"):
            draft = node_table.joined(draft, others.pop())
    if others and not document.options.sheet:
        document.note(
            f"read the sheet {quoted(main.sheet)} and not {quoted(others[0].sheet)}; for another, "
            "set the option sheet"
        )
    return draft


def tables_of(document: Document) -> list[Table]:
    """The likeliest edge table first, and the likeliest node table last."""
    if not document.tables:
        document.tables = _sorted_tables(document)
    return list(document.tables)


def is_clearly_a_table(document: Document) -> bool:
    """Enough so to overrule a file's name."""
    table = tables_of(document)[0]
    if table.sheet or named_header(table) is not None:
        return True
    widths = {len(row.cells) for row in table.sample[1:]}
    numbered = all(cell.isdigit() for row in table.sample for cell in row.cells[:2])
    return numbered and len(widths) == 1 and widths != {1} and len(table.sample[0].cells) < 4


def node_table_rank(document: Document) -> int:
    return _rank(tables_of(document)[0], document.stem)


def _sorted_tables(document: Document) -> list[Table]:
    if not document.data.startswith(ZIP_MAGIC):
        table = text_table(document)
        if not table.sample:
            raise InputError("the file has nothing but comments and blank lines")
        return [table]
    tables = sorted(sheet_tables(document), key=lambda table: _rank(table, table.sheet))
    wanted = document.options.sheet
    if wanted and len(tables) > 1:
        tables.sort(key=lambda table: simple_name(table.sheet) != simple_name(wanted))
        if simple_name(tables[0].sheet) != simple_name(wanted):
            raise unknown_name("sheet", wanted, (printable(table.sheet) for table in tables))
    return tables


def _rank(table: Table, name: str) -> int:
    """From 0, surely edges, to 4, surely nodes."""
    if named_header(table) is not None:
        return 0
    if node_table.recognises(table):
        return 4
    if _ABOUT_EDGES.search(name) or len({row.cells[0] for row in table.sample}) < len(table.sample):
        return 1
    return 3 if _ABOUT_NODES.search(name) else 2


def _read_table(table: Table) -> Draft:
    options = table.document.options
    if options.format in LAYOUTS:
        return LAYOUTS[options.format](table)
    if options.source_column or options.target_column or named_header(table) is not None:
        return edge_list.read(table)
    if matrix.recognises(table) and not (node_table.recognises(table) and _has_own_names(table)):
        return matrix.read(table)
    if adjacency_list.recognises(table):
        return adjacency_list.read(table)
    return node_table.read(table) if node_table.recognises(table) else edge_list.read(table)


def _has_own_names(table: Table) -> bool:
    """Whether the top row fails to repeat the first column, as a matrix's would."""
    first, *rest = table.untitled
    return not rest or rest[0].cells[0] not in first.cells
