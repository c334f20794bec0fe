"""The EDA's model: sampling from it, and learning the next one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ffp2core.kernels import agreement, new_stream, transpose_randomly
from ffp2core.result import Component
from ffp2core.settings import setting
from ffp2core.solvers import gls

_COMPARISONS_PER_CALL = 20_000_000


@dataclass(frozen=True, kw_only=True)
class Settings(gls.Settings):
    generations: int = setting(
        100, "Generations", "How often to sample and learn.", symbol="T", least=1
    )
    population: int = setting(
        50, "Population", "Plans sampled in each generation.", symbol="N", least=1, most=100_000
    )
    components: int = setting(
        5, "Components", "Centres in the mixture.", symbol="K", least=1, most=100
    )
    min_range: int = setting(
        4,
        "Smallest range",
        "A learned component samples at least this many swaps from its centre.",
        symbol="τ₀",
        least=1,
        most=100_000,
    )
    range_scale: float = setting(
        8.0,
        "Range scale",
        "A component's range is this times its cluster's Kendall diameter.",
        symbol="τ₁",
        most=100_000,
    )


class Mixture(NamedTuple):
    centres: np.ndarray
    components: tuple[Component, ...]
    rows: Sequence[int] = ()
    """Where the centres stood in their population."""


def kendall_diameter(members: np.ndarray, should_stop: Callable[[], bool] = bool) -> float:
    """The mean of Kendall's (C - D) / (C + D) over all pairs of rows; 0.5 for a single row."""
    size, length = members.shape
    if size == 1:
        return 0.5
    if length == 1:
        return 1.0
    total, stride = 0, max(1, _COMPARISONS_PER_CALL // members.size)
    for first in range(0, length, stride):
        total += agreement(members, first, min(first + stride, length))
        if should_stop():
            break
    return total / (math.comb(size, 2) * math.comb(length, 2))


def best_distinct(members: np.ndarray, losses: np.ndarray, count: int) -> list[int]:
    """The rows of the `count` best distinct members, the best repeated if there are too few."""
    distinct: dict[bytes, int] = {}
    for row in np.argsort(losses, kind="stable").tolist():
        distinct.setdefault(members[row].tobytes(), row)
        if len(distinct) == count:
            break
    rows = list(distinct.values())
    return [rows[rank % len(rows)] for rank in range(count)]


def cluster_weight(losses: np.ndarray, in_cluster: np.ndarray) -> float:
    """As published, a cluster with a higher loss is sampled more."""
    return losses[in_cluster].sum()


def learn(
    members: np.ndarray,
    losses: np.ndarray,
    parents: np.ndarray,
    settings: Settings,
    should_stop: Callable[[], bool] = bool,
) -> Mixture:
    """The next model, from a population and the component that each member was drawn from."""
    rows = best_distinct(members, losses, settings.components)
    clusters = parents[rows].tolist()
    diameters = {k: kendall_diameter(members[parents == k], should_stop) for k in set(clusters)}
    weights = np.array([cluster_weight(losses, parents == k) for k in clusters])
    if not weights.any():
        weights[:] = 1
    components = (
        Component(
            probability,
            max(settings.min_range, math.floor(settings.range_scale * diameters[k] + 0.5)),
            diameters[k],
        )
        for k, probability in zip(clusters, (weights / weights.sum()).tolist(), strict=True)
    )
    return Mixture(members[rows], tuple(components), rows)


def sample(
    mixture: Mixture, size: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Draw members, and say which component each came from."""
    chances = [component.probability for component in mixture.components]
    parents = random.choice(len(chances), size, p=chances)
    members, stream = mixture.centres[parents], new_stream(random)
    for member, parent in zip(members, parents, strict=True):
        transpose_randomly(member, mixture.components[parent].range, stream)
    return members, parents
