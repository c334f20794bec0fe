"""Chances from edge attributes, written as fractions or in per cent."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ffp2core.errors import InputError, Note, quoted
from ffp2core.formats.options import ReadOptions, without_percent_sign
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.syntax.cells import is_gap, number_column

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
            elif (number := without_percent_sign(cell)) is not None:
                numbers[row], has_sign[row] = number, True
    values = number_column(numbers, place, options.decimal_mark, draft.likely_edge_decimal)
    if _IN_PER_CENT.search(name) and not has_sign.any():
        # A spreadsheet that shows 30% stores 0.3, under whatever heading.
        has_sign[:] = is_per_cent = bool((values > 1).any())
        reading = "in per cent" if is_per_cent else "as chances from 0 to 1, since none is above 1"
        remedy = "" if is_per_cent else "; if they are per cent, write % after each"
        note(f"read the values of {quoted(name)} {reading}{remedy}")
    values[has_sign] = [float(f"{value / 100:.15g}") for value in values[has_sign].tolist()]
    for row in np.flatnonzero(~((values >= 0) & (values <= 1)))[:1].tolist():
        if is_gap(cells[row]):
            raise InputError(f"{place(row)} is missing; give a chance from 0 (never) to 1 (always)")
        hint = f"; for per cent, write {values[row]:g}%" if 1 < values[row] <= 100 else ""
        fault = f"must be a chance from 0 to 1, not {quoted(cells[row])}"
        raise InputError(f"{place(row)} {fault}{'' if has_sign[row] or draft.ours else hint}")
    return values
