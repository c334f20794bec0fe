"""Instances to and from networkx graphs."""

import math
import warnings
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ffp2core.errors import InputError
from ffp2core.formats.options import EDGE_CHANCES, EDGE_TIMES
from ffp2core.formats.own.instance_file import instance_to_dict
from ffp2core.formats.reading.building import build, overridden, split_options
from ffp2core.formats.reading.draft import VERSION_KEY, Draft, columns_of, named_edges
from ffp2core.formats.reading.edges import note_unused_rules
from ffp2core.instance import Instance, NodeId, check_instance
from ffp2core.limits import CORE_LIMITS

if TYPE_CHECKING:
    import networkx


def from_networkx(graph: "networkx.Graph", **options: Any) -> Instance:
    """Make an instance of any networkx graph. Doubts are warnings.

    The node attributes fire_loss, flood_loss, state, label and x and y (or pos, or longitude and
    latitude) are used, as are the graph's name, firefighters, horizon and elements. A node that
    is no integer or string gets its text as id: (0, 1) becomes "(0, 1)". Directions, times
    and chances are kept if the options ask for them, or if the graph came from `to_networkx`.

    Parameters
    ----------
    firefighters, interval, timetable, horizon, delay, retry, burning, flooded, defended
        Override the attributes, as in `load`.
    directed, fire_time, flood_time, fire_chance, flood_chance
        Keep the directions, and take values from a number or an edge attribute, as in `load`.
    fire_loss, flood_loss
        The names of other node attributes to take the losses from.
    """
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
    read_options, overrides = split_options(options)
    nodes, pairs = list(graph), list(graph.edges())
    edges = named_edges(nodes, [a for a, _ in pairs], [b for _, b in pairs], CORE_LIMITS)
    columns = columns_of([attributes for _, attributes in graph.nodes(data=True)])
    if all(map(_is_point, nodes)):
        columns.setdefault("pos", nodes)
    draft = Draft(list(map(_node_id, nodes)), edges, columns, graph.graph, graph.is_directed())
    draft.two_way = not graph.is_directed()
    draft.edge_records = lambda: (attributes for _, _, attributes in graph.edges(data=True))
    notes: list[str] = []
    instance, _ = build(draft, "untitled", read_options, notes.append)
    for role in ("burning", "flooded", "defended"):
        if isinstance(overrides.get(role), tuple) and overrides[role] in graph:
            overrides[role] = [overrides[role]]
    instance = overridden(instance, overrides, notes.append)
    note_unused_rules(draft, instance, read_options, overrides, notes.append)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return instance


def to_networkx(instance: Instance) -> "networkx.Graph":
    """A graph with the attributes of the instance file, a state on every node, and `pos`.

    It is a DiGraph if the instance is directed. Unless the game is the paper's, every edge has
    a fire_time and a flood_time, which are infinite for never. An element that has
    chances has its fire_chance or flood_chance on every edge.
    """
    import networkx

    check_instance(instance)
    data = instance_to_dict(instance)
    graph = (networkx.DiGraph if data["directed"] else networkx.Graph)(**data["graph"])
    for node in data["nodes"]:
        node.setdefault("state", "U")
        if "x" in node:
            node["pos"] = (node["x"], node["y"])
        graph.add_node(node.pop("id"), **node)
    if instance.is_classic:
        graph.add_edges_from((edge["source"], edge["target"]) for edge in data["edges"])
    else:
        graph.graph[VERSION_KEY] = data["version"]
        graph.add_edges_from(map(_timed_edge, data["edges"]))
    return graph


def _timed_edge(edge: dict[str, Any]) -> tuple[NodeId, NodeId, dict[str, float]]:
    times = {role: float(edge.get(role, 1) or math.inf) for role in EDGE_TIMES}
    chances = {role: float(edge[role]) for role in EDGE_CHANCES if role in edge}
    return edge["source"], edge["target"], times | chances


def _node_id(node: Any) -> NodeId:
    if isinstance(node, Integral) and not isinstance(node, bool):
        return int(node)
    if isinstance(node, tuple):
        node = tuple(part.item() if isinstance(part, np.generic) else part for part in node)
    return str(node)


def _is_point(node: Any) -> bool:
    return isinstance(node, tuple) and len(node) == 2 and all(isinstance(x, Real) for x in node)
