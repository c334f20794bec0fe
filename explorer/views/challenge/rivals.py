"""The solvers' plans for a challenge. They are found while the class plays."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from explorer.server.pools import Job, Pool
from explorer.server.solver_runs import solve_in
from explorer.views.challenge.room import Room
from ffp2core import Instance, Result, Timeline, simulate
from ffp2core.play import with_known_luck

_SECONDS_PER_SEARCH = 10.0
# One at a time and on one thread, so that a core is left for the players.
_POOL = Pool(lambda: 1)


class Rival(NamedTuple):
    name: str
    timeline: Timeline
    """On the challenge's outcome."""


def start(room: Room) -> None:
    room.solving = Job(partial(_find_all, room.instance, room.seed))
    _POOL.submit(room.solving)


def stop(room: Room) -> None:
    if room.solving:
        _POOL.stop(room.solving)


def revealed(room: Room) -> list[Rival]:
    """Those found so far, and none before the teacher reveals them."""
    return list(room.solving.inbox) if room.revealed and room.solving else []


def are_sought(room: Room) -> bool:
    return room.solving is not None and not room.solving.finished


def _find_all(instance: Instance, seed: int, job: Job) -> None:
    for name, result in _searches(instance, seed, job):
        if job.cancelled():
            return
        job.inbox.append(Rival(name, simulate(instance, result.plan, seed)))


def _searches(instance: Instance, seed: int, job: Job) -> Iterator[tuple[str, Result]]:
    solve = partial(solve_in, job, time_limit=_SECONDS_PER_SEARCH, threads=1)
    yield "Greedy", solve(instance, "greedy")
    yield "The EDA", solve(instance, "eda")
    if instance.is_random:
        yield "Best on average", solve(instance)
    best = solve(with_known_luck(instance, seed) if instance.is_random else instance)
    name = "The optimum" if best.optimal else "The best found"
    yield name + " in hindsight" * instance.is_random, best
