"""Thousands of edges recede, on the page and in exported pictures, so that the game can be read."""

import numpy as np

from explorer.drawing.graph_style import DRAWING_SIDE, drawn_area
from ffp2core import Instance

_MOST_INK_IN_FULL = 0.85
_MOST_LARGE_NODES = 300
_FEWEST_EDGES_TO_RECEDE = 500
_MOST_NODES_ALIKE = 400


def least_piece(room_for: int) -> float:
    """In pixels, for the firefighters and sources, which would be lost among many small nodes."""
    return 0.0 if room_for <= _MOST_NODES_ALIKE else float(np.clip(300 / room_for**0.5, 6, 9))


def crowding(instance: Instance, coordinates: np.ndarray) -> float:
    """How many times too much the edges cover of the drawing; up to 1 they need not recede.

    Nodes at NaN are hidden, with their edges.
    """
    ends = coordinates[instance.game.edges]
    lengths = np.hypot(*(ends[:, 0] - ends[:, 1]).T)
    lengths = lengths[np.isfinite(lengths)]
    if len(lengths) < _FEWEST_EDGES_TO_RECEDE or not lengths.any():
        return 0.0
    side = np.sqrt(drawn_area(coordinates))
    # Small nodes are lost under less ink than large ones.
    smallness = np.clip(np.isfinite(coordinates[:, 0]).sum() / _MOST_LARGE_NODES, 1, 2.5)
    return float(smallness * lengths.sum() / side / DRAWING_SIDE / _MOST_INK_IN_FULL)
