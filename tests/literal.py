"""The rules written out slowly on sets, and random instances to hold the product against them."""

from dataclasses import dataclass
from itertools import combinations

from hypothesis import strategies as st

from ffp2core import Instance

WORKED_ORDER = [8, 5, 6, 7, 1, 2, 4, 0, 9, 3]


def worked_example(flood=True, **changes):
    edges = [(5, 6), (5, 7), (5, 8), (5, 9), (7, 9), (3, 9)]
    edges += [(2, 3), (0, 2), (1, 7), (2, 4), (1, 8), (4, 6)]
    state = [0, 0, 0, 2 if flood else 0, 0, 1, 0, 0, 0, 0]
    losses = {"fire_loss": range(1, 11), "flood_loss": range(10, 101, 10)} if flood else {}
    return Instance(range(10), edges, state=state, firefighters=2, **losses).replace(**changes)


@dataclass
class Outcome:
    loss: float
    schedule: list
    states: list


def _start(instance):
    return tuple(
        frozenset(v for v, code in enumerate(instance.state) if code & flag) for flag in (1, 2, 4)
    )


def _grown(instance, reached, defended):
    arcs = [arc for a, b in instance.edges.tolist() for arc in ((a, b), (b, a))]
    return reached | {b for a, b in arcs if a in reached and b not in defended}


def _is_over(instance, step, fire, flood, defended):
    moved = (_grown(instance, fire, defended), _grown(instance, flood, defended))
    return step == instance.horizon or moved == (fire, flood)


def _loss(instance, fire, flood):
    return sum(instance.fire_loss[v] for v in fire) + sum(instance.flood_loss[v] for v in flood)


def play(instance, order):
    """Play an order of positions. `states` holds every node's letters after each step."""
    fire, flood, defended = _start(instance)
    schedule, states = [], []
    while True:
        marks = (("B", fire), ("F", flood), ("D", defended))
        nodes = range(instance.num_nodes)
        states.append(["".join(m for m, group in marks if v in group) or "U" for v in nodes])
        if _is_over(instance, len(schedule), fire, flood, defended):
            return Outcome(_loss(instance, fire, flood), schedule, states)
        chosen = [int(v) for v in order if states[-1][v] == "U"][: instance.firefighters]
        schedule.append(chosen)
        defended = defended.union(chosen)
        fire, flood = _grown(instance, fire, defended), _grown(instance, flood, defended)


def optimum(instance):
    """The least loss, by trying every choice at every step."""

    def best(step, fire, flood, defended):
        if _is_over(instance, step, fire, flood, defended):
            return _loss(instance, fire, flood)
        free = sorted(set(range(instance.num_nodes)) - fire - flood - defended)
        walls = map(defended.union, combinations(free, min(instance.firefighters, len(free))))
        return min(
            best(step + 1, _grown(instance, fire, wall), _grown(instance, flood, wall), wall)
            for wall in walls
        )

    return best(0, *_start(instance))


@st.composite
def instances(draw, most_nodes=12):
    """Any start state, horizon and losses; the ids are the positions."""
    count = draw(st.integers(1, most_nodes))
    node = st.integers(0, count - 1)

    def per_node(values):
        return draw(st.lists(values, min_size=count, max_size=count))

    loss = st.one_of(st.integers(0, 3), st.floats(0, 100, allow_subnormal=False))
    return Instance(
        range(count),
        draw(st.lists(st.tuples(node, node), min_size=count - 1, max_size=3 * count)),
        fire_loss=per_node(loss),
        flood_loss=per_node(loss),
        state=per_node(st.sampled_from([0] * 9 + [1, 1, 2, 2, 3, 4])),
        firefighters=draw(st.sampled_from([1, 1, 1, 2, 2, 3, 0])),
        horizon=draw(st.sampled_from([None, None, None, 1, 2, 3, 0])),
    )
