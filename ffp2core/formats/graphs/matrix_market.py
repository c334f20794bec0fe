"""Matrix Market, sparse or dense. Every entry that is not zero is an edge."""

import re
from collections.abc import Iterator

import numpy as np

from ffp2core.errors import InputError
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft, numbered_edges, two_mode_draft, weight_records
from ffp2core.formats.syntax.cells import nonzero_places, nonzero_words
from ffp2core.formats.syntax.integers import (
    lines_of_pairs,
    node_number,
    number_pairs,
    words_after_pair,
)
from ffp2core.text import counted

SUFFIXES = (".mtx", ".mm")
_BANNER = re.compile(r"(?i)%++[ \t]*+matrix ?market([^\n]*+)")
_SIZE = re.compile(r"\s*+([0-9]++)[ \t]++([0-9]++)(?:[ \t]++([0-9]++))?[ \t]*+(?=\n|\Z)")
_FORTRAN_EXPONENT = re.compile(r"[Dd](?<=[0-9.].)(?=[+-]?[0-9])")
_ZERO = r"[+-]?(?:0++\.?0*+|\.0++)(?:[eE][+-]?[0-9]++)?"
_ZERO_ENTRY = re.compile(rf"(?m)^[ \t]*+\S++[ \t]++\S++(?:[ \t]++{_ZERO}){{1,2}}[ \t]*+$")


def recognises(document: Document) -> bool:
    return _BANNER.match(document.head) is not None


def read(document: Document) -> Draft:
    banner = _BANNER.match(document.head)
    words = banner[1].lower().split() if banner else []
    text = re.sub(r"(?m)^[ \t]*+%[^\n]*+", "", document.text)
    size = _SIZE.match(text)
    if size is None or (size[3] is None) != ("array" in words):
        raise InputError(
            "the line with the numbers of rows, columns and entries is missing; if the file "
            "is a plain list of edges, set the option format to edge-list"
        )
    line = text.count("\n", 0, size.end()) + 1
    rows, columns = node_number(size[1], line), node_number(size[2], line)
    document.limits.check(nodes=rows if rows == columns else rows + columns)
    general = not {"symmetric", "skew-symmetric", "hermitian"}.intersection(words)
    body = _FORTRAN_EXPONENT.sub("E", text[size.end() :])
    if size[3] is None:
        pairs = _dense(body, line, rows, columns, words, document)
    else:
        pairs = _sparse(body, line, node_number(size[3], line), "pattern" in words, document)
    draft = _draft(pairs, rows, columns, document)
    draft.directed = general and rows == columns
    draft.two_way = not general
    # The other kinds have no values, or none that could be times.
    if not {"pattern", "complex", "skew-symmetric"}.intersection(words):
        values = nonzero_words if size[3] is None else _sparse_values
        draft.edge_records = weight_records(lambda: values(body))
    return draft


def _draft(pairs: np.ndarray, rows: int, columns: int, document: Document) -> Draft:
    if rows != columns:
        for side, count in enumerate((rows, columns)):
            numbered_edges(pairs[:, side : side + 1], count, 1)
        document.note(
            "the matrix is not square, so its rows (r1, ...) and columns (c1, ...) are nodes"
        )
        return two_mode_draft(pairs - 1, range(1, rows + 1), range(1, columns + 1))
    first = 0 if len(pairs) and pairs.min() == 0 and pairs.max() < rows else 1
    if first == 0:
        document.note("the rows are numbered from 0, not from 1 as the format has it")
    return Draft(range(first, first + rows), numbered_edges(pairs, rows, first))


def _sparse_values(body: str) -> Iterator[str | None]:
    for line in lines_of_pairs(body):
        if not _ZERO_ENTRY.match(line):
            yield next(iter(words_after_pair(line)), None)


def _sparse(body: str, line: int, entries: int, pattern: bool, document: Document) -> np.ndarray:
    document.limits.check(edges=entries)
    body, zeros = (body, 0) if pattern else _ZERO_ENTRY.subn("", body)
    pairs = number_pairs(body, line, document.limits)
    found = len(pairs) + zeros
    if found < entries:
        raise InputError(f"the file is cut short: it has {found:,} of its {entries:,} entries")
    if found > entries:
        document.note(f"read all {found:,} entries, although the header announces {entries:,}")
    if zeros:
        document.note(f"left out {counted(zeros, 'edge')} with the value 0")
    return pairs


def _dense(
    body: str, line: int, rows: int, columns: int, words: list[str], document: Document
) -> np.ndarray:
    """Column by column; of a symmetric matrix only the lower triangle is there."""
    if "complex" in words:
        raise InputError("a dense matrix of complex numbers is not a graph")
    places, found = nonzero_places(body, line, document.limits)
    tops = np.zeros(columns, np.int64)
    if "symmetric" in words or "skew-symmetric" in words:
        tops = np.minimum(np.arange(columns) + ("skew-symmetric" in words), rows)
    starts = np.concatenate([[0], np.cumsum(rows - tops)])
    if found != starts[-1]:
        raise InputError(f"the matrix has {found:,} entries, not {starts[-1]:,}")
    column = np.searchsorted(starts, places, side="right") - 1
    return np.column_stack([places - starts[column] + tops[column], column]) + 1
