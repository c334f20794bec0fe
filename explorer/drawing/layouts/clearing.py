"""Keeping edges clear of the nodes that they do not join, or fire seems to cross a firefighter.

Neither stress nor rings know of this, so the nodes concerned look for a better place nearby.
"""

import math
from collections.abc import Callable

import numpy as np

from explorer.drawing.graph_style import DRAWING_SIDE, drawn_area
from explorer.drawing.layouts.kernels import cross
from ffp2core.compiling import inner, kernel
from ffp2core.kernels import new_stream, uniform

_MOST_NODES, _MOST_EDGES = 300, 600
_ROUNDS, _TRIES = 24, 16
_WORK, _QUICK_WORK = 30_000_000, 2_000_000
_CLEARANCE = 0.8
"""In diameters from a node's centre. The corners of its shape reach 0.72."""
_GAP = 1.5
"""Between the centres of two nodes, in their mean diameter."""
_CROSSING_COST, _MOVING_COST = 0.03, 0.004


def cleared(
    points: np.ndarray,
    edges: np.ndarray,
    diameters: np.ndarray,
    should_stop: Callable[[], bool],
    *,
    in_rings: bool = False,
    quick: bool = False,
) -> np.ndarray:
    """`diameters` are those of `node_diameters`. Nodes `in_rings` only turn about 0, 0.

    `quick` is for the page's thread. A large or dense drawing has no such room, and stays as it is.
    """
    count = len(points)
    if count > _MOST_NODES or not 0 < len(edges) <= _MOST_EDGES:
        return points
    sizes = diameters * math.sqrt(drawn_area(points)) / DRAWING_SIDE
    moved, stream = np.array(points, float, order="C"), new_stream(np.random.default_rng(0))
    box = np.array([moved.min(axis=0) - sizes.mean() / 2, moved.max(axis=0) + sizes.mean() / 2])
    homes, edges = moved.copy(), np.array(edges, np.int32)
    # In nodes that look for a place.
    left = (_QUICK_WORK if quick else _WORK) // (
        _TRIES * len(edges) * (3 + 2 * len(edges) // count)
    )
    for _ in range(_ROUNDS):
        if should_stop():
            break
        tried = _improve(moved, homes, edges, sizes, box, in_rings, left, stream)
        if not tried:
            break
        left -= tried
    return moved


@inner
def _intrusion(points: np.ndarray, a: int, b: int, node: int, size: float) -> float:
    """From 0 if the edge keeps clear of the node, to 1 if it meets its centre."""
    dx, dy = points[b, 0] - points[a, 0], points[b, 1] - points[a, 1]
    x, y = points[node, 0] - points[a, 0], points[node, 1] - points[a, 1]
    along, across, square = x * dx + y * dy, x * dy - y * dx, dx * dx + dy * dy
    room = (_CLEARANCE * size) ** 2 * square
    if node in (a, b) or along <= 0 or along >= square or across * across >= room:
        return 0.0
    return 1 - abs(across) / math.sqrt(room)


@inner
def _trouble(points: np.ndarray, edges: np.ndarray, sizes: np.ndarray, node: int) -> float:
    """Of the edges that pass through the node, and of its own that pass through others."""
    total = 0.0
    for edge in range(len(edges)):
        a, b = edges[edge, 0], edges[edge, 1]
        if node in (a, b):
            for other in range(len(points)):
                total += _intrusion(points, a, b, other, sizes[other]) ** 2
        else:
            total += _intrusion(points, a, b, node, sizes[node]) ** 2
    return total


@inner
def _price(
    points: np.ndarray, homes: np.ndarray, edges: np.ndarray, sizes: np.ndarray, node: int
) -> float:
    """What else speaks against its place: crowding, crossings, and the way from home."""
    x, y = points[node, 0], points[node, 1]
    total = (
        _MOVING_COST * ((x - homes[node, 0]) ** 2 + (y - homes[node, 1]) ** 2) / sizes[node] ** 2
    )
    for other in range(len(points)):
        gap = _GAP * (sizes[node] + sizes[other]) / 2
        square = (points[other, 0] - x) ** 2 + (points[other, 1] - y) ** 2
        if other != node and square < gap * gap:
            total += 12 * (1 - math.sqrt(square) / gap)
    for one in range(len(edges)):
        if node in (edges[one, 0], edges[one, 1]):
            for two in range(len(edges)):
                total += _CROSSING_COST * cross(points, edges, one, two)
    return total


@kernel
def _improve(
    points: np.ndarray,
    homes: np.ndarray,
    edges: np.ndarray,
    sizes: np.ndarray,
    box: np.ndarray,
    in_rings: bool,
    most: int,
    stream: np.ndarray,
) -> int:
    """Give at `most` this many nodes in trouble the best of a few places. Returns how many."""
    tried = 0
    for node in range(len(points)):
        if tried == most:
            break
        least = _trouble(points, edges, sizes, node)
        if least < 0.01:
            continue
        tried += 1
        least += _price(points, homes, edges, sizes, node)
        x, y = points[node, 0], points[node, 1]
        for _ in range(_TRIES):
            stride, angle = 2.5 * sizes[node] * uniform(stream) ** 2, 2 * math.pi * uniform(stream)
            new_x, new_y = x + stride * math.cos(angle), y + stride * math.sin(angle)
            if in_rings:
                scale = math.sqrt((x * x + y * y) / (new_x * new_x + new_y * new_y + 1e-18))
                new_x, new_y = scale * new_x, scale * new_y
            elif not (box[0, 0] <= new_x <= box[1, 0] and box[0, 1] <= new_y <= box[1, 1]):
                continue
            points[node, 0], points[node, 1] = new_x, new_y
            cost = _trouble(points, edges, sizes, node)
            if cost < least:
                cost += _price(points, homes, edges, sizes, node)
            if cost < least:
                least, x, y = cost, new_x, new_y
        points[node, 0], points[node, 1] = x, y
    return tried
