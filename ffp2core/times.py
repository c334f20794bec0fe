"""Times and timetables. They count in millionths, as integers, so 0.1 + 0.2 ties with 0.3."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from ffp2core.errors import InputError, quoted, whole_number
from ffp2core.limits import LARGEST_COUNT

TICKS = 1_000_000
"""In one unit of time."""
LONGEST_TIME = 4_000_000_000
"""Up to here a float tells every millionth from the next."""
_BRACKETED_PAIR = re.compile(r"[\[(]\s*+([\w.+-]++)\s*+,\s*+([\w.+-]++)\s*+[\])]")

Timetable = tuple[tuple[float, int], ...]


def to_ticks(time: float) -> int:
    return round(time * TICKS)


def from_ticks(ticks: int) -> float:
    """An int if it is whole, so that files and fingerprints spell it one way."""
    whole, rest = divmod(int(ticks), TICKS)
    return int(ticks) / TICKS if rest else whole


def just_before(time: float) -> float:
    """The last time that is earlier."""
    return (to_ticks(time) - 1) / TICKS


def checked_time(name: str, value: Any, *, zero_allowed: bool = False) -> float:
    """Return `value` rounded to millionths, or raise an InputError that calls it `name`."""
    number: Any = float(value) if isinstance(value, Decimal) else value
    is_number = isinstance(number, Real) and not isinstance(value, bool)
    if not is_number or not (number >= 0 if zero_allowed else number > 0):
        span = "at least 0" if zero_allowed else "above 0"
        raise InputError(f"{name} must be a number, {span}, not {quoted(value)}")
    if number > LONGEST_TIME:
        raise InputError(f"{name} must be at most {LONGEST_TIME:,}, not {quoted(value)}")
    ticks = to_ticks(float(number))
    if number and not ticks:
        raise InputError(f"{name} is {quoted(value)}, which rounds to 0: times count in millionths")
    return from_ticks(ticks)


def checked_timetable(entries: Any) -> Timetable:
    """Sorted, with the firefighters of one time added up and empty arrivals left out."""
    if not _is_list(entries):
        raise InputError(f"timetable must be a list of (time, count) pairs, not {quoted(entries)}")
    counts: Counter[float] = Counter()
    for number, entry in enumerate(entries, 1):
        place = f"entry {number} of the timetable"
        pair = list(entry) if _is_list(entry) else []
        if len(pair) != 2:
            raise InputError(f"{place} must be a time and a count, not {quoted(entry)}")
        time = checked_time(f"{place}: the time", pair[0])
        counts[time] += whole_number(f"{place}: the count", pair[1], 0, LARGEST_COUNT)
        whole_number(f"{place}: the count at that time", counts[time], 0, LARGEST_COUNT)
    return tuple(sorted((+counts).items()))


def parse_timetable(text: str) -> Timetable:
    """Read "10:3, 20:2": three firefighters at time 10, and two at time 20.

    Pairs in brackets, as files and programs have them, are read too: "[[10, 3], [20, 2]]".
    """
    if text.lstrip().startswith(("[", "(")):
        text = _BRACKETED_PAIR.sub(r" \1:\2 ", text).strip().removeprefix("[").removesuffix("]")
    entries = []
    for entry in re.findall(r"[^\s,;]+", re.sub(r"\s*:\s*", ":", text)):
        try:
            time, count = map(float, entry.split(":"))
        except ValueError:
            raise InputError(
                f"a timetable lists time:count, such as 10:3, 20:2; {quoted(entry)} is not that"
            ) from None
        entries.append((time, count))
    return checked_timetable(entries)


def timetable_text(timetable: Timetable) -> str:
    """What `parse_timetable` reads."""
    return ", ".join(f"{time_text(time)}:{count}" for time, count in timetable)


def time_text(time: float) -> str:
    """Exact, and fit to be typed in again: 3, 0.3 or 1921.199999."""
    return "never" if time == float("inf") else f"{time:.6f}".rstrip("0").rstrip(".")


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
