"""Ids for the nodes that a table's cells name. Numbers are sorted; names keep their order."""

from collections.abc import Iterable

import numpy as np

from ffp2core.errors import Note, quoted
from ffp2core.formats.reading.draft import PLAIN_INTEGER, Draft
from ffp2core.formats.syntax.cells import broken_cell, is_broken, whole_id
from ffp2core.formats.tables.table import Table


def check_names(table: Table, names: Iterable[str]) -> None:
    """A failed look-up or an empty formula must not become a node."""
    broken = next((name for name in names if name[:1] in "#=E" and is_broken(name)), None)
    if broken is not None:
        row = next(row for row in table.all_rows() if broken in row.cells)
        raise broken_cell(f"{table.place(row)}, column {row.cells.index(broken) + 1},", broken)


def draft_of_numbers(pairs: np.ndarray, others: np.ndarray | None = None) -> Draft:
    """`others` are nodes that must be there even if no edge names them."""
    numbers = pairs.ravel() if others is None else np.concatenate([pairs.ravel(), others])
    if len(numbers) and numbers.min() >= 0 and numbers.max() < 4 * len(numbers):
        present = np.zeros(numbers.max() + 1, bool)
        present[numbers] = True
        return Draft(np.flatnonzero(present).tolist(), (np.cumsum(present) - 1)[pairs])
    ids, positions = np.unique(numbers, return_inverse=True)
    return Draft(ids.tolist(), positions[: pairs.size].reshape(-1, 2))


def draft_of_names(names: list[str], edges: np.ndarray, note: Note) -> Draft:
    """`edges` are positions in `names`."""
    if all(map(PLAIN_INTEGER.fullmatch, names)):
        numbers = np.array(list(map(int, names)), np.int64)
    elif all(PLAIN_INTEGER.fullmatch(whole_id(name)) for name in names):
        numbers = np.array([int(whole_id(name)) for name in names], np.int64)
        example = next(name for name in names if whole_id(name) != name)
        note(f"read ids such as {quoted(example)} as whole numbers")
    else:
        return Draft(names, edges)
    return draft_of_numbers(numbers[edges], numbers)
