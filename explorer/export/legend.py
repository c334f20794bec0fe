"""Under the picture: the states with their counts, and what the lines mean."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from explorer.drawing import edge_style
from explorer.drawing.cells import map_colours
from explorer.drawing.graph_style import Look, elements_present, state_names
from explorer.export.cell_map import cell_colour, water
from explorer.export.edges import way_marks
from explorer.export.failures import stopped
from explorer.export.fonts import fitted, text_width
from explorer.export.frames import Frames
from explorer.export.marks import HEIGHT, WIDTH, Boxes, Lines, Mark, Text, always
from explorer.export.nodes import state_marks
from ffp2core import Instance
from ffp2core.game import BOTH, BURNING, DEFENDED, FLOODED

LINE_HEIGHT = 28
_SIZE = 15
_GAP = 28
_PICTURE_WIDTH = 24


class Entry(NamedTuple):
    picture: Callable[[float, float], Sequence[Mark]]
    """Its marks round a point."""
    name: str
    counts: np.ndarray | None = None
    """By frame."""


def legend_rows(frames: Frames, as_map: bool, look: Look) -> list[list[Entry]]:
    """States that cannot occur are left out."""
    instance = frames.timeline.instance
    present = elements_present(instance) or BOTH
    states = []
    for code, name in enumerate(state_names(instance)):
        if not code & BOTH & ~present:
            picture = partial(_cell if as_map and code != DEFENDED else _node, code, look)
            states.append(Entry(picture, fitted(name, 120, _SIZE), frames.counts[:, code]))
    others = []
    if instance.delay is not None:
        lost = DEFENDED | (BURNING if present & BURNING else FLOODED)
        others.append(Entry(partial(_node, lost, look), "Defended, but lost", frames.counts[:, -1]))
    if instance.is_random:
        colour = look.flood if present == FLOODED else look.fire
        others.append(Entry(partial(_failure, colour, look), "Failed try"))
    if as_map:
        isochrone = partial(_isochrone, int(present == FLOODED), look)
        others.append(Entry(isochrone, "Equal arrival time"))
    elif not instance.is_classic:
        others += _ways(instance, look)
    return [states, others] if others else [states]


def legend(rows: list[list[Entry]], look: Look) -> Iterator[Mark]:
    """Entries keep their places as the counts change."""
    for from_the_bottom, entries in zip(range(len(rows), 0, -1), rows, strict=True):
        name_widths = [_PICTURE_WIDTH + 1.05 * text_width(one.name, _SIZE) + 6 for one in entries]
        count_widths = [
            0 if one.counts is None else text_width(f"{one.counts.max():,}", _SIZE, True)
            for one in entries
        ]
        x = (WIDTH - sum(name_widths) - sum(count_widths) - _GAP * (len(entries) - 1)) / 2
        y = HEIGHT - LINE_HEIGHT * from_the_bottom
        for entry, name_width, count_width in zip(entries, name_widths, count_widths, strict=True):
            yield from entry.picture(x + 8, y)
            yield Text(x + _PICTURE_WIDTH, y, entry.name, _SIZE, look.faint_text)
            if entry.counts is not None:
                count = partial(_count, entry.counts)
                yield Text(x + name_width, y, count, _SIZE, look.text, bold=True)
            x += name_width + count_width + _GAP


def _count(counts: np.ndarray, frame: int) -> str:
    return f"{counts[frame]:,}"


def _ways(instance: Instance, look: Look) -> Iterator[Entry]:
    styles = edge_style.edge_styles(instance)
    if styles.has_arrows:
        yield Entry(partial(_way, edge_style.OPEN, look), "One way")
    names = edge_style.edge_names(instance)
    for kind in styles.legend_kinds:
        yield Entry(partial(_way, kind, look), fitted(names[kind], 120, _SIZE))
    if styles.has_weights:
        yield Entry(partial(_thick_way, look), "Thicker: likelier")


def _failure(colour: str, look: Look, x: float, y: float) -> Sequence[Mark]:
    return stopped(np.array([[x - 11, y, x + 4, y]]), always(1), 4, colour, look)


def _thick_way(look: Look, x: float, y: float) -> Sequence[Mark]:
    return [Lines(np.array([[x - 11, y, x + 11, y]]), *always(1), look.edge, 3.5)]


def _node(code: int, look: Look, x: float, y: float) -> Sequence[Mark]:
    return state_marks(code, np.array([[x, y, _SIZE]]), always(1), look, 1.2)


def _cell(code: int, look: Look, x: float, y: float) -> Sequence[Mark]:
    point = np.array([[x, y]])
    size = (_SIZE, _SIZE)
    cell = Boxes(point, *always(1), cell_colour(code, look), size)
    return [cell, *water(code, point, always(1), size, look)]


def _isochrone(element: int, look: Look, x: float, y: float) -> Sequence[Mark]:
    half = _SIZE / 2
    point = np.array([[x, y]])
    line = np.array([[x - half, y + 4, x, y], [x, y, x + 4, y - half]])
    return [
        Boxes(point, *always(1), cell_colour(BURNING << element, look), (_SIZE, _SIZE)),
        Lines(line, *always(2), map_colours(look).isochrones[element], 1.3),
    ]


def _way(kind: int, look: Look, x: float, y: float) -> Sequence[Mark]:
    line = np.array([[x - 11, y, x + 11, y]])
    return way_marks(kind, line, np.array([kind == edge_style.OPEN]), look, 1.5)
