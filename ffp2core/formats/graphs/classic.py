"""The benchmark files of the classic problem (.in, .gin, .sin) and their short variant.

Seed, n, m, a word, the number of fires, the burning nodes, then m pairs numbered from 0.
The short variant has no seed and no word.
"""

import re
from typing import Any

import numpy as np

from ffp2core.errors import InputError
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft, numbered_edges
from ffp2core.formats.syntax.integers import Cursor, integers
from ffp2core.text import counted

SUFFIXES = (".in", ".gin", ".sin")
_FULL_HEADER = re.compile(r"\s*+(-?[0-9]++)\s++([0-9]++\s++[0-9]++)\s++(\S++)")
_LINE = r"[0-9]++[^\S\n]*+\n\s*+"
_ONE_A_LINE = re.compile(rf"-?{_LINE}{_LINE}{_LINE}\S++[^\S\n]*+\n\s*+{_LINE}")
SHORT_HEADER = re.compile(_LINE * 3)
# The generator of the published GEN erdos files, known by its seeds in nanoseconds, wrote the
# m that it aimed at. Most of them list more pairs, and three a few less.
_ERDOS_SEED_DIGITS, _ERDOS_SHORTFALL = 19, 0.03


def recognises(document: Document) -> bool:
    return bool(SHORT_HEADER.match(document.head) or _ONE_A_LINE.match(document.head))


def read(document: Document) -> Draft:
    text = document.text
    header = _FULL_HEADER.match(text)
    if header and not _is_short(document, header):
        body = integers(text[header.end() :], text.count("\n", 0, header.end()) + 1)
        numbers = np.concatenate([integers(header[2]), body])
        if len(header[1]) == _ERDOS_SEED_DIGITS and len(body):
            _forgive_shortfall(numbers, document)
    else:
        numbers = integers(text)
    cursor = Cursor(numbers)
    draft = burning_graph(cursor, document)
    if extra := len(cursor.rest):
        if not re.search(r"[0-9][ \t]++[0-9]", text):
            raise InputError("this seems to be a column of numbers: as a graph, it has too many")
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


def _forgive_shortfall(numbers: np.ndarray, document: Document) -> None:
    announced = int(numbers[1])
    found, odd = divmod(len(numbers) - 3 - int(numbers[2]), 2)
    if not odd and announced * (1 - _ERDOS_SHORTFALL) <= found < announced:
        numbers[1] = found
        document.note(
            f"the header announces {announced:,} edges, but there are {found:,}; three published "
            "erdos files are like that, and any other file is cut short"
        )


def _is_short(document: Document, header: re.Match[str]) -> bool:
    """The word may be a number, so the variants differ only in how their counts add up."""
    if not header[3].isdigit() or len(header[1]) > 10 or int(header[1]) < 1:
        return False
    one_a_line = _ONE_A_LINE.match(document.head)
    if SHORT_HEADER.match(document.head) and not one_a_line:
        return True
    numbers = integers(document.text)
    # A fifth line of one number is the count of fires, or a short file's second fire.
    fits_full = len(numbers) > 4 and len(numbers) == 5 + int(numbers[4]) + 2 * int(numbers[2])
    return len(numbers) == 3 + int(numbers[2]) + 2 * int(numbers[1]) and not fits_full
