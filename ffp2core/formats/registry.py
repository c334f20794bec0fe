"""Every format, and the choice among them.

A new format is one module, a line in `FORMATS` and its name in `options.FORMAT_NAMES`.
"""

import re
from typing import Protocol

from ffp2core.errors import InputError, blaming
from ffp2core.formats.graphs import (
    classic,
    dimacs,
    gexf,
    gml,
    graph6,
    graphml,
    matrix_market,
    metis,
    pajek,
    vis,
)
from ffp2core.formats.graphs.unsupported import refuse_graph_formats, refuse_table_lookalikes
from ffp2core.formats.options import AUTO
from ffp2core.formats.own import json_file
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.syntax.xml_text import root_name
from ffp2core.formats.tables import graph_table
from ffp2core.formats.tables.sheets import one_sheet, rank, tables_of


class Format(Protocol):
    @property
    def SUFFIXES(self) -> tuple[str, ...]: ...

    def recognises(self, document: Document) -> bool: ...

    def read(self, document: Document) -> Draft: ...


# In the order of asking. What none of them recognises must show that it is a table.
FORMATS: dict[str, Format] = {
    "graph6": graph6,
    "json": json_file,
    "graphml": graphml,
    "gexf": gexf,
    "matrix-market": matrix_market,
    "dimacs": dimacs,
    "pajek": pajek,
    "gml": gml,
    "vis": vis,
    "classic": classic,
    "metis": metis,
}


def read_draft(document: Document) -> Draft:
    name = _format_of(document)
    if name not in FORMATS:
        return graph_table.read(document)
    draft = FORMATS[name].read(document)
    draft.reading.format = draft.reading.format or name
    return draft


def read_pair(documents: list[Document]) -> tuple[Draft, Document, Document]:
    """The joined draft, the file with the graph and the file with the node table."""
    ranks = []
    for document in documents:
        with blaming(document.name):
            ranks.append(0 if _by_content(document) else min(map(rank, tables_of(document))))
    if not any(ranks):
        raise InputError(
            "both files hold edges; open one graph at a time, with or without its node table"
        )
    main, nodes = documents if ranks[0] <= ranks[1] else documents[::-1]
    with blaming(main.name):
        draft = read_draft(main)
    with blaming(nodes.name):
        return graph_table.join(draft, one_sheet(nodes, rank)), main, nodes


def _format_of(document: Document) -> str | None:
    """Content decides; the name does only where the content is not clear. None for a table."""
    if document.options.format != AUTO:
        return document.options.format
    if name := _by_content(document):
        return name
    if not document.is_workbook and not document.options.vouches_for_edges:
        refuse_table_lookalikes(document)
    name = next((key for key, each in FORMATS.items() if document.suffix in each.SUFFIXES), None)
    return None if name is None or graph_table.is_clearly_a_table(document) else name


def _by_content(document: Document) -> str | None:
    if document.is_workbook:
        return None
    head = document.head
    if not head:
        raise InputError("the file is empty")
    refuse_graph_formats(head)
    reader = next((name for name, each in FORMATS.items() if each.recognises(document)), None)
    if reader is None and root_name(head) == "html" and "<html" in head.lower():
        raise InputError("this is a web page; download the raw file instead")
    if reader is None and root_name(head) and re.search(r"</\w+>\s*$|^<[?!]", head):
        raise InputError("this XML is neither GraphML nor GEXF")
    return reader
