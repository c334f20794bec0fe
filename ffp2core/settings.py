"""Settings that describe themselves, so that forms, flags and checks come from one place."""

import dataclasses
import math
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeVar

from ffp2core.errors import InputError, quoted, unknown_name, whole_number
from ffp2core.text import yes_or_no

Settings = TypeVar("Settings")
ANY_SIZE = sys.float_info.max
"""The bound of a float that need only be finite."""


@dataclass(frozen=True)
class Setting:
    """One setting. Its type is that of its default: bool, int, float or str.

    Text is one of `choices`, if there are any.
    """

    default: bool | int | float | str
    label: str
    help: str
    symbol: str = ""
    least: float = 0
    most: float = 1_000_000_000
    choices: tuple[str, ...] = ()
    added_later: bool = False
    """Its solver was released without it, and behaved as it does at the default."""

    def checked(self, name: str, value: Any) -> Any:
        """Return `value`, which may be text, as this setting's type."""
        if isinstance(self.default, bool):
            if (answer := yes_or_no(value)) is None:
                raise InputError(f"{name} must be true or false, not {quoted(value)}")
            return answer
        if isinstance(self.default, str):
            if not self.choices and not isinstance(value, str):
                raise InputError(f"{name} must be text, not {quoted(value)}")
            if self.choices and value not in self.choices:
                raise unknown_name(name, value, self.choices)
            return value
        if isinstance(value, str):
            with suppress(ValueError):
                value = int(value) if value.strip().lstrip("-").isdecimal() else float(value)
        if isinstance(self.default, int):
            return whole_number(name, value, int(self.least), int(self.most))
        return real_number(name, value, self.least, self.most)


def real_number(name: str, value: Any, least: float = 0, most: float = math.inf) -> float:
    """Return `value` as a float, or raise an InputError that calls it `name`."""
    number: Any = value
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= number <= most:
        span = f"at least {least:g}" if most == math.inf else f"from {least:g} to {most:g}"
        span = "that is finite" if least == -ANY_SIZE else span
        raise InputError(f"{name} must be a number {span}, not {quoted(value)}")
    return float(number)


def setting(default: Any, label: str, help: str, **details: Any) -> Any:
    """A field of a settings dataclass; `details` are the other attributes of `Setting`."""
    described = Setting(default, label, help, **details)
    return dataclasses.field(default=default, metadata={"setting": described})


def describe(kind: type[Any]) -> dict[str, Setting]:
    """The settings of a dataclass, by name."""
    return {field.name: field.metadata["setting"] for field in dataclasses.fields(kind)}


def configure(kind: type[Settings], values: Mapping[str, Any], owner: str) -> Settings:
    """Check a user's values and fill in the defaults."""
    known = describe(kind)
    for name in values:
        if name not in known:
            raise unknown_name(f"{owner} setting", name, known)
    return kind(**{name: known[name].checked(name, value) for name, value in values.items()})


def recorded(chosen: Any) -> dict[str, Any]:
    """The values of a settings dataclass, as results and stores hold them.

    Runs are told apart by these, so a setting that older runs lack is left out at its default.
    """
    return {
        name: getattr(chosen, name)
        for name, one in describe(type(chosen)).items()
        if not (one.added_later and getattr(chosen, name) == one.default)
    }
