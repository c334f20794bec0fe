"""Lipinski's multi-modal estimation of distribution algorithm (EA-FFP2)."""

import numpy as np

from ffp2core.compiling import parts
from ffp2core.errors import InputError
from ffp2core.result import Component
from ffp2core.solvers import gls
from ffp2core.solvers.eda.mixture import Mixture, Settings, learn, sample
from ffp2core.solvers.eda.recording import Recorder
from ffp2core.solvers.entry import Solver
from ffp2core.solvers.search import Search, random_searches, sample_search

_LARGEST_POPULATION_ENTRIES = 50_000_000


def run(search: Search, settings: Settings) -> None:
    if settings.population * search.instance.num_nodes > _LARGEST_POPULATION_ENTRIES:
        raise InputError(
            f"population times nodes must be at most {_LARGEST_POPULATION_ENTRIES:,}; "
            "lower the population"
        )
    centres = np.array([gls.random_order(search) for _ in range(settings.components)])
    search.offer(centres[0])
    search.report(0.0)
    recorder = Recorder(search, len(centres))
    recorder.sampled(centres)
    losses = _improve_all(search, settings, centres)
    ranges = search.random.integers(1, settings.min_range + 1, len(centres)).tolist()
    components = tuple(Component(1 / len(centres), swaps, None) for swaps in ranges)
    mixture = Mixture(centres, components, range(len(centres)))
    if not search.should_stop():
        recorder.learned(0, centres, losses, np.arange(len(centres)), mixture)
    search.report(0.0, iteration=0, components=mixture.components)
    for generation in range(1, settings.generations + 1):
        members, parents = sample(mixture, settings.population, search.random)
        recorder.sampled(members)
        losses = _improve_all(search, settings, members)
        if search.should_stop():
            return
        mixture = learn(members, losses, parents, settings, search.should_stop)
        if search.should_stop():
            return
        recorder.learned(generation, members, losses, parents, mixture)
        search.report(
            generation / settings.generations,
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
