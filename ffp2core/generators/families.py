"""Random and regular graphs, each built in time linear in its nodes and edges."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ffp2core.generators import landscape


class Drawing(NamedTuple):
    edges: np.ndarray
    coordinates: np.ndarray | None = None
    sites: np.ndarray | None = None
    """(2, n): the nodes on which fire, and flood, start as long as any are left."""
    spread: Mapping[str, Any] | None = None
    """Directions and times, as arguments of `Instance`."""
    worth: np.ndarray | int = 1
    """What each node's random losses are weighted by."""
    crew_times: Sequence[float] = ()
    """When firefighters arrive, if not at every step."""


class Family(NamedTuple):
    title: str
    build: Callable[[int, float, np.random.RandomState], Drawing]
    usual_degree: float


def _paper(count: int, degree: float, random: np.random.RandomState) -> Drawing:
    """Each pair with probability degree / n, by jumping over the absent ones."""
    chance, pairs = min(degree / count, 1.0), count * (count - 1) // 2
    if chance == 1.0:
        return Drawing(np.column_stack(np.triu_indices(count, 1)))
    picks = np.array([-1.0])
    while picks[-1] < pairs:
        draws = random.random_sample(int(chance * pairs) + 64)
        gaps = np.floor(np.log1p(-draws) / math.log1p(-chance)) + 1
        picks = np.concatenate([picks, picks[-1] + gaps.cumsum()])
    chosen = picks[1:][picks[1:] < pairs].astype(np.int64)
    row_starts = np.arange(count, dtype=np.int64).cumsum()
    high = np.searchsorted(row_starts, chosen, side="right")
    return Drawing(np.column_stack([chosen - row_starts[high - 1], high]))


def _grid(count: int, degree: float, random: np.random.RandomState) -> Drawing:
    """As square as can be; from a degree of 6 it has one diagonal, from 8 both."""
    width = math.isqrt(count - 1) + 1
    nodes = np.arange(count)
    rows, columns = np.divmod(nodes, width)
    parts = []
    for down, right in [(0, 1), (1, 0), (1, 1), (1, -1)][: max(2, int(degree // 2))]:
        others = nodes + down * width + right
        inside = (columns + right >= 0) & (columns + right < width) & (others < count)
        parts.append(np.column_stack([nodes, others])[inside])
    return Drawing(np.concatenate(parts), np.column_stack([columns, -rows]))


def _landscape(count: int, degree: float, random: np.random.RandomState) -> Drawing:
    grid = _grid(count, degree, random)
    assert grid.coordinates is not None
    terrain = landscape.random_terrain(grid.coordinates, random)
    arcs = np.concatenate([grid.edges, grid.edges[:, ::-1]])
    fire_time, flood_time = landscape.crossing_times(terrain, arcs)
    return Drawing(
        arcs,
        terrain.places,
        sites=landscape.source_sites(terrain),
        spread={"directed": True, "fire_time": fire_time, "flood_time": flood_time},
        worth=landscape.random_worth(terrain, random),
        crew_times=landscape.crew_times(terrain),
    )


def _tree(count: int, degree: float, random: np.random.RandomState) -> Drawing:
    """Grown level by level from node 0; inner nodes have about `degree` neighbours."""
    children = 1 + random.poisson(max(degree - 2, 0), count)
    children[0] += 1
    parents = np.searchsorted(children.cumsum(), np.arange(count - 1), side="right")
    root = np.arange(count) == 0
    return Drawing(np.column_stack([parents, np.arange(1, count)]), sites=np.array([root, root]))


def _geometric(count: int, degree: float, random: np.random.RandomState) -> Drawing:
    from scipy.spatial import KDTree

    points = random.random_sample((count, 2))
    reach = math.sqrt(degree / (math.pi * count))
    return Drawing(KDTree(points).query_pairs(reach, output_type="ndarray"), points)


def _scale_free(count: int, degree: float, random: np.random.RandomState) -> Drawing:
    import networkx as nx

    if count == 1:
        return Drawing(np.empty((0, 2), np.int64))
    links = min(max(round(degree / 2), 1), count - 1)
    return _drawn(nx.barabasi_albert_graph(count, links, seed=int(random.randint(2**31 - 1))))


def _small_world(count: int, degree: float, random: np.random.RandomState) -> Drawing:
    import networkx as nx

    near = min(2 * max(round(degree / 2), 1), count)
    return _drawn(nx.watts_strogatz_graph(count, near, 0.1, seed=int(random.randint(2**31 - 1))))


def _drawn(graph: Any) -> Drawing:
    return Drawing(np.fromiter(chain.from_iterable(graph.edges), np.int64).reshape(-1, 2))


FAMILIES = {
    "paper": Family("Random (the paper's recipe)", _paper, 2.5),
    "grid": Family("Grid", _grid, 4),
    "tree": Family("Tree", _tree, 3.5),
    "geometric": Family("Geometric", _geometric, 7),
    "scale-free": Family("Scale-free", _scale_free, 4),
    "small-world": Family("Small world", _small_world, 4),
    "landscape": Family("Landscape (hills, wind and water)", _landscape, 8),
}
