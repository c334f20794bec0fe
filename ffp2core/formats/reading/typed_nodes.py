"""Lists of nodes as people type and paste them."""

import json
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

from ffp2core.errors import InputError, Note, quoted
from ffp2core.formats.syntax.cells import whole_id
from ffp2core.instance import Instance, NodeId, doubt_about
from ffp2core.simulation import Plan
from ffp2core.text import spreadsheet_cell

WORD = r"[^\s,;，、\[\](){}\ufeff\u200b]+"
INTEGER = re.compile(r"0|-?[1-9][0-9]{0,3999}")
_TOKEN = re.compile(
    r""""(?:[^"\\\n]|\\.){0,9999}+"|'[^'\n]{0,999}+'(?!\w)|“[^“”\n]*+”|‘[^‘’\n]*+’|"""
    rf"{WORD}|[,;，、\n\[\](){{}}]"
)
_QUOTES = {'""', "''", "“”", "‘’"}
_SEPARATORS = frozenset(",;，、\n")
_OPENERS, _CLOSERS = frozenset("[({"), frozenset("])}")
_ARROWS = frozenset({"->", "→", ">", "|", "-"})
_NUMPY = re.compile(r"\b(?:np\.\w+|array)\(([^()]*?)(?:, *dtype=\w+)?\)")
_THOUSANDS = re.compile(r"(?<![\w.])[1-9][0-9]{0,2}(?:,0[0-9]{2}|\.000)(?![\w.])")
_NUMBERS = re.compile(r"[,; ]*+(?:(?:0|[1-9][0-9]{0,17})(?:[,; ]++|\Z))++")
_LONGEST_NAME = 40
"""In words and marks. Longer names can be given in quotes."""


def parse_nodes(text: str, instance: Instance, note: Note = lambda _: None) -> list[NodeId]:
    """The distinct nodes that `text` names by id or label."""
    names = typed_names(text, instance)
    nodes = list(dict.fromkeys(_own_id(name, instance, "") for name in names))
    note_doubt(names, instance, note)
    return nodes


def typed_names(text: str, instance: Instance) -> list[Any]:
    """The names in `text`, whatever the brackets."""
    return _flat(typed_entries(text, instance))


def typed_cells(cells: list[str], instance: Instance) -> list[list[Any]]:
    """The names in each of a table's cells, which is most often exactly one."""
    _check_no_thousands("\n".join(cells), instance)
    loose = _loose_names(instance)

    def names_in(cell: str) -> list[Any]:
        if _is_known(cell, instance):
            return [cell]
        # Our own tables put an apostrophe before what looks like a formula, such as -2; 5.
        if cell.count("'") == 1 and spreadsheet_cell(cell[1:]) == cell:
            return names_in(cell[1:])
        items = _items(_TOKEN.findall(cell), instance, loose)
        return [value for kind, value in items if kind == "name"]

    return list(map(names_in, cells))


def note_doubt(entries: list[Any], instance: Instance, note: Note) -> None:
    """For entries that all name nodes."""
    if doubt := doubt_about(instance, map(_whole, _flat(entries))):
        note(doubt)


def plan_of_entries(entries: list[Any], instance: Instance) -> Plan:
    """An order or a schedule in the instance's own ids, with no node twice."""
    places: dict[NodeId, str] = {}

    def checked(entry: Any, place: str, of: str = "") -> NodeId:
        node = _own_id(entry, instance, f"{place}{of}: ")
        if node in places:
            fault = f"node {quoted(node)} is repeated (it is also at {places[node]})"
            raise InputError(f"{place}{of}: {fault}")
        places[node] = place
        return node

    nested = [isinstance(entry, list) for entry in entries]
    if not any(nested):
        numbered = enumerate(entries, 1)
        return [checked(entry, f"entry {number}", " of the order") for number, entry in numbered]
    if not all(nested):
        raise InputError(
            f"entry {nested.index(not nested[0]) + 1}: a plan is a list of nodes, or a list of "
            "nodes for each step, but not a mixture"
        )
    return [[checked(node, f"step {n}") for node in step] for n, step in enumerate(entries, 1)]


def typed_entries(text: str, instance: Instance) -> list[Any]:
    """The names in `text`; where brackets mark steps, a list of them for each."""
    _check_no_thousands(text, instance)
    loose = _loose_names(instance)
    if not loose.names and _NUMBERS.fullmatch(text):  # as programs write them, by the thousand
        return list(map(int, re.findall("[0-9]+", text)))
    top: list[Any] = []
    open_lists = [top]
    tokens = _TOKEN.findall(_NUMPY.sub(r"\1", text))
    for kind, value in _items(tokens, instance, loose):
        if kind == "name":
            open_lists[-1].append(value)
        elif value in _OPENERS:
            if len(open_lists) > 2:
                raise InputError("the brackets are nested too deeply for a plan")
            open_lists[-1].append([])
            open_lists.append(open_lists[-1][-1])
        elif len(open_lists) > 1:
            open_lists.pop()
    if len(top) == 1 and isinstance(top[0], list):
        return top[0]
    if all(isinstance(group, list) and len(group) == 1 for group in top):
        return [group[0] for group in top]  # [8] [5] [6], as the strip shows an order
    return top


def _flat(entries: list[Any]) -> list[Any]:
    return [name for entry in entries for name in (entry if isinstance(entry, list) else [entry])]


def _whole(entry: Any) -> Any:
    return int(entry) if isinstance(entry, float) and entry.is_integer() else entry


def _own_id(entry: Any, instance: Instance, place: str) -> NodeId:
    entry = _whole(entry)
    try:
        if isinstance(entry, bool | list | dict | None):
            raise InputError(f"{quoted(entry)} is not a node")
        return instance.ids[instance.position(entry)]
    except InputError as error:
        raise InputError(f"{place}{error}") from None


class _LooseNames:
    """Text ids and labels, by their words in lower case."""

    def __init__(self, instance: Instance) -> None:
        texts = [node for node in instance.ids if isinstance(node, str)]
        self.names: dict[tuple[str, ...], list[str]] = {}
        for text in dict.fromkeys([*texts, *(instance.labels or ())]):
            tokens = _TOKEN.findall(text)
            # Next to a node 1, the label "1, 2" must not swallow the start of a list.
            listlike = (
                len(tokens) > 1 and tokens[1] in _SEPARATORS and _is_known(tokens[0], instance)
            )
            wordless = all(token in _SEPARATORS | _OPENERS | _CLOSERS for token in tokens)
            if not listlike and not wordless and len(tokens) <= _LONGEST_NAME:
                self.names.setdefault(_key(tokens), []).append(text)
        self.lengths: dict[str, set[int]] = {}
        """Of the names of several words, by their first."""
        for key in self.names:
            if len(key) > 1:
                self.lengths.setdefault(key[0], set()).add(len(key))


_known_names: WeakKeyDictionary[Instance, _LooseNames] = WeakKeyDictionary()


def _loose_names(instance: Instance) -> _LooseNames:
    if instance not in _known_names:
        _known_names[instance] = _LooseNames(instance)
    return _known_names[instance]


def _items(tokens: list[str], instance: Instance, loose: _LooseNames) -> Iterator[tuple[str, Any]]:
    """("name", id or text) and ("bracket", mark). The longest known name wins."""
    names = loose.names
    lengths = loose.lengths
    at = 0
    while at < len(tokens):
        token, size = tokens[at], 1
        for length in sorted(lengths.get(_key([token])[0], ()) if lengths else (), reverse=True):
            if (key := _key(tokens[at : at + length])) in names and len(key) == length:
                yield "name", _spelling(tokens[at : at + length], names[key])
                size = length
                break
        else:
            if token in _OPENERS or token in _CLOSERS:
                yield "bracket", token
            elif token not in _SEPARATORS:
                name = _single_name(token, names, instance)
                if name is not None:
                    yield "name", name
                elif token not in _ARROWS:
                    yield "name", _unknown_phrase(tokens, at, instance)
        at += size


def _key(tokens: list[str]) -> tuple[str, ...]:
    return tuple(unicodedata.normalize("NFC", token.casefold()) for token in tokens)


def _spelling(tokens: list[str], candidates: list[str]) -> str:
    exact = [text for text in candidates if _TOKEN.findall(text) == tokens] or candidates
    if len(exact) > 1:
        raise InputError(
            f"{quoted(' '.join(tokens))} may be {quoted(exact[0])} or {quoted(exact[1])}; "
            "give the exact name in quotes"
        )
    return exact[0]


def _single_name(token: str, names: dict[tuple[str, ...], list[str]], instance: Instance) -> Any:
    if len(token) > 1 and token[0] + token[-1] in _QUOTES:
        with suppress(ValueError):
            return json.loads(token, strict=False)
        return token if _key([token]) in names else token[1:-1]
    if INTEGER.fullmatch(token) and _is_known(int(token), instance):
        return int(token)
    if _is_known(token, instance):
        return token
    if _key([token]) in names:
        return _spelling([token], names[_key([token])])
    if zeros := re.fullmatch(r"([0-9]{1,30})\.0*", token):
        return int(zeros[1])
    return None if whole_id(token) == token else int(whole_id(token))


def _check_no_thousands(text: str, instance: Instance) -> None:
    """1,000 would be the nodes 1 and 0, and 1.000 the node 1."""
    matches = list(_THOUSANDS.finditer(text))
    names = {*instance.ids, *(instance.labels or ())} if matches else set()
    for match in matches:
        exact = match[0] in names or match[0].partition(",")[2] in names
        if not exact and _is_known(joined := int(re.sub(r"\D", "", match[0])), instance):
            raise InputError(
                f"{quoted(match[0])} may be node {joined}; write numbers without separators "
                "between thousands, and without leading zeros"
            )


def _unknown_phrase(tokens: list[str], at: int, instance: Instance) -> Any:
    """What to blame: "Jon Snoww" rather than "Jon"."""
    if INTEGER.fullmatch(tokens[at]):
        return int(tokens[at])
    phrase = [tokens[at]]
    for token in tokens[at + 1 : at + 4]:
        if not re.fullmatch(WORD, token) or _is_known(token, instance):
            break
        phrase.append(token)
    return " ".join(phrase)


def _is_known(name: NodeId, instance: Instance) -> bool:
    try:
        instance.position(name)
    except InputError:
        return False
    return True
