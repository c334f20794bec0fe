"""What a single cell looks like."""

import re
from typing import NamedTuple

from ffp2core.formats.syntax.cells import is_number

_DATE_TIME_OR_AMOUNT = re.compile(
    r"\d{4}[-/]\d\d?([-/]\d\d?)?([ T]\d.*)?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d( \d.*)?"
    r"|\d\d?:\d\d(:[\d.,]+)?|[$€£] ?[\d.,]+|-?[\d.,]+ ?[%$€£]"
)
_SYNTAX = re.compile(r"[;={}<>$`|\\]|[:,]\Z|\A\[|\A[!-/:-@^_~]+\Z")
_LONGEST_NAME = 8
"""In words."""


class Verdict(NamedTuple):
    """What a table seems to be in place of a graph, and why."""

    kind: str
    reason: str


def is_value(cell: str) -> bool:
    """Whether it is a fraction, a date, a time or an amount."""
    if is_number(cell):
        return not cell.removeprefix("-").isdigit()
    return _DATE_TIME_OR_AMOUNT.fullmatch(cell) is not None


def is_scrap(cell: str) -> bool:
    """Whether it is a piece of a sentence or of code, and no name."""
    if "://" in cell and " " not in cell:
        return False
    unpaired = cell.count("(") != cell.count(")") or cell.count("[") != cell.count("]")
    return unpaired or _SYNTAX.search(cell) is not None or len(cell.split()) > _LONGEST_NAME
