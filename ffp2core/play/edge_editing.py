"""Changes to an instance's edges, their directions and their times. Nodes are positions."""

import math
from typing import NamedTuple

import numpy as np

from ffp2core.edges import TIME_NAMES
from ffp2core.errors import InputError
from ffp2core.instance import Instance

Times = tuple[float, float]
"""How long fire and flood take to cross; infinity means never."""


class Link(NamedTuple):
    """The ways from one node to another and back. One that does not exist is None."""

    there: Times | None
    back: Times | None


def link_between(instance: Instance, a: int, b: int) -> Link:
    if instance.directed:
        return Link(_times_on(instance, a, b), _times_on(instance, b, a))
    times = _times_on(instance, min(a, b), max(a, b))
    return Link(times, times)


def with_link(instance: Instance, a: int, b: int, link: Link) -> Instance:
    """Replace what joins two nodes. The result is directed only if some edge needs that."""
    if link.there != link.back:
        instance = instance.replace(directed=True)
    others = ~np.isin(instance.edges, (a, b)).all(axis=1)
    ways = {ends: times for ends, times in zip(((a, b), (b, a)), link, strict=True) if times}
    added = np.array(list(ways.values()), float).reshape(-1, 2)
    changed = instance.replace(
        edges=np.vstack([instance.edges[others], *ways]),
        fire_time=np.append(instance.fire_time[others], added[:, 0]),
        flood_time=np.append(instance.flood_time[others], added[:, 1]),
    )
    return _undirected_if_the_same(changed)


def toggle_edge(instance: Instance, a: int, b: int) -> Instance:
    """Part two nodes, or join them both ways with the typical times."""
    if any(link_between(instance, a, b)):
        return with_link(instance, a, b, Link(None, None))
    times = (typical_time(instance, 0), typical_time(instance, 1))
    return with_link(instance, a, b, Link(times, times))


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


def _times_on(instance: Instance, tail: int, head: int) -> Times | None:
    for row in np.flatnonzero((instance.edges == (tail, head)).all(axis=1)):
        return float(instance.fire_time[row]), float(instance.flood_time[row])
    return None


def _undirected_if_the_same(instance: Instance) -> Instance:
    if not instance.directed:
        return instance
    turned = np.lexsort(instance.edges.T)
    alike = np.array_equal(instance.edges[turned, ::-1], instance.edges) and all(
        np.array_equal(times[turned], times) for times in (instance.fire_time, instance.flood_time)
    )
    return instance.replace(directed=False) if alike else instance
