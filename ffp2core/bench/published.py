"""Other people's losses from a CSV file, matched to the instances of a store."""

import csv
import io
import math
import re
import warnings
from collections import Counter, defaultdict
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

import pandas as pd

from ffp2core.errors import InputError, quoted
from ffp2core.formats.decoding import decoded
from ffp2core.formats.document import blaming
from ffp2core.formats.options import ReadOptions

_NAMES = ("file", "instance", "name")
_LOSSES = ("loss", "optimum", "reference")
_PROOFS = ("proven", "proved", "optimal")
_COUNTS = ("nodes", "firefighters")


class _Row(NamedTuple):
    path: tuple[str, ...]
    counts: dict[str, Decimal]
    loss: Decimal
    proved: bool


def read_published(name: str, data: bytes, instances: pd.DataFrame) -> pd.DataFrame:
    """loss, rounding and proved for those of `Runs.instances` that the table lists.

    A row fits an instance with its name, and its nodes and firefighters where it gives them.
    Folders in the names decide between namesakes.
    """
    rows = _rows(name, data)
    by_name: dict[str, list[int]] = defaultdict(list)
    for number, row in enumerate(rows):
        by_name[row.path[0]].append(number)
    fits: dict[str, dict[int, int]] = defaultdict(dict)
    closest: Counter[int] = Counter()
    for one in instances.itertuples():
        for path in sorted(map(_path, one.aliases), key=len):
            for number in by_name.get(path[0], ()):
                if depth := _depth(rows[number], path, one):
                    fits[one.Index][number] = depth
                    closest[number] = max(closest[number], depth)
    chosen = {
        instance: [key for key, depth in own.items() if closest[key] == depth == max(own.values())]
        for instance, own in fits.items()
    }
    takers = Counter(number for numbers in chosen.values() for number in numbers)
    # Whole numbers are taken as exact; decimals as rounded at the table's last place.
    places = max(-int(row.loss.as_tuple().exponent) for row in rows)
    rounding = 0.500001 * 10.0**-places if places > 0 else 0.0
    found, unclear = {}, []
    for instance, numbers in chosen.items():
        losses = {rows[number].loss for number in numbers}
        if len(losses) > 1 or any(takers[number] > 1 for number in numbers):
            unclear.append(instance)
        elif losses:
            proved = any(rows[number].proved for number in numbers)
            found[instance] = (float(losses.pop()), rounding, proved)
    if unclear:
        warnings.warn(
            f"{name}: names are ambiguous, so {len(unclear):,} of the instances get no value, "
            f"such as {quoted(unclear[0])}",
            stacklevel=2,
        )
    if not found:
        raise InputError(f"{name}: no row fits an instance by name, nodes and firefighters")
    return pd.DataFrame(list(found.values()), list(found), ["loss", "rounding", "proved"])


def _depth(row: _Row, path: tuple[str, ...], instance: Any) -> int:
    """How many parts of their paths a row and an instance share; 0 if they do not fit."""
    depth = min(len(row.path), len(path))
    counts_fit = all(getattr(instance, key) == count for key, count in row.counts.items())
    return depth if counts_fit and row.path[:depth] == path[:depth] else 0


def _path(name: str) -> tuple[str, ...]:
    """The name without extensions, then its folders from the inside out."""
    bare = re.sub(r"(\.[A-Za-z][A-Za-z0-9]{0,7}){1,2}$", "", name.strip())
    return tuple(reversed(re.split(r"[/\\]+", bare)))


def _rows(name: str, data: bytes) -> list[_Row]:
    with blaming(name):
        text = decoded(data, ReadOptions().encoding, lambda _: None).lstrip()
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        header = [cell.strip().lower() for cell in next(reader, [])]
        key, loss = _column(header, _NAMES), _column(header, _LOSSES)
        rows = []
        for line in reader:
            cells = defaultdict(str, zip(header, map(str.strip, line), strict=False))
            if not any(cells.values()) or (loss in cells and not cells[loss]):
                continue
            if any(line[len(header) :]):
                raise InputError(f"it has {len(line)} cells under {len(header)} headings")
            counts = {count: _number(count, cells[count]) for count in _COUNTS if cells[count]}
            proved = any(cells[proof].lower() in ("yes", "true", "1") for proof in _PROOFS)
            rows.append(_Row(_path(cells[key]), counts, _number(loss, cells[loss]), proved))
    except (csv.Error, InputError) as error:
        raise InputError(f"{name}, line {max(reader.line_num, 1)}: {error}") from None
    if not rows:
        raise InputError(f"{name} lists no losses")
    return rows


def _column(header: list[str], names: tuple[str, ...]) -> str:
    for name in names:
        if name in header:
            return name
    raise InputError(f"there is no column named {' or '.join(names)}")


def _number(column: str, text: str) -> Decimal:
    try:
        number = Decimal(text.replace(",", "."))
        if 0 <= number < math.inf and abs(number.adjusted()) < 200:
            return number
    except InvalidOperation:
        pass
    raise InputError(f"{column} must be a number, 0 or more, not {quoted(text)}")
