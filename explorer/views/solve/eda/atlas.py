"""Where plans lie on the map. A place is a complex number, and once given it never changes.

Two games are as far apart as the share of their defended nodes that only one of them has
(Jaccard's distance). A new game settles among earlier centres by stress majorisation, with most
weight on its nearest neighbours.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ffp2core import Instance
from ffp2core.game import NEVER
from ffp2core.result import Generation
from ffp2core.simulation import play_order

_MOST_ANCHORS, _RECENT_ANCHORS = 60, 20
_ROUNDS = 24
_NEAR = 0.15
# So many of a crowd weigh as much as the anchors do, which must not be outvoted.
_VOICES = 25
_REACH_OF_CENTRES = 0.55
"""From the middle, so that the plans around them have room on all sides."""
_HALF_WIDTH, _HALF_HEIGHT = 0.68, 0.65
# A landmark that seems close to a plan unlike it misleads more than one that is too far out.
_COST_OF_TOO_NEAR = 10
# It matters most how far it seems from the last centres, and from other landmarks.
_STRESS = 3
_SITES = (np.linspace(-0.95, 0.95, 39) + 1j * np.linspace(-0.8, 0.8, 33)[:, np.newaxis]).ravel()


class Defences(NamedTuple):
    nodes: int
    """A bit for each."""
    bearing: complex
    """The sum of their fixed random directions, so that like changes lead the same way."""


class Waypoint(NamedTuple):
    """The centres of one generation."""

    games: Sequence[Defences]
    places: np.ndarray
    anchors: Mapping[Defences, complex]
    difference: float
    """Their mean distance."""


class Atlas:
    """Under chance, a plan is placed by what it defends if every try succeeds."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance.certain
        self._compass = np.exp(2j * np.pi * np.random.default_rng(0).random(instance.num_nodes))
        self._anchors: dict[Defences, complex] = {}
        self._founders = 0
        self.waypoints: dict[int, Waypoint] = {}
        """By generation, in rising order."""

    def follow(self, generations: Iterable[Generation]) -> None:
        """Place the centres of those that are new, and forget all others."""
        self.waypoints = {
            each.number: self.waypoints.get(each.number) or self._waypoint(each)
            for each in generations
        }

    def defences(self, order: np.ndarray) -> Defences:
        steps = play_order(self._instance, order).defended_at
        defended = (steps > 0) & (steps < NEVER)
        bits = int.from_bytes(np.packbits(defended).tobytes())
        return Defences(bits, complex(self._compass[defended].sum()))

    def members(self, generation: Generation) -> np.ndarray:
        games = list(map(self.defences, generation.members))
        return _on_map(_placed(games, self.waypoints[generation.number].anchors))

    def samples(self, generation: Generation) -> np.ndarray:
        games = list(map(self.defences, generation.members))
        anchors = self.waypoints[generation.number].anchors
        around = {**anchors, **dict(zip(games, _placed(games, anchors), strict=True))}
        return _on_map(_placed(list(map(self.defences, generation.samples)), around))

    def landmarks(self, orders: Iterable[np.ndarray]) -> list[complex]:
        """The places of plans from elsewhere, among the centres of all generations so far."""
        last = next(reversed(self.waypoints.values()))
        known, stressed = dict(last.anchors), list(last.games)
        games = list(map(self.defences, orders))
        for game in games:
            visits = (at.anchors for at in reversed(self.waypoints.values()) if game in at.anchors)
            if visit := next(visits, None):
                known[game] = visit[game]
            elif game not in known:
                others = [*known, *stressed * _STRESS]
                places = np.array([known[other] for other in others])
                errors = np.abs(_SITES[:, np.newaxis] - places) / distances([game], others) - 1
                costs = (errors**2 * np.where(errors < 0, _COST_OF_TOO_NEAR, 1)).sum(axis=1)
                known[game] = _SITES[costs.argmin()]
            stressed += [game] * _STRESS
        return _on_map(np.array([known[game] for game in games])).tolist()

    def _waypoint(self, generation: Generation) -> Waypoint:
        games = list(map(self.defences, generation.members[generation.centres]))
        if not self._anchors:
            self._anchors = _founded(games)
            self._founders = len(self._anchors)
        places = _placed(games, self._anchors, _REACH_OF_CENTRES)
        anchors = list(self._anchors.items())
        if len(anchors) > self._founders + _MOST_ANCHORS:
            del anchors[self._founders : -_RECENT_ANCHORS : 2]
        self._anchors = dict(anchors) | dict(zip(games, places.tolist(), strict=True))
        pairs = max(len(games) * (len(games) - 1), 1)
        difference = float(distances(games, games).sum()) / pairs
        return Waypoint(games, _on_map(places), self._anchors, difference)


def distances(some: Sequence[Defences], others: Sequence[Defences]) -> np.ndarray:
    columns = [other.nodes for other in others]
    rows = [[(a ^ b).bit_count() / ((a | b).bit_count() or 1) for b in columns] for a, _ in some]
    return np.array(rows).reshape(len(some), len(others))


def _founded(games: Sequence[Defences]) -> dict[Defences, complex]:
    distinct = list(dict.fromkeys(games))
    places = 0.4 * np.exp(2j * np.pi * np.arange(len(distinct)) / len(distinct))
    if len(distinct) > 1:
        places = _settled(places, places[:0], distances(distinct, distinct))
    return dict(zip(distinct, (places - places.mean()).tolist(), strict=True))


def _placed(
    games: Sequence[Defences], anchors: Mapping[Defences, complex], reach: float = math.inf
) -> np.ndarray:
    known = dict(anchors)
    if new := [game for game in dict.fromkeys(games) if game not in anchors]:
        old, fixed = list(anchors), np.array(list(anchors.values()))
        wanted = distances(new, old + new)
        nearest = wanted[:, : len(old)].argmin(axis=1)
        ways = [game.bearing - old[row].bearing for game, row in zip(new, nearest, strict=True)]
        lengths = wanted[np.arange(len(new)), nearest]
        start = fixed[nearest] + 0.7 * lengths * np.exp(1j * np.angle(ways))
        known |= zip(new, _settled(start, fixed, wanted, reach).tolist(), strict=True)
    return np.array([known[game] for game in games])


def _settled(
    moving: np.ndarray, fixed: np.ndarray, wanted: np.ndarray, reach: float = math.inf
) -> np.ndarray:
    """`wanted` has a row for each moving point, and a column for each fixed and then moving one."""
    weights = 1 / (wanted + _NEAR) ** 2
    weights[:, len(fixed) :] *= (1 - np.eye(len(moving))) * min(_VOICES / len(moving), 1)
    weights /= weights.sum(axis=1, keepdims=True)
    for _ in range(_ROUNDS):
        everyone = np.concatenate([fixed, moving])
        apart = moving[:, np.newaxis] - everyone
        moving = (weights * (everyone + apart * (wanted / (np.abs(apart) + 1e-9)))).sum(axis=1)
        moving /= np.maximum(np.abs(moving) / reach, 1)
    return moving


def _on_map(places: np.ndarray) -> np.ndarray:
    """Squeezed into the square from -1 to 1, so that the frame never has to move."""
    return np.tanh(places.real / _HALF_WIDTH) + 1j * np.tanh(places.imag / _HALF_HEIGHT)
