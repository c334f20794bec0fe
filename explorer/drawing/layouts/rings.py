"""Rings by distance from the sources: unopposed, the spread takes one ring a step."""

import math
from collections.abc import Callable

import numpy as np

from explorer.drawing.graph_style import node_diameters
from explorer.drawing.layouts.clearing import cleared
from explorer.drawing.layouts.components import connected_parts, packed
from explorer.drawing.layouts.drawing import Rings
from explorer.drawing.layouts.force import draw_parts
from explorer.drawing.layouts.kernels import breadth_first, crossings, separate, wedge_angles
from ffp2core import Instance
from ffp2core.kernels import new_stream

_SWEEPS = 24
_MOST_EDGES_TO_COMPARE = 600
_FEWEST_NODES_FOR_BANDS = 60
_MOST_LANES = 3
_PITCH = 0.85
"""Between the nodes of a band, where a node is about 0.5 wide."""
_MOST_IN_BANDS = 0.62
"""Of the radius. The rest keeps the bands apart."""
_GOLDEN = (math.sqrt(5) - 1) / 2


def ring_layout(instance: Instance, should_stop: Callable[[], bool]) -> tuple[np.ndarray, Rings]:
    """Without sources the best-connected node is the middle. Unconnected parts lie beside."""
    game, parts = instance.game, list(connected_parts(instance))
    roots = game.sources
    if not len(roots):
        roots = parts[0].nodes[[np.diff(parts[0].starts).argmax()]].astype(np.int32)
    order, depth, parent = _search(instance, roots)
    angles = wedge_angles(order, parent)
    edges = _edges_among(instance, order)
    ring, diameters = depth[order], node_diameters(instance)[order]
    points = _rings(ring, angles[order], edges, should_stop)
    points = cleared(points, edges, diameters, should_stop, in_rings=True)
    others = [part for part in parts if depth[part.nodes[0]] < 0]
    return packed(
        [order, *(part.nodes for part in others)],
        [points - points.min(axis=0), *draw_parts(others, instance.num_nodes, should_stop)],
    ), Rings(depth, angles)


def rings_of_some(instance: Instance, rings: Rings, nodes: np.ndarray, room_for: int) -> np.ndarray:
    """(k, 2) for these nodes alone: they keep their rings, and share the whole circle."""
    depth = np.where(rings.depth < 0, rings.depth.max() + 1, rings.depth)[nodes]
    ring = np.unique(depth, return_inverse=True)[1]
    turns = rings.angles[nodes].argsort(kind="stable").argsort()
    angles = (turns + 0.5) * 2 * math.pi / len(nodes)
    order = ring.argsort(kind="stable")
    edges, diameters = _edges_among(instance, nodes[order]), node_diameters(instance, room_for)
    points = _rings(ring[order], angles[order], edges, bool)
    points = cleared(points, edges, diameters[nodes[order]], bool, in_rings=True, quick=True)
    return points[order.argsort()]


def _search(instance: Instance, roots: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Along the directions, if there are any. What lies only against them comes last."""
    game = instance.game
    if not instance.directed:
        return breadth_first(game.starts, game.neighbours, roots)
    tails, heads = instance.edges.T
    starts = np.searchsorted(tails, np.arange(instance.num_nodes + 1)).astype(np.int32)
    ahead, depth, parent = breadth_first(starts, heads.astype(np.int32), roots)
    order, further, behind = breadth_first(game.starts, game.neighbours, ahead)
    rest = order[len(ahead) :]
    depth[rest], parent[rest] = depth.max() + further[rest], behind[rest]
    return order, depth, parent


def _edges_among(instance: Instance, nodes: np.ndarray) -> np.ndarray:
    """By their ends' places in `nodes`."""
    place = np.full(instance.num_nodes, -1, np.int32)
    place[nodes] = np.arange(len(nodes))
    edges = place[instance.game.edges]
    return edges[(edges >= 0).all(axis=1)]


def _rings(
    ring: np.ndarray, angles: np.ndarray, edges: np.ndarray, should_stop: Callable[[], bool]
) -> np.ndarray:
    """Move nodes along their rings towards their neighbours, which removes crossings."""
    sizes = np.bincount(ring)
    radii = _radii(sizes)
    is_full = (sizes > 1) & (_PITCH * sizes > 2 * math.pi * radii)
    if len(ring) >= _FEWEST_NODES_FOR_BANDS and is_full.any():
        return _bands(ring, angles, sizes, radii)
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


def _bands(
    ring: np.ndarray, angles: np.ndarray, sizes: np.ndarray, radii: np.ndarray
) -> np.ndarray:
    """A ring that is too full for one line widens to a few, or is filled as a sunflower is.

    Nodes keep the order of their wedges, so the quickest ways run straight outwards.
    """
    gaps, middles, outermost = np.diff(radii, prepend=0), radii, radii[-1]
    for _ in range(12):
        lanes = np.ceil(_PITCH * sizes / (2 * math.pi * np.maximum(middles, _PITCH)))
        widths = _PITCH * np.where(lanes > _MOST_LANES, lanes - 0.5, 0.75 * (lanes - 1))
        widths *= min(_MOST_IN_BANDS * outermost / (widths.sum() or 1), 1)
        wanted = (gaps * (1 - widths.sum() / outermost) + widths).cumsum() - widths / 2
        middles = (middles + wanted) / 2
    even = 2 * math.pi / sizes
    least = np.where(lanes > 1, even, np.minimum(2.5 / np.maximum(middles, 1e-9), even))
    least[0] = even[0]
    spaced = _spaced(angles, ring, sizes, least)
    spaced += (np.bincount(ring, angles - spaced) / sizes)[ring]
    turns, lanes = np.lexsort((spaced, ring)).argsort(), lanes[ring]
    across = np.where(lanes > _MOST_LANES, turns * _GOLDEN % 1, turns % lanes / (lanes - 1).clip(1))
    inner, outer = (middles - widths / 2).clip(0)[ring], (middles + widths / 2)[ring]
    distances = np.sqrt(inner**2 + across * (outer**2 - inner**2))
    points = np.column_stack([np.cos(spaced), np.sin(spaced)]) * distances[:, None]
    # Where a band meets its own start, and between the thin rings far out.
    separate(points, 0.7 * _PITCH, 8, new_stream(np.random.default_rng(0)))
    return points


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
