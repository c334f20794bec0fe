"""Keeping users' text literal wherever it is written, numbers readable, and yes or no."""

import math
import re
from collections.abc import Sequence

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LONGEST_QUOTE = 40
# Spreadsheets write their truth values in the user's language.
_YES = "1 1.0 true t yes y x ✓ ✔ wahr ja vrai oui verdadero sí vero prawda tak"
_NO = "0 0.0 false f no n falsch nein faux non falso fałsz nie"
_ANSWERS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.casefold().split(), False)
_LATEX = str.maketrans(
    {mark: "\\" + mark for mark in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",
        "*": "{*}",
    }
)


def printable(text: object) -> str:
    """Spell out control characters, which would steer a terminal or break XML."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], str(text))


def spreadsheet_cell(value: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if isinstance(value, str) and value.lstrip(" ").startswith(tuple("=+-@\t\r\n")):
        return "'" + value
    return value


def latex_escaped(text: object) -> str:
    return printable(text).translate(_LATEX)


def loss_text(loss: float, error: float | None = None) -> str:
    """A loss for people: 348, 76.25, 0.0031 or 12,400; with a standard error, 76.3 ± 0.4."""
    if error is not None and not math.isnan(error):
        if not (1e-5 <= error < 1e12 and abs(loss) < 1e12):
            return f"{loss_text(loss)} ± {error:.2g}"
        places = max(-math.floor(math.log10(error / 3)), 0)
        return f"{loss:,.{places}f} ± {error:,.{places}f}"
    if loss and not 0.1 <= abs(loss) < 1e12:
        return f"{loss:.3g}"
    return f"{loss:,.2f}".rstrip("0").rstrip(".")


def counted(count: int, noun: str) -> str:
    """Such as "1 step" or "1,200 nodes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def capitalised(text: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]


def shortened(text: str) -> str:
    return printable(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")


def without_percent_sign(cell: object) -> str | None:
    """What stands before it; None if the cell has no such sign."""
    if isinstance(cell, str) and cell.endswith(("%", "％")):
        return cell[:-1].strip() or None
    return None


def yes_or_no(word: object) -> bool | None:
    """What a word or a tick says; None if it is neither."""
    return _ANSWERS.get(str(word).strip().casefold())


def listed(nodes: Sequence[object], most: int = 30) -> str:
    more = f" and {len(nodes) - most:,} more" if len(nodes) > most else ""
    return ", ".join(map(str, nodes[:most])) + more if nodes else "none"
