"""GML, the Graph Modelling Language: keys and values, with lists in square brackets."""

import html
import re
from collections.abc import Iterator
from typing import Any

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.declarations import Declarations
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft, adopt_numeric_labels

SUFFIXES = (".gml",)
_DEEPEST = 50
_SKIPPED = r"(?:\s++|#[^\n]*+)*+"
_STRING = r'"[^"]*+"'
_STRING_WITH_ESCAPES = r'"(?:[^"\\]++|\\"(?![ \t]*+(?:\n|\]|\Z))|\\)*+"'
_FOLLOWS_THE_STANDARD = re.compile(rf'(?:[^"\\#]++|#[^\n]*+|{_STRING}(?=[\s\]]|\Z))*+')
_ENTITY = re.compile(r"&#?\w{1,10};")


def recognises(document: Document) -> bool:
    return re.search(r'(?im)(?:^[ \t]*+|"[ \t]++)graph\s*+\[', document.head) is not None


def read(document: Document) -> Draft:
    declared = Declarations(document)
    text = document.text
    open_lists: list[tuple[str, dict[str, Any]]] = [("", {})]
    graphs = 0
    document.limits.check(edges=text.count("edge ["))
    for entry in _entries(text):
        closing, key, value, _, stray = entry.groups()
        try:
            if value == "[":
                open_lists.append((key.lower(), {}))
                if len(open_lists) > _DEEPEST:
                    raise InputError("the brackets are nested too deeply")
            elif key:
                _store(open_lists[-1][1], key, _plain(value))
            elif closing and len(open_lists) > 1:
                name, content = open_lists.pop()
                if len(open_lists) == 2 and open_lists[1][0] == "graph":
                    if not graphs:
                        _add(declared, name, content)
                elif len(open_lists) == 1 and name == "graph":
                    declared.graph = declared.graph if graphs else content
                    graphs += 1
                else:
                    open_lists[-1][1][name] = content
            elif closing or stray:
                rest = text[entry.end() - 1 : entry.end() + 40].partition("\n")[0]
                raise InputError(f"expected a key and its value, not {quoted(rest)}")
        except InputError as error:
            line = text.count("\n", 0, entry.end()) + 1
            raise InputError(f"line {line:,}: {error}") from None
    if len(open_lists) > 1:
        raise InputError(f"the file is cut short: {quoted(open_lists[-1][0])} is never closed")
    if not graphs:
        raise InputError('this is not GML: there is no "graph [" in it')
    if graphs > 1:
        document.note("the file holds several graphs; read the first")
    declared.directed = declared.graph.get("directed") == "1"
    creator = str(open_lists[0][1].get("Creator")).lower()
    declared.y_down = "yfiles" in creator or "cytoscape" in creator
    draft = declared.draft()
    draft.two_way = not draft.directed
    return adopt_numeric_labels(draft)


def _entries(text: str) -> Iterator[re.Match[str]]:
    """GML has no escapes, so a string may end in a backslash; yet some programs escape quotes."""
    escapes = '\\"' in text and not _FOLLOWS_THE_STANDARD.fullmatch(text)
    value = rf'\[|{_STRING_WITH_ESCAPES if escapes else _STRING}|[^\s\[\]"]++'
    entry = rf'{_SKIPPED}(?:(\])|([^\s\[\]"]++){_SKIPPED}({value})|(\Z)|(.))'
    return re.finditer(entry, text, re.S)


def _plain(value: str) -> str:
    if value[0] != '"':
        return value
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), value[1:-1].replace('\\"', '"'))


def _store(content: dict[str, Any], key: str, value: str) -> None:
    """A repeated key is how GML writes a list."""
    if key not in content:
        content[key] = value
    elif isinstance(content[key], list):
        content[key].append(value)
    else:
        content[key] = [content[key], value]


def _add(declared: Declarations, kind: str, content: dict[str, Any]) -> None:
    if kind == "edge":
        if "source" not in content:
            content = {key.lower(): value for key, value in content.items()}
        attributes = declared.add_edge(content.get("source"), content.get("target"))
        if attributes is not None:
            attributes.update(content)
    elif kind == "node":
        drawing = content.pop("graphics", None)
        if isinstance(drawing, dict) and isinstance(centre := drawing.get("center", drawing), dict):
            content = {axis: centre[axis] for axis in "xy" if axis in centre} | content
        key = next((key for key in ("id", "Id", "ID", "label") if key in content), "id")
        declared.add_node(content.pop(key, None), content)
