"""The benchmark files of the classic problem (.in, .gin, .sin) and their short variant.

Seed, n, m, a word, the number of fires, the burning nodes, then m pairs numbered from 0.
The short variant has no seed and no word.
"""

import re
from typing import Any

import numpy as np

from ffp2core.errors import InputError
from ffp2core.formats.document import Document
from ffp2core.formats.draft import Draft, numbered_edges
from ffp2core.formats.integers import Cursor, integers
from ffp2core.text import counted

_FULL_HEADER = re.compile(r"\s*+-?[0-9]++\s++([0-9]++\s++[0-9]++)\s++(\S++)")
_LINE = r"[0-9]++[^\S\n]*+\n\s*+"
_ONE_A_LINE = re.compile(rf"-?{_LINE}{_LINE}{_LINE}\S++[^\S\n]*+\n\s*+{_LINE}")
SHORT_HEADER = re.compile(_LINE * 3)


def recognises(document: Document) -> bool:
    return bool(SHORT_HEADER.match(document.head) or _ONE_A_LINE.match(document.head))


def read(document: Document) -> Draft:
    text = document.text
    header = _FULL_HEADER.match(text)
    if header and not _is_short(document, header):
        body = integers(text[header.end() :], text.count("\n", 0, header.end()) + 1)
        numbers = np.concatenate([integers(header[1]), body])
    else:
        numbers = integers(text)
    cursor = Cursor(numbers)
    draft = burning_graph(cursor, document)
    if extra := len(cursor.rest):
        more = counted(extra, "number") if extra % 2 else counted(extra // 2, "pair")
        document.note(
            f"read the {len(draft.edges):,} edges that the header announces and left out the "
            f"{more} after them"
        )
    return draft


def burning_graph(cursor: Cursor, document: Document) -> Draft:
    """n, m, the fires and the edges: the part that replay files share."""
    count, edge_count = cursor.one("the number of nodes"), cursor.one("the number of edges")
    document.limits.check(nodes=count, edges=edge_count)
    fires = cursor.many(cursor.one("the number of fires"), "burning nodes")
    edges = numbered_edges(cursor.many(edge_count, "edges", 2), count, 0)
    states: list[Any] = [None] * count
    for node in fires.tolist():
        if node >= count:
            raise InputError(f"node {node} burns, but the nodes are numbered 0 to {count - 1}")
        states[node] = "B"
    return Draft(range(count), edges, {"state": states})


def _is_short(document: Document, header: re.Match[str]) -> bool:
    """The word may be a number, so the variants differ only in how their counts add up."""
    if not header[2].isdigit():
        return False
    if _ONE_A_LINE.match(document.head):
        # The fifth line is a single number: the count of fires, or a short file's second fire.
        numbers = integers(document.text.lstrip().lstrip("-"))
        fits_short = len(numbers) == 3 + int(numbers[2]) + 2 * int(numbers[1])
        return fits_short and len(numbers) != 5 + int(numbers[4]) + 2 * int(numbers[2])
    if SHORT_HEADER.match(document.head):
        return True
    numbers = integers(document.text.lstrip().lstrip("-"))
    return len(numbers) == 3 + int(numbers[2]) + 2 * int(numbers[1])
