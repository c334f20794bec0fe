"""What a cell holds: a number as people write it, a gap, or a spreadsheet's error."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.syntax.lines import numbered_lines
from ffp2core.limits import Limits
from ffp2core.text import without_percent_sign

_GAPS = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", "?", "."})
_HUGE = 10**308
_TIDY = str.maketrans({"\u2212": "-"} | dict.fromkeys("\u00a0\u202f\u2009'’", " "))
# As Excel, in its larger languages, and LibreOffice spell them.
SPREADSHEET_ERROR = re.compile(
    r"#(?:N/[ABD]|NV|DIV/0!|¡DIV/0!|[¡¿]?(?:REF|VALUE|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|ERROR|"
    r"BEZUG|WERT|ZAHL|VALEUR|NOMBRE|VALOR|VALORE|RIF|WAARDE|VERW)!|¿?(?:NAME|NOM|NOME|NOMBRE)\?)"
    r"|Err:5[0-9][0-9]"
)
# As pandas, numpy and R write whole numbers. 1.000 may be a thousand, and 1.23E+11 is rounded.
_WHOLE_FLOAT = re.compile(
    r"-?(?:(?:0|[1-9][0-9]{0,14})\.(?:00?|0{4,})|[0-9]\.[0-9]{6,}e\+1[0-4]"
    r"|[0-9](?:\.[0-9]+)?[eE]\+0[0-9])"
)


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9][0-9]{{0,2}}(?:[{group} ][0-9]{{3}})++|[0-9]++)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{mark}][0-9]*+)?|[{mark}][0-9]++)(?:[eE][+-]?[0-9]+)?")


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_AS_PYTHON = {"point": str.maketrans("", "", ", "), "comma": str.maketrans(",", ".", ". ")}


def is_gap(value: Any) -> bool:
    """Whether a cell says that there is no value."""
    return value is None or (isinstance(value, str) and value.strip().lower() in _GAPS)


def is_number(value: Any) -> bool:
    if isinstance(value, str):
        return (value.isascii() and value.isdigit()) or bool(_readings(value))
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def is_quantity(value: Any) -> bool:
    """A number, or one in per cent."""
    return is_number(without_percent_sign(value) or value)


def is_zero(number: str) -> bool:
    return not any(_readings(number).values())


def nonzero_places(text: str, first_line: int, limits: Limits) -> tuple[np.ndarray, int]:
    """Which of the numbers in `text` are not 0, and how many there are in all."""
    places, count = array("q"), 0
    for number, line in numbered_lines(text, first_line):
        words = line.split()
        for index, word in [(index, word) for index, word in enumerate(words) if word != "0"]:
            if not is_number(word):
                raise InputError(f"line {number:,}: expected a number, not {quoted(word)}")
            if not is_zero(word):
                places.append(count + index)
        count += len(words)
        limits.check(edges=len(places) // 2)
    return np.array(places, np.int64), count


def nonzero_words(text: str) -> Iterator[str]:
    """The numbers at the `nonzero_places`."""
    words = (word for _, line in numbered_lines(text) for word in line.split())
    return (word for word in words if word != "0" and not is_zero(word))


def decimal_mark(cells: Iterable[Any]) -> str | None:
    """The mark, "point" or "comma", by the first cell that can be read in one way only."""
    for cell in cells:
        marked = isinstance(cell, str) and ("," in cell or "." in cell)
        marked = marked and not isinstance(cell, StoredNumber)
        if marked and len(readings := _readings(cell)) == 1:
            return next(iter(readings))
    return None


def decimal_places(cell: str, value: float) -> int:
    """How many the cell shows, given the value that it was read as."""
    text = cell.translate(_TIDY).strip()
    mark = next(mark for mark, reading in _readings(cell).items() if reading == value)
    return -int(Decimal(text.translate(_AS_PYTHON[mark])).as_tuple().exponent)


def number_column(
    cells: Sequence[Any], place: Callable[[int], str], mark: str | None, likely: str | None
) -> np.ndarray:
    """The cells as floats, NaN for gaps.

    `mark` is the user's choice. Without it the column decides, then `likely`; if that too is
    None, 1.234 and 1,234 are refused as ambiguous.
    """
    kinds = set(map(type, cells))
    plain_text = kinds == {str} and (mark or likely) == "point" and "_" not in "".join(cells)
    if plain_text or kinds <= {int, float, type(None)}:
        try:
            return np.array(cells, np.float64)
        except (ValueError, OverflowError):
            pass
    mark = mark or decimal_mark(cells)
    values = np.full(len(cells), np.nan)
    for index, cell in enumerate(cells):
        if is_gap(cell):
            continue
        try:
            # A comma is rarely a decimal mark where points are merely likely.
            doubtful = likely == "point" and isinstance(cell, str) and "," in cell
            values[index] = _number(cell, mark or (None if doubtful else likely))
        except InputError as error:
            raise InputError(f"{place(index)} {error}") from None
    return values


def _number(cell: Any, mark: str | None) -> float:
    if is_broken(cell):
        raise InputError(str(broken_cell("", cell)).lstrip())
    if isinstance(cell, StoredNumber):
        return float(cell)
    if not is_number(cell):
        raise InputError(f"must be a number, not {quoted(cell)}")
    if not isinstance(cell, str):
        return float(min(max(cell, -_HUGE), _HUGE) if isinstance(cell, int) else cell)
    readings = _readings(cell)
    if mark in readings:
        return readings[mark]
    if mark is not None:
        raise InputError(f"is {quoted(cell)}, but the decimal mark is a {mark} (option decimal)")
    if len(set(readings.values())) > 1:
        raise InputError(
            f"is {quoted(cell)}, which may mean {readings['point']:g} or {readings['comma']:g}; "
            "set the option decimal to point or comma"
        )
    return next(iter(readings.values()))


def _readings(cell: str) -> dict[str, float]:
    text = cell.translate(_TIDY).strip()
    return {
        mark: float(text.translate(_AS_PYTHON[mark]))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }


class StoredNumber(str):
    """A workbook's number, whose text has a decimal point whatever the other cells have."""

    __slots__ = ()


class UncalculatedFormula(str):
    """A formula for which the workbook stores no value."""

    __slots__ = ()


def is_broken(cell: Any) -> bool:
    return isinstance(cell, UncalculatedFormula) or (
        isinstance(cell, str) and SPREADSHEET_ERROR.fullmatch(cell) is not None
    )


def broken_cell(place: str, cell: str) -> InputError:
    if isinstance(cell, UncalculatedFormula):
        return InputError(
            f"{place} holds the formula {quoted(cell)} without a stored value; open the workbook "
            "in a spreadsheet program, recalculate it and save it"
        )
    return InputError(f"{place} holds the spreadsheet error {cell}; correct that cell")


def whole_id(name: str) -> str:
    """1 for 1.0, and any other name as it is."""
    if _WHOLE_FLOAT.fullmatch(name) and float(name).is_integer():
        return str(int(float(name)))
    return name
