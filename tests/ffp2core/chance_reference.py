"""Small random games of chance, and their expected loss by listing every outcome."""

import itertools
import math

import numpy as np

from ffp2core import Instance
from tests.ffp2core.timed_reference import play_literally, random_game

TRIANGLE = Instance(
    "abcd",
    [(0, 1), (0, 2), (1, 2), (2, 3)],
    directed=True,
    state=[1, 0, 0, 0],
    fire_loss=[1, 1, 1, 4],
    fire_chance=0.5,
    timetable=[(2, 1)],
)


def random_chances(seed, nodes=None, retry=None):
    """Every other game has one time for all edges and no delay, so that bits can play it."""
    random = np.random.default_rng([seed, 1])
    game = random_game(seed, nodes, [1] if seed % 2 else None)
    if seed % 2:
        game = game.replace(delay=None, fire_time=0.5 * random.integers(1, 4))
        game = game.replace(flood_time=game.fire_time)
    chances = random.choice([0, 0.04, 0.3, 0.5, 0.77, 0.999, 1], (2, game.num_edges))
    retry = random.random() < 0.5 if retry is None else retry
    return game.replace(fire_chance=chances[0], flood_chance=chances[1], retry=retry)


def exact_loss(instance, order, most_tries=1):
    """`order` holds positions. Under `retry`, `most_tries` must outlast crews and horizon."""
    instance = instance.replace(directed=True)
    choices = []
    for times, chances in (
        (instance.fire_time, instance.fire_chance),
        (instance.flood_time, instance.flood_chance),
    ):
        for time, chance in zip(times.tolist(), chances.tolist(), strict=True):
            ways = [(n * time, (1 - chance) ** (n - 1) * chance) for n in range(1, most_tries + 1)]
            late = (most_tries + 1) * time if instance.retry and chance else math.inf
            ways.append((late, (1 - chance) ** most_tries))
            choices.append([way for way in ways if way[1]])
    total = 0
    for outcome in itertools.product(*choices):
        times, shares = np.array(outcome).T
        fire, flood = times.reshape(2, -1)
        certain = {"fire_chance": 1, "flood_chance": 1, "retry": False}
        game = instance.replace(fire_time=fire, flood_time=flood, **certain)
        total += shares.prod() * play_literally(game, order).loss
    return total
