"""The edges that a game keeps of a draft, and the notes on what it leaves."""

from typing import Any, NamedTuple

import numpy as np

from ffp2core.errors import Note, quoted
from ffp2core.formats.options import AUTO, EDGE_TIMES, ReadOptions, typed_time
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.reading.edge_attributes import edge_times, likely_weight
from ffp2core.formats.reading.rules import TIMED_RULES
from ffp2core.game import BURNING, FLOODED
from ffp2core.instance import Instance
from ffp2core.text import counted
from ffp2core.times import time_text

_FAR_APART = 20


class Edges(NamedTuple):
    """As `Instance` takes them."""

    pairs: np.ndarray
    directed: bool
    fire_time: np.ndarray | float
    flood_time: np.ndarray | float


def kept_edges(draft: Draft, options: ReadOptions) -> Edges:
    times = [edge_times(draft, role, options) for role in EDGE_TIMES]
    directed = options.directed == "yes"
    if options.directed == AUTO:
        directed = draft.holds_game and draft.directed
    if not directed:
        return Edges(draft.edges, False, *times)
    back = np.flatnonzero(draft.two_way & (draft.edges[:, 0] != draft.edges[:, 1]))
    pairs = np.concatenate([draft.edges, draft.edges[back, ::-1]])
    return Edges(pairs, True, *(_extended(each, back) for each in times))


def note_changes(
    draft: Draft, edges: Edges, instance: Instance, options: ReadOptions, note: Note
) -> None:
    """One note on all that the game lacks of the file's edges."""
    loops = int(np.count_nonzero(edges.pairs[:, 0] == edges.pairs[:, 1]))
    merged = len(edges.pairs) - loops - instance.num_edges
    changes = []
    remedies = []
    if draft.directed and not edges.directed and options.directed == AUTO:
        changes.append("dropped the directions")
        remedies.append("the option directed keeps the directions")
    if weight := _ignored_weight(draft, options):
        changes.append(f"ignored the edges' {quoted(weight)}")
        remedies.append(f"the option fire_time or flood_time makes {quoted(weight)} a travel time")
    if merged:
        kind = "parallel edge" if edges.directed else "parallel or reverse edge"
        timed = np.ndim(edges.fire_time) or np.ndim(edges.flood_time)
        changes.append(f"merged {counted(merged, kind)}{' into the quickest' if timed else ''}")
    if loops:
        changes.append(f"removed {counted(loops, 'self-loop')}")
    if changes:
        note("; ".join([", ".join(changes), *remedies]))
    if edges.directed and len(draft.edges) and not draft.has_directions:
        note("the graph is undirected, so every edge leads both ways")


def note_mismatched_times(
    draft: Draft, instance: Instance, options: ReadOptions, overrides: dict[str, Any], note: Note
) -> None:
    """Point to what is still on the clock of steps, beside times in the file's own unit."""
    if draft.holds_game:
        return
    for name in TIMED_RULES:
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


def _extended(times: np.ndarray | float, rows: np.ndarray) -> np.ndarray | float:
    return np.concatenate([times, times[rows]]) if isinstance(times, np.ndarray) else times


def _ignored_weight(draft: Draft, options: ReadOptions) -> str | None:
    """A time of 1 says that the weights are meant to be left."""
    says_one = any(typed_time(getattr(options, role)) == 1 for role in EDGE_TIMES)
    if options.reads_edge_attributes or says_one:
        return None
    return likely_weight(draft)
