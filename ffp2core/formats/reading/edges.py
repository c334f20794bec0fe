"""The edges that a game keeps of a draft, and the notes on what it leaves."""

from typing import Any, NamedTuple

import numpy as np

from ffp2core.errors import Note, quoted
from ffp2core.formats.options import AUTO, EDGE_CHANCES, EDGE_OPTIONS, EDGE_TIMES, ReadOptions
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.reading.edge_attributes import (
    could_be_chances,
    edge_values,
    likely_chances,
    likely_weight,
    matching_name,
)
from ffp2core.formats.reading.repeats import joined_ways, listed_by_direction
from ffp2core.formats.reading.rules import NEWER_RULES
from ffp2core.game import BURNING, FLOODED
from ffp2core.instance import Instance
from ffp2core.text import counted
from ffp2core.times import time_text

_FAR_APART = 20


class Edges(NamedTuple):
    """As `Instance` takes them, and what became of the file's."""

    pairs: np.ndarray
    directed: bool
    values: dict[str, Any]
    """By `EDGE_OPTIONS`: one for all pairs, or one each."""
    varying: set[str]
    """The names of the values that the file gives edge by edge."""
    listed: int
    """How many edges of the game the file lists, with repeats but without self-loops."""
    reverses: int | None
    """Under chance, how many of the file's edges only list another from its other end."""


def kept_edges(draft: Draft, options: ReadOptions, note: Note) -> Edges:
    values = {role: edge_values(draft, role, options, note) for role in EDGE_OPTIONS}
    varying = {role for role, each in values.items() if np.ndim(each)}
    directed = options.directed == "yes"
    if options.directed == AUTO:
        directed = draft.holds_game and draft.directed
    pairs, two_way = draft.edges, draft.two_way
    is_proper = pairs[:, 0] != pairs[:, 1]
    listed = np.count_nonzero(is_proper)
    if directed:
        listed += np.count_nonzero(is_proper & two_way)
    reverses = None
    if any(np.any((values[role] > 0) & (values[role] < 1)) for role in EDGE_CHANCES):
        reverses = 0
        if (rows := listed_by_direction(draft, directed)).any():
            joined, reverses = joined_ways(draft, rows, values)
            pairs, two_way = joined.pop("edges"), joined.pop("two_way")
            values = dict(joined)
    if directed:
        back = np.flatnonzero(two_way & (pairs[:, 0] != pairs[:, 1]))
        pairs = np.concatenate([pairs, pairs[back, ::-1]])
        values = {role: _extended(each, back) for role, each in values.items()}
    return Edges(pairs, directed, values, varying, int(listed), reverses)


def note_changes(
    draft: Draft, edges: Edges, instance: Instance, options: ReadOptions, note: Note
) -> None:
    """One note on all that the game lacks of the file's edges."""
    loops = int(np.count_nonzero(draft.edges[:, 0] == draft.edges[:, 1]))
    changes = []
    remedies = []
    if draft.directed and not edges.directed and options.directed == AUTO:
        changes.append("dropped the directions")
        remedies.append("the option directed keeps the directions")
    if ignored := _ignored_attributes(draft, options):
        changes.append(f"ignored the edges' {' and '.join(map(quoted, ignored))}")
        remedies += ignored.values()
    changes += _mergers(edges, edges.listed - instance.num_edges)
    if loops:
        changes.append(f"removed {counted(loops, 'self-loop')}")
    if changes:
        note("; ".join([", ".join(changes), *remedies]))
    if edges.directed and len(draft.edges) and not draft.has_directions:
        note("the graph is undirected, so every edge leads both ways")


def note_unused_rules(
    draft: Draft, instance: Instance, options: ReadOptions, overrides: dict[str, Any], note: Note
) -> None:
    """Point to rules without effect, and to what still counts in steps beside the file's times."""
    if "retry" in overrides and instance.retry and not instance.is_random:
        note("retry has no effect, as no try is left to chance; set fire_chance or flood_chance")
    if draft.holds_game:
        return
    for name in NEWER_RULES:
        if draft.graph.get(name) is not None and name not in overrides:
            note(f"ignored the graph's {quoted(name)}; the option {name} sets it")
    taken = [role for role in EDGE_TIMES if options.attribute_for(role)]
    if not taken:
        return
    for role, flag in zip(EDGE_TIMES, (BURNING, FLOODED), strict=True):
        if not getattr(options, role) and (instance.state & flag).any():
            element = role.removesuffix("_time")
            note(f"the {element} still takes 1 to cross each edge; set the option {role} too")
    times = getattr(instance, taken[0])
    times = times[np.isfinite(times)]
    if len(times) and not {"interval", "timetable"} & overrides.keys():
        usual = float(f"{np.median(times):.2g}")
        if not 1 / _FAR_APART < usual < _FAR_APART:
            note(
                f"an edge takes about {time_text(usual)}, while firefighters arrive every 1; set "
                "the option interval or timetable"
            )


def _extended(values: np.ndarray | float, rows: np.ndarray) -> np.ndarray | float:
    return np.concatenate([values, values[rows]]) if isinstance(values, np.ndarray) else values


def _mergers(edges: Edges, merged: int) -> list[str]:
    quickest = " into the quickest" if edges.varying.intersection(EDGE_TIMES) else ""
    if edges.reverses is None:
        kind = "parallel edge" if edges.directed else "parallel or reverse edge"
        return [f"merged {counted(merged, kind)}{quickest}"] if merged else []
    changes = []
    if edges.reverses:
        differ = edges.varying.intersection(EDGE_CHANCES)
        how = "keeping the higher chance" if differ else "without raising the chance"
        changes.append(f"merged {counted(edges.reverses, 'reverse edge')}{quickest} {how}")
    # In a directed game, a two-way edge is two.
    if repeats := merged - edges.reverses * (2 if edges.directed else 1):
        parallel = counted(repeats, "parallel edge")
        changes.append(f"merged {parallel}{quickest} and combined the chances")
    return changes


def _ignored_attributes(draft: Draft, options: ReadOptions) -> dict[str, str]:
    """Those that seem meant for the game, each with the way to use it."""
    remedies = {}
    if weight := _ignored_weight(draft, options):
        use = f"the option fire_time or flood_time makes {quoted(weight)} a travel time"
        if weight not in EDGE_TIMES and could_be_chances(draft, weight):
            use += ", and fire_chance or flood_chance a chance"
        remedies[weight] = use
    for name in _ignored_chances(draft, options):
        role = name if name in EDGE_CHANCES else " or ".join(EDGE_CHANCES)
        remedies[name] = f"the option {role} makes {quoted(name)} the chance of crossing"
    return remedies


def _ignored_weight(draft: Draft, options: ReadOptions) -> str | None:
    """A time of 1 says that the weights are meant to be left."""
    says_one = any(options.number_for(role) == 1 for role in EDGE_TIMES)
    if says_one or any(map(options.attribute_for, EDGE_TIMES)):
        return None
    return likely_weight(draft, _taken(draft, options))


def _ignored_chances(draft: Draft, options: ReadOptions) -> list[str]:
    """Whoever sets a chance has decided on that element's, and on those without an element."""
    taken, asked = _taken(draft, options), [role for role in EDGE_CHANCES if getattr(options, role)]
    names = [name for name in likely_chances(draft) if name not in (*taken, *asked)]
    ours = [name for name in names if name in EDGE_CHANCES]
    return ours if ours or asked else names[:1]


def _taken(draft: Draft, options: ReadOptions) -> set[str | None]:
    chosen = filter(None, map(options.attribute_for, EDGE_OPTIONS))
    return {matching_name(name, draft.edge_sample) for name in chosen}
