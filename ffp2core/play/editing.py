"""Small changes to an instance or a plan. Each returns a new one; nodes are positions."""

from typing import Any

import numpy as np

from ffp2core.edges import EDGE_NAMES
from ffp2core.errors import InputError
from ffp2core.game import BOTH, DEFENDED, UNTOUCHED
from ffp2core.instance import Instance
from ffp2core.play.chance_editing import without_idle_retry
from ffp2core.simulation import Timeline, play_order, simulate


def with_value(instance: Instance, field: str, node: int, value: Any) -> Instance:
    """Change one node's entry of `state`, `fire_loss`, `flood_loss` or `coordinates`."""
    values = getattr(instance, field).copy()
    values[node] = value
    return instance.replace(**{field: values})


def with_label(instance: Instance, node: int, label: str) -> Instance:
    labels = list(instance.labels or [""] * instance.num_nodes)
    labels[node] = label
    return instance.replace(labels=labels)


def toggle_state(instance: Instance, node: int, flag: int) -> Instance:
    """Set or clear BURNING, FLOODED or DEFENDED. A defence and the elements exclude each other."""
    code = int(instance.state[node])
    kept = code & DEFENDED if flag == DEFENDED else code & BOTH
    return with_value(instance, "state", node, kept ^ flag)


def crew_size(instance: Instance) -> int | None:
    """How many firefighters come at each arrival; None if a timetable has no one such number."""
    if instance.timetable is None:
        return instance.firefighters
    sizes = {size for _, size in instance.timetable}
    return sizes.pop() if len(sizes) == 1 else None


def with_crew_size(instance: Instance, size: int) -> Instance:
    """The same arrivals, with `size` firefighters at each."""
    if instance.timetable is None:
        return instance.replace(firefighters=size)
    if not instance.timetable:
        raise InputError("The timetable is empty, so no firefighters arrive. Change it in Edit.")
    if size == 0:
        raise InputError("Each arrival of a timetable brings at least one firefighter.")
    return instance.replace(timetable=[(time, size) for time, _ in instance.timetable])


def without_timetable(instance: Instance) -> Instance:
    """Regular arrivals instead, as far apart and as large as the timetable's are on average."""
    if not instance.timetable:
        return instance.replace(timetable=None)
    times, sizes = zip(*instance.timetable, strict=True)
    interval = float(f"{times[-1] / len(times):.3g}")
    return instance.replace(timetable=None, interval=interval, firefighters=round(np.mean(sizes)))


def as_classic(instance: Instance) -> Instance:
    """The paper's game on the same graph. A horizon stays only if it counted steps."""
    return without_timetable(instance).replace(
        directed=False,
        **dict.fromkeys(EDGE_NAMES, 1),
        retry=False,
        interval=1,
        delay=None,
        horizon=None if instance.is_timed else instance.horizon,
    )


def add_node(instance: Instance, point: tuple[float, float]) -> Instance:
    """Add an untouched node with typical losses and the next free number for an id."""
    numbers = [int(text) for text in map(str, instance.ids) if text.isdecimal() and len(text) < 19]
    points = instance.coordinates
    return instance.replace(
        ids=(*instance.ids, max(numbers, default=-1) + 1),
        fire_loss=np.append(instance.fire_loss, np.median(instance.fire_loss)),
        flood_loss=np.append(instance.flood_loss, np.median(instance.flood_loss)),
        state=np.append(instance.state, UNTOUCHED),
        labels=instance.labels and (*instance.labels, ""),
        coordinates=None if points is None else np.vstack([points, point]),
    )


def remove_node(instance: Instance, node: int) -> Instance:
    if instance.num_nodes == 1:
        raise InputError("The last node cannot be removed.")
    kept = (instance.edges != node).all(axis=1)
    edges = instance.edges[kept]
    points, labels = instance.coordinates, instance.labels
    smaller = instance.replace(
        ids=instance.ids[:node] + instance.ids[node + 1 :],
        edges=edges - (edges > node),
        **{name: getattr(instance, name)[kept] for name in EDGE_NAMES},
        fire_loss=np.delete(instance.fire_loss, node),
        flood_loss=np.delete(instance.flood_loss, node),
        state=np.delete(instance.state, node),
        labels=labels and labels[:node] + labels[node + 1 :],
        coordinates=None if points is None else np.delete(points, node, axis=0),
    )
    return without_idle_retry(smaller)


def carry_plan(timeline: Timeline, instance: Instance) -> Timeline:
    """Play a plan on a changed instance: as it is if the game is the same, else as an order."""
    if instance.fingerprint == timeline.instance.fingerprint:
        return simulate(instance, timeline.plan, timeline.seed)
    remaining = set(instance.ids)
    order = timeline.instance.ids_at(timeline.order)
    return simulate(instance, [node for node in order if node in remaining], timeline.seed)


def move_in_order(timeline: Timeline, node: int, index: int) -> Timeline:
    """Put a node at a place in the order, whether or not it was listed."""
    others = timeline.order[timeline.order != node]
    order = np.insert(others, np.clip(index, 0, len(others)), node)
    return play_order(timeline.instance, order, seed=timeline.seed)
