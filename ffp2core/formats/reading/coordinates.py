"""Places on the drawing from node attributes: x and y, or longitude and latitude."""

import math
import re
from collections import defaultdict, deque
from typing import Any

import numpy as np

from ffp2core.errors import InputError
from ffp2core.formats.reading.attributes import Attributes
from ffp2core.text import counted

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def coordinates_of(attributes: Attributes) -> np.ndarray | None:
    """(n, 2) with y upwards, or None if the file places too few nodes."""
    draft = attributes.draft
    try:
        points, geographic = _given_points(attributes)
    except InputError as error:
        if draft.ours:
            raise
        attributes.note(f"the positions were left out, because {error}")
        return None
    if points is None:
        return None
    known = ~np.isnan(points).any(axis=1) if draft.ours else (np.abs(points) < 1e99).all(axis=1)
    if draft.ours and known.all():
        return points
    known &= np.isfinite(points).all(axis=1)
    placed, missing = int(known.sum()), int((~known).sum())
    if placed < missing and placed:
        attributes.note(f"the positions were left out: only {placed:,} of the nodes have one")
    if placed < max(missing, 2) or not np.ptp(points[known], axis=0).any():
        return None
    if geographic and (np.abs(points[known]) <= (360, 90)).all():
        points[known] = _projected(points[known])
    elif draft.y_down:
        points[:, 1] = points[known, 1].min() + points[known, 1].max() - points[:, 1]
    if missing:
        _place_near_neighbours(points, known, draft.edges)
        attributes.note(f"placed {counted(missing, 'node')} without a position near neighbours")
    return points


def _given_points(attributes: Attributes) -> tuple[np.ndarray | None, bool]:
    plane = attributes.find("x", "pos_x", "x_coord"), attributes.find("y", "pos_y", "y_coord")
    globe = attributes.find("longitude", "lon", "lng", "long"), attributes.find("latitude", "lat")
    for x, y in (plane, globe):
        if x and y:
            points = np.column_stack([attributes.numbers(name, "point") for name in (x, y)])
            # OSMnx calls degrees x and y, and names the reference system.
            system = str(attributes.draft.graph.get("crs", ""))
            in_degrees = re.search(r"(?i)epsg:4326|proj=longlat|^wgs ?84$", system) is not None
            return points, in_degrees or (x, y) == globe
    if name := attributes.find("pos", "position", "coordinates", "coords"):
        return np.array([_pair(cell) for cell in attributes.draft.columns[name]]), False
    return None, False


def _pair(cell: Any) -> tuple[float, float]:
    if isinstance(cell, dict):
        cell = cell.get("x"), cell.get("y")
    elif isinstance(cell, str):
        cell = re.findall(r"[^\s,;!()\[\]]+", cell)
    try:
        return float(cell[0]), float(cell[1])
    except (TypeError, ValueError, LookupError, OverflowError):
        return math.nan, math.nan


def _projected(degrees: np.ndarray) -> np.ndarray:
    """Equirectangular about the middle latitude, where a kilometre is as long either way."""
    longitude, latitude = degrees.T
    across_date_line = longitude % 360
    if np.ptp(across_date_line) < min(np.ptp(longitude) - 1, 180):
        longitude = across_date_line
    middle = math.radians((latitude.min() + latitude.max()) / 2)
    return np.column_stack([longitude * math.cos(middle), latitude])


def _place_near_neighbours(points: np.ndarray, known: np.ndarray, edges: np.ndarray) -> None:
    """Fill in the other points, outwards from the known; unconnected parts go underneath."""
    low, span = points[known].min(axis=0), np.ptp(points[known], axis=0).max()
    gap = 0.15 * span / math.sqrt(len(points))
    neighbours: dict[int, list[int]] = defaultdict(list)
    for a, b in edges[~known[edges].all(axis=1)].tolist():
        neighbours[a].append(b)
        neighbours[b].append(a)
    done, missing = known.copy(), np.flatnonzero(~known).tolist()
    waiting = deque(node for node in missing if known[neighbours[node]].any())
    strays = iter(missing)
    for rank in range(len(missing)):
        while waiting and done[waiting[0]]:
            waiting.popleft()
        if waiting:
            node = waiting.popleft()
            centre = points[[other for other in neighbours[node] if done[other]]].mean(axis=0)
        else:
            node = next(stray for stray in strays if not done[stray])
            centre = low + np.array([span * rank / len(missing), -4 * gap])
        angle = rank * _GOLDEN_ANGLE
        points[node] = centre + gap * np.array([math.cos(angle), math.sin(angle)])
        done[node] = True
        waiting.extend(neighbours[node])
