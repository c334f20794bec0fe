"""The five node states, and an instance in the form that kernels take."""

from typing import NamedTuple

import numpy as np

# Bit flags, so that BOTH == BURNING | FLOODED.
UNTOUCHED, BURNING, FLOODED, BOTH, DEFENDED = 0, 1, 2, 3, 4
STATE_LETTERS = ("U", "B", "F", "BF", "D")
STATE_FLAGS = {"burning": BURNING, "flooded": FLOODED, "defended": DEFENDED}

NEVER = 2**31 - 1
"""The step of an event that does not happen. `step_of_event <= t` reads "by step t"."""


class Game(NamedTuple):
    """Arrays over node positions 0..n-1. Treat them as read-only."""

    starts: np.ndarray
    """(n + 1,) int32: the neighbours of v are `neighbours[starts[v]:starts[v + 1]]`."""
    neighbours: np.ndarray
    """(2m,) int32."""
    edges: np.ndarray
    """(m, 2) int32."""
    fire_loss: np.ndarray
    """(n,) float64."""
    flood_loss: np.ndarray
    """(n,) float64."""
    state: np.ndarray
    """(n,) uint8: the start state."""
    sources: np.ndarray
    """int32: the nodes that start burning or flooded."""
    firefighters: int
    """At most n."""
    horizon: int
    """NEVER when there is none."""
