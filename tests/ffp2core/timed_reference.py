"""The general game, moment by moment in plain Python, and small random games full of ties."""

import itertools
import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ffp2core import Instance


class Played(NamedTuple):
    loss: float
    reached: tuple
    """For fire and for flood, the time at which each position was reached."""
    defended: dict
    steps: int


def exact(time):
    return Fraction(round(time * 1_000_000), 1_000_000)


def play_literally(instance, order):
    """`order` holds positions."""
    ways = ({}, {})
    for element, times in enumerate((instance.fire_time, instance.flood_time)):
        for (a, b), time in zip(instance.edges.tolist(), times.tolist(), strict=True):
            for tail, head in [(a, b)] if instance.directed else [(a, b), (b, a)]:
                if time < math.inf:
                    ways[element].setdefault(tail, []).append((head, exact(time)))
    if instance.timetable is None:
        interval = exact(instance.interval)
        crews = ((step * interval, instance.firefighters) for step in itertools.count(1))
    else:
        crews = ((exact(time), count) for time, count in instance.timetable)
    horizon = math.inf if instance.horizon is None else exact(instance.horizon)
    states = list(enumerate(instance.state.tolist()))
    defended = {node: 0 for node, state in states if state == 4}
    travelling = [(0, e, node) for node, state in states for e in (0, 1) if state >> e & 1]
    reached, waiting, steps = ({}, {}), list(order), 0
    crew_time, crew_size = next(crews, (math.inf, 0))

    def would_enter(time, element, node):
        barred = node in defended and instance.delay is None
        return time <= horizon and node not in reached[element] and not barred

    while travelling := [one for one in travelling if would_enter(*one)]:
        now, element, node = min(travelling)
        if crew_time <= now:
            steps += 1
            while crew_size and waiting:
                node = waiting.pop(0)
                if not any(node in touched for touched in (defended, *reached)):
                    defended[node] = crew_time
                    crew_size -= 1
            crew_time, crew_size = next(crews, (math.inf, 0))
            continue
        reached[element][node] = now
        leaves = now + exact(instance.delay) if node in defended else now
        travelling += [(leaves + time, element, head) for head, time in ways[element].get(node, [])]
    loss = sum(instance.fire_loss[node] for node in reached[0])
    loss += sum(instance.flood_loss[node] for node in reached[1])
    return Played(float(loss), reached, defended, steps)


TIME_PALETTES = (
    [1],
    [1, 2, 3],
    [0.1, 0.2, 0.3, 0.7],
    [0.5, 1, 1.000001, 0.999999, 2.5],
    [0.000001, 0.003, 1, 40, 7000],
    [0.25 + 0.037 * step for step in range(60)],
)


def random_game(seed, nodes=None, palette=None):
    """Any mix of directions, times, timetables, horizons and delays. Losses are whole numbers."""
    random = np.random.default_rng(seed)
    count = nodes or int(random.integers(2, 13))
    palette = palette or TIME_PALETTES[random.integers(len(TIME_PALETTES))]
    edges = random.integers(count, size=(int(count * random.uniform(1, 3)), 2))

    def time(most_summed=1):
        return round(float(random.choice(palette, random.integers(most_summed) + 1).sum()), 6)

    def times():
        return [None if random.random() < 0.1 else time() for _ in edges]

    state = np.zeros(count, int)
    state[random.integers(count)] = 4 * (random.random() < 0.3)
    for element in [[1], [1, 2], [1, 2], [2], [1, 1, 2]][random.integers(5)]:
        node = random.integers(count)
        state[node] = state[node] & 3 | element
    timetable = [(time(3), int(random.integers(1, 3))) for _ in range(random.integers(5))]
    interval = max(time(2), max(palette) / 50)
    return Instance(
        range(count),
        edges,
        fire_loss=random.integers(6, size=count),
        flood_loss=random.integers(6, size=count),
        state=state,
        firefighters=int(random.choice([0, 1, 1, 1, 1, 1, 2, 2])),
        directed=bool(random.random() < 0.5),
        fire_time=times(),
        flood_time=times() if random.random() < 0.7 else time(),
        interval=interval,
        timetable=timetable if random.random() < 0.5 else None,
        horizon=time(8) if random.random() < 0.5 else None,
        delay=time(4) if random.random() < 0.4 else None,
    )
