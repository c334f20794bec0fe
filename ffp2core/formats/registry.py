"""Every format, and the choice among them.

A new format is one module, a line in `FORMATS` and its name in `options.FORMAT_NAMES`.
"""

import re
from typing import Protocol

from ffp2core.errors import InputError
from ffp2core.formats import (
    classic,
    dimacs,
    gexf,
    gml,
    graphml,
    json_graph,
    matrix_market,
    metis,
    pajek,
    vis,
)
from ffp2core.formats.decoding import ZIP_MAGIC
from ffp2core.formats.document import Document, blaming
from ffp2core.formats.draft import Draft
from ffp2core.formats.options import AUTO
from ffp2core.formats.tables import layouts, node_table
from ffp2core.formats.xml_text import root_name


class Format(Protocol):
    @property
    def SUFFIXES(self) -> tuple[str, ...]: ...

    def recognises(self, document: Document) -> bool: ...

    def read(self, document: Document) -> Draft: ...


# In the order of asking. What none of them recognises is taken for a table.
FORMATS: dict[str, Format] = {
    "json": json_graph,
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
_UNSUPPORTED = {
    r"(?i)(?:(?://|#).*+\s++)*+(?:strict\s++)?(?:di)?graph\b[^{\n]*+\s*+\{": "a Graphviz DOT file",
    r"(?i)dl(?:[ \t]*+\n|[ \t,]++n[rm]?\s*=)": "a UCINET DL file",
    r"(?i)nodedef>": "a GDF file",
    r"(?i)\*node data": "a VNA file",
    r"LEDA\.GRAPH": "a LEDA file",
    r"\(tlp ": "a Tulip file",
}


def read_draft(document: Document) -> Draft:
    """Content decides; the name does only where the content is not clear."""
    chosen = document.options.format
    if chosen in FORMATS:
        return FORMATS[chosen].read(document)
    if chosen == AUTO:
        if reader := _by_content(document):
            return reader.read(document)
        named = next((each for each in FORMATS.values() if document.suffix in each.SUFFIXES), None)
        if named and not layouts.is_clearly_a_table(document):
            return named.read(document)
    return layouts.read(document)


def read_pair(documents: list[Document]) -> tuple[Draft, Document, Document]:
    """The joined draft, the file with the graph and the file with the node table."""
    ranks = []
    for document in documents:
        with blaming(document.name):
            ranks.append(0 if _by_content(document) else layouts.node_table_rank(document))
    if not any(ranks):
        raise InputError(
            "both files hold edges; open one graph at a time, with or without its node table"
        )
    main, nodes = documents if ranks[0] <= ranks[1] else documents[::-1]
    with blaming(main.name):
        draft = read_draft(main)
    with blaming(nodes.name):
        return node_table.joined(draft, layouts.tables_of(nodes)[-1]), main, nodes


def _by_content(document: Document) -> Format | None:
    if document.data.startswith(ZIP_MAGIC):
        return None
    head = document.head
    if not head:
        raise InputError("the file is empty")
    for pattern, kind in _UNSUPPORTED.items():
        if re.match(pattern, head):
            raise InputError(f"this is {kind}, which is not supported; export GraphML or CSV")
    if head.startswith("version https://git-lfs"):
        raise InputError("this is a Git LFS pointer; download the file that it stands for")
    reader = next((each for each in FORMATS.values() if each.recognises(document)), None)
    if reader is None and root_name(head) == "html" and "<html" in head.lower():
        raise InputError("this is a web page; download the raw file instead")
    if reader is None and root_name(head) and re.search(r"</\w+>\s*$|^<[?!]", head):
        raise InputError("this XML is neither GraphML nor GEXF")
    return reader
