"""Telling parallel edges, whose chances combine, from one edge that is listed from both ends."""

import numpy as np

from ffp2core.edges import EDGE_NAMES, checked_edges, without_directions
from ffp2core.formats.reading.draft import Draft


def listed_by_direction(draft: Draft, directed: bool) -> np.ndarray:
    """The rows for which (a, b) and (b, a) are the two ways of one undirected edge.

    They are the arcs, if the directions are dropped; and the undirected edges, if all of them
    come from both ends, as in a METIS file. Our own files mean what they list.
    """
    is_two_way = np.broadcast_to(draft.two_way, len(draft.edges))
    tails, heads = draft.edges[is_two_way].astype(np.int64).T
    is_mirrored = not draft.holds_game and np.array_equal(
        np.sort(tails << 32 | heads), np.sort(heads << 32 | tails)
    )
    return np.where(is_two_way, is_mirrored, not directed)


def joined_ways(
    draft: Draft, rows: np.ndarray, values: dict[str, np.ndarray | float]
) -> tuple[dict[str, np.ndarray], int]:
    """`edges`, `two_way` and `EDGE_NAMES`, with each edge of `rows` once.

    Repeats of one way combine; of the two ways the quicker and the likelier counts. Also gives
    the number of edges that had both ways.
    """
    listed = {name: np.broadcast_to(values[name], len(rows)) for name in EDGE_NAMES}
    chosen = {name: each[rows] for name, each in listed.items()}
    arcs, on_arcs = checked_edges(draft.edges[rows], draft.ids, True, chosen)
    joined = without_directions(arcs, on_arcs)
    count = len(joined["edges"])
    joined["two_way"] = np.ones(count, bool)
    listed |= {"edges": draft.edges, "two_way": np.broadcast_to(draft.two_way, len(rows))}
    kept = {name: np.concatenate([listed[name][~rows], joined[name]]) for name in joined}
    return kept, len(arcs) - count
