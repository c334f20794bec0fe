"""Whole numbers separated by white space, read at the speed of C."""

import re

import numpy as np

from ffp2core.errors import InputError, quoted

_DIGITS_AND_SPACE = b"0123456789 \t\n"
_TOO_LONG = 10**18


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
