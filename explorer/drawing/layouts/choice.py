"""Whether a force layout would show a graph's shape, or only a ball.

A drawing can follow the graph's distances only if they vary in few directions. Grids, roads and
communities do; in an expander or a small world every node is about as far as any other. The
measure is the spectrum of pivot MDS (Brandes and Pich), which needs no drawing.
"""

import numpy as np

from explorer.drawing.layouts.components import Part, connected_parts
from explorer.drawing.layouts.kernels import breadth_first
from ffp2core import Instance

_PIVOTS, _FEWEST_PIVOTS = 128, 32
_WORK = 20_000_000
_DIRECTIONS = 4
"""More than a plane has, since communities need one each and still lie apart on a page."""
# A sparse graph has half its variance there merely because it is much like a tree.
_LEAST_SHARE_IF_SPARSE, _LEAST_SHARE_IF_DENSE = 0.55, 0.4
_EDGES_PER_NODE_IF_DENSE = 4
_LEAST_CLIFF, _MOST_COMMUNITIES = 2.5, 12
# Up to either of these, the eye can follow single edges in any drawing.
_FEW_NODES, _FEW_EDGES = 100, 500
_EDGES_PER_NODE_IN_A_NEAR_TREE = 1.2


def is_ball(instance: Instance) -> bool:
    """Judged by the largest part that has a source, or else by the largest."""
    parts = list(connected_parts(instance))
    is_source = np.zeros(instance.num_nodes, bool)
    is_source[instance.game.sources] = True
    part = next((part for part in parts if is_source[part.nodes].any()), parts[0])
    nodes, edges = len(part.nodes), len(part.neighbours) // 2
    if nodes <= _FEW_NODES or edges <= max(_FEW_EDGES, _EDGES_PER_NODE_IN_A_NEAR_TREE * nodes):
        return False
    shares = _variance_shares(part)
    is_dense = edges >= _EDGES_PER_NODE_IF_DENSE * nodes
    least = _LEAST_SHARE_IF_DENSE if is_dense else _LEAST_SHARE_IF_SPARSE
    # After the directions that part a few communities, the variance falls off a cliff.
    has_cliff = (shares[:-1] > _LEAST_CLIFF * shares[1:])[:_MOST_COMMUNITIES].any()
    return bool(shares[:_DIRECTIONS].sum() < least and not has_cliff)


def _variance_shares(part: Part) -> np.ndarray:
    """Of the distances, by direction, largest first."""
    count = np.clip(_WORK // len(part.neighbours), _FEWEST_PIVOTS, _PIVOTS)
    pivots = np.random.default_rng(0).permutation(len(part.nodes))[:count].astype(np.int32)
    rows = [breadth_first(part.starts, part.neighbours, pivot)[1] for pivot in pivots[:, None]]
    distances = np.array(rows, float)
    # That some nodes are far from all others makes no shape: a ball has its fringe too.
    distances -= distances.mean(axis=0)
    distances -= distances.mean(axis=1, keepdims=True)
    variances = np.linalg.eigvalsh(distances @ distances.T)
    return variances[::-1] / variances.sum()
