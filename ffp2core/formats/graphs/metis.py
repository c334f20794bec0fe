"""METIS and Chaco graphs: "n m [flags]", then line i lists the neighbours of node i."""

import re
from array import array
from collections.abc import Iterator
from itertools import compress, zip_longest
from typing import Any

import numpy as np

from ffp2core.errors import InputError
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft, numbered_edges, weight_records
from ffp2core.formats.syntax.integers import node_number, only_digits
from ffp2core.formats.syntax.lines import numbered_lines

SUFFIXES = (".graph", ".metis")
_HEADER = re.compile(
    r"(?:\s*+%[^\n]*+)*+\s*+([0-9]{1,18})[ \t]++([0-9]{1,18})"
    r"(?:[ \t]++([01]{1,3})(?:[ \t]++([0-9]{1,2}))?)?[ \t]*+\n"
)


def recognises(document: Document) -> bool:
    """By its counts, and by every edge being there from both ends."""
    header = _HEADER.match(document.text)
    if header is None or not 2 < int(header[1]) <= document.text.count("\n") + 1:
        return False
    body = document.text[header.end() :].strip()
    lines, limits = body.count("\n") + 1, document.limits
    fits = int(header[1]) / 2 < lines <= int(header[1])
    if document.suffix not in SUFFIXES and not (fits and only_digits(body)):
        return False
    try:
        tails, heads = read(document, merged=False).edges.T
    except InputError:
        too_large = int(header[1]) > limits.nodes or int(header[2]) > limits.edges
        return (too_large or document.suffix in SUFFIXES) and lines == int(header[1])
    return np.array_equal(np.sort(tails << 32 | heads), np.sort(heads << 32 | tails))


def read(document: Document, merged: bool = True) -> Draft:
    text = document.text
    header = _HEADER.match(text)
    if header is None:
        raise InputError("this is not a METIS graph: it does not begin with two counts")
    count, announced = int(header[1]), int(header[2])
    document.limits.check(nodes=count, edges=announced)
    sized, weighted, edge_weights = (flag == "1" for flag in (header[3] or "").zfill(3))
    leading = sized + weighted * int(header[4] or 1)
    ends, node = array("q"), 0
    weights: list[Any] = []
    for number, line in numbered_lines(text[header.end() :], header[0].count("\n") + 1):
        if line.lstrip().startswith("%"):
            continue
        node, words = node + 1, line.split()
        if words and node > count:
            raise InputError(f"line {number:,}: there are more lines than the {count:,} nodes")
        if weighted and node <= count:
            weights.append(words[sized] if len(words) > sized else None)
        for word in words[leading :: 1 + edge_weights]:
            ends.extend((node, node_number(word, number)))
        if len(ends) > 4 * announced:
            break
    if len(ends) != 4 * announced:
        raise InputError(f"the lines do not list each of the {announced:,} edges from both ends")
    edges = numbered_edges(np.array(ends, np.int64).reshape(-1, 2), count, 1)
    columns = {"weight": weights + [None] * (count - len(weights))} if weighted else {}
    kept = edges[:, 0] < edges[:, 1]
    if not merged or 2 * np.count_nonzero(kept) != len(edges):
        kept[:] = True
    draft = Draft(range(1, count + 1), edges[kept], columns)
    if edge_weights:
        start = header.end()
        draft.edge_records = weight_records(lambda: compress(_weights(text[start:], leading), kept))
    return draft


def _weights(body: str, leading: int) -> Iterator[str | None]:
    """The one after each neighbour."""
    for _, line in numbered_lines(body):
        if not line.lstrip().startswith("%"):
            words = line.split()[leading:]
            yield from (weight for _, weight in zip_longest(words[0::2], words[1::2]))
