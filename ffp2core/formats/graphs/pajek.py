"""Pajek networks and projects (.net, .paj): vertices, edges, arcs, lists and matrices."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft, adopt_numeric_labels, columns_of, numbered_edges
from ffp2core.formats.syntax.cells import is_number, nonzero_places, nonzero_words
from ffp2core.formats.syntax.integers import (
    lines_of_pairs,
    node_number,
    number_pairs,
    words_after_pair,
)
from ffp2core.formats.syntax.lines import numbered_lines

SUFFIXES = (".net", ".paj", ".pajek")
_HEADING = re.compile(r"(?m)^[ \t]*+\*[ \t]*+([A-Za-z]*+)([^\n]*+)")
_WORD = re.compile(r'"(.{0,999}?)"(?=\s|$)|(\S+)')
_RELATION = re.compile(r"(?m)^[ \t]*+[0-9]++[ \t]*+:")
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
_MOST_SECTIONS = 5000
_PER_NODE = ("partition", "vector")
_OTHER_OBJECTS = ("permutation", "cluster", "hierarchy")


class _Section(NamedTuple):
    kind: str
    details: str
    body: str
    line: int


def recognises(document: Document) -> bool:
    return re.search(r"(?im)^[ \t]*+\*[ \t]*+vertices\b", document.head) is not None


def read(document: Document) -> Draft:
    name, vertices, links, values = _sorted_sections(document)
    sizes = [node_number(word, vertices.line) for word in vertices.details.split()[:2]]
    if not sizes:  # the count is left out, and the lines say it
        sizes = [len(re.findall(r"(?m)^[ \t]*+\S", vertices.body))]
    count = sizes[0]
    document.limits.check(nodes=count)
    described = _vertices(vertices, count)
    first = 0 if 0 in described else 1
    for number in described:
        if number >= count + first:
            raise InputError(f"vertex {number} is listed, but *Vertices announces {count:,}")
    draft = Draft(range(first, first + count), np.empty((0, 2), np.int64), y_down=True)
    draft.columns = columns_of(
        [described.get(number, {}) for number in range(first, first + count)]
    )
    parts, total = [draft.edges], 0
    for section in links:
        parts.append(_edges(section, sizes, first, document))
        document.limits.check(edges=(total := total + len(parts[-1])))
        draft.directed |= section.kind.startswith("arcs") and len(parts[-1]) > 0
    draft.edges = numbered_edges(np.concatenate(parts), count, first)
    two_way = np.array([_is_undirected(section, sizes) for section in links], bool)
    draft.two_way = np.repeat(two_way, [len(part) for part in parts[1:]])
    draft.edge_records = lambda: chain.from_iterable(map(_edge_records, links))
    draft.graph["name"] = name
    for title, body in values.items():
        if len(cells := body.split(None, count)) == count:
            draft.columns[title] = cells
    return adopt_numeric_labels(draft)


def _sections(text: str) -> Iterator[_Section]:
    text = re.sub(r"(?m)^[ \t]*+(?:[%#]|/\*)[^\n]*+", "", text)
    line, counted_to = 1, 0
    for heading, following in pairwise(chain(_HEADING.finditer(text), [None])):
        assert heading is not None
        line += text.count("\n", counted_to, heading.start())
        counted_to = heading.start()
        body = text[heading.end() : following.start() if following else len(text)]
        yield _Section(heading[1].lower(), heading[2].partition("%")[0].strip(), body, line)


def _sorted_sections(document: Document) -> tuple[str, _Section, list[_Section], dict[str, str]]:
    """The first network's name, vertices and links, and a project's values per node."""
    name, vertices, links, values = "", None, [], {}
    owner: _Section | None = None
    for number, section in enumerate(_sections(document.text)):
        if number == _MOST_SECTIONS:
            raise InputError(f"the file has more than {_MOST_SECTIONS:,} sections")
        if section.kind in ("network", *_PER_NODE, *_OTHER_OBJECTS):
            owner = section
        elif owner and owner.kind != "network":
            if owner.kind in _PER_NODE and section.kind == "vertices":
                values[owner.details.strip('"') or owner.kind] = section.body
        elif section.kind == "vertices" and vertices is None:
            name, vertices, owner = owner.details.strip('"') if owner else "", section, None
        elif section.kind == "vertices":
            document.note("the file holds several networks; read the first")
            owner = section
        elif section.kind in ("edges", "arcs", "links", "edgeslist", "arcslist", "matrix"):
            links.append(section)
        elif section.body.strip():
            document.note(f"left out the section {quoted('*' + section.kind)}")
    if vertices is None:
        raise InputError("this is not a Pajek network: there is no *Vertices line")
    return name, vertices, links, values


def _vertices(section: _Section, count: int) -> dict[int, dict[str, Any]]:
    described: dict[int, dict[str, Any]] = {}
    for line, text in numbered_lines(section.body, section.line):
        if not (words := [bare or in_quotes for in_quotes, bare in _WORD.findall(text)]):
            continue
        number = node_number(words[0], line)
        if number in described:
            raise InputError(f"line {line:,}: vertex {number} is listed twice")
        if len(described) == count:
            raise InputError(f"line {line:,}: there are more vertices than the {count:,} announced")
        place = 2
        while place < min(len(words), 5) and is_number(words[place]):
            place += 1
        record = dict(zip(("label", "x", "y"), words[1:place], strict=False))
        extras = words[place:]
        if extras and extras[0].lower() in _SHAPES:
            del extras[0]
        described[number] = dict(zip(extras[0::2], extras[1::2], strict=False)) | record
    return described


def _edges(section: _Section, sizes: list[int], first: int, document: Document) -> np.ndarray:
    if section.kind == "matrix":
        # In a two-mode network the rows are the first mode and the columns the second.
        rows = sizes[-1] if 0 < sizes[-1] < sizes[0] else sizes[0]
        offset = rows % max(sizes[0], 1)
        places, found = nonzero_places(section.body, section.line, document.limits)
        if found != rows * (sizes[0] - offset):
            raise InputError(
                f"line {section.line:,}: the matrix has {found:,} entries, not {rows:,} rows of "
                f"{sizes[0] - offset:,}"
            )
        pairs = np.column_stack(np.divmod(places, max(sizes[0] - offset, 1)))
        return pairs + np.array([first, first + offset])
    body = _without_relations(section)
    if not section.kind.endswith("list"):
        return number_pairs(body, section.line, document.limits)
    ends: list[int] = []
    for line, text in numbered_lines(body, section.line):
        numbers = [node_number(word.removeprefix("-"), line) for word in text.split()]
        ends += (end for other in numbers[1:] for end in (numbers[0], other))
        document.limits.check(edges=len(ends) // 2)
    return np.array(ends, np.int64).reshape(-1, 2)


def _without_relations(section: _Section) -> str:
    return _RELATION.sub("", section.body) if ":" in section.body else section.body


def _is_undirected(section: _Section, sizes: list[int]) -> bool:
    """Pajek reads a matrix as arcs, unless it joins two modes."""
    if section.kind == "matrix":
        return 0 < sizes[-1] < sizes[0]
    return not section.kind.startswith("arcs")


def _edge_records(section: _Section) -> Iterator[dict[str, str]]:
    """After an edge come its weight and then pairs of a name and a value. Lists have neither."""
    if section.kind == "matrix":
        yield from ({"weight": word} for word in nonzero_words(section.body))
        return
    for line in lines_of_pairs(_without_relations(section)):
        if section.kind.endswith("list"):
            yield from ({} for _ in line.split()[1:])
            continue
        rest = " ".join(words_after_pair(line))
        words = [bare or in_quotes for in_quotes, bare in _WORD.findall(rest)]
        if len(words) % 2 or (words and is_number(words[0])):
            words.insert(0, "weight")
        yield dict(zip(words[0::2], words[1::2], strict=False))
