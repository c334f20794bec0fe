"""One chance for a whole element, as a slider has it."""

import numpy as np

from ffp2core.edges import CHANCE_NAMES, TIME_NAMES, checked_chance
from ffp2core.errors import InputError
from ffp2core.instance import Instance


def typical_chance(instance: Instance, element: int) -> float:
    """The middle one of the chances of fire (0) or flood (1) on the edges open to it."""
    chances = getattr(instance, CHANCE_NAMES[element])
    is_open = (chances > 0) & (getattr(instance, TIME_NAMES[element]) < np.inf)
    if is_open.any():
        return float(np.quantile(chances[is_open], 0.5, method="lower"))
    return float(chances.max()) if len(chances) else 1.0


def with_chance(instance: Instance, element: int, chance: float) -> Instance:
    """Change an element's typical chance. Likelier edges stay likelier, and closed ones closed.

    0 and 1 leave no differences, so a sweep should start each point from the same instance.
    """
    name, before = CHANCE_NAMES[element], typical_chance(instance, element)
    chance = checked_chance(name, chance)
    if chance == before:
        return instance
    if not instance.num_edges:
        raise InputError("There is no edge to cross yet. Join two nodes first.")
    chances = getattr(instance, name)
    if before == 0:
        scaled = np.full(len(chances), chance)
    elif before == 1:
        scaled = chances * chance
    elif chance in (0, 1):
        scaled = (chances > 0) * chance
    else:
        # As if each edge were exposed for longer or shorter, which keeps all chances below 1.
        with np.errstate(divide="ignore", over="ignore"):
            scaled = -np.expm1(np.log1p(-chances) / np.log1p(-before) * np.log1p(-chance))
        scaled[chances == before] = chance
    return without_idle_retry(instance.replace(**{name: scaled}))


def without_idle_retry(instance: Instance) -> Instance:
    """Where no try can fail, `retry` would only keep a game from being the paper's."""
    return instance.replace(retry=False) if instance.retry and not instance.is_random else instance
