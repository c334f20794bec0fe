"""The edges: their directions, whose they are, and the elements on their way along them."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from explorer.drawing import edge_style
from explorer.drawing.crowding import crowding
from explorer.drawing.graph_style import Look
from explorer.drawing.tries import tries_of
from explorer.export.crowd import receded, shortest_of, shortest_ways_in, wall_edges
from explorer.export.failures import failure_marks, leaving_times
from explorer.export.frames import Frames, Span
from explorer.export.marks import Journeys, Lines, Mark, Polygons, always, blend, only, shown
from ffp2core import Instance
from ffp2core.game import BOTH, NEVER, UNTOUCHED

_ARROW = np.array([(1.2, 0), (-1, 0.9), (-0.5, 0), (-1, -0.9)])
"""Along the edge and across it."""
_SHORTEST_WITH_ARROW = 9


def edge_marks(
    frames: Frames, points: np.ndarray, diameters: np.ndarray, look: Look, width: float
) -> Iterator[Mark]:
    instance = frames.timeline.instance
    yield from bare_edges(instance, points, look, width)
    is_crowded = crowding(instance, points) > 1
    if is_crowded:
        yield wall_edges(frames, points, look)
    if instance.is_classic and is_crowded:
        yield from shortest_ways_in(frames, points, look)
        return
    if instance.is_classic:
        yield from _held_edges(frames, points[instance.edges].reshape(-1, 4), look, 2 * width)
        return
    rows, one_way, width = _lines(instance, edge_style.edge_styles(instance).ways, points, width)
    for element in range(2):
        yield from _travel(frames, element, rows, one_way, diameters, look, width, is_crowded)
    yield from failure_marks(frames, points, float(diameters.mean()), look)


def bare_edges(instance: Instance, points: np.ndarray, look: Look, width: float) -> Iterator[Mark]:
    """With nothing on them."""
    look, thinning = receded(look, crowding(instance, points))
    if instance.is_classic:
        rows = points[instance.edges].reshape(-1, 4)
        yield Lines(rows, *always(len(rows)), look.edge, width * thinning)
        return
    kinds, ways, weights = edge_style.edge_styles(instance)
    rows, one_way, width = _lines(instance, ways, points, width)
    for kind, weight in product(np.unique(kinds).tolist(), np.unique(weights).tolist()):
        drawn = (kinds == kind) & (weights == weight) & (ways != edge_style.HIDDEN)
        stroke = thinning * width * edge_style.WEIGHTS[weight]
        yield from way_marks(kind, rows[drawn], one_way[drawn], look, stroke)


def _lines(
    instance: Instance, ways: np.ndarray, points: np.ndarray, width: float
) -> tuple[np.ndarray, np.ndarray, float]:
    """Where each edge runs, whether it leads one way, and how wide edges are."""
    width = max(width, 1.3 if instance.num_edges < 1000 else 0)
    rows = _aside(points[instance.edges].reshape(-1, 4), 2.2 * width * (ways == edge_style.BESIDE))
    return rows, np.isin(ways, (edge_style.ONE_WAY, edge_style.BESIDE)), width


def way_marks(
    kind: int, rows: np.ndarray, one_way: np.ndarray, look: Look, width: float
) -> list[Mark]:
    """Edges of one of the kinds of `edge_style`."""
    is_open = kind == edge_style.OPEN
    colour = edge_style.edge_colours(look)[kind]
    stroke = width if is_open else 1.25 * width
    dashes = tuple(stroke * length for length in edge_style.DASHES[kind])
    arrow_colour = look.outlines[UNTOUCHED] if is_open else colour
    return [
        Lines(rows, *always(len(rows)), colour, stroke, dashes),
        _arrows(rows[one_way], always(int(one_way.sum())), arrow_colour, width),
    ]


def _held_edges(frames: Frames, rows: np.ndarray, look: Look, width: float) -> Iterator[Mark]:
    """In the paper's game an edge takes an element's colour once the element holds both ends."""
    edges = frames.timeline.instance.edges
    burned = frames.burned[edges].max(axis=1)
    flooded = frames.flooded[edges].max(axis=1)
    for since, until, colour in (
        (burned, flooded, look.fire),
        (flooded, burned, look.flood),
        (np.maximum(burned, flooded), np.full_like(burned, NEVER), look.fills[BOTH]),
    ):
        yield shown(Lines(rows, since, until, blend(colour, look.background, 0.6), width))


def _travel(
    frames: Frames,
    element: int,
    rows: np.ndarray,
    one_way: np.ndarray,
    diameters: np.ndarray,
    look: Look,
    width: float,
    is_crowded: bool,
) -> Iterator[Mark]:
    timeline = frames.timeline
    instance = timeline.instance
    arrivals = (timeline.burned_time, timeline.flooded_time)[element]
    edge, tails, heads, earlier, succeeds = _tries(frames, element)
    stroke = 2 * width
    rows = _aside(rows, (element - 0.5) * stroke * _shared(frames))[edge]
    rows = np.where((tails == instance.edges[edge, 0])[:, None], rows, rows[:, [2, 3, 0, 1]])

    period = edge_style.crossing_times(instance, element)[edge]
    leaves = leaving_times(timeline, element)[tails] + earlier * period
    arrives = leaves + period
    if instance.is_random or is_crowded:
        # Only the way by which a node fell keeps a trail, or none could tell it from the others.
        succeeds &= np.round(arrives, 6) <= arrivals[heads]
    if is_crowded:
        succeeds &= shortest_of(heads, rows, succeeds)

    def passed(share: float) -> np.ndarray:
        """What is still under way when nothing is left to lose is finished in the last frame."""
        times = np.round(leaves + share * (arrives - leaves), 6)
        in_time = times <= (np.inf if instance.horizon is None else instance.horizon)
        return np.minimum(frames.first_showing(times), np.where(in_time, frames.end, NEVER))

    colour = (look.fire, look.flood)[element]
    trail = blend(colour, look.background, 0.8)
    lasting = np.where(succeeds, NEVER, 0)
    yield shown(Lines(rows, passed(1), lasting, trail, stroke))
    pointed = one_way[edge]
    coloured = (passed(edge_style.ARROW_AT)[pointed], lasting[pointed])
    yield shown(_arrows(rows[pointed], coloured, colour, 1.2 * width))
    if not instance.is_timed:
        return
    times = np.column_stack([leaves, arrives])
    visible = _rim_to_rim(rows, diameters[tails], diameters[heads])
    since = frames.first_showing(leaves + 1e-6)
    beaten = np.minimum(frames.first_showing(arrivals[heads]), frames.end)
    until = np.minimum(passed(1), beaten)
    yield shown(
        Journeys(visible, since, np.where(succeeds, passed(1), until), times, trail, stroke)
    )
    yield shown(Journeys(visible, since, until, times, colour, 3.2 * stroke, look.background))


def _tries(frames: Frames, element: int) -> tuple[np.ndarray, ...]:
    """`_crossings`, each with how many tries came before it, and whether it gets across.

    Of the tries that fail on a way, only the first is among them.
    """
    instance = frames.timeline.instance
    edge, tails, heads = _crossings(frames, element)
    needed, failed = np.ones(2 * instance.num_edges), np.zeros(2 * instance.num_edges)
    if instance.is_random:
        tries = tries_of(frames.timeline, element)
        needed[tries.ways], failed[tries.ways] = tries.needed, tries.failed
    ways = 2 * edge + (tails != instance.edges[edge, 0])
    again = np.flatnonzero((needed[ways] > 1) & (needed[ways] == failed[ways] + 1))
    both = np.append(np.arange(len(ways)), again)
    earlier = np.append(np.zeros(len(ways)), failed[ways[again]])
    return edge[both], tails[both], heads[both], earlier, earlier + 1 == needed[ways[both]]


def _crossings(frames: Frames, element: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each way that an element sets out on: its row of `instance.edges`, tail and head."""
    timeline = frames.timeline
    instance = timeline.instance
    edge = np.flatnonzero(edge_style.crossing_times(instance, element) < np.inf)
    ends = instance.edges[edge]
    if not instance.directed:
        edge = np.concatenate([edge, edge])
        ends = np.concatenate([ends, ends[:, ::-1]])
    taken = (timeline.burned_time, timeline.flooded_time)[element][ends[:, 0]] < np.inf
    return edge[taken], ends[taken, 0], ends[taken, 1]


def _shared(frames: Frames) -> np.ndarray:
    """(m,) 0, or a sign where both elements take an edge: each keeps its side both ways."""
    edges = frames.timeline.instance.edges
    both = np.intersect1d(_crossings(frames, 0)[0], _crossings(frames, 1)[0])
    signs = np.zeros(len(edges))
    signs[both] = np.sign(edges[both, 1] - edges[both, 0])
    return signs


def _directions(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Unit vectors (k, 2) and lengths (k, 1)."""
    ways = rows[:, 2:] - rows[:, :2]
    lengths = np.hypot(*ways.T)[:, None].clip(1e-9)
    return ways / lengths, lengths


def _aside(rows: np.ndarray, pixels: np.ndarray) -> np.ndarray:
    """Each line moved to its right."""
    along, _ = _directions(rows)
    return rows + np.tile(along[:, ::-1] * (-1, 1) * pixels[:, None], 2)


def _rim_to_rim(rows: np.ndarray, tail_sizes: np.ndarray, head_sizes: np.ndarray) -> np.ndarray:
    """Or a journey's start and end would be hidden under the nodes."""
    along, lengths = _directions(rows)
    late = np.minimum(0.3 * tail_sizes[:, None], 0.4 * lengths)
    early = np.minimum(0.5 * head_sizes[:, None], 0.4 * lengths)
    return rows + np.hstack([along * late, -along * early])


def _arrows(rows: np.ndarray, span: Span, colour: str, width: float) -> Polygons:
    along, lengths = _directions(rows)
    across = along[:, ::-1] * (-1, 1)
    centres = rows[:, :2] + edge_style.ARROW_AT * lengths * along
    sizes = np.minimum(1.2 + 2.6 * width, lengths / 4)
    corners = [centres + sizes * (ahead * along + aside * across) for ahead, aside in _ARROW]
    return only(Polygons(np.hstack(corners), *span, colour), lengths[:, 0] >= _SHORTEST_WITH_ARROW)
