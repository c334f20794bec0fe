"""What a nickname may be. It is any short line of text, and stays text wherever it is shown."""

import unicodedata

from ffp2core import InputError
from ffp2core.text import printable

LONGEST_NAME = 20
# Unicode counts these as letters or symbols, but they show nothing.
_BLANKS = "\u115f\u1160\u2800\u3164\uffa0"


def read_nickname(text: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", text).split())
    if len(name) > LONGEST_NAME:
        raise InputError(f"A nickname has at most {LONGEST_NAME} characters.")
    if printable(name) != name:
        raise InputError("A nickname cannot hold control characters.")
    if not any(unicodedata.category(mark)[0] not in "MZ" for mark in spelling(name)):
        raise InputError("Give a nickname first.")
    return name


def spelling(name: str) -> str:
    """The same for names that differ only in case, width, spaces or what cannot be seen."""
    marks = unicodedata.normalize("NFKC", name).casefold()
    return "".join(
        mark
        for mark in marks
        if unicodedata.category(mark) not in ("Cf", "Zs") and mark not in _BLANKS
    )
