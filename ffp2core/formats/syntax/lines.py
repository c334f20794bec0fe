"""Walking a long text line by line without holding all its lines."""

from collections.abc import Iterator

import numpy as np

from ffp2core.errors import InputError
from ffp2core.limits import Limits

_CHUNK = 1 << 20
_LONGEST_LINE = 10_000_000
_BEGINS_A_ROW = ~np.isin(np.arange(256), list(b"\n#%/"))


def chunks(text: str, start: int = 0) -> Iterator[str]:
    """Runs of whole lines, without the last line feed of each."""
    while start < len(text):
        end = text.find("\n", min(start + _CHUNK, len(text) - 1))
        end = len(text) if end < 0 else end
        if end - start > _LONGEST_LINE:
            raise InputError(f"a line has more than {_LONGEST_LINE - _CHUNK:,} characters")
        yield text[start:end]
        start = end + 1


def numbered_lines(text: str, first_line: int = 1) -> Iterator[tuple[int, str]]:
    lines = (line for chunk in chunks(text) for line in chunk.split("\n"))
    return enumerate(lines, first_line)


def line_start(text: str, line: int) -> int:
    """The offset of a line, counted from 1."""
    offset = 0
    for _ in range(line - 1):
        offset = text.find("\n", offset) + 1 or len(text)
    return offset


def check_row_count(
    text: str, start: int, limits: Limits, kind: str = "edges", spare: int = 0
) -> None:
    """Refuse more rows than the limit of that `kind` without parsing any, which takes minutes."""
    if text.count("\n", start) + 1 - spare > getattr(limits, kind):
        limits.check(**{kind: _count_rows(text, start) - spare})


def _count_rows(text: str, start: int) -> int:
    """Lines that are neither blank, nor marked like a comment, nor inside a quoted cell."""
    rows = 0
    quotes = 0
    for chunk in chunks(text, start):
        data = f"\n{chunk}\n".encode(errors="replace").translate(None, b" \t,;")
        codes = np.frombuffer(data, np.uint8)
        breaks = np.flatnonzero(codes[:-1] == ord("\n"))
        marks = np.flatnonzero(codes == ord('"'))
        outside = (np.searchsorted(marks, breaks) + quotes) % 2 == 0
        rows += int(np.count_nonzero(outside & _BEGINS_A_ROW[codes[breaks + 1]]))
        quotes += len(marks)
    return rows
