"""Hills that rise to the north, under a west wind: how fast fire and water cross them.

Only arithmetic and square roots are used, which give the same bits on every machine.
"""

from typing import NamedTuple

import numpy as np

_HILLS_ACROSS = 4
_FUEL_PATCHES_ACROSS = 6
_RISE_TO_THE_NORTH = 2.5
_WIND = 0.5
_SLOPE_PULL = 0.2
_SLOWEST_WATER = 0.15
_STEEP_ENOUGH = 0.25
"""Water leaves a cell by slopes above this share of its steepest, and so keeps to valleys."""
_HIGH_SHARE = 0.1
_VILLAGES_ACROSS = 9
_SETTLED_SHARE = 0.05
_VILLAGE_WORTH = 8
_FIRST_CREW = 0.2
"""When it arrives, as a share of the map's width in cells."""
_CREW_INTERVAL = 0.5


class Terrain(NamedTuple):
    """Each array has a value for each cell."""

    places: np.ndarray
    """(n, 2): east and north of the south-west corner, in cells."""
    width: int
    height: np.ndarray
    """Scaled with the map, so that its slopes are the same at any size."""
    fuel: np.ndarray
    """About the speed of a fire on level ground with no wind."""


def random_terrain(places: np.ndarray, random: np.random.RandomState) -> Terrain:
    places = places - places.min(axis=0)
    width = int(places.max()) + 1
    shares = places / width
    hills = _noise(shares, _HILLS_ACROSS, random) + _noise(shares, 2 * _HILLS_ACROSS, random) / 3
    height = (hills + _RISE_TO_THE_NORTH * shares[:, 1]) * width
    patches = _noise(shares, _FUEL_PATCHES_ACROSS, random)
    fuel = 0.2 + 1.6 * patches * patches + 0.3 * random.random_sample(len(places))
    return Terrain(places, width, height, fuel)


def crossing_times(terrain: Terrain, arcs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For fire and for water, along each (tail, head)."""
    tails, heads = arcs.T
    east, north = (terrain.places[heads] - terrain.places[tails]).T
    length = np.sqrt(east * east + north * north)
    slope = (terrain.height[heads] - terrain.height[tails]) / length

    fuel = (terrain.fuel[tails] + terrain.fuel[heads]) / 2
    fire_speed = fuel * _boost(_WIND * east / length) * _boost(_SLOPE_PULL * slope)
    water_speed = _SLOWEST_WATER + np.sqrt(np.abs(slope)) / 4
    steepest = np.zeros(len(terrain.height))
    np.minimum.at(steepest, tails, slope)
    flood_time = np.where(slope < _STEEP_ENOUGH * steepest[tails], length / water_speed, np.inf)
    return _hundredths(length / fire_speed), _hundredths(flood_time)


def source_sites(terrain: Terrain) -> np.ndarray:
    """(2, n): fires start upwind of the middle, with room to run, and floods on high ground."""
    east, north = ((terrain.places + 0.5) / terrain.width).T
    upwind = (np.abs(east - 0.35) < 0.15) & (np.abs(north - 0.45) < 0.2)
    return np.array([upwind, _highest(terrain.height, _HIGH_SHARE)])


def random_worth(terrain: Terrain, random: np.random.RandomState) -> np.ndarray:
    """(n,) open land is worth 1, and a few villages far more."""
    appeal = _noise(terrain.places / terrain.width, _VILLAGES_ACROSS, random)
    return np.where(_highest(appeal, _SETTLED_SHARE), _VILLAGE_WORTH, 1)


def crew_times(terrain: Terrain) -> list[float]:
    """A crew for each column, so that one firefighter in each can build a wall across the map.

    The first comes later on a larger map; else the fire would be put out while it is a dot.
    """
    first = max(round(_FIRST_CREW * terrain.width), 1)
    return [first + _CREW_INTERVAL * crew for crew in range(terrain.width)]


def _noise(shares: np.ndarray, bumps: int, random: np.random.RandomState) -> np.ndarray:
    """From 0 to 1: random values on a coarse lattice, blended smoothly in between."""
    knots = random.random_sample((2 * bumps + 1, 2 * bumps + 1))
    east, north = shares.T
    # Turned, or ridges and valleys would run along the rows and columns.
    scaled = bumps * np.column_stack([0.8 * east + 0.6 * north, 0.8 * north + 0.6 * (1 - east)])
    corners = scaled.astype(np.int64)
    within = scaled - corners
    across, up = (within * within * (3 - 2 * within)).T
    column, row = corners.T
    below = knots[row, column] * (1 - across) + knots[row, column + 1] * across
    above = knots[row + 1, column] * (1 - across) + knots[row + 1, column + 1] * across
    return below * (1 - up) + above * up


def _highest(values: np.ndarray, share: float) -> np.ndarray:
    return values >= np.sort(values)[int((1 - share) * len(values))]


def _boost(push: np.ndarray) -> np.ndarray:
    """A factor on speed. An equal push the other way divides by as much."""
    return np.where(push > 0, 1 + push, 1 / (1 + np.abs(push)))


def _hundredths(times: np.ndarray) -> np.ndarray:
    return np.rint(times * 100) / 100
