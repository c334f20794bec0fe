"""Only what a game reaches, with its border, drawn in the room that the other nodes leave."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from explorer.drawing.cells import cells_of
from explorer.drawing.graph_style import drawn_area
from explorer.drawing.layouts import Drawing
from explorer.drawing.layouts.rings import rings_of_some
from explorer.drawing.odds import Odds
from ffp2core import Instance, Timeline
from ffp2core.game import BOTH, NEVER

PARTS = ("whole", "reached")
"""How much of the graph is on show."""
_LEAST_RISK = 0.01
_SMALL_BORDER = 100
_WIDEST_GAP = 1.0
"""In usual distances between nodes."""
_ROOM_IN_RINGS = 1.4
_CELLS_AROUND = 2
_MOST_STUBS, _STUB_ANGLE = 3, 0.5


@dataclass(frozen=True, eq=False)
class Reach:
    nodes: np.ndarray
    """(n,) whether each must show."""
    border: np.ndarray
    """(n,) whether a lost node leads to it."""
    others: str = ""
    """What the hidden nodes have in common, unless it is that nothing happens to them."""

    def including(self, more: np.ndarray) -> "Reach":
        return replace(self, nodes=self.nodes | more)


@dataclass(frozen=True, eq=False)
class Excerpt:
    shown: np.ndarray
    coordinates: np.ndarray
    """(n, 2), and NaN for the hidden nodes."""
    room_for: int
    """Nodes are as large as in a graph of this many."""
    note: str = ""
    """Says how many are hidden."""

    @classmethod
    def whole(cls, coordinates: np.ndarray, note: str = "") -> "Excerpt":
        return cls(np.ones(len(coordinates), bool), coordinates, len(coordinates), note)


def reach_of(timelines: Sequence[Timeline]) -> Reach:
    """The nodes that are lost or defended in any of them.

    With the border, every way out can be seen to end: at a firefighter, a failed try or the
    horizon. What lies behind a firefighter is no part of that.
    """
    nodes, border = np.zeros((2, timelines[0].instance.num_nodes), bool)
    for timeline in timelines:
        nodes |= timeline.defended_at < NEVER
        for element, times in enumerate((timeline.burned_time, timeline.flooded_time)):
            if (lost := times < np.inf).any():
                tails, heads, _ = timeline.instance.arcs(element)
                nodes |= lost
                border[heads[lost[tails]]] = True
    return Reach(nodes, border)


def reach_at_risk(odds: Odds) -> Reach:
    """Given enough outcomes nearly any node is lost in one, so the rarest do not count."""
    nodes = np.maximum(odds.risk.lost, odds.courses.defended) >= _LEAST_RISK
    return Reach(nodes, np.zeros_like(nodes), f"each lost in under {_LEAST_RISK:.0%} of outcomes")


def excerpt_of(instance: Instance, drawing: Drawing, reach: Reach, still: bool = False) -> Excerpt:
    """Nodes keep their rings, or else their order in both directions; if `still`, their places."""
    shown, count = reach.nodes, instance.num_nodes
    # At a low chance in a dense graph, the nodes that luck spared would bury the game.
    if (reach.border & ~shown).sum() <= max(_SMALL_BORDER, int(shown.sum())):
        shown = shown | reach.border
    if not (instance.state & BOTH).any():
        return Excerpt.whole(drawing.coordinates, "No node hidden: nothing spreads")
    if cells := cells_of(instance, drawing.coordinates):
        shown = _around(cells.column, shown) & _around(cells.row, shown)
    if shown.all():
        return Excerpt.whole(drawing.coordinates, "No node hidden: all are in reach")
    nodes = np.flatnonzero(shown)
    points, room_for = drawing.coordinates[nodes], count
    if drawing.rings and not still:
        room_for = min(int(_ROOM_IN_RINGS * len(nodes)), count)
        points = rings_of_some(instance, drawing.rings, nodes, room_for)
    elif not still:
        whole_area = drawn_area(drawing.coordinates)
        if drawing.kind == "force":
            points = _closed_up(points, _WIDEST_GAP * np.sqrt(whole_area / count))
        room_for = int(np.clip(count * drawn_area(points) / whole_area, len(nodes), count))
    coordinates = np.full((count, 2), np.nan)
    coordinates[nodes] = points
    note = f"{count - len(nodes):,} of {count:,} nodes hidden"
    if near := np.count_nonzero(reach.border & ~shown):
        note += f", {near:,} of them next to a lost one"
    return Excerpt(shown, coordinates, room_for, ", ".join(filter(None, (note, reach.others))))


def stubs_of(instance: Instance, coordinates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and angles of short lines that stand for the edges to hidden nodes, which are at NaN.

    Without them the border would look like the graph's end. They point away from what shows.
    """
    count, edges = len(coordinates), instance.game.edges
    tails, heads = np.concatenate([edges, edges[:, ::-1]]).T
    hidden = np.isnan(coordinates[:, 0])
    fans = np.bincount(tails[hidden[heads] & ~hidden[tails]], minlength=count).clip(max=_MOST_STUBS)
    places = coordinates @ (1, 1j)
    away = np.nan_to_num(places[tails] - places[heads])
    away /= np.abs(away).clip(1e-12)
    outwards = np.nan_to_num(places - np.nanmean(places))
    outwards /= np.abs(outwards).clip(1e-12)
    np.add.at(outwards, tails, away)
    nodes = np.repeat(np.arange(count), fans)
    turns = np.arange(len(nodes)) - (fans.cumsum() - (fans + 1) / 2)[nodes]
    return nodes, np.angle(outwards[nodes]) + _STUB_ANGLE * turns


def _around(places: np.ndarray, shown: np.ndarray) -> np.ndarray:
    """A map stays a rectangle."""
    low, high = places[shown].min(), places[shown].max()
    return (low - _CELLS_AROUND <= places) & (places <= high + _CELLS_AROUND)


def _closed_up(points: np.ndarray, widest: float) -> np.ndarray:
    """Without the empty strips, or one firefighter far away would keep all the rest small."""
    order = points.argsort(axis=0, kind="stable")
    ordered = np.take_along_axis(points, order, axis=0)
    gaps = np.diff(ordered, axis=0, prepend=ordered[:1]).clip(max=widest)
    return np.take_along_axis(gaps.cumsum(axis=0), order.argsort(axis=0), axis=0)
