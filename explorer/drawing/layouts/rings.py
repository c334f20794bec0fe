"""Rings by distance from the sources: unopposed, the spread takes one ring a step."""

import math
from collections.abc import Callable

import numpy as np

from explorer.drawing.layouts.components import connected_parts, packed
from explorer.drawing.layouts.force import draw_parts
from explorer.drawing.layouts.kernels import breadth_first, crossings, wedge_angles
from ffp2core import Instance

_SWEEPS = 24
_MOST_EDGES_TO_COMPARE = 600


def ring_layout(instance: Instance, should_stop: Callable[[], bool]) -> np.ndarray:
    """Without sources the best-connected node is the middle. Unreachable parts lie beside."""
    game, parts = instance.game, list(connected_parts(instance))
    roots = game.sources
    if not len(roots):
        roots = parts[0].nodes[[np.diff(parts[0].starts).argmax()]].astype(np.int32)
    order, depth, parent = breadth_first(game.starts, game.neighbours, roots)
    place = np.full(instance.num_nodes, -1, np.int32)
    place[order] = np.arange(len(order))
    edges = place[game.edges[depth[game.edges[:, 0]] >= 0]]
    points = _rings(depth[order], wedge_angles(order, parent)[order], edges, should_stop)
    others = [part for part in parts if depth[part.nodes[0]] < 0]
    return packed(
        [order, *(part.nodes for part in others)],
        [points - points.min(axis=0), *draw_parts(others, instance.num_nodes, should_stop)],
    )


def _rings(
    ring: np.ndarray, angles: np.ndarray, edges: np.ndarray, should_stop: Callable[[], bool]
) -> np.ndarray:
    """Move nodes along their rings towards their neighbours, which removes crossings."""
    sizes = np.bincount(ring)
    radii = _radii(sizes)
    even = 2 * math.pi / sizes
    is_forest = len(edges) == len(ring) - sizes[0]
    # Neighbours would pull a ring into one clump, so a full one keeps a share of its circle.
    least = 0 if is_forest else 0.4 * even * (sizes >= 8)
    gaps = np.clip(1.2 / np.maximum(radii, 1e-9), least, even)
    gaps[0] = even[0]

    def drawn(angles: np.ndarray) -> np.ndarray:
        return np.column_stack([np.cos(angles), np.sin(angles)]) * radii[ring, None]

    tries = [_spaced(angles, ring, sizes, gaps)]
    tails, heads = np.concatenate([edges, edges[:, ::-1]]).T
    for _ in range(0 if is_forest else _SWEEPS):
        if should_stop():
            break
        pulls = [axis + np.bincount(tails, axis[heads], len(ring)) for axis in drawn(tries[-1]).T]
        tries.append(_spaced(np.arctan2(pulls[1], pulls[0]) % (2 * math.pi), ring, sizes, gaps))
    if len(edges) > _MOST_EDGES_TO_COMPARE:
        return drawn(tries[-1])
    return min(map(drawn, tries), key=lambda points: crossings(points, edges))


def _radii(sizes: np.ndarray) -> np.ndarray:
    """Crowded rings get more room, and the thin ones far out do not shrink the rest."""
    further_out = sizes[::-1].cumsum()[::-1] / sizes.sum()
    steps = np.sqrt(further_out) + 0.15
    steps[0] *= 0 if sizes[0] == 1 else min(0.3 + sizes[0] / 15, 1.5)
    return steps.cumsum() * (0.4 + 0.7 * math.sqrt(sizes.sum())) / (steps.sum() or 1)


def _spaced(
    angles: np.ndarray, ring: np.ndarray, sizes: np.ndarray, gaps: np.ndarray
) -> np.ndarray:
    """Nearby angles in the same order, at least each ring's gap apart. `ring` is ascending."""
    order = np.lexsort((angles, ring))
    rank = np.arange(len(ring)) - (sizes.cumsum() - sizes)[ring]
    taken = (rank + 0.5) * gaps[ring]
    # With the gaps taken out, angles need only ascend; the offset keeps the rings apart.
    offset = 8.0 * ring
    slack = np.clip(angles[order] - taken, 0, (2 * math.pi - sizes * gaps)[ring]) + offset
    ascending = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    spaced = np.empty_like(angles)
    spaced[order] = ascending - offset + taken
    return spaced
