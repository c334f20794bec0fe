"""DIMACS files for colouring, cliques, shortest paths and flows, and PACE's variant."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Columns, Draft, numbered_edges
from ffp2core.formats.syntax.integers import (
    lines_of_pairs,
    node_number,
    number_pairs,
    words_after_pair,
)

SUFFIXES = (".col", ".clq", ".dimacs", ".gr")
_PROBLEM = re.compile(r"(?im)^[ \t]*+p[ \t]++(?:([a-z]\S*+)[ \t]++)?([0-9]++)[ \t]++([0-9]++).*")
_ONLY_COMMENTS = re.compile(r"(?i)(?:\s*+[c%#][^\n]*+)*+\s*+")
_NOT_EDGES = re.compile(r"(?im)^[ \t]*+[cpnvdx%#].*")
_STRANGE = re.compile(r"(?im)^[ \t]*+(?![ea][ \t]|[0-9])\S.*")
_NODE_LINE = re.compile(r"(?im)^[ \t]*+([nv])[ \t]++([0-9]{1,18})[ \t]++(\S++)(?:[ \t]++(\S++))?")
_VALUE_NAMES = {"max": ("capacity",), "min": ("low", "capacity", "cost")}


def recognises(document: Document) -> bool:
    problem = _PROBLEM.search(document.head)
    return bool(problem and _ONLY_COMMENTS.fullmatch(document.head, 0, problem.start()))


def read(document: Document) -> Draft:
    text = document.text
    problem = _PROBLEM.search(text)
    if problem is None:
        raise InputError('this is not DIMACS: there is no line such as "p edge 10 12"')
    kind, line = (problem[1] or "edge").lower(), text.count("\n", 0, problem.start()) + 1
    if kind in ("cnf", "wcnf", "sat"):
        raise InputError("this DIMACS file holds a formula, not a graph")
    count, announced = node_number(problem[2], line), node_number(problem[3], line)
    document.limits.check(nodes=count, edges=announced // 2)
    body = _NOT_EDGES.sub("", text)
    if strange := _STRANGE.search(body):
        line = body.count("\n", 0, strange.start()) + 1
        raise InputError(
            f'line {line:,}: expected an edge such as "e 1 2", not {quoted(strange[0])}'
        )
    lettered = body.lstrip()[:1].lower()
    pairs = number_pairs(body, 1, document.limits, int(lettered.isalpha()))
    # Some files count each edge from both ends, and some list it so.
    if len(pairs) < announced and 2 * len(pairs) != announced:
        raise InputError(f"the file is cut short: it has {len(pairs):,} of its {announced:,} edges")
    if len(pairs) > announced and len(pairs) != 2 * announced:
        document.note(f"read all {len(pairs):,} edges, although the header announces {announced:,}")
    first = 0 if len(pairs) and pairs.min() == 0 and pairs.max() < count else 1
    if first == 0:
        document.note("the nodes are numbered from 0, not from 1 as the format has it")
    edges = numbered_edges(pairs, count, first)
    columns = {} if lettered == "a" else _node_values(text, count, first)
    draft = Draft(range(first, first + count), edges, columns, directed=lettered == "a")
    draft.two_way = not draft.directed
    if document.options.directed == "yes":
        letters = (line.lstrip()[0].lower() for line in lines_of_pairs(body))
        draft.two_way = np.array([letter != "a" for letter in letters], bool)
    draft.edge_records = lambda: _edge_records(body, kind, int(lettered.isalpha()))
    return draft


def _edge_records(body: str, kind: str, column: int) -> Iterator[dict[str, str]]:
    names = _VALUE_NAMES.get(kind, ("weight",))
    for line in lines_of_pairs(body):
        yield dict(zip(names, words_after_pair(line, column), strict=False))


def _node_values(text: str, count: int, first: int) -> Columns:
    columns: dict[str, list[Any]] = {}
    for match in _NODE_LINE.finditer(text):
        position = int(match[2]) - first
        values = {"x": match[3], "y": match[4]} if match[4] else {"weight": match[3]}
        for name, value in values.items():
            if name not in columns:
                columns[name] = [None] * count
            if 0 <= position < count:
                columns[name][position] = value
    return columns
