"""Small games with directions, times and chance."""

import networkx as nx

from ffp2core import Instance, generate


def fork(**rules):
    """Fire reaches the barn just as the first firefighter does; the flood is slow."""
    return Instance(
        ["hill", "wood", "barn", "town", "dam", "mill"],
        [(0, 1), (1, 2), (2, 3), (4, 5), (5, 3)],
        directed=True,
        fire_time=[0.1, 0.2, 1, None, 1],
        flood_time=[None, None, None, 4, 1.3],
        state=[1, 0, 0, 0, 2, 0],
        fire_loss=[1, 1, 3, 20, 1, 1],
        flood_loss=[1, 1, 1, 20, 1, 2],
        coordinates=[(0, 2), (1, 2), (2, 2), (3, 1), (0, 0), (2, 0)],
        name="fork",
        **{"timetable": [(0.3, 1), (2, 2)]} | rules,
    )


def chancy_grid(**rules):
    """Sixteen nodes, with both elements at a chance of a half."""
    grid = generate(16, kind="grid", fires=1, floods=1, firefighters=1)
    return grid.replace(**{"fire_chance": 0.5, "flood_chance": 0.5} | rules)


def on_fire(graph, sources=1, **rules):
    """A networkx graph whose first nodes burn."""
    graph = nx.convert_node_labels_to_integers(graph)
    state = [1] * sources + [0] * (len(graph) - sources)
    return Instance(range(len(graph)), list(graph.edges), state=state, **rules)
