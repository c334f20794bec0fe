"""How an edge shows its direction and whose it is, on the page and in exported pictures.

An edge that only one element crosses has that element's tint and its own dashes. A one-way edge
has an arrowhead, and the two rows of a two-way road are one line. Where chances differ, a likelier
edge is thicker.
"""

from typing import NamedTuple

import numpy as np

from explorer.drawing.graph_style import Look, elements_present
from ffp2core import Instance
from ffp2core.game import BOTH, BURNING, FLOODED
from ffp2core.text import capitalised

OPEN, FIRE_ONLY, FLOOD_ONLY, CLOSED = range(4)
DASHES = ((), (4.0, 2.6), (0.1, 2.2), (1.0, 5.0))
"""By kind: the lengths of dash and gap in line widths, for a line with round caps."""

TWO_WAY, ONE_WAY, BESIDE, HIDDEN = range(4)
"""BESIDE is one way, and keeps to its right of an opposite edge of another kind. HIDDEN is left
to its opposite edge."""
ARROW_AT = 0.58
"""How far from tail to head the arrowhead stands."""
WEIGHTS = (1.0, 0.5, 1.9)
"""What an edge's width is multiplied by: at a usual chance, a low one and a high one."""
_UNUSUAL = 1.3


class EdgeStyles(NamedTuple):
    """(m,) uint8 each, for the rows of `instance.edges`."""

    kinds: np.ndarray
    ways: np.ndarray
    weights: np.ndarray

    @property
    def has_weights(self) -> bool:
        return bool(self.weights.any())

    @property
    def has_arrows(self) -> bool:
        return bool(np.isin(self.ways, (ONE_WAY, BESIDE)).any())

    @property
    def legend_kinds(self) -> list[int]:
        """Those that are drawn and need explaining."""
        return np.setdiff1d(self.kinds[self.ways != HIDDEN], OPEN).tolist()


def edge_styles(instance: Instance) -> EdgeStyles:
    """An element without a source is ignored, so a game of fire has no "fire only" edges."""
    present = elements_present(instance) or BOTH
    fire, flood = (np.isfinite(crossing_times(instance, element)) for element in range(2))
    crossing = (fire * BURNING | flood * FLOODED) & present
    kinds = np.select([crossing == present, crossing == 0], [OPEN, CLOSED], crossing)
    ways = _ways(instance, kinds) if instance.directed else np.full(len(kinds), TWO_WAY)
    parts = (kinds, ways, _weights(instance, crossing))
    return EdgeStyles(*(part.astype(np.uint8) for part in parts))


def crossing_times(instance: Instance, element: int) -> np.ndarray:
    """(m,) how long a try of fire (0) or flood (1) takes; infinity if it has no chance."""
    chances = (instance.fire_chance, instance.flood_chance)[element]
    return np.where(chances > 0, (instance.fire_time, instance.flood_time)[element], np.inf)


def edge_colours(look: Look) -> tuple[str, ...]:
    """By kind."""
    return (look.edge, _mixed(look.fire, look.edge), _mixed(look.flood, look.edge), look.edge)


def edge_names(instance: Instance) -> tuple[str, ...]:
    """The legend's words, by kind."""
    fire, flood = map(capitalised, instance.elements)
    return ("Either", f"{fire} only", f"{flood} only", "Closed")


def _weights(instance: Instance, crossing: np.ndarray) -> np.ndarray:
    """An edge goes by the element for which it is likeliest, against that element's median."""
    ratios = np.zeros(instance.num_edges)
    for flag, chances in ((BURNING, instance.fire_chance), (FLOODED, instance.flood_chance)):
        is_open = crossing & flag > 0
        if is_open.any() and np.ptp(chances[is_open]):
            ratios = np.maximum(ratios, is_open * chances / np.median(chances[is_open]))
    return np.select([ratios > _UNUSUAL, (ratios > 0) & (ratios < 1 / _UNUSUAL)], [2, 1], 0)


def _ways(instance: Instance, kinds: np.ndarray) -> np.ndarray:
    tails, heads = instance.edges.astype(np.int64).T
    keys = tails * instance.num_nodes + heads
    wanted = heads * instance.num_nodes + tails
    opposite = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    other = kinds[opposite]
    cases = [
        (keys[opposite] != wanted, ONE_WAY),
        ((kinds == other) & (tails < heads), TWO_WAY),
        ((kinds == other) | (kinds == CLOSED), HIDDEN),
        (other == CLOSED, ONE_WAY),
    ]
    return np.select([holds for holds, _ in cases], [way for _, way in cases], BESIDE)


def _mixed(colour: str, other: str) -> str:
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes((first + second) // 2 for first, second in pairs).hex()
