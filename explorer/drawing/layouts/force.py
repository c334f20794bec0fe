"""A drawing whose distances follow the graph's.

Stress is lowered by stochastic gradient descent (Zheng, Pawar and Goodman), on large graphs
against a sample of pivots (after Ortmann, Klimenta and Brandes).
"""

import math
from collections.abc import Callable, Iterable

import numpy as np

from explorer.drawing.graph_style import node_diameters
from explorer.drawing.layouts import kernels
from explorer.drawing.layouts.clearing import cleared
from explorer.drawing.layouts.components import CANVAS_ASPECT, Part, connected_parts, packed
from ffp2core import Instance
from ffp2core.kernels import new_stream

_ROUNDS = 30
_WORK_PER_CALL = 2_000_000
_GAP = 0.72
"""The least distance between nodes, where 1 is their distance if spread evenly."""
_MOST_STRETCH = 1.4
_LONGEST_STRAIGHT_PATH = 12
_MOST_NODES_TO_UNTANGLE = 3000
_TURNS = np.linspace(0, math.pi, 180, endpoint=False)


def force_layout(instance: Instance, should_stop: Callable[[], bool]) -> np.ndarray:
    parts = list(connected_parts(instance))
    drawings = draw_parts(parts, instance.num_nodes, should_stop)
    if (count := len(parts[0].nodes)) > 15:
        # A stringy drawing is mostly empty, and would dwarf the compact ones beside it.
        main = drawings[0] * min(math.sqrt(2.5 * count / (drawings[0].max(axis=0) + 1).prod()), 1)
        width, height = main.max(axis=0) + 1
        beside = sum((drawing.max(axis=0) + 1).prod() for drawing in drawings[1:]) / height
        stretch = np.clip((CANVAS_ASPECT * height - beside) / width, 1, _MOST_STRETCH)
        drawings[0] = main * (stretch, 1)
    points = packed([part.nodes for part in parts], drawings)
    return cleared(points, instance.game.edges, node_diameters(instance), should_stop)


def draw_parts(
    parts: Iterable[Part], total: int, should_stop: Callable[[], bool]
) -> list[np.ndarray]:
    """A drawing of each part, with nodes about 1 apart. `total` nodes share the effort."""
    known: dict[bytes, np.ndarray] = {}
    drawings = []
    for part in parts:
        shape = part.starts.tobytes() + part.neighbours.tobytes()
        if shape not in known:
            points = _draw(part, total, should_stop)
            known[shape] = points - points.min(axis=0)
        drawings.append(known[shape])
    return drawings


def _draw(part: Part, total: int, should_stop: Callable[[], bool]) -> np.ndarray:
    count, degrees = len(part.nodes), np.diff(part.starts)
    is_tree = len(part.neighbours) == 2 * (count - 1)
    if is_tree and degrees.max() <= 2:
        return _winding(_search(part, int(degrees.argmin()))[0])
    if should_stop():
        return _winding(np.arange(count))
    random = np.random.default_rng(0)
    stream = new_stream(random)
    pivots = random.permutation(count)[: np.clip(2_000_000 // total, 40, 250)].astype(np.int32)
    distances = np.ones((count, len(pivots)), np.int32)
    for column, pivot in enumerate(pivots):
        if not should_stop():
            distances[:, column] = _search(part, pivot)[1]

    def settled(points: np.ndarray, first_rate: float) -> np.ndarray:
        rates = np.geomspace(first_rate, 0.03, _ROUNDS)
        stride = max(_WORK_PER_CALL // distances.size, 1)
        for first in range(0, _ROUNDS, stride):
            if not should_stop():
                some = rates[first : first + stride]
                kernels.relax(points, part.starts, part.neighbours, pivots, distances, some, stream)
        points = _spread(points, stream, should_stop)
        if total <= _MOST_NODES_TO_UNTANGLE:
            _untangle(points, part, should_stop)
        return points

    def attempt() -> np.ndarray:
        return settled(random.random((count, 2)), float(distances.max()) ** 2)

    best = settled(_radial(part, distances), 1.0) if is_tree else attempt()
    edges = part.edges
    more_tries = min(60_000 // (total * count + len(edges) ** 2 // 20), 11)
    fewest = kernels.crossings(best, edges) if more_tries else 0
    for _ in range(more_tries):
        if fewest:
            points = attempt()
            if (found := kernels.crossings(points, edges)) < fewest:
                best, fewest = points, found
    return best


def _search(part: Part, root: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    return kernels.breadth_first(part.starts, part.neighbours, np.array([root], np.int32))


def _winding(order: np.ndarray) -> np.ndarray:
    """Nodes in a row, folded to and fro if it is long."""
    count = len(order)
    width = count if count <= _LONGEST_STRAIGHT_PATH else math.ceil(math.sqrt(count * 2))
    rows, columns = np.divmod(np.argsort(order), width)
    return np.column_stack([np.where(rows % 2, width - 1 - columns, columns), rows * -1.3])


def _radial(part: Part, distances: np.ndarray) -> np.ndarray:
    """A tree around its middle, as a start without crossings."""
    order, depth, parent = _search(part, int(distances.sum(axis=1).argmin()))
    angles = kernels.wedge_angles(order, parent)
    return np.column_stack([depth * np.cos(angles), depth * np.sin(angles)])


def _spread(points: np.ndarray, stream: np.ndarray, should_stop: Callable[[], bool]) -> np.ndarray:
    """Lay a drawing on its long side, scale it to one node per unit of area, and end overlaps."""
    points = points - points.mean(axis=0)
    variances = np.linalg.eigvalsh(points.T @ points / len(points))
    area = math.pi * (2 * np.sqrt(np.abs(variances)) + 0.4).prod()
    points = _levelled(points) / min(math.sqrt(area / len(points)), 1.15)
    passes = int(np.clip(1_500_000 // len(points), 15, 100))
    stride = max(100_000 // len(points), 1)
    for done in range(0, passes, stride):
        if not should_stop():
            kernels.separate(points, _GAP, min(stride, passes - done), stream)
    return points


def _untangle(points: np.ndarray, part: Part, should_stop: Callable[[], bool]) -> None:
    from scipy.spatial import KDTree

    for _ in range(8):
        _, nearest = KDTree(points).query(points, min(len(points), 12))
        if should_stop() or not kernels.untangle(points, part.starts, part.neighbours, nearest):
            return


def _levelled(points: np.ndarray) -> np.ndarray:
    """Turned so that the box around it is small and lies flat, which squares up a grid."""
    directions = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
    sample = points[:: len(points) // 4000 + 1]
    widths = np.ptp(sample @ directions.T, axis=0) + 1
    heights = np.roll(widths, len(_TURNS) // 2)
    x, y = directions[(widths * heights**1.5).argmin()]
    return points @ np.array([[x, -y], [y, x]])
