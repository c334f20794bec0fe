"""Cells that are more than their text: a workbook's numbers, and values that are not there."""

import re
from typing import Any

from ffp2core.errors import InputError, quoted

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
