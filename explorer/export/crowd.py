"""Where edges would cover the picture they recede, and the few that matter are drawn over them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.drawing.graph_style import Look
from explorer.export.frames import Frames
from explorer.export.marks import Lines, blend, shown
from ffp2core.game import DEFENDED, NEVER, UNTOUCHED

_MOST_WALL_EDGES = 250


def receded(look: Look, crowding: float) -> tuple[Look, float]:
    """The look for the bare edges and their arrows, and what to multiply their width by."""
    if crowding <= 1:
        return look, 1.0
    strength = 0.3 + 0.7 / crowding**1.6
    edge, arrow = (
        blend(colour, look.background, strength) for colour in (look.edge, look.outlines[UNTOUCHED])
    )
    return replace(look, edge=edge, outlines=(arrow, *look.outlines[1:])), max(1 / crowding, 0.6)


def shortest_of(heads: np.ndarray, rows: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """Marks the shortest of the `allowed` lines into each head."""
    order = np.hypot(*(rows[:, 2:] - rows[:, :2]).T).argsort(kind="stable")
    order = order[allowed[order]]
    chosen = np.zeros(len(heads), bool)
    chosen[order[np.unique(heads[order], return_index=True)[1]]] = True
    return chosen


def shortest_ways_in(frames: Frames, points: np.ndarray, look: Look) -> Iterator[Lines]:
    """The paper's game, with one trail into each node that an element reaches."""
    tails, heads, _ = frames.timeline.instance.arcs(0)
    rows = np.hstack([points[tails], points[heads]])
    for reached, colour in ((frames.burned, look.fire), (frames.flooded, look.flood)):
        since = reached[heads]
        taken = shortest_of(heads, rows, (reached[tails] < since) & (since < NEVER))
        trail = blend(colour, look.background, _strength(200, int(taken.sum()), 0.4))
        yield shown(Lines(rows, since, np.where(taken, NEVER, 0), trail, 0.8))


def wall_edges(frames: Frames, points: np.ndarray, look: Look) -> Lines:
    """Those on which an element stands before a firefighter."""
    instance = frames.timeline.instance
    ways = instance.edges
    tails, heads = (ways if instance.directed else np.concatenate([ways, ways[:, ::-1]])).T
    lost = np.minimum(frames.burned, frames.flooded)
    since, until = np.maximum(lost[tails], frames.defended[heads]), lost[heads]
    count = int((since < until).sum())
    if count > _MOST_WALL_EDGES:
        until = since
    strength = _strength(10, count, 0.2)
    colour = blend(look.fills[DEFENDED], look.background, strength)
    return shown(Lines(np.hstack([points[tails], points[heads]]), since, until, colour, 0.8))


def _strength(few: int, count: int, least: float) -> float:
    return float(np.clip(np.sqrt(few / max(count, 1)), least, 0.8))
