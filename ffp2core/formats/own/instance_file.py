"""Our instance file: networkx node-link JSON with a format name and a version.

The paper's game is written as version 1. Version 2 adds directions, times, chances and their
rules, so that a release which cannot play them refuses the file.
"""

import math
from typing import Any

from ffp2core.errors import InputError, quoted
from ffp2core.formats.graphs.node_link import node_link_draft
from ffp2core.formats.options import EDGE_OPTIONS, ReadOptions
from ffp2core.formats.reading.building import build
from ffp2core.formats.reading.draft import NEWEST_VERSION, Draft
from ffp2core.formats.reading.rules import NEWER_RULES
from ffp2core.formats.syntax.json_text import check_version, json_text
from ffp2core.game import STATE_LETTERS
from ffp2core.instance import DEFAULT_ELEMENTS, Instance
from ffp2core.limits import CORE_LIMITS, Limits

FORMAT = "ffp2-instance"


def instance_to_dict(instance: Instance) -> dict[str, Any]:
    graph = {"name": instance.name, **_rules(instance)}
    if instance.elements != DEFAULT_ELEMENTS:
        graph["elements"] = list(instance.elements)
    return {
        "format": FORMAT,
        "version": 1 if instance.is_classic else NEWEST_VERSION,
        "directed": instance.directed,
        "multigraph": False,
        "graph": graph,
        "nodes": _node_records(instance),
        "edges": _edge_records(instance),
    }


def instance_text(instance: Instance) -> str:
    return json_text(instance_to_dict(instance)) + "\n"


def instance_from_dict(data: Any, limits: Limits = CORE_LIMITS) -> Instance:
    return build(instance_draft(data, limits), "untitled", ReadOptions(), lambda _: None)[0]


def instance_draft(data: Any, limits: Limits) -> Draft:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'an instance must be a JSON object with "format": "{FORMAT}"')
    check_version(data, "instance file", NEWEST_VERSION)
    if not isinstance(data.get("graph", {}), dict):
        raise InputError(f'"graph" must be an object, not {quoted(data["graph"])}')
    if not isinstance(data.get("nodes"), list) or not data["nodes"]:
        raise InputError('"nodes" must be a list of at least one node')
    draft = node_link_draft(data, ReadOptions(link_ends="ids"), limits, lambda _: None)
    draft.ours = True
    draft.two_way = not draft.directed
    if _have_only_ends(data.get("edges")):
        draft.edge_records = tuple
    if data["version"] > 1:
        _check_top_level(data)
        draft.holds_game = True
    for key in ("fire_loss", "flood_loss"):
        if None in draft.columns.get(key, ()):
            for node, record in zip(draft.ids, data["nodes"], strict=False):
                if isinstance(record, dict) and record.get(key, 1) is None:
                    raise InputError(f"node {quoted(node)}: {key} must be a number, not null")
    return draft


def _have_only_ends(edges: Any) -> bool:
    """Saves the passes over a large file that would look for times and chances."""
    if not (isinstance(edges, list) and edges and isinstance(edges[0], dict)):
        return False
    return "source" in edges[0] and max(map(len, edges)) == 2


def _check_top_level(data: dict[str, Any]) -> None:
    if not isinstance(data.get("directed", False), bool):
        raise InputError(f'"directed" must be true or false, not {quoted(data["directed"])}')
    for key in NEWER_RULES:
        if key in data:
            raise InputError(f'"{key}" belongs inside "graph"')
    for key in EDGE_OPTIONS:
        if key in data:
            raise InputError(f'"{key}" belongs to each edge, not to the file')
    if "directed" in data.get("graph", {}):
        raise InputError('"directed" belongs beside "graph", not inside it')


def _rules(instance: Instance) -> dict[str, Any]:
    rules: dict[str, Any] = {}
    if instance.timetable is not None:
        rules["timetable"] = [list(arrival) for arrival in instance.timetable]
    else:
        rules["firefighters"] = instance.firefighters
        if instance.interval != 1:
            rules["interval"] = instance.interval
    if instance.horizon is not None:
        rules["horizon"] = instance.horizon
    if instance.delay is not None:
        rules["delay"] = instance.delay
    if instance.retry:
        rules["retry"] = True
    return rules


def _edge_records(instance: Instance) -> list[dict[str, Any]]:
    ids = instance.ids
    edges: list[dict[str, Any]] = [
        {"source": ids[a], "target": ids[b]}
        for a, b in zip(*instance.edges.T.tolist(), strict=True)
    ]
    for role in EDGE_OPTIONS:
        values = getattr(instance, role)
        if (values != 1).any():
            for edge, value in zip(edges, values.tolist(), strict=True):
                edge[role] = None if math.isinf(value) else _short(value)
    return edges


def _node_records(instance: Instance) -> list[dict[str, Any]]:
    losses = zip(instance.fire_loss.tolist(), instance.flood_loss.tolist(), strict=True)
    nodes: list[dict[str, Any]] = [
        {"id": node, "fire_loss": _short(fire), "flood_loss": _short(flood)}
        for node, (fire, flood) in zip(instance.ids, losses, strict=True)
    ]
    for position in instance.state.nonzero()[0].tolist():
        nodes[position]["state"] = STATE_LETTERS[instance.state[position]]
    for node, label in zip(nodes, instance.labels or (), strict=False):
        if label:
            node["label"] = label
    if instance.coordinates is not None:
        for node, x, y in zip(nodes, *instance.coordinates.T.tolist(), strict=True):
            node["x"], node["y"] = x, y
    return nodes


def _short(number: float) -> float:
    return int(number) if number.is_integer() and number < 1e15 else number
