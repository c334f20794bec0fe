"""Node-link JSON as networkx, d3, Cytoscape, vis.js, sigma and graphology write it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ffp2core.errors import InputError, Note, quoted
from ffp2core.formats.options import ReadOptions
from ffp2core.formats.reading.draft import Columns, Draft, columns_of, named_edges, simple_name
from ffp2core.instance import NodeId
from ffp2core.limits import Limits

_NODE_LISTS = ("nodes", "vertices")
_EDGE_LISTS = ("edges", "links", "arcs", "adjacency")
_END_NAMES = (("source", "target"), ("from", "to"), ("src", "dst"), ("sourceid", "targetid"))
_WRAPPERS = ("data", "attributes", "metadata", "properties")
_MOST_WRAPPERS = 4


def node_link_draft(data: Any, options: ReadOptions, limits: Limits, note: Note) -> Draft:
    graph = _unwrapped(data)
    nodes = _node_records(_entry(graph, _NODE_LISTS))
    links = _link_list(graph, nodes, note)
    limits.check(nodes=len(nodes), edges=len(links))
    tails, heads = _ends(links)
    columns = columns_of(nodes)
    ids: Sequence[NodeId]
    if nodes:
        ids, edges = _joined(columns, len(nodes), tails, heads, options, limits)
    else:
        ids = [node for node in dict.fromkeys(tails + heads) if node is not None]
        edges = named_edges(ids, tails, heads, limits)
    about = graph.get("graph")
    facts: dict[str, Any] = {
        key: graph[key] for key in ("name", "firefighters", "horizon") if key in graph
    }
    facts |= about if isinstance(about, dict) else {}
    draft = Draft(ids, edges, columns, facts, directed=graph.get("directed") is True)
    draft.y_down = _has_screen_positions(columns)
    draft.edge_records = lambda: map(_link_record, links)
    draft.declares_edges = bool(links) and isinstance(links[0], dict)
    draft.two_way = _is_undirected(graph) or _is_undirected(data)
    if options.directed == "yes":
        draft.two_way = np.array([_is_two_way(link, draft.two_way) for link in links], bool)
    return draft


def _is_undirected(graph: Any) -> bool:
    if not isinstance(graph, dict):
        return False
    settings = graph.get("options")  # graphology's
    return graph.get("directed") is False or (
        isinstance(settings, dict) and settings.get("type") == "undirected"
    )


def _is_two_way(link: Any, default: Any) -> bool:
    record = _link_record(link)
    if isinstance(record.get("directed"), bool):
        return not record["directed"]
    return record.get("undirected") is True or default


def _link_record(link: Any) -> dict[str, Any]:
    """Its attributes. A list has them last: as a weight, an object, or on the neighbour."""
    if isinstance(link, dict):
        return _flattened(link)
    if isinstance(link[-1], dict):
        return link[-1]
    return {"weight": link[2]} if len(link) == 3 else {}


def _has_screen_positions(columns: Columns) -> bool:
    """Cytoscape's `position`, an object of x and y, counts downwards."""
    drawn = any(isinstance(cell, dict) for cell in columns.get("position", ()))
    return drawn and not {"x", "pos", "lon", "longitude"} & set(map(simple_name, columns))


def _entry(record: dict[str, Any], names: Sequence[str]) -> Any:
    found = {simple_name(key): value for key, value in record.items()}
    return next((found[name] for name in names if found.get(name) is not None), None)


def _unwrapped(data: Any) -> dict[str, Any]:
    """The one object with lists of nodes or edges, inside any outer ones."""
    level, without_nodes = [data], []
    for _ in range(_MOST_WRAPPERS + 1):
        objects = [item for item in level if isinstance(item, dict)]
        graphs = [item for item in objects if isinstance(_entry(item, _NODE_LISTS), list | dict)]
        if len(graphs) > 1:
            raise InputError(f"the JSON holds {len(graphs):,} graphs; keep one to a file")
        if graphs:
            return graphs[0]
        without_nodes += [item for item in objects if isinstance(_entry(item, _EDGE_LISTS), list)]
        lists = [item for item in level if isinstance(item, list) and item]
        for items in lists if not without_nodes else ():
            if all(isinstance(item, dict) for item in items):
                records = [_flattened(item) for item in items]
                if links := [record for record in records if _end_names(record)]:
                    nodes = [item for item in records if "id" in item and not _end_names(item)]
                    return {"nodes": nodes, "edges": links}
        if lists == [data] and all(isinstance(row, list) and len(row) == 2 for row in data):
            return {"edges": data}
        level = [value for item in objects for value in item.values()]
        level += [value for items in lists for value in items]
    if without_nodes:
        return without_nodes[0]
    raise InputError('the JSON holds no graph: there is no "nodes" list with "edges" or "links"')


def _flattened(record: dict[str, Any]) -> dict[str, Any]:
    if record.keys().isdisjoint(_WRAPPERS):
        return record
    for wrapper in _WRAPPERS:
        if isinstance(record.get(wrapper), dict):
            outer = {key: value for key, value in record.items() if key != wrapper}
            record = record[wrapper] | outer
    return record


def _node_records(nodes: Any) -> list[dict[str, Any]]:
    if isinstance(nodes, dict):
        nodes = [(v if isinstance(v, dict) else {}) | {"id": key} for key, v in nodes.items()]
    if not isinstance(nodes, list | None):
        raise InputError(f'"nodes" must be a list, not {quoted(nodes)}')
    records = [node if isinstance(node, dict) else {"id": node} for node in nodes or ()]
    wrapped = records and _flattened(records[0]) is not records[0]
    return list(map(_flattened, records)) if wrapped else records


def _link_list(graph: dict[str, Any], nodes: list[dict[str, Any]], note: Note) -> list[Any]:
    lists = {name: found for name in _EDGE_LISTS if (found := _entry(graph, [name])) is not None}
    if not lists:
        others = ", ".join(quoted(key) for key in list(graph)[:8])
        raise InputError(f'the JSON has nodes but no "edges" or "links"; its keys are {others}')
    filled = [name for name in lists if lists[name]] or list(lists)[:1]
    if len(filled) > 1:
        note(f'read "{filled[0]}" and left out "{filled[1]}"')
    links = lists[filled[0]]
    if isinstance(links, dict) and all(isinstance(link, dict) for link in links.values()):
        links = list(links.values())
    if not isinstance(links, list):
        raise InputError(f'"{filled[0]}" must be a list, not {quoted(links)}')
    if filled[0] != "adjacency":
        return links
    if len(links) != len(nodes) or not all(isinstance(row, list) for row in links):
        raise InputError('"adjacency" must have a list of neighbours for each node')
    return [[node, other] for node, row in zip(nodes, links, strict=True) for other in row]


def _end_names(link: dict[str, Any]) -> tuple[str, str] | None:
    spelling = {simple_name(key): key for key in link}
    pairs = (pair for pair in _END_NAMES if pair[0] in spelling and pair[1] in spelling)
    return next(((spelling[tail], spelling[head]) for tail, head in pairs), None)


def _ends(links: list[Any]) -> tuple[list[Any], list[Any]]:
    try:
        tails, heads = [link["source"] for link in links], [link["target"] for link in links]
    except (KeyError, TypeError):
        pairs = [_link_ends(link, number) for number, link in enumerate(links, 1)]
        tails, heads = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    return _as_ids(tails), _as_ids(heads)


def _link_ends(link: Any, number: int) -> Sequence[Any]:
    if isinstance(link, list) and len(link) in (2, 3):
        return link
    if isinstance(link, dict) and (names := _end_names(record := _flattened(link))):
        return [record[name] for name in names]
    raise InputError(f'edge {number:,} needs a "source" and a "target", but is {quoted(link)}')


def _as_ids(values: list[Any]) -> list[Any]:
    return values if set(map(type, values)) <= {int, str} else list(map(_as_id, values))


def _as_id(value: Any) -> Any:
    if isinstance(value, dict):  # d3 replaces a link's ends by the nodes themselves
        return _as_id(_entry(value, ("id", "index", "name")))
    if isinstance(value, list):  # networkx writes tuples as lists
        return str(tuple(value))
    if isinstance(value, float):
        return int(value) if value.is_integer() else str(value)
    if isinstance(value, bool):
        raise InputError(f"a node id must be a whole number or text, not {quoted(value)}")
    return value


def _joined(
    columns: Columns,
    count: int,
    tails: list[Any],
    heads: list[Any],
    options: ReadOptions,
    limits: Limits,
) -> tuple[Sequence[NodeId], np.ndarray]:
    """The ids and the edges, whether links name nodes by id, by name or by list place."""
    ends = {*tails, *heads} - {None}
    by_place = all(type(end) is int and 0 <= end < count for end in ends)
    spelling = {simple_name(name): name for name in reversed(columns)}
    keys = ["id", "key", "nodeid"] + ([] if by_place else ["name", "label", "node"])
    if all(type(end) is int for end in ends) and None not in columns.get("index", [None]):
        keys.insert(3, "index")
    key = next((spelling[key] for key in keys if key in spelling), None)
    ids = list(range(count)) if key is None else _as_ids(columns.pop(key))
    if None in ids:
        raise InputError(f"node {ids.index(None) + 1:,} of the list has no {quoted(key)}")
    declared = set(ids)
    if options.link_ends == "positions":
        return ids, named_edges(range(count), tails, heads, limits)
    if ends <= declared:
        return ids, named_edges(ids, tails, heads, limits)
    by_text = {str(node): node for node in ids}
    matched = {end: end if end in declared else by_text.get(str(end), end) for end in ends}
    hits = declared.intersection(matched.values())
    if by_place and options.link_ends != "ids":
        if not hits:
            return ids, named_edges(range(count), tails, heads, limits)
        if stray := [end for end in ends if matched[end] not in declared]:
            raise InputError(
                f"an edge names node {min(stray)}, which is not among the nodes; if the links "
                "give places in the node list, set the option link_ends to positions"
            )
    if not hits and (name := spelling.get("name", spelling.get("label"))) in columns:
        names = _as_ids(columns[name])
        if ends <= set(names) and len(set(names)) == count:
            return ids, named_edges(names, tails, heads, limits)
    tails, heads = list(map(matched.get, tails)), list(map(matched.get, heads))
    return ids, named_edges(ids, tails, heads, limits)
