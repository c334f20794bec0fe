"""Chances from edge attributes, written as fractions or in per cent."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ffp2core.errors import InputError, Note, quoted
from ffp2core.formats.options import ReadOptions
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.syntax.cells import StoredNumber, is_gap, is_number, number_column
from ffp2core.text import without_percent_sign

_IN_PER_CENT = re.compile(r"(?i)[%％]|per[ _]?cent|(?<![a-z])pct(?![a-z])")


def chances_in(
    draft: Draft,
    name: str,
    cells: list[Any],
    place: Callable[[int], str],
    options: ReadOptions,
    note: Note,
) -> np.ndarray:
    """`cells` are those of the attribute `name`, by the rows of `draft.edges`."""
    numbers, has_sign = list(cells), np.zeros(len(cells), bool)
    if not set(map(type, cells)) <= {int, float}:
        for row, cell in enumerate(cells):
            if isinstance(cell, str) and cell.lower() == "never":
                numbers[row] = "0"
            elif is_number(number := without_percent_sign(cell)):
                numbers[row], has_sign[row] = number, True
    values = number_column(numbers, place, options.decimal_mark, draft.likely_edge_decimal)
    has_sign |= _meant_in_per_cent(name, cells, values, has_sign, note)
    values[has_sign] = [float(f"{value / 100:.15g}") for value in values[has_sign].tolist()]
    for row in np.flatnonzero(~((values >= 0) & (values <= 1)))[:1].tolist():
        if is_gap(cells[row]):
            raise InputError(f"{place(row)} is missing; give a chance from 0 (never) to 1 (always)")
        hint = f"; for per cent, write {values[row]:g}%" if 1 < values[row] <= 100 else ""
        fault = f"must be a chance from 0 to 1, not {quoted(cells[row])}"
        raise InputError(f"{place(row)} {fault}{'' if has_sign[row] or draft.ours else hint}")
    return values


def _meant_in_per_cent(
    name: str, cells: list[Any], values: np.ndarray, has_sign: np.ndarray, note: Note
) -> np.ndarray:
    """Which values without a sign are per cent all the same, by the attribute's name."""
    is_bare = ~has_sign & (values > 0)
    if not is_bare.any():
        return is_bare
    is_named = _IN_PER_CENT.search(name) is not None
    # A workbook that shows 30% stores 0.3, under whatever heading.
    may_show_signs = StoredNumber in set(map(type, cells)) and not (values[is_bare] > 1).any()
    if is_named and not may_show_signs:
        note(f"read the values of {quoted(name)} in per cent, as that name says")
        return is_bare
    if is_named or has_sign.any():
        example = quoted(cells[int(is_bare.argmax())])
        note(f"read {example} and the like in {quoted(name)} as chances of 0 to 1, not as per cent")
    return np.zeros_like(is_bare)
