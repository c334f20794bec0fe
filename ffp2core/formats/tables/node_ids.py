"""Ids for the nodes that a table's cells name. Numbers are sorted; names keep their order."""

import re
from collections.abc import Callable

import numpy as np

from ffp2core.errors import quoted
from ffp2core.formats.draft import PLAIN_INTEGER, Draft

# As pandas and numpy write whole numbers. 1.000 is left alone: it may be a thousand.
_FLOAT = re.compile(r"(0|[1-9][0-9]{0,14})\.(00?|0{4,})|[0-9]\.[0-9]{6,}e\+(0[0-9]|1[0-4])")


def draft_of_numbers(pairs: np.ndarray, others: np.ndarray | None = None) -> Draft:
    """`others` are nodes that must be there even if no edge names them."""
    numbers = pairs.ravel() if others is None else np.concatenate([pairs.ravel(), others])
    if len(numbers) and numbers.min() >= 0 and numbers.max() < 4 * len(numbers):
        present = np.zeros(numbers.max() + 1, bool)
        present[numbers] = True
        return Draft(np.flatnonzero(present).tolist(), (np.cumsum(present) - 1)[pairs])
    ids, positions = np.unique(numbers, return_inverse=True)
    return Draft(ids.tolist(), positions[: pairs.size].reshape(-1, 2))


def draft_of_names(names: list[str], edges: np.ndarray, note: Callable[[str], None]) -> Draft:
    """`edges` are positions in `names`."""
    if all(map(PLAIN_INTEGER.fullmatch, names)):
        numbers = np.array(list(map(int, names)), np.int64)
    elif all(_FLOAT.fullmatch(name) or PLAIN_INTEGER.fullmatch(name) for name in names) and all(
        float(name).is_integer() for name in names
    ):
        numbers = np.array([int(float(x) if "." in x else x) for x in names], np.int64)
        example = next(name for name in names if "." in name)
        note(f"read ids such as {quoted(example)} as whole numbers")
    else:
        return Draft(names, edges)
    return draft_of_numbers(numbers[edges], numbers)
