"""The flags that commands share, such as those for opening an instance."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Group, Parameter, Token, convert

from ffp2core import formats
from ffp2core.cli.output import warn
from ffp2core.settings import describe

NO_SOURCE = "nothing burns or floods; name sources with --burning or --flooded"
RETRY_HELP = "Let an element try an edge until it succeeds, and not only once."
_GAME = Group("Instance", sort_key=1)
_TIMES = Group("Directions and times", sort_key=2)
CHANCE = Group("Chance", sort_key=3)
_READING = Group("Reading an ambiguous file", sort_key=4)


def _whole(kind: Any, tokens: Sequence[Token]) -> Any:
    """cyclopts alone would round 0.5 to 0."""
    with suppress(InvalidOperation):
        number = Decimal(tokens[0].value)
        if number != number.to_integral_value():
            raise ValueError("it must be a whole number")
        if number.is_finite() and number.adjusted() < 100:
            return int(number)
    return convert(kind, tokens)


def _chance(_: Any, tokens: Sequence[Token]) -> float:
    if (chance := formats.typed_chance(tokens[0].value)) is None:
        raise ValueError("it must be a number from 0 to 1, such as 0.3 or 30%")
    return chance


Chance = Annotated[float, Parameter(converter=_chance, group=CHANCE)]
Whole = Annotated[int, Parameter(converter=_whole)]
MaybeWhole = Annotated[int | None, Parameter(converter=_whole)]
JsonFlag = Annotated[bool, Parameter(name="--json", help="Print one JSON object instead.")]
ForceFlag = Annotated[bool, Parameter(help="Let the output replace a run store or an input.")]
PluginFlag = Annotated[
    list[Path] | None, Parameter(help="A Python file with solvers of your own; repeatable.")
]


def _game(help: str, group: Group = _GAME) -> Parameter:
    return Parameter(help=help, group=group, allow_leading_hyphen=True)


def _times(help: str) -> Parameter:
    return _game(help, _TIMES)


def _on_edges(name: str, group: Group) -> Parameter:
    return _game(describe(formats.ReadOptions)[name].help, group)


def _reading(name: str, group: Group = _READING) -> Parameter:
    option = describe(formats.ReadOptions)[name]
    choices = f" One of {', '.join(option.choices)}." if option.choices else ""
    return Parameter(help=option.help + choices, group=group)


@Parameter(name="*")
@dataclass(kw_only=True)
class TableFlags:
    """Those that apply to any table, such as one of published losses."""

    encoding: Annotated[str | None, _reading("encoding")] = None
    delimiter: Annotated[str | None, _reading("delimiter")] = None
    decimal: Annotated[str | None, _reading("decimal")] = None
    sheet: Annotated[str | None, _reading("sheet")] = None

    def options(self) -> dict[str, Any]:
        """Those that were given, as keywords for `ffp2core.load`."""
        return {name: value for name, value in vars(self).items() if value is not None}


@Parameter(name="*")
@dataclass(kw_only=True)
class Source(TableFlags):
    firefighters: Annotated[MaybeWhole, _game("Firefighters per step.")] = None
    burning: Annotated[str | None, _game("The nodes that start burning, such as 3,5.")] = None
    flooded: Annotated[str | None, _game("The nodes that start flooded.")] = None
    defended: Annotated[str | None, _game("The nodes that start defended.")] = None
    horizon: Annotated[
        str | None, _game("End the game after this many steps, or at this time.")
    ] = None
    nodes: Annotated[Path | None, _game("A table of node losses, states or positions.")] = None
    fire_loss: Annotated[str | None, _reading("fire_loss", _GAME)] = None
    flood_loss: Annotated[str | None, _reading("flood_loss", _GAME)] = None
    directed: Annotated[bool | None, _times("Let edges lead only from source to target.")] = None
    fire_time: Annotated[str | None, _on_edges("fire_time", _TIMES)] = None
    flood_time: Annotated[str | None, _on_edges("flood_time", _TIMES)] = None
    interval: Annotated[str | None, _times("The time between arrivals of firefighters.")] = None
    timetable: Annotated[
        str | None, _times("When how many firefighters arrive, such as 10:3,20:2; or none.")
    ] = None
    delay: Annotated[
        str | None, _times("Defended nodes are lost too, but hold an element this long; or none.")
    ] = None
    fire_chance: Annotated[str | None, _on_edges("fire_chance", CHANCE)] = None
    flood_chance: Annotated[str | None, _on_edges("flood_chance", CHANCE)] = None
    retry: Annotated[
        bool | None, Parameter(help=RETRY_HELP, group=CHANCE, negative="--no-retry")
    ] = None
    format: Annotated[str | None, _reading("format")] = None
    header: Annotated[str | None, _reading("header")] = None
    source_column: Annotated[str | None, _reading("source_column")] = None
    target_column: Annotated[str | None, _reading("target_column")] = None
    link_ends: Annotated[str | None, _reading("link_ends")] = None

    def open(self, file: Path) -> "formats.Opened":
        """Read a file with these flags, and say what is in doubt."""
        opened = formats.open_path(file, **self.options())
        for note in opened.notes:
            warn(note)
        return opened
