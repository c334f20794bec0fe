"""Whole numbers at the speed of C: a run of them, or two columns, the body of most graph files."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.syntax.lines import check_row_count, chunks, numbered_lines
from ffp2core.limits import Limits

_MOST_DIGITS = 18
_DIGITS_AND_SPACE = b"0123456789 \t\n"
_TOO_LONG = 10**18


def number_pairs(text: str, first_line: int, limits: Limits, column: int = 0) -> np.ndarray:
    """(m, 2): from each line that is not blank, the word at `column` and the next."""
    check_row_count(text, 0, limits)
    if (pairs := plain_pairs(text, 0, " ", (column, column + 1), None, limits)) is not None:
        return pairs
    ends = array("q")
    for number, line in numbered_lines(text, first_line):
        if words := line.replace(",", " ").split(None, column + 2):
            if len(words) < column + 2:
                raise InputError(f"line {number:,}: an edge needs two nodes: {quoted(line)}")
            ends.extend(node_number(word, number) for word in words[column : column + 2])
            if len(ends) > 2 * limits.edges:
                limits.check(edges=len(ends) // 2)
    return np.array(ends, np.int64).reshape(-1, 2)


def lines_of_pairs(text: str) -> Iterator[str]:
    """The line of each of the `number_pairs`."""
    return (line for _, line in numbered_lines(text) if line.replace(",", " ").strip())


def words_after_pair(line: str, column: int = 0) -> list[str]:
    """Commas separate them only if they separate the pair, for 1,5 may be one number."""
    words = line.split()
    if any("," in word for word in words[: column + 2]):
        words = line.replace(",", " ").split()
    return words[column + 2 :]


def node_number(word: str, line: int) -> int:
    if not (word.isascii() and word.isdigit()) or len(word) > _MOST_DIGITS:
        raise InputError(f"line {line:,}: expected a whole number, not {quoted(word)}")
    return int(word)


def plain_pairs(
    text: str,
    start: int,
    delimiter: str,
    columns: tuple[int, int],
    width: int | None,
    limits: Limits,
) -> np.ndarray | None:
    """Two columns from offset `start` on, or None unless all their cells are plain numbers.

    With `width`, every line must also have that many cells, none of them empty.
    """
    parts, count = [np.empty((0, 2), np.int64)], 0
    for chunk in chunks(text, start):
        pairs = None if '"' in chunk else _chunk_pairs(chunk, delimiter, columns, width)
        if pairs is None:
            return None
        parts.append(pairs)
        limits.check(edges=(count := count + len(pairs)))
    return np.concatenate(parts)


def _chunk_pairs(
    chunk: str, delimiter: str, columns: tuple[int, int], width: int | None
) -> np.ndarray | None:
    codes = np.frombuffer(f"\n{chunk}\n".encode(errors="replace"), np.uint8)
    in_word = (codes > ord(" ")) & (codes != ord(delimiter))
    borders = np.flatnonzero(in_word[1:] != in_word[:-1]) + 1
    starts, stops = borders[0::2], borders[1::2]
    words_before = np.searchsorted(starts, np.flatnonzero(codes == ord("\n")))
    widths = np.diff(words_before)
    first, widths = words_before[:-1][widths > 0], widths[widths > 0]
    if (widths <= max(columns)).any() or (width is not None and (widths != width).any()):
        return None
    if delimiter != " ":
        # One delimiter between each two words of a line, or words are not cells.
        marks = np.flatnonzero(codes == ord(delimiter))
        inner = np.delete(np.arange(len(starts)), first)
        if not np.array_equal(np.searchsorted(starts, marks), inner):
            return None
    words = (first[:, None] + columns).ravel()
    starts, lengths = starts[words], (stops - starts)[words]
    longest = lengths.max(initial=0)
    if longest > _MOST_DIGITS or ((codes[starts] == ord("0")) & (lengths > 1)).any():
        return None
    values = np.zeros(len(words), np.int64)
    for place in range(longest):
        digits = codes[starts + np.minimum(place, lengths - 1)] - np.uint8(ord("0"))
        if (digits > 9).any():
            return None
        values = np.where(place < lengths, values * 10 + digits, values)
    return values.reshape(-1, 2)


def only_digits(text: str) -> bool:
    """Whether there is nothing but digits and white space."""
    return text.isascii() and not text.encode().translate(None, _DIGITS_AND_SPACE)


def integers(text: str, first_line: int = 1) -> np.ndarray:
    """Every number in `text`, which begins on `first_line` of its file."""
    if not only_digits(text):
        text = re.sub(r"[^\S\n]", " ", text)
        if stray := re.search(r"[^0-9\s]", text):
            at = stray.start()
            word = re.split(r"\s", text[max(at - 30, 0) : at])[-1] + text[at : at + 30].split()[0]
            line = first_line + text.count("\n", 0, at)
            raise InputError(f"line {line:,}: expected a whole number, not {quoted(word)}")
    if not text or text.isspace():
        return np.empty(0, np.int64)
    numbers = np.fromstring(text, np.int64, sep=" ")
    if numbers.max() >= _TOO_LONG:
        raise InputError("a number has more than 18 digits")
    return numbers


class Cursor:
    """Takes counts and lists off the front of a run of numbers."""

    def __init__(self, numbers: np.ndarray) -> None:
        self.rest = numbers

    def one(self, what: str) -> int:
        if not len(self.rest):
            raise InputError(f"the file is cut short: it ends before {what}")
        return int(self.many(1, what)[0])

    def many(self, count: int, what: str, width: int = 1) -> np.ndarray:
        if count * width > len(self.rest):
            found = len(self.rest) // width
            raise InputError(f"the file is cut short: it has {found:,} of its {count:,} {what}")
        taken, self.rest = self.rest[: count * width], self.rest[count * width :]
        return taken if width == 1 else taken.reshape(count, width)
