"""Lipinski's multi-modal estimation of distribution algorithm (EA-FFP2)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ffp2core.compiling import parts
from ffp2core.errors import InputError
from ffp2core.kernels import agreement, new_stream, transpose_randomly
from ffp2core.result import Component
from ffp2core.settings import setting
from ffp2core.solvers import gls
from ffp2core.solvers.search import Search, Solver, random_searches, sample_search

_LARGEST_POPULATION_ENTRIES = 50_000_000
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
    # As published, a cluster with a higher loss is sampled more.
    weights = np.array([losses[parents == k].sum() for k in clusters])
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
    return Mixture(members[rows], tuple(components))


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


def run(search: Search, settings: Settings) -> None:
    if settings.population * search.instance.num_nodes > _LARGEST_POPULATION_ENTRIES:
        raise InputError(
            f"population times nodes must be at most {_LARGEST_POPULATION_ENTRIES:,}; "
            "lower the population"
        )
    centres = np.array([gls.random_order(search) for _ in range(settings.components)])
    search.offer(centres[0])
    search.report(0.0)
    _improve_all(search, settings, centres)
    ranges = search.random.integers(1, settings.min_range + 1, len(centres)).tolist()
    mixture = Mixture(centres, tuple(Component(1 / len(centres), swaps, None) for swaps in ranges))
    search.report(0.0, iteration=0, components=mixture.components)
    for generation in range(1, settings.generations + 1):
        members, parents = sample(mixture, settings.population, search.random)
        losses = _improve_all(search, settings, members)
        if search.should_stop():
            return
        mixture = learn(members, losses, parents, settings, search.should_stop)
        if search.should_stop():
            return
        search.report(
            generation / settings.generations,
            members,
            iteration=generation,
            mean=float(losses.mean()),
            spread=float(losses.std()),
            components=mixture.components,
        )


def _improve_all(search: Search, settings: Settings, members: np.ndarray) -> np.ndarray:
    """Run GLS on every row in place, offer the best, and return the losses."""
    # A stream per member, drawn here, makes the result the same on any number of threads.
    streams = search.random.integers(0, 2**64, (len(members), 1), np.uint64)
    losses = np.full(len(members), np.inf)

    def improve(row: int) -> None:
        if not search.should_stop():
            members[row], losses[row] = gls.improve(search, settings, members[row], streams[row])

    search.for_each(improve, range(len(members)))
    search.offer(members[losses.argmin()])
    return losses


def warm_up(classic: bool = True) -> None:
    run(sample_search(classic), Settings(generations=1, population=6))


def warm_up_timed() -> None:
    warm_up(classic=False)


def warm_up_random() -> None:
    run(random_searches()[0], Settings(generations=1, population=6, rounds=0))


SOLVER = Solver(
    name="eda",
    title="Estimation of distribution (EDA)",
    summary="Learns a mixture of good orders, samples a population from it, and improves each.",
    settings=Settings,
    run=run,
    rank=40,
    parts=(parts.LOCAL_SEARCH, parts.EDA),
    timed_parts=(parts.TIMED_LOCAL_SEARCH, parts.TIMED_EDA),
    random_parts=(parts.RISK, parts.RANDOM_LOCAL_SEARCH, parts.RANDOM_EDA),
)
