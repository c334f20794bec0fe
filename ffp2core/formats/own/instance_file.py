"""Our instance file: networkx node-link JSON with a format name and a version."""

from typing import Any

from ffp2core.errors import InputError, quoted
from ffp2core.formats.graphs.node_link import node_link_draft
from ffp2core.formats.options import ReadOptions
from ffp2core.formats.reading.building import build
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.syntax.json_text import check_version, json_text
from ffp2core.game import STATE_LETTERS
from ffp2core.instance import DEFAULT_ELEMENTS, Instance
from ffp2core.limits import CORE_LIMITS, Limits

FORMAT = "ffp2-instance"
VERSION = 1


def instance_to_dict(instance: Instance) -> dict[str, Any]:
    graph: dict[str, Any] = {"name": instance.name, "firefighters": instance.firefighters}
    if instance.horizon is not None:
        graph["horizon"] = instance.horizon
    if instance.elements != DEFAULT_ELEMENTS:
        graph["elements"] = list(instance.elements)
    ids = instance.ids
    return {
        "format": FORMAT,
        "version": VERSION,
        "directed": False,
        "multigraph": False,
        "graph": graph,
        "nodes": _node_records(instance),
        "edges": [
            {"source": ids[a], "target": ids[b]}
            for a, b in zip(*instance.edges.T.tolist(), strict=True)
        ],
    }


def instance_text(instance: Instance) -> str:
    return json_text(instance_to_dict(instance)) + "\n"


def instance_from_dict(data: Any, limits: Limits = CORE_LIMITS) -> Instance:
    return build(instance_draft(data, limits), "untitled", ReadOptions(), lambda _: None)[0]


def instance_draft(data: Any, limits: Limits) -> Draft:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'an instance must be a JSON object with "format": "{FORMAT}"')
    check_version(data, "instance file", VERSION)
    if not isinstance(data.get("graph", {}), dict):
        raise InputError(f'"graph" must be an object, not {quoted(data["graph"])}')
    if not isinstance(data.get("nodes"), list) or not data["nodes"]:
        raise InputError('"nodes" must be a list of at least one node')
    draft = node_link_draft(data, ReadOptions(link_ends="ids"), limits, lambda _: None)
    draft.ours = True
    for key in ("fire_loss", "flood_loss"):
        if None in draft.columns.get(key, ()):
            for node, record in zip(draft.ids, data["nodes"], strict=False):
                if isinstance(record, dict) and record.get(key, 1) is None:
                    raise InputError(f"node {quoted(node)}: {key} must be a number, not null")
    return draft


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


def _short(loss: float) -> float:
    return int(loss) if loss.is_integer() and loss < 1e15 else loss
