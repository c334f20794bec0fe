"""Splitting a graph into its connected parts, and packing their drawings side by side."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ffp2core import Instance

CANVAS_ASPECT = 1.5
_MARGIN = 1.0
"""Between drawings, in units of the usual distance between nodes."""


class Part(NamedTuple):
    """A connected graph, numbered from 0. `nodes` are its positions in the instance."""

    nodes: np.ndarray
    starts: np.ndarray
    neighbours: np.ndarray

    @property
    def edges(self) -> np.ndarray:
        tails = np.repeat(np.arange(len(self.nodes), dtype=np.int32), np.diff(self.starts))
        return np.column_stack([tails, self.neighbours])[tails < self.neighbours]


def connected_parts(instance: Instance) -> Iterator[Part]:
    """Largest first."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    game, count = instance.game, instance.num_nodes
    matrix = csr_array((np.ones(len(game.neighbours)), game.neighbours, game.starts), (count,) * 2)
    _, part_of = connected_components(matrix, directed=False)
    order = np.lexsort((part_of, -np.bincount(part_of)[part_of]))
    matrix = matrix[order][:, order]
    starts, neighbours = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    firsts = np.flatnonzero(np.diff(part_of[order], prepend=-1)).tolist()
    for first, end in zip(firsts, [*firsts[1:], count], strict=True):
        rows = starts[first : end + 1]
        yield Part(order[first:end], rows - rows[0], neighbours[rows[0] : rows[-1]] - first)


def packed(nodes: Sequence[np.ndarray], drawings: Sequence[np.ndarray]) -> np.ndarray:
    """(n, 2): the drawings, each with its corner at 0, 0, in columns that fill the canvas."""
    sizes = np.array([drawing.max(axis=0) for drawing in drawings]) + _MARGIN
    least = max(sizes[:, 1].max(), math.sqrt(sizes.prod(axis=1).sum() / CANVAS_ASPECT))
    widest_first = np.lexsort((-sizes[:, 1], -sizes[:, 0]))
    sizes = sizes[widest_first]

    def room_needed(corners: np.ndarray) -> float:
        width, height = (corners + sizes).max(axis=0) - corners.min(axis=0)
        return max(width / CANVAS_ASPECT, height)

    best = min((_columns(sizes, least * slack) for slack in (1, 1.1, 1.25, 1.5)), key=room_needed)
    corners = np.empty_like(best)
    corners[widest_first] = best * (1, -1) - sizes * (0, 1)
    points = np.concatenate(drawings) + np.repeat(corners, [len(each) for each in nodes], axis=0)
    return points[np.argsort(np.concatenate(nodes))]


def _columns(sizes: np.ndarray, height: float) -> np.ndarray:
    """Top left corners, y downwards: rows within columns, each column centred."""
    corners = np.empty_like(sizes)
    left = right = x = top = bottom = 0.0
    first = 0
    for index, (wide, high) in enumerate(sizes.tolist()):
        if x + wide > right + 1e-9:
            x, top = left, bottom
        if index == 0 or top + high > height + 1e-9:
            corners[first:index, 1] -= bottom / 2
            first, left, right, x, top, bottom = index, right, right + wide, right, 0.0, 0.0
        corners[index] = x, top
        x, bottom = x + wide, max(bottom, top + high)
    corners[first:, 1] -= bottom / 2
    return corners
