"""A cross where a try has failed, until a later one gets across."""

from collections.abc import Iterator

import numpy as np

from explorer.drawing.graph_style import Look
from explorer.drawing.tries import tries_of
from explorer.export.frames import Frames, Span
from explorer.export.marks import Lines, blend, shown
from ffp2core import Timeline
from ffp2core.game import NEVER

_SHORTEST_MARKED = 10
_MOST_WITH_STUBS = 150


def leaving_times(timeline: Timeline, element: int) -> np.ndarray:
    """(n,) when fire (0) or flood (1) sets out from each node."""
    held = np.where(timeline.defended_time < np.inf, timeline.instance.delay or 0, 0)
    return (timeline.burned_time, timeline.flooded_time)[element] + held


def failure_marks(
    frames: Frames, points: np.ndarray, size: float, look: Look, as_map: bool = False
) -> Iterator[Lines]:
    """`size` is a usual node's. A map or a thicket keeps only those before a node still spared."""
    timeline = frames.timeline
    instance = timeline.instance
    is_crowded = as_map or len(timeline.failures.number) > _MOST_WITH_STUBS
    for element in range(2) if instance.is_random else ():
        tries = tries_of(timeline, element)
        ways, needed, failed = (part[tries.failed > 0] for part in tries)
        tails, heads = instance.edges.ravel()[[ways, ways ^ 1]]
        period = (instance.fire_time, instance.flood_time)[element][ways // 2]
        reached = (frames.burned, frames.flooded)[element][heads]
        since = frames.first_showing(leaving_times(timeline, element)[tails] + period)
        until = np.where(is_crowded | (needed == failed + 1), reached, NEVER)
        across = points[heads] - points[tails]
        until[np.hypot(*across.T) < _SHORTEST_MARKED] = 0
        spots = points[heads] if as_map else points[tails] + across * (0.44 - 0.1 * element)
        colour, radius = (look.fire, look.flood)[element], min(1.6 + size / 10, 5.5)
        if is_crowded:
            yield from crosses(spots, (since, until), 0.8 * radius, colour)
        else:
            yield from stopped(
                np.hstack([points[tails], spots]), (since, until), radius, colour, look
            )


def stopped(rows: np.ndarray, span: Span, radius: float, colour: str, look: Look) -> list[Lines]:
    """Faint lines that end in a cross."""
    stubs = Lines(rows, *span, blend(colour, look.background, 0.5), 0.45 * radius)
    return [shown(stubs), *crosses(rows[:, 2:], span, radius, colour)]


def crosses(spots: np.ndarray, span: Span, radius: float, colour: str) -> list[Lines]:
    arms = radius * np.array([(-1, -1, 1, 1), (-1, 1, 1, -1)])
    return [shown(Lines(np.tile(spots, 2) + arm, *span, colour, 0.6 + radius / 3)) for arm in arms]
