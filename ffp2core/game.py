"""The five node states, and an instance in the form that kernels take."""

from typing import NamedTuple

import numpy as np

# Bit flags, so that BOTH == BURNING | FLOODED.
UNTOUCHED, BURNING, FLOODED, BOTH, DEFENDED = 0, 1, 2, 3, 4
STATE_LETTERS = ("U", "B", "F", "BF", "D")
CODE_LETTERS = (*STATE_LETTERS, "DB", "DF", "DBF")
"""No node starts in the last three. Under a `delay` a defended node can come to them."""
STATE_FLAGS = {"burning": BURNING, "flooded": FLOODED, "defended": DEFENDED}

NEVER = 2**31 - 1
"""The step of an event that does not happen. `step_of_event <= t` reads "by step t"."""
ENDLESS = 2**62
"""The same in ticks, the millionths in which kernels count time."""


class Game(NamedTuple):
    """The paper's game, as arrays over node positions 0..n-1. Treat them as read-only."""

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


class TimedGame(NamedTuple):
    """Any game. A *cell* is a node as one element meets it: v for fire, and n + v for flood."""

    starts: np.ndarray
    """(2n + 1,) uint32: the arcs out of cell c are `starts[c]:starts[c + 1]`. An element that
    starts nowhere has none."""
    heads: np.ndarray
    """uint32: the cell to which each arc leads."""
    ticks: np.ndarray
    """int64: how long each arc takes."""
    losses: np.ndarray
    """(2n,) float64."""
    state: np.ndarray
    """(n,) uint8: the start state."""
    sources: np.ndarray
    """uint32: the cells that are reached at time 0."""
    crew_ticks: np.ndarray
    """int64, rising: when the firefighters of steps 1, 2, ... come. None is after the horizon."""
    crew_sizes: np.ndarray
    """int64: how many they are, at most n each."""
    horizon: int
    """The last tick that counts. Without a horizon, one that no element can pass."""
    delay: int
    """ENDLESS when a defence holds for good."""
    shift: int
    """No arc is shorter than 2**shift ticks."""


class Luck(NamedTuple):
    """What drawing an outcome of a `TimedGame` takes."""

    chances: np.ndarray
    """float64, for each arc."""
    num_nodes: int
    longest: int
    """The ticks at which tries under `retry` are cut off."""
