"""graph6 and sparse6, Brendan McKay's formats of one graph a line, decoded by networkx."""

import re

import numpy as np

from ffp2core.errors import InputError
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft, Reading

SUFFIXES = (".g6", ".graph6", ".s6", ".sparse6")
_LINE = re.compile(r"\s*+(>>(?:graph|sparse)6<<\s*+)?(:?)([?-~]++)[ \t]*+(?:\n|\Z)")
_ONLY_SUCH_LINES = re.compile(r"(?:>>(?:graph|sparse)6<<|[:;]?[?-~]++\s*+|\s++)++")
_OFFSET, _LONG = ord("?"), 63
_ONES = np.array([value.bit_count() for value in range(64)], np.uint8)


def recognises(document: Document) -> bool:
    """Without a header, only the length of a line tells it from a word."""
    line = _LINE.match(document.text)
    if line is None or not _ONLY_SUCH_LINES.fullmatch(document.head):
        return False
    if line[1] or line[2]:
        return True
    count, body = _parts(line[3])
    return count > 1 and len(body) == _graph6_length(count)


def read(document: Document) -> Draft:
    import networkx

    line = _LINE.match(document.text)
    if line is None:
        raise InputError("this is not graph6 or sparse6, whose lines hold only the signs ? to ~")
    count, body = _parts(line[3])
    if line[2]:
        # Each pair of a bit and a node is an edge, or a jump to the next node that has some.
        pairs = 6 * len(body) // (max(count - 1, 1).bit_length() + 1)
        document.limits.check(nodes=count, edges=pairs - count - 6)
    elif len(body) != _graph6_length(count):
        raise InputError(
            f"the line has {len(body):,} signs for its edges, but {count:,} nodes take "
            f"{_graph6_length(count):,}"
        )
    else:
        document.limits.check(nodes=count, edges=int(_ONES[body].sum()))
    decode = networkx.from_sparse6_bytes if line[2] else networkx.from_graph6_bytes
    try:
        graph = decode((line[2] + line[3]).encode())
    except (networkx.NetworkXError, ValueError, IndexError):
        raise InputError("the line is cut short before the number of its nodes") from None
    if others := len(document.text[line.end() :].split()):
        document.note(f"the file holds {others + 1:,} graphs; read the first")
    edges = np.array(list(graph.edges()), np.int64).reshape(-1, 2)
    return Draft(range(count), edges, reading=Reading("sparse6" if line[2] else "graph6"))


def _parts(signs: str) -> tuple[int, np.ndarray]:
    """The number of nodes, so that it is checked before they are made, and the six-bit rest."""
    values = np.frombuffer(signs.encode(), np.uint8) - np.uint8(_OFFSET)
    start, end = 0, 1
    if values[0] == _LONG:
        start, end = (2, 8) if values[1:2].tolist() == [_LONG] else (1, 4)
    count = 0
    for value in values[start:end].tolist():
        count = count * 64 + value
    return count, values[end:]


def _graph6_length(count: int) -> int:
    return (count * (count - 1) // 2 + 5) // 6
