"""What the board is sent beyond the paper's game: directions, times and maps of cells."""

import math
from typing import Any

import numpy as np

from explorer.drawing import edge_style
from explorer.drawing.cells import cells_of, contour_times, slowness, stakes
from explorer.drawing.layouts import Drawing
from ffp2core import Instance, Timeline
from ffp2core.edges import common_value
from ffp2core.game import BURNING, FLOODED
from ffp2core.play import due_times

_POINTS_IN_A_CHART = 241


def graph_parts(instance: Instance, drawing: Drawing) -> dict[str, Any]:
    parts = {"delay": instance.delay, "horizon": instance.horizon, "ways": _ways(instance)}
    cells = cells_of(instance, drawing.coordinates)
    if cells is None:
        return parts
    shades = {"slowness": _bytes(slowness(instance)), "stakes": _bytes(stakes(instance))}
    return parts | {"cells": cells._asdict() | shades}


def in_times(timeline: Timeline) -> dict[str, Any]:
    instance = timeline.instance
    arrivals = [timeline.burned_time, timeline.flooded_time]
    next_arrival = instance.crew(timeline.num_steps + 1)[0]
    return {
        "arrival": arrivals,
        "exposure": [_exposure(instance, index, times) for index, times in enumerate(arrivals)],
        "due": [due_times(timeline, element) for element in (BURNING, FLOODED)],
        "defendedAt": timeline.defended_time,
        "nextArrival": None if math.isinf(next_arrival) else next_arrival,
        "contourTimes": [contour_times(times).tolist() for times in arrivals],
    }


def losses_over_time(timeline: Timeline) -> np.ndarray:
    """The loss at evenly spaced times, from the start to the end."""
    instance = timeline.instance
    times = np.linspace(0, timeline.end_time, _POINTS_IN_A_CHART)
    arrivals = np.concatenate([timeline.burned_time, timeline.flooded_time])
    losses = np.concatenate([instance.fire_loss, instance.flood_loss])
    return np.bincount(np.searchsorted(times, arrivals), losses, len(times) + 1)[:-1].cumsum()


def _ways(instance: Instance) -> dict[str, Any]:
    styles = edge_style.edge_styles(instance)
    names = edge_style.edge_names(instance)
    return styles._asdict() | {
        "directed": instance.directed,
        "times": [edge_style.crossing_times(instance, element) for element in range(2)],
        "chances": [_chances(instance.fire_chance), _chances(instance.flood_chance)],
        "retry": instance.retry,
        "varied": styles.has_weights,
        "oneWay": styles.has_arrows,
        "legend": [{"kind": kind, "name": names[kind]} for kind in styles.legend_kinds],
    }


def _chances(chances: np.ndarray) -> float | np.ndarray:
    common = common_value(chances)
    return chances.astype(np.float32) if common is None else common


def _exposure(instance: Instance, element: int, arrivals: np.ndarray) -> np.ndarray:
    """(n,) when the element first stood at a node that leads to each."""
    tails, heads, _ = instance.arcs(element)
    earliest = np.full(instance.num_nodes, np.inf)
    np.minimum.at(earliest, heads, arrivals[tails])
    return earliest


def _bytes(shares: np.ndarray) -> np.ndarray:
    return np.rint(255 * shares).astype(np.uint8)
