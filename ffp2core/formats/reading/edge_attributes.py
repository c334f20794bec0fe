"""What edge attributes mean to the game: how long a crossing takes, and how likely it is."""

import math
import re
from collections.abc import Callable, Collection
from itertools import islice
from typing import Any

import numpy as np

from ffp2core.edges import edge_name
from ffp2core.errors import InputError, Note, quoted, unknown_name
from ffp2core.formats.options import (
    EDGE_CHANCES,
    EDGE_OPTIONS,
    EDGE_TIMES,
    NEVER_WORDS,
    ReadOptions,
    typed_chance,
)
from ffp2core.formats.reading.chances import chances_in
from ffp2core.formats.reading.draft import Draft, name_without_unit, simple_name
from ffp2core.formats.syntax.cells import is_gap, is_quantity, number_column
from ffp2core.text import printable

_NOT_TIMES = {
    *("", "id", "edgeid", "osmid", "key", "index", "label", "name"),
    *("source", "target", "from", "to", "src", "dst", "sourceid", "targetid"),
}
_LIKE_A_WEIGHT = re.compile(r"weight|length|dist(ance|$)|time$|duration|minutes|cost|^value$")
_LIKE_A_CHANCE = re.compile(r"chance|probab|prob$|^prob(?!l|e)|likelihood|transmissi|^p$")
_MOST_NAMES_SHOWN = 30


def edge_candidates(draft: Draft) -> tuple[str, ...]:
    """The numeric edge attributes, judged by the first edges."""
    return tuple(
        name
        for name, cells in draft.edge_sample.items()
        if simple_name(name) not in _NOT_TIMES and _are_numbers(cells)
    )


def likely_weight(draft: Draft, taken: Collection[str | None]) -> str | None:
    """An attribute that seems meant as a time or a length, but is not taken for one unasked."""
    for name in edge_candidates(draft):
        if (draft.holds_game and name in EDGE_TIMES) or name in taken:
            continue
        values = set(map(str, draft.edge_sample[name]))
        if name in EDGE_TIMES and values - {"1", "1.0", "None"}:
            return name
        if len(values) > 1 and _LIKE_A_WEIGHT.search(name_without_unit(name)):
            return name
    return None


def could_be_chances(draft: Draft, name: str) -> bool:
    """Whether the first edges' values are all from 0 to 1, and some lie between."""
    chances = [typed_chance(str(cell)) for cell in draft.edge_sample[name]]
    return all(0 <= (each or 0) <= 1 for each in chances) and bool(set(chances) - {0, 1, None})


def likely_chances(draft: Draft) -> list[str]:
    """The attributes that seem meant as chances, but are not taken for them unasked."""
    found = [
        name
        for name in edge_candidates(draft)
        if _LIKE_A_CHANCE.search(name_without_unit(name))
        and set(map(str, draft.edge_sample[name])) - {"1", "1.0", "None"}
    ]
    if draft.holds_game:
        return [] if set(EDGE_CHANCES) & set(draft.edge_names) else found
    if draft.ours:  # version 1, in which a late edge may be the first to have one
        for name in (name for name in EDGE_CHANCES if name in draft.edge_names):
            if name not in found and any(edge.get(name, 1) != 1 for edge in draft.edge_records()):
                found.append(name)
    return found


def edge_values(draft: Draft, role: str, options: ReadOptions, note: Note) -> np.ndarray | float:
    """The values for one of `EDGE_OPTIONS`, by the rows of `draft.edges`."""
    chosen = getattr(options, role)
    if not chosen and not (draft.holds_game and role in draft.edge_names):
        return 1.0
    if (number := options.number_for(role)) is not None:
        return number
    name = chosen or role
    if draft.holds_game and name in EDGE_OPTIONS:
        cells = _own_cells(draft, name)
    else:
        name = _spelling(draft, role, chosen)
        cells = [record.get(name) for record in draft.edge_records()]

    def place(row: int) -> str:
        line = f"{draft.edge_place(row)}: " if draft.edge_place else ""
        return f"{line}{edge_at(draft, row)}: {printable(name)}"

    stand_in = 0 if role in EDGE_CHANCES else 1
    # A self-loop is dropped, so its value, often 0, must not stop the reading.
    for row in np.flatnonzero(draft.edges[:, 0] == draft.edges[:, 1]).tolist():
        cells[row] = str(stand_in) if isinstance(cells[row], str) else stand_in
    if role in EDGE_CHANCES:
        return chances_in(draft, name, cells, place, options, note)
    return _times(draft, cells, place, options)


def edge_at(draft: Draft, row: Any) -> str:
    tail, head = (draft.ids[end] for end in draft.edges[row])
    return edge_name(tail, head, not np.broadcast_to(draft.two_way, len(draft.edges))[row])


def _own_cells(draft: Draft, name: str) -> list[Any]:
    """In our own files a value that is left out is 1, and a time of null is never."""
    cells = [record.get(name, 1) for record in draft.edge_records()]
    if draft.ours and str in set(map(type, cells)):
        row = next(row for row, cell in enumerate(cells) if isinstance(cell, str))
        allowed = "or null" if name in EDGE_TIMES else "from 0 to 1"
        fault = f"must be a number {allowed}, not {quoted(cells[row])}"
        raise InputError(f"{edge_at(draft, row)}: {name} {fault}")
    return [math.inf if cell is None else cell for cell in cells] if name in EDGE_TIMES else cells


def _spelling(draft: Draft, role: str, chosen: str) -> str:
    if name := matching_name(chosen, draft.edge_sample):
        return name
    names = draft.edge_names
    if name := matching_name(chosen, names):
        return name
    known = (printable(name) for name in names if simple_name(name) not in _NOT_TIMES)
    raise unknown_name(f"edge attribute for {role}", chosen, islice(known, _MOST_NAMES_SHOWN))


def matching_name(chosen: str, names: Collection[str]) -> str | None:
    if chosen in names:
        return chosen
    wanted = simple_name(chosen)
    for spelling in (simple_name, name_without_unit):
        found = [name for name in names if wanted and spelling(name) == wanted]
        if len(found) > 1:
            rivals = f"{quoted(found[0])} or {quoted(found[1])}"
            raise InputError(f"the edge attribute {quoted(chosen)} may be {rivals}; give one whole")
        if found:
            return found[0]
    return None


def _times(
    draft: Draft, cells: list[Any], place: Callable[[int], str], options: ReadOptions
) -> np.ndarray:
    never = [row for row, cell in enumerate(cells) if _says_never(cell)]
    for row in never:
        cells[row] = "1"
    times = number_column(cells, place, options.decimal_mark, draft.likely_edge_decimal)
    times[never] = math.inf
    for row in np.flatnonzero(~(times > 0))[:1].tolist():
        if cells[row] is None or cells[row] == "":
            raise InputError(f"{place(row)} is missing; give a time above 0, or the word never")
        raise InputError(f"{place(row)} must be a time above 0, not {quoted(cells[row])}")
    return times


def _says_never(cell: Any) -> bool:
    return isinstance(cell, str) and cell.lower() in NEVER_WORDS


def _are_numbers(cells: list[Any]) -> bool:
    found = False
    for cell in cells:
        plain = isinstance(cell, str) and cell.replace(".", "", 1).isdecimal()
        plain = plain or type(cell) in (int, float)
        if plain or is_quantity(cell) or _says_never(cell):
            found = True
        elif not is_gap(cell):
            return False
    return found
