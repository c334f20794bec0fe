"""The error for bad input, and the checks that many modules share."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from numbers import Integral

from ffp2core.text import printable

Note = Callable[[str], None]
"""Hears of a doubt about input that was taken all the same."""


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause, as plain text."""


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Put `place` before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{printable(place)}: {error}") from None
    except RecursionError:
        raise InputError(f"{printable(place)}: the content is nested too deeply") from None


def quoted(value: object, most: int = 60) -> str:
    """Show a user's value in a message: shortened, with control characters escaped."""
    if isinstance(value, str):
        return repr(value if len(value) <= most else value[:most] + "…")
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge number"
    text = str(value)
    return text if len(text) <= most else text[:most] + "…"


def whole_number(name: str, value: object, least: int = 0, most: int | None = None) -> int:
    """Return `value` as an int, or raise an InputError that calls it `name`."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{name} must be a whole number, not {quoted(value)}")
    number = int(value)
    if number < least:
        raise InputError(f"{name} must be at least {least:,}, not {quoted(number)}")
    if most is not None and number > most:
        raise InputError(f"{name} must be at most {most:,}, not {quoted(number)}")
    return number


def check_list(name: str, value: object) -> None:
    """Refuse also what would be walked by its keys, its headings or its letters."""
    if isinstance(value, Mapping) or hasattr(value, "columns"):
        raise InputError(f"{name} must be a list of nodes, not a {type(value).__name__}")
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise InputError(f"{name} must be a list of nodes, not {quoted(value)}")


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name outside a short list, with the nearest match."""
    choices = list(known)
    nearest = get_close_matches(str(name)[:100], choices, n=1)
    hint = f" (did you mean {nearest[0]!r}?)" if nearest else ""
    offer = f"choose from {', '.join(choices)}" if choices else "there are none"
    return InputError(f"unknown {kind} {quoted(name)}{hint}; {offer}")
