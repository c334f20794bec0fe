"""The options that say how to read a file. `settings.describe(ReadOptions)` lists them."""

import dataclasses
import math
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from ffp2core.errors import InputError, quoted
from ffp2core.settings import Setting
from ffp2core.text import yes_or_no

AUTO = "auto"
FORMAT_NAMES = (
    *("json", "graphml", "gexf", "gml", "pajek", "matrix-market", "dimacs", "metis"),
    *("graph6", "classic", "vis", "edge-list", "adjacency-list", "matrix"),
)
EDGE_TIMES = ("fire_time", "flood_time")
NEVER_WORDS = frozenset({"never", "inf", "+inf", "infinity", "∞"})
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_SPELLINGS = {mark: name for name, mark in DELIMITERS.items()} | {"\\t": "tab", ".": "point"}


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
        if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
            raise InputError(
                f"{name} must be a number, never, or the name of an edge attribute, not "
                f"{quoted(value)}"
            )
        text = str(value if isinstance(value, str | Integral) else float(value)).strip()
        if text == "null":  # as the instance file spells it
            return "never"
        time = typed_time(text)
        if time is not None and not time > 0:
            raise InputError(f"{name} must be a time above 0, not {text}")
        return text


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

    def attribute_for(self, role: str) -> str | None:
        """The edge attribute that is named for "fire_time" or "flood_time"."""
        chosen = getattr(self, role)
        return chosen if chosen and typed_time(chosen) is None else None

    @property
    def reads_edge_attributes(self) -> bool:
        return any(map(self.attribute_for, EDGE_TIMES))

    def leaving_the_game(self) -> "ReadOptions":
        """Without the options that make a file's game another."""
        defaults = dict.fromkeys(("fire_loss", "flood_loss", *EDGE_TIMES), "")
        return dataclasses.replace(self, directed=AUTO, **defaults)

    @property
    def decimal_mark(self) -> str | None:
        return None if self.decimal == AUTO else self.decimal
