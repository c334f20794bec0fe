"""Which layout a table has."""

from contextlib import AbstractContextManager, nullcontext

from ffp2core.errors import blaming, quoted
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft, simple_name
from ffp2core.formats.tables import adjacency_list, edge_list, matrix, node_table
from ffp2core.formats.tables.edge_columns import named_header
from ffp2core.formats.tables.sheets import graph_sheets, tables_of
from ffp2core.formats.tables.table import Table

LAYOUTS = {
    "edge-list": edge_list.read,
    "adjacency-list": adjacency_list.read,
    "matrix": matrix.read,
}


def read(document: Document) -> Draft:
    main, nodes = graph_sheets(document)
    with _blaming_sheet(main):
        layout = _layout_of(main)
        draft = LAYOUTS.get(layout, node_table.read)(main)
    draft.reading.format = layout
    draft.reading.sheet = main.sheet
    return draft if nodes is None else join(draft, nodes)


def join(draft: Draft, nodes: Table) -> Draft:
    with _blaming_sheet(nodes):
        return node_table.joined(draft, nodes)


def is_clearly_a_table(document: Document) -> bool:
    """Enough so to overrule a file's name."""
    table = tables_of(document)[0]
    if table.sheet or named_header(table) is not None:
        return True
    widths = {len(row.cells) for row in table.sample[1:]}
    numbered = all(cell.isdigit() for row in table.sample for cell in row.cells[:2])
    return numbered and len(widths) == 1 and widths != {1} and len(table.sample[0].cells) < 4


def _blaming_sheet(table: Table) -> AbstractContextManager[None]:
    return blaming(f"sheet {quoted(table.sheet)}") if table.sheet else nullcontext()


def _layout_of(table: Table) -> str:
    options = table.document.options
    if options.format in LAYOUTS:
        return options.format
    if options.vouches_for_edges or named_header(table) is not None:
        return "edge-list"
    if adjacency_list.is_unmistakable(table):
        return "adjacency-list"
    if matrix.recognises(table) and not (node_table.recognises(table) and _has_own_names(table)):
        return "matrix"
    if adjacency_list.recognises(table):
        return "adjacency-list"
    return "node-table" if node_table.recognises(table) else "edge-list"


def _has_own_names(table: Table) -> bool:
    """Whether the top row fails to repeat the first column, as a matrix's would."""
    first, *rest = table.untitled
    return not rest or simple_name(rest[0].cells[0]) not in map(simple_name, first.cells)
