"""Lines of equal arrival time on a map of cells, by marching squares, with their times."""

from collections.abc import Iterator

import numpy as np

from explorer.drawing.board.wording import short_time
from explorer.drawing.cells import Cells, contour_times, map_colours
from explorer.drawing.graph_style import Look
from explorer.export.fonts import text_width
from explorer.export.frames import Frames
from explorer.export.marks import Boxes, Lines, Mark, Text, always
from ffp2core.game import NEVER

_LABEL_SIZE = 11
_LABEL_HEIGHT = 14
_SHORTEST_LABELLED = 40


def isochrones(
    frames: Frames, cells: Cells, points: np.ndarray, look: Look
) -> tuple[list[Mark], list[Mark]]:
    """The lines, and their labels. Each appears once its time has come."""
    timeline = frames.timeline
    is_wall = timeline.defended_time < np.inf
    squares = _squares(cells)
    lines: list[Mark] = []
    labels: list[Mark] = []
    taken = points[is_wall | (np.minimum(timeline.burned_time, timeline.flooded_time) == 0)]
    for element, arrivals in enumerate((timeline.burned_time, timeline.flooded_time)):
        colour = map_colours(look).isochrones[element]
        for level in contour_times(arrivals).tolist():
            since = int(frames.first_showing(np.array(level)))
            if since == NEVER:
                break
            rows = contour(squares, points, arrivals, level, is_wall)
            start, never = always(len(rows))
            lines.append(Lines(rows, start + since, never, colour, 1.1))
            if (spot := _free_spot(rows, taken, points)) is not None:
                taken = np.vstack([taken, spot])
                labels += _label(spot, short_time(level), since, colour)
    return lines, labels


def contour(
    squares: np.ndarray, points: np.ndarray, arrivals: np.ndarray, level: float, is_wall: np.ndarray
) -> np.ndarray:
    """(k, 4) pieces of the line round all that is reached by `level`.

    It stops at walls and at cells that are never reached, which would gather all later lines.
    """
    reached = arrivals[squares] <= level
    # Each square has an even number of crossed sides, so they pair up in this order.
    square, side = np.nonzero(reached != np.roll(reached, -1, axis=1))
    firsts = squares[square, side].reshape(-1, 2)
    seconds = squares[square, (side + 1) % 4].reshape(-1, 2)
    stops = is_wall | np.isinf(arrivals)
    kept = ~(stops[firsts] | stops[seconds]).any(axis=1)
    firsts = firsts[kept].ravel()
    seconds = seconds[kept].ravel()
    shares = (level - arrivals[firsts]) / (arrivals[seconds] - arrivals[firsts])
    return (points[firsts] + shares[:, None] * (points[seconds] - points[firsts])).reshape(-1, 4)


def _squares(cells: Cells) -> np.ndarray:
    """(k, 4): the nodes round each point at which four cells meet."""
    nodes = np.full((cells.rows, cells.columns), -1)
    nodes[cells.row, cells.column] = np.arange(len(cells.row))
    corners = (nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1])
    squares = np.stack(corners, axis=2).reshape(-1, 4)
    return squares[squares.min(axis=1) >= 0]


def _free_spot(rows: np.ndarray, taken: np.ndarray, points: np.ndarray) -> np.ndarray | None:
    """A place on a line, inside the map and clear of what is `taken`, if the line is not tiny."""
    if np.hypot(*(rows[:, 2:] - rows[:, :2]).T).sum() < _SHORTEST_LABELLED:
        return None
    spots = (rows[:, :2] + rows[:, 2:]) / 2
    spots = spots[:: len(spots) // 200 + 1]
    crowding = (np.abs(spots[:, None] - taken) / (30, _LABEL_HEIGHT + 4)).max(axis=2)
    room = np.minimum(spots - np.nanmin(points, axis=0), np.nanmax(points, axis=0) - spots) / (
        18,
        8,
    )
    clearance = np.minimum(crowding.min(axis=1, initial=np.inf), room.min(axis=1))
    best = clearance.argmax()
    return spots[best] if clearance[best] >= 1 else None


def _label(spot: np.ndarray, words: str, since: int, colour: str) -> Iterator[Mark]:
    """White on the line's own colour, which tells the elements' labels apart."""
    start, never = always(1)
    size = (text_width(words, _LABEL_SIZE, True) + 7, _LABEL_HEIGHT)
    yield Boxes(spot[None], start + since, never, colour, size)
    yield Text(spot[0], spot[1], words, _LABEL_SIZE, "#ffffff", 0.5, bold=True, since=since)
