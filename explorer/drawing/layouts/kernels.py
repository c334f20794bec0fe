"""The inner loops of graph drawing. A graph is `starts` and `neighbours`, as in `Game`."""

import math

import numpy as np

from ffp2core.compiling import inner, kernel
from ffp2core.kernels import below, uniform

_MOST_PUSHES = 12
"""Per node and cell, so that a heap of nodes on one spot costs linear time."""


@kernel
def breadth_first(
    starts: np.ndarray, neighbours: np.ndarray, roots: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The reached nodes in order, and each node's depth and parent (-1 for none)."""
    count = len(starts) - 1
    queue = np.empty(count, np.int32)
    depth, parent = np.full(count, -1, np.int32), np.full(count, -1, np.int32)
    head, tail = 0, 0
    for root in roots:
        queue[tail], depth[root] = root, 0
        tail += 1
    while head < tail:
        node = queue[head]
        head += 1
        for slot in range(starts[node], starts[node + 1]):
            other = neighbours[slot]
            if depth[other] < 0:
                queue[tail], depth[other], parent[other] = other, depth[node] + 1, node
                tail += 1
    return queue[:tail], depth, parent


@kernel
def wedge_angles(order: np.ndarray, parent: np.ndarray) -> np.ndarray:
    """(n,) angles that give each subtree of a forest a wedge as wide as it has leaves."""
    leaves, angle = np.zeros(len(parent)), np.zeros(len(parent))
    total = 0.0
    for index in range(len(order) - 1, -1, -1):
        node = order[index]
        leaves[node] = max(leaves[node], 1.0)
        if parent[node] < 0:
            total += leaves[node]
        else:
            leaves[parent[node]] += leaves[node]
    free = np.zeros(len(parent) + 1)  # the last entry serves the roots, whose parent is -1
    for node in order:
        free[node] = free[parent[node]]
        free[parent[node]] += leaves[node]
        angle[node] = (free[node] + leaves[node] / 2) * 2 * math.pi / total
    return angle


@inner
def _approach(
    x: float, y: float, other: np.ndarray, wanted: float, share: float
) -> tuple[float, float]:
    dx, dy = x - other[0], y - other[1]
    move = share * (wanted / math.sqrt(dx * dx + dy * dy + 1e-12) - 1.0)
    return x + move * dx, y + move * dy


@kernel
def relax(
    points: np.ndarray,
    starts: np.ndarray,
    neighbours: np.ndarray,
    pivots: np.ndarray,
    distances: np.ndarray,
    rates: np.ndarray,
    stream: np.ndarray,
) -> None:
    """For each rate, move every node towards its graph distance from the pivots and neighbours.

    `distances` is (n, pivots). When not all nodes are pivots, a far one stands for many.
    """
    count, width = distances.shape
    for rate in rates:
        for node in range(count):
            x, y = points[node, 0], points[node, 1]
            column = int(below(stream, width))
            for _ in range(width):
                column = column + 1 if column + 1 < width else 0
                far = float(distances[node, column])
                if far > 1:
                    share = rate * min(count / width, far * far / 4) / (far * far)
                    x, y = _approach(x, y, points[pivots[column]], far, min(share, 1.0) / 2)
            for slot in range(starts[node], starts[node + 1]):
                x, y = _approach(x, y, points[neighbours[slot]], 1.0, min(rate, 1.0) / 2)
            points[node, 0], points[node, 1] = x, y


@kernel
def separate(points: np.ndarray, gap: float, passes: int, stream: np.ndarray) -> None:
    """Push apart the nodes that are closer than `gap`, found through a hashed grid."""
    count = len(points)
    buckets = 2 * count + 1
    first, following = np.empty(buckets, np.int32), np.empty(count, np.int32)
    for _ in range(passes):
        first[:] = -1
        shift, pushed = below(stream, count), False
        for turn in range(count):
            node = (turn + shift) % count
            column, row = math.floor(points[node, 0] / gap), math.floor(points[node, 1] / gap)
            for cell in range(9):
                other = first[((column + cell % 3 - 1) * 7919 + row + cell // 3 - 1) % buckets]
                for _push in range(_MOST_PUSHES):
                    if other < 0:
                        break
                    dx, dy = points[node, 0] - points[other, 0], points[node, 1] - points[other, 1]
                    if dx * dx + dy * dy < 0.98 * gap * gap:
                        dx += (uniform(stream) - 0.5) * gap / 20
                        dy += (uniform(stream) - 0.5) * gap / 20
                        move = (gap / math.sqrt(dx * dx + dy * dy + 1e-18) - 1.0) / 2
                        points[node, 0] += move * dx
                        points[node, 1] += move * dy
                        points[other, 0] -= move * dx
                        points[other, 1] -= move * dy
                        pushed = True
                    other = following[other]
            bucket = (column * 7919 + row) % buckets
            following[node], first[bucket] = first[bucket], node
        if not pushed:
            return


@inner
def _reach(points: np.ndarray, around: np.ndarray, place: int, partner: int) -> float:
    """The length of edges from where `place` is to the nodes `around`, leaving out `partner`."""
    total = 0.0
    for other in around:
        if other != partner:
            dx, dy = points[other, 0] - points[place, 0], points[other, 1] - points[place, 1]
            total += math.sqrt(dx * dx + dy * dy)
    return total


@kernel
def untangle(
    points: np.ndarray, starts: np.ndarray, neighbours: np.ndarray, nearest: np.ndarray
) -> int:
    """Swap nodes with their `nearest` where that shortens the edges. Returns how many swaps.

    Swapping the ends of two crossing edges always shortens them, and makes no overlap.
    """
    swaps = 0
    for a in range(len(points)):
        around_a = neighbours[starts[a] : starts[a + 1]]
        for b in nearest[a]:
            around_b = neighbours[starts[b] : starts[b + 1]]
            now = _reach(points, around_a, a, b) + _reach(points, around_b, b, a)
            if _reach(points, around_a, b, b) + _reach(points, around_b, a, a) < now - 1e-9:
                for axis in range(2):
                    points[a, axis], points[b, axis] = points[b, axis], points[a, axis]
                swaps += 1
    return swaps


@inner
def _side(points: np.ndarray, a: int, b: int, c: int) -> float:
    x, y = points[a, 0], points[a, 1]
    return (points[b, 0] - x) * (points[c, 1] - y) - (points[b, 1] - y) * (points[c, 0] - x)


@inner
def cross(points: np.ndarray, edges: np.ndarray, one: int, two: int) -> bool:
    a, b, c, d = edges[one, 0], edges[one, 1], edges[two, 0], edges[two, 1]
    return (
        _side(points, a, b, c) * _side(points, a, b, d) < -1e-18
        and _side(points, c, d, a) * _side(points, c, d, b) < -1e-18
    )


@kernel
def crossings(points: np.ndarray, edges: np.ndarray) -> int:
    """How many pairs of edges cross. Quadratic in the edges."""
    total = 0
    for one in range(len(edges)):
        for two in range(one):
            total += cross(points, edges, one, two)
    return total
