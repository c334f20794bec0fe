"""What the names in a header row mean."""

import re

from ffp2core.formats.reading.draft import name_without_unit, simple_name

# The most telling pair comes first.
_ENDS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("parent", "child"),
    ("tail", "head"),
    ("start", "end"),
)
_FLOWS = (*_ENDS, ("upstream", "downstream"), ("infector", "infectee"), ("citing", "cited"))
_FILLER = re.compile(r"(node|vertex|airport|station|index|idx|name|label|id){0,3}")
_NUMBERED = re.compile(r"(.*?)([12ab])(id|name|label)?")
_ID_NAMES = ("id", "nodeid", "node", "vertexid", "vertex", "osmid", "key", "index", "name", "label")
_NODE_ATTRIBUTES = {
    *("label", "name", "state", "fireloss", "floodloss", "loss", "burning", "flooded", "defended"),
    *("x", "y", "pos", "lat", "latitude", "lon", "lng", "long", "longitude"),
}
_LABELLING = re.compile(r"^(name|label)|(name|label)[12ab]?$")
_MEASURES = {
    *("weight", "cost", "costs", "loss", "price", "amount", "total", "count", "quantity", "qty"),
    *("population", "score", "rating", "age", "revenue", "sales", "income", "salary"),
    *("length", "distance", "height", "width", "depth", "elevation", "speed", "temperature"),
    *("duration", "time", "timestamp", "date", "year"),
    *("lat", "latitude", "lon", "lng", "longitude", "easting", "northing"),
}
_MOST_COLUMNS = 300


def named_ends(cells: list[str]) -> tuple[int, int] | None:
    """The columns of a pair such as Source and Target, or FromNodeId and ToNodeId."""
    names = [simple_name(cell) for cell in cells[:_MOST_COLUMNS]]
    for source, target in _ENDS:
        for column, name in enumerate(names):
            partner = name.replace(source, target, 1)
            if source not in name or not _FILLER.fullmatch(name.replace(source, "", 1)):
                continue
            # Further right, "start" and "end" are times, as "from" and "to" are after node1, node2.
            timed = column > 1 and (name == "start" or paired_ends(cells[:column]))
            if partner in names and not (timed and source in ("start", "from")):
                return column, names.index(partner)
    return None


def leads_to(one: str, other: str) -> bool:
    """Whether edges go from the one heading to the other, as from from_bus to to_bus."""
    one, other = simple_name(one), simple_name(other)
    return any(
        source in one and one.replace(source, target, 1) == other for source, target in _FLOWS
    )


def surely_named_ends(cells: list[str]) -> bool:
    """Start and end are as often times or places along a line."""
    ends = named_ends(cells)
    if ends is None and (ends := paired_ends(cells)):
        return simple_name(cells[ends[0]]).startswith(("node", "vertex"))
    return ends is not None and simple_name(cells[ends[0]]) != "start"


def id_and_label_ends(cells: list[str]) -> tuple[tuple[int, int], tuple[int, int]] | None:
    """Two pairs of columns, where a table gives the ends both by id and by name."""
    labelling = [_LABELLING.search(simple_name(cell)) is not None for cell in cells]
    pairs = []
    for wanted in (False, True):
        kept = [cell if kind is wanted else "" for cell, kind in zip(cells, labelling, strict=True)]
        pairs.append(named_ends(kept) or paired_ends(kept))
    return (pairs[0], pairs[1]) if pairs[0] and pairs[1] else None


def names_a_measure(cell: str, surely: bool) -> bool:
    """Such as "Cost (EUR)" or "unit_price"; unless `surely`, also what may head an edge's end."""
    words = re.findall(r"[a-z]+", re.sub(r"\s*[(\[].*", "", cell[:100]).casefold())[-1:]
    return not set(words).isdisjoint(_MEASURES if surely else _MEASURES | {"x", "y", "value"})


def paired_ends(cells: list[str]) -> tuple[int, int] | None:
    """The columns of a pair such as node_1 and node_2, or u and v, which may also be data."""
    names = [simple_name(cell) for cell in cells[:_MOST_COLUMNS]]
    for column, name in enumerate(names):
        partner = {"u": "v", "i": "j"}.get(name)
        if (match := _NUMBERED.fullmatch(name)) and match[2] in "1a":
            partner = match[1] + {"1": "2", "a": "b"}[match[2]] + (match[3] or "")
        if partner in names:
            return column, names.index(partner)
    return None


def id_columns(cells: list[str]) -> list[int]:
    """The columns that may hold a node table's ids, the likeliest first."""
    names = [simple_name(cell) for cell in cells[:_MOST_COLUMNS]]
    return [names.index(name) for name in _ID_NAMES if name in names]


def names_node_attributes(cells: list[str]) -> bool:
    """Whether a column besides the ids is one that only nodes have."""
    cells, ids = cells[:_MOST_COLUMNS], id_columns(cells)[:1]
    names = {
        name_without_unit(cell) for column, cell in enumerate(cells) if column not in (ids or [0])
    }
    if not ids:  # x and y alone may well be the ends of an edge
        return bool(names & {"fireloss", "floodloss"}) or (
            len(names & _NODE_ATTRIBUTES) > 1 and paired_ends(cells) is None
        )
    return bool(names & _NODE_ATTRIBUTES) and paired_ends(cells) is None


def is_counter_name(cell: str) -> bool:
    """The heading of a column that only numbers the rows."""
    return simple_name(cell) in ("", "unnamed0", "id", "index", "edge", "edgeid", "no", "nr", "row")
