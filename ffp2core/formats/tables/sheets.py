"""Which sheet of a workbook to read. A text file is a workbook of one sheet."""

import re
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher

from ffp2core.errors import InputError, quoted, unknown_name
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import simple_name
from ffp2core.formats.tables import node_table
from ffp2core.formats.tables.delimited import text_table
from ffp2core.formats.tables.edge_columns import named_header
from ffp2core.formats.tables.table import Table
from ffp2core.formats.tables.workbook import sheet_tables
from ffp2core.text import printable

_ABOUT_NODES = re.compile(r"(?i)node|vert|attr")
_ABOUT_EDGES = re.compile(r"(?i)edge|link|matrix|adjacen")
_UNDECIDED = 2


def tables_of(document: Document) -> list[Table]:
    if not document.tables and document.is_workbook:
        document.tables = sheet_tables(document)
    elif not document.tables:
        table = text_table(document)
        if not table.sample:
            raise InputError("the file has nothing but comments and blank lines")
        document.tables = [table]
    return list(document.tables)


def check_sheet_option(documents: Sequence[Document]) -> None:
    """The sheet that the user names must be in one of the workbooks."""
    wanted = documents[0].options.sheet
    books = [each for each in documents if wanted and each.is_workbook]
    tables = [table for book in books for table in tables_of(book)]
    if not tables or any(map(_named, books)):
        return
    if len(tables) > len(books):
        raise unknown_name("sheet", wanted, (printable(table.sheet) for table in tables))
    books[0].note(f"there is no sheet {quoted(wanted)}, so read {quoted(tables[0].sheet)}")


def graph_sheets(document: Document) -> tuple[Table, Table | None]:
    """The sheet with the edges, and any with the nodes."""
    tables = tables_of(document)
    if len(tables) == 1:
        return tables[0], None
    named = _named(document)
    likeliest = min(tables, key=lambda table: (is_about_nodes(table), table.hidden, rank(table)))
    main = likeliest
    if named and (not is_about_nodes(named) or is_about_nodes(likeliest)):
        main = named
    about_nodes = [table for table in tables if table is not main and is_about_nodes(table)]
    nodes = named if named in about_nodes else _closest(about_nodes, main.sheet)
    rest = [table for table in tables if table not in (main, nodes)]
    if nodes and nodes is not named:
        _note_choice(nodes, [table for table in rest if table in about_nodes])
    if main is not named:
        _note_choice(main, [table for table in rest if table not in about_nodes])
    return main, nodes


def one_sheet(document: Document, fitness: Callable[[Table], int]) -> Table:
    """The sheet that the user names, or else the first of the fittest that can be seen."""
    if named := _named(document):
        return named
    tables = tables_of(document)
    if len(tables) == 1:
        return tables[0]
    best = max(tables, key=lambda table: (not table.hidden, fitness(table)))
    _note_choice(best, [table for table in tables if table is not best])
    return best


def rank(table: Table) -> int:
    """From 0, surely edges, to 4, surely nodes."""
    alone = len(table.document.tables) == 1
    name = f"{table.sheet} {table.document.stem}" if alone else table.sheet
    if named_header(table) is not None:
        return 0
    if node_table.recognises(table):
        return 4
    if _ABOUT_EDGES.search(name) or len({row.cells[0] for row in table.sample}) < len(table.sample):
        return 1
    return 3 if _ABOUT_NODES.search(name) else _UNDECIDED


def is_about_nodes(table: Table) -> bool:
    return rank(table) > _UNDECIDED


def _named(document: Document) -> Table | None:
    wanted = document.options.sheet
    for spelling in (str.strip, str.casefold, simple_name) if wanted else ():
        for table in tables_of(document):
            if table.sheet and spelling(table.sheet) == spelling(wanted):
                return table
    return None


def _closest(tables: list[Table], name: str) -> Table | None:
    """So that "Edges 2024" goes with "Nodes 2024"."""

    def fitness(table: Table) -> tuple[bool, int, int]:
        likeness = SequenceMatcher(None, table.sheet, name).find_longest_match().size
        return not table.hidden, rank(table), likeness if likeness > 2 else 0

    return max(tables, key=fitness, default=None)


def _note_choice(taken: Table, left: list[Table]) -> None:
    if left:
        hidden = "the hidden " if left[0].hidden else ""
        taken.document.note(
            f"read the sheet {quoted(taken.sheet)} and not {hidden}{quoted(left[0].sheet)}; for "
            "another, set the option sheet"
        )
