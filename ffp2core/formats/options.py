"""The options that say how to read a file. `settings.describe(ReadOptions)` lists them."""

import dataclasses
import math
import re
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from ffp2core.errors import InputError, quoted
from ffp2core.settings import Setting
from ffp2core.text import shortened, without_percent_sign, yes_or_no

AUTO = "auto"
FORMAT_NAMES = (
    *("json", "graphml", "gexf", "gml", "pajek", "matrix-market", "dimacs", "metis"),
    *("graph6", "classic", "vis", "edge-list", "adjacency-list", "matrix"),
)
EDGE_TIMES = ("fire_time", "flood_time")
EDGE_CHANCES = ("fire_chance", "flood_chance")
EDGE_OPTIONS = (*EDGE_TIMES, *EDGE_CHANCES)
NEVER_WORDS = frozenset({"never", "inf", "+inf", "infinity", "∞"})
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_SPELLINGS = {mark: name for name, mark in DELIMITERS.items()} | {"\\t": "tab", ".": "point"}
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+")


@dataclass(frozen=True)
class ReadOption(Setting):
    """One of `choices`, or free text if there are none. Empty text means the default."""

    def checked(self, name: str, value: Any) -> Any:
        if not isinstance(value, str | Integral):
            raise InputError(f"{name} must be text, not {quoted(value)}")
        if not self.choices:
            return str(value).strip()
        # To a user of pandas, header=0 is the first row and not "no".
        worded = isinstance(value, bool) or str(value).strip().isalpha()
        if "yes" in self.choices and worded and (answer := yes_or_no(value)) is not None:
            return "yes" if answer else "no"
        text = _SPELLINGS.get(str(value).lower(), str(value).strip().lower())
        return super().checked(name, text or AUTO)


@dataclass(frozen=True)
class TimeOption(Setting):
    """A time for all edges, "never", or the name of an edge attribute; kept as text."""

    def checked(self, name: str, value: Any) -> str:
        text = _number_or_name(name, value, "a number, never,")
        if text == "null":  # as the instance file spells it
            return "never"
        time = typed_time(text)
        if time is not None and not time > 0:
            raise InputError(f"{name} must be a time above 0, not {text}")
        return text


@dataclass(frozen=True)
class ChanceOption(Setting):
    """A chance for all edges, or the name of an edge attribute; kept as text."""

    def checked(self, name: str, value: Any) -> str:
        text = _number_or_name(name, value, "a number from 0 to 1,")
        chance = typed_chance(text)
        if chance is not None and not 0 <= chance <= 1:
            hint = f"; for per cent, write {text}%" if text.isdecimal() and chance <= 100 else ""
            raise InputError(f"{name} must be a chance from 0 to 1, not {shortened(text)}{hint}")
        return text


def _number_or_name(name: str, value: Any, numbers: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise InputError(
            f"{name} must be {numbers} or the name of an edge attribute, not {quoted(value)}"
        )
    return str(value if isinstance(value, str | Integral) else float(value)).strip()


def typed_chance(text: str) -> float | None:
    """The number in 0.3, 0,3, 30% or never; None if `text` is a name."""
    if text.lower() == "never":
        return 0.0
    in_per_cent = without_percent_sign(text)
    number = text if in_per_cent is None else in_per_cent
    try:
        value = float(number.replace(",", ".") if _DECIMAL_COMMA.fullmatch(number) else number)
    except ValueError:
        return None
    return value if in_per_cent is None else float(f"{value / 100:.15g}")


def typed_time(text: str) -> float | None:
    """The time that `text` gives, infinite for never; None if it is a name."""
    if text.lower() in NEVER_WORDS:
        return math.inf
    try:
        return float(text)
    except ValueError:
        return None


def _time_option(element: str) -> Any:
    help = f"How long the {element} takes to cross an edge: a number, an edge attribute or never."
    described = TimeOption("", f"{element.capitalize()} time", help)
    return dataclasses.field(default="", metadata={"setting": described})


def _chance_option(element: str) -> Any:
    help = f"How likely the {element} is to cross an edge: a number, 0 to 1, or an edge attribute."
    described = ChanceOption("", f"{element.capitalize()} chance", help)
    return dataclasses.field(default="", metadata={"setting": described})


def _option(label: str, help: str, *choices: str) -> Any:
    default = AUTO if choices else ""
    described = ReadOption(default, label, help, choices=(AUTO, *choices) if choices else ())
    return dataclasses.field(default=default, metadata={"setting": described})


@dataclass(frozen=True)
class ReadOptions:
    fire_loss: str = _option("Fire loss", "The node attribute that holds the fire loss.")
    flood_loss: str = _option("Flood loss", "The node attribute that holds the flood loss.")
    directed: str = _option(
        "Directed", "Whether an edge leads only from its source to its target.", "yes", "no"
    )
    fire_time: str = _time_option("fire")
    flood_time: str = _time_option("flood")
    fire_chance: str = _chance_option("fire")
    flood_chance: str = _chance_option("flood")
    format: str = _option("Format", "How to read the file.", *FORMAT_NAMES)
    encoding: str = _option("Encoding", "The text's code page, such as cp1250 or shift-jis.")
    delimiter: str = _option("Delimiter", "What separates a table's columns.", *DELIMITERS)
    decimal: str = _option("Decimal mark", "Whether a half is 0.5 or 0,5.", "point", "comma")
    header: str = _option("Header", "Whether the first row names the columns.", "yes", "no")
    source_column: str = _option("Source column", "The name or number of the edges' first end.")
    target_column: str = _option("Target column", "The name or number of the edges' other end.")
    sheet: str = _option("Sheet", "The workbook's sheet to read.")
    link_ends: str = _option(
        "Link ends", "What a JSON link's numbers are: node ids or list places.", "ids", "positions"
    )

    @property
    def vouches_for_edges(self) -> bool:
        """Whether the user has said that the file is a table of edges."""
        return self.format == "edge-list" or bool(self.source_column or self.target_column)

    def number_for(self, role: str) -> float | None:
        """The value that one of `EDGE_OPTIONS` gives to all edges."""
        return (typed_chance if role in EDGE_CHANCES else typed_time)(getattr(self, role))

    def attribute_for(self, role: str) -> str | None:
        """The edge attribute that one of `EDGE_OPTIONS` names."""
        chosen = getattr(self, role)
        return chosen if chosen and self.number_for(role) is None else None

    @property
    def reads_edge_attributes(self) -> bool:
        return any(map(self.attribute_for, EDGE_OPTIONS))

    def leaving_the_game(self) -> "ReadOptions":
        """Without the options that make a file's game another."""
        defaults = dict.fromkeys(("fire_loss", "flood_loss", *EDGE_OPTIONS), "")
        return dataclasses.replace(self, directed=AUTO, **defaults)

    @property
    def decimal_mark(self) -> str | None:
        return None if self.decimal == AUTO else self.decimal
