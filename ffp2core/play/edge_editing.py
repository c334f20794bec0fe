"""Changes to an instance's edges: directions, times and chances. Nodes are positions."""

import math
from typing import NamedTuple

import numpy as np

from ffp2core.edges import EDGE_NAMES, TIME_NAMES
from ffp2core.errors import InputError
from ffp2core.instance import Instance
from ffp2core.play.chance_editing import typical_chance, without_idle_retry


class Way(NamedTuple):
    """How fire and flood cross an edge in one direction. A time of infinity means never."""

    fire_time: float
    flood_time: float
    fire_chance: float = 1.0
    flood_chance: float = 1.0


class Link(NamedTuple):
    """The ways from one node to another and back. One that does not exist is None."""

    there: Way | None
    back: Way | None


def link_between(instance: Instance, a: int, b: int) -> Link:
    if instance.directed:
        return Link(_way_on(instance, a, b), _way_on(instance, b, a))
    way = _way_on(instance, min(a, b), max(a, b))
    return Link(way, way)


def with_link(instance: Instance, a: int, b: int, link: Link) -> Instance:
    """Replace what joins two nodes. The result is directed only if some edge needs that."""
    if link.there != link.back:
        instance = instance.replace(directed=True)
    others = ~np.isin(instance.edges, (a, b)).all(axis=1)
    # Given twice, an undirected edge would be two parallel ones, whose chances combine.
    given = (((a, b), link.there), ((b, a), link.back if instance.directed else None))
    ways = {ends: way for ends, way in given if way}
    values = {
        name: np.append(getattr(instance, name)[others], [way[at] for way in ways.values()])
        for at, name in enumerate(EDGE_NAMES)
    }
    changed = instance.replace(edges=np.vstack([instance.edges[others], *ways]), **values)
    return without_idle_retry(_undirected_if_the_same(changed))


def toggle_edge(instance: Instance, a: int, b: int) -> Instance:
    """Part two nodes, or join them both ways with the typical times and chances."""
    if any(link_between(instance, a, b)):
        return with_link(instance, a, b, Link(None, None))
    times = (typical_time(instance, 0), typical_time(instance, 1))
    way = Way(*times, typical_chance(instance, 0), typical_chance(instance, 1))
    return with_link(instance, a, b, Link(way, way))


def typical_time(instance: Instance, element: int) -> float:
    """The middle one of the times in which fire (0) or flood (1) crosses the edges open to it."""
    if not instance.num_edges:
        return 1.0
    times = getattr(instance, TIME_NAMES[element])
    finite = times[times < np.inf]
    return float(np.quantile(finite, 0.5, method="lower")) if len(finite) else math.inf


def with_typical_time(instance: Instance, element: int, time: float) -> Instance:
    """Change an element's speed: all its times are scaled alike, and closed edges stay closed.

    If it could cross no edge, it now crosses each in `time`.
    """
    if not instance.num_edges:
        raise InputError("There is no edge to cross yet. Join two nodes first.")
    name = TIME_NAMES[element]
    before = typical_time(instance, element)
    if before == math.inf:
        return instance.replace(**{name: time})
    return instance.replace(**{name: getattr(instance, name) * (time / before)})


def _way_on(instance: Instance, tail: int, head: int) -> Way | None:
    for row in np.flatnonzero((instance.edges == (tail, head)).all(axis=1)):
        return Way(*(float(getattr(instance, name)[row]) for name in EDGE_NAMES))
    return None


def _undirected_if_the_same(instance: Instance) -> Instance:
    if not instance.directed:
        return instance
    turned = np.lexsort(instance.edges.T)
    columns = [getattr(instance, name) for name in EDGE_NAMES]
    alike = np.array_equal(instance.edges[turned, ::-1], instance.edges) and all(
        np.array_equal(values[turned], values) for values in columns
    )
    return instance.replace(directed=False) if alike else instance
