"""Streaming XML without entities, whatever its namespaces are called."""

import re
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from ffp2core.errors import InputError
from ffp2core.limits import Limits

_DEEPEST = 200
_PROLOGUE = re.compile(r"(?:\s++|<\?.*?\?>|<!--.*?-->)*+<(?:!DOCTYPE\s+)?(?:\w+:)?([\w-]+)", re.S)


def root_name(head: str) -> str:
    """The outermost element's name in lower case, or "" if this is not XML."""
    match = _PROLOGUE.match(head)
    return match[1].lower() if match else ""


def walk(
    text: str,
    limits: Limits,
    opened: Callable[[str, str, dict[str, str]], None],
    closed: Callable[[str, str], None],
) -> None:
    """Call `opened(tag, parent's tag, attributes)` and `closed(tag, own text)` for each element."""
    # Counted first, as parsing too many takes minutes.
    limits.check(nodes=text.count("<node "), edges=text.count("<edge "))
    path = [""]
    texts: list[list[str]] = [[]]

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(path) > _DEEPEST:
            raise InputError("the XML is nested too deeply")
        path.append(name.rpartition(":")[2].lower())
        texts.append([])
        opened(path[-1], path[-2], attributes)

    def end(_name: str) -> None:
        closed(path.pop(), "".join(texts.pop()).strip())

    def characters(piece: str) -> None:
        if texts[-1] or not piece.isspace():
            texts[-1].append(piece)

    def doctype(*details: Any) -> None:
        if details[-1]:
            raise InputError("the XML declares entities or defaults in a DOCTYPE, which is refused")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    try:
        parser.Parse(body, True)
    except InputError as error:
        raise InputError(f"line {parser.CurrentLineNumber + skipped:,}: {error}") from None
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if len(path) > 1 and cause.startswith(("no element", "unclosed")):
            cause = "it is cut short"
        raise InputError(
            f"line {error.lineno + skipped:,}: the XML is not valid: {cause}"
        ) from None
    except UnicodeError:
        raise InputError("the XML holds characters that are not valid") from None
