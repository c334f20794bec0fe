"""Seeded instances: a graph of some family, with sources and losses."""

import math

import numpy as np

from ffp2core.edges import checked_chance
from ffp2core.errors import InputError, unknown_name, whole_number
from ffp2core.game import BURNING, FLOODED
from ffp2core.generators.families import FAMILIES
from ffp2core.instance import Instance
from ffp2core.limits import CORE_LIMITS, LARGEST_COUNT, LARGEST_SEED, Limits
from ffp2core.settings import real_number

LOSSES = ("random", "unit")
_TOTAL_LOSS = 500


def generate(
    nodes: int = 50,
    fires: int = 1,
    floods: int | None = None,
    firefighters: int = 1,
    seed: int = 0,
    *,
    kind: str = "paper",
    degree: float | None = None,
    losses: str = "random",
    horizon: float | None = None,
    fire_chance: float = 1,
    flood_chance: float = 1,
    retry: bool = False,
) -> Instance:
    """Make an instance; the same arguments give the same one.

    Parameters
    ----------
    fires, floods
        How many distinct random nodes start burning, and flooded (by default as many).
        A tree's first source is its root, and a landscape's floods start on high ground.
    kind
        paper (each edge with probability 2.5 / n), grid, tree, geometric, scale-free
        (Barabási-Albert), small-world (Watts-Strogatz) or landscape (a directed grid with
        travel times, where crews of `firefighters` arrive by a timetable).
    degree
        The mean number of neighbours to aim for; each kind has a default.
    losses
        "random": uniform, scaled to sum to 500 for each element. "unit": all 1.
    fire_chance, flood_chance, retry
        As in `Instance`, for all edges. They change nothing else about a seed's instance.
    """
    family = FAMILIES.get(kind) if isinstance(kind, str) else None
    if family is None:
        raise unknown_name("kind of graph", kind, FAMILIES)
    if losses not in LOSSES:
        raise unknown_name("kind of losses", losses, LOSSES)
    nodes, fires = whole_number("nodes", nodes, 1), whole_number("fires", fires)
    floods = fires if floods is None else whole_number("floods", floods)
    firefighters = whole_number("firefighters", firefighters, 0, LARGEST_COUNT)
    seed = whole_number("seed", seed, 0, LARGEST_SEED)
    degree = family.usual_degree if degree is None else real_number("degree", degree, 0.01, 1e6)
    luck = {
        "fire_chance": checked_chance("fire_chance", fire_chance),
        "flood_chance": checked_chance("flood_chance", flood_chance),
    }
    check_size(CORE_LIMITS, nodes, degree)
    if fires + floods > nodes:
        raise InputError(f"fires plus floods must be at most the number of nodes, {nodes:,}")

    # numpy promises never to change RandomState's streams, unlike Generator's.
    random = np.random.RandomState(divmod(seed, 2**32))
    drawing = family.build(nodes, degree, random)
    state = _start_state(random.permutation(nodes), fires, floods, drawing.sites)
    crews = [(time, firefighters) for time in drawing.crew_times]
    instance = Instance(
        range(nodes),
        drawing.edges,
        fire_loss=_random_losses(nodes, drawing.worth, random) if losses == "random" else 1,
        flood_loss=_random_losses(nodes, drawing.worth, random) if losses == "random" else 1,
        state=state,
        firefighters=firefighters,
        horizon=horizon,
        name=f"{kind}-{nodes}-seed-{seed}",
        coordinates=drawing.coordinates,
        timetable=crews or None,
        retry=retry,
        **(drawing.spread or {}),
    )
    # Only now, since the chances of an edge that a family draws twice would combine.
    return instance if set(luck.values()) == {1} else instance.replace(**luck)


def check_size(limits: Limits, nodes: int, degree: float) -> None:
    """Refuse a graph that would be too large, before building it."""
    limits.check(nodes=nodes)
    limits.check(edges=nodes * min(degree, nodes - 1) / 2)


def _start_state(
    shuffled: np.ndarray, fires: int, floods: int, sites: np.ndarray | None
) -> np.ndarray:
    state = np.zeros(len(shuffled), np.uint8)
    for element, (flag, count) in enumerate([(BURNING, fires), (FLOODED, floods)]):
        free = shuffled[state[shuffled] == 0]
        if sites is not None:
            free = free[np.argsort(~sites[element, free], kind="stable")]
        state[free[:count]] = flag
    return state


def _random_losses(
    count: int, worth: np.ndarray | int, random: np.random.RandomState
) -> np.ndarray:
    draws = random.random_sample(count) * worth
    return draws * (_TOTAL_LOSS / math.fsum(draws))
