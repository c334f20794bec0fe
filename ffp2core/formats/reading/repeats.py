"""Telling parallel edges, whose chances combine, from one edge that is listed from both ends."""

import numpy as np

from ffp2core.edges import EDGE_NAMES, checked_edges, without_directions
from ffp2core.formats.reading.draft import Draft


def listed_by_direction(draft: Draft, directed: bool) -> np.ndarray:
    """The rows for which (a, b) and (b, a) are the two ways of one undirected edge.

    They are all rows, if directions are dropped, and else the undirected ones. The exception is
    the undirected edges of a file that declares each edge once.
    """
    is_two_way = np.broadcast_to(draft.two_way, len(draft.edges))
    are_parallel = draft.holds_game or (
        draft.declares_edges and not _are_mirrored(draft.edges[is_two_way])
    )
    return np.where(is_two_way, not are_parallel, not directed)


def _are_mirrored(pairs: np.ndarray) -> bool:
    """Whether every one is there from both ends, which is no accident."""
    tails, heads = pairs.astype(np.int64).T
    return np.array_equal(np.sort(tails << 32 | heads), np.sort(heads << 32 | tails))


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
