"""Nodes' names: short ones inside their shapes, others beside them where there is room."""

from collections.abc import Iterator

import numpy as np

from explorer.drawing.diamond import is_two_tone
from explorer.drawing.graph_style import Look
from explorer.export.fonts import fitted, text_width
from explorer.export.marks import WIDTH, Text
from ffp2core import Instance
from ffp2core.game import BOTH, BURNING, DEFENDED, UNTOUCHED

_MOST_LANDMARKS = 16
_SIZE = 13
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])
_MOST_EDGES_TO_AVOID = 2000


def fits_inside(label: str) -> bool:
    return label.isprintable() and len(label) <= (2 if label.isascii() else 1)


def inner_labels(
    instance: Instance,
    nodes: np.ndarray,
    points: np.ndarray,
    diameters: np.ndarray,
    spans: list[tuple[np.ndarray, np.ndarray]],
    look: Look,
) -> Iterator[Text]:
    """One text for each state that a node passes through, in an ink that shows on it."""
    for code, (since, until) in enumerate(spans):
        ink = _ink(look.fills[BURNING if code == BOTH and is_two_tone(look) else code])
        for node in nodes[since[nodes] < until[nodes]].tolist():
            size = round(diameters[node] * (0.42 if code in (UNTOUCHED, DEFENDED) else 0.38))
            yield Text(
                points[node, 0],
                points[node, 1],
                instance.label(node),
                max(size, 11),
                ink,
                align=0.5,
                bold=code != UNTOUCHED,
                since=int(since[node]),
                until=int(until[node]),
            )


def _ink(fill: str) -> str:
    red, green, blue = bytes.fromhex(fill[1:])
    return "#10151c" if 0.3 * red + 0.59 * green + 0.11 * blue > 110 else "#ffffff"


def outer_labels(
    instance: Instance,
    wanted: np.ndarray,
    with_ids: bool,
    points: np.ndarray,
    diameters: np.ndarray,
    look: Look,
) -> Iterator[Text]:
    """Name all `wanted` nodes, or without `with_ids` only the largest that have a label."""
    nodes = np.flatnonzero(wanted)
    if not with_ids:
        nodes = nodes[[bool(instance.labels and instance.labels[node]) for node in nodes.tolist()]]
        nodes = nodes[np.argsort(-diameters[nodes], kind="stable")][:_MOST_LANDMARKS]
    ends = points[instance.edges]
    ends = ends[~np.isnan(ends).any(axis=(1, 2))][:_MOST_EDGES_TO_AVOID]
    along = np.concatenate([ends[:, 0] + (ends[:, 1] - ends[:, 0]) * k / 8 for k in range(1, 8)])
    node_halves = np.column_stack([diameters, diameters]) * 0.6
    taken = np.empty((0, 4))
    for node in nodes.tolist():
        words = fitted(instance.label(node), 150, _SIZE, True)
        half = np.array([text_width(words, _SIZE, True) / 2 + 2, _SIZE * 0.6])
        reach = 0.72 * diameters[node] / np.abs(_SIDES).sum(axis=1, keepdims=True) ** 0.7
        centres = points[node] + _SIDES * (half + reach)
        centres[:, 0] = centres[:, 0].clip(half[0] + 4, WIDTH - half[0] - 4)
        on_labels = _overlap(centres, half, taken[:, :2], taken[:, 2:])
        on_nodes = _overlap(centres, half, points, node_halves)
        on_edges = _overlap(centres, half, along, np.array([2.0, 2.0]))
        side = (5 * on_labels + on_nodes + on_edges / 2).argmin()
        if with_ids or not on_labels[side]:
            x, y = centres[side]
            taken = np.vstack([taken, [x, y, *half]])
            yield Text(x, y, words, _SIZE, look.text, align=0.5, bold=True, halo=True)


def _overlap(
    centres: np.ndarray, half: np.ndarray, others: np.ndarray, other_halves: np.ndarray
) -> np.ndarray:
    """For a box at each of `centres`, the area that it shares with the other boxes."""
    high = np.minimum(centres[:, None] + half, others + other_halves)
    low = np.maximum(centres[:, None] - half, others - other_halves)
    return np.nansum((high - low).clip(0).prod(axis=2), axis=1)
