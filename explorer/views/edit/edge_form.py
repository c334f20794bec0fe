"""The selected edge: its direction, and each element's time and chance on it."""

from collections.abc import Callable
from functools import partial

import numpy as np
from panel.viewable import Viewable

from explorer.shell import widgets
from explorer.tab.tab import Tab
from explorer.views.edit.fields import Form, typed_chance, typed_crossing
from ffp2core import Instance, play
from ffp2core.edges import CHANCE_NAMES, EDGE_NAMES, TIME_NAMES
from ffp2core.text import capitalised, shortened
from ffp2core.times import time_text

_INVITATION = "Pick an edge, or a node at one of its ends."
_TIME_HELP = "How long it takes to cross this edge, or never."
_CHANCE_HELP = "How likely a try to cross this edge is to succeed, in per cent."
_BACK_HELP = "The same in the other direction."
_MOST_NEIGHBOURS = 200
# How far from an edge a click may be, as a share of its length.
_REACH = 0.15


class EdgeForm(Form):
    """Its edge leads from the selected node to one of that node's neighbours."""

    def __init__(
        self, tab: Tab, change: Callable[[Instance], None], redraw: Callable[[], None]
    ) -> None:
        self._redraw = redraw
        super().__init__(tab, change)

    def build(self) -> None:
        self._neighbour: int | None = None
        self._apart: tuple[int, int] | None = None
        """The edge whose two ways have fields of their own, though they are the same."""
        self._invitation = widgets.Text(_INVITATION)
        self._edges = widgets.select("Edge", {}, self._choose)
        self._direction = widgets.select("Direction", {}, self._direct)
        self._values = {
            (way, name): self.field(
                "",
                partial(self._with_value, way, name),
                description=_BACK_HELP
                if way
                else _TIME_HELP
                if name in TIME_NAMES
                else _CHANCE_HELP,
            )
            for way in (0, 1)
            for name in EDGE_NAMES
        }
        there, self._way_back = (
            widgets.column(
                widgets.row(*(self._values[way, name] for name in TIME_NAMES)),
                widgets.row(*(self._values[way, name] for name in CHANCE_NAMES)),
            )
            for way in (0, 1)
        )
        parts = (self._edges, self._direction, there, self._way_back)
        self._fields = widgets.column(*parts, visible=False)

    def __panel__(self) -> Viewable:
        return widgets.column(widgets.heading("The selected edge"), self._invitation, self._fields)

    @property
    def ends(self) -> tuple[int, int] | None:
        neighbours = self._neighbours()
        if self.state.selected is None or not neighbours:
            return None
        other = self._neighbour if self._neighbour in neighbours else neighbours[0]
        return self.state.selected, other

    def select(self, node: int, neighbour: int) -> None:
        self._neighbour = neighbour
        self.state.selected = node
        self._redraw()

    def refresh(self) -> None:
        ends = self.ends
        self._invitation.visible = ends is None
        self._fields.visible = ends is not None
        if ends is None:
            return
        instance = self.state.instance
        here, there = (shortened(instance.label(end)) for end in ends)
        offered = sorted({*self._neighbours()[:_MOST_NEIGHBOURS], ends[1]})
        edges = {str(node): f"{here} – {shortened(instance.label(node))}" for node in offered}
        self._edges.show(str(ends[1]), options=widgets.options(edges))
        directions = {
            "both": "Both ways",
            "there": f"Only {here} → {there}",
            "back": f"Only {there} → {here}",
            "apart": "Each way its own values",
        }
        link = play.link_between(instance, *ends)
        direction = self._direction_of(link)
        self._direction.show(direction, options=widgets.options(directions))
        self._way_back.visible = direction == "apart"
        ways = _both_ways(link)
        for (way, name), field in self._values.items():
            element, value = capitalised(_element(instance, name)), getattr(ways[way], name)
            if name in TIME_NAMES:
                text, label = time_text(value), f"{element} {('time', 'back')[way]}"
            else:
                text, label = f"{100 * value:.6g}%", f"{element} {('chance', 'chance back')[way]}"
            field.show(text, label=widgets.literal(label))

    def _neighbours(self) -> list[int]:
        game, node = self.state.instance.game, self.state.selected
        if node is None:
            return []
        return game.neighbours[game.starts[node] : game.starts[node + 1]].tolist()

    def _direction_of(self, link: play.Link) -> str:
        if link.there is None:
            return "back"
        if link.back is None:
            return "there"
        return "apart" if link.there != link.back or self._apart == self.ends else "both"

    def _choose(self, neighbour: str) -> None:
        self._neighbour = int(neighbour)
        self._redraw()

    def _direct(self, direction: str) -> None:
        instance, ends = self.state.instance, self.ends
        if ends is not None:
            self._apart = ends if direction == "apart" else None
            link = _link(direction, *_both_ways(play.link_between(instance, *ends)))
            self.apply(lambda: play.with_link(instance, *ends, link))

    def _with_value(self, way: int, name: str, text: str) -> Instance:
        instance, ends = self.state.instance, self.ends
        if ends is None:
            return instance
        link = play.link_between(instance, *ends)
        direction = self._direction_of(link)
        ways = _both_ways(link)
        typed = typed_crossing if name in TIME_NAMES else typed_chance
        ways[way] = ways[way]._replace(**{name: typed(_element(instance, name), text)})
        if direction == "back":
            ways.reverse()
        return play.with_link(instance, *ends, _link(direction, *ways))


def edge_near(
    instance: Instance, coordinates: np.ndarray, point: tuple[float, float]
) -> tuple[int, int] | None:
    """The ends of the edge that a click was meant for, the nearer one first."""
    edges = instance.game.edges
    if not len(edges):
        return None
    starts = coordinates[edges[:, 0]]
    spans = coordinates[edges[:, 1]] - starts
    lengths = np.maximum(np.hypot(*spans.T), 1e-100)
    along = np.clip(((point - starts) * spans).sum(axis=1) / lengths**2, 0, 1)
    distances = np.hypot(*(starts + along[:, None] * spans - point).T)
    nearest = distances.argmin()
    if distances[nearest] > _REACH * lengths[nearest]:
        return None
    first, second = edges[nearest].tolist()
    return (first, second) if along[nearest] < 0.5 else (second, first)


def _element(instance: Instance, name: str) -> str:
    return instance.elements[EDGE_NAMES.index(name) % 2]


def _both_ways(link: play.Link) -> list[play.Way]:
    """The ways there and back. A way that is missing has those of the other."""
    present = [times for times in link if times]
    return [present[0], present[-1]]


def _link(direction: str, there: play.Way, back: play.Way) -> play.Link:
    return {
        "both": play.Link(there, there),
        "there": play.Link(there, None),
        "back": play.Link(None, back),
        "apart": play.Link(there, back),
    }[direction]
