"""What every reader returns: the graph as the file has it, not yet interpreted."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from typing import Any

import numpy as np

from ffp2core.errors import InputError, Note, quoted
from ffp2core.instance import Instance, NodeId
from ffp2core.limits import Limits
from ffp2core.result import Result
from ffp2core.text import shortened

Columns = dict[str, list[Any]]
EdgeRecords = Callable[[], Iterable[Mapping[Any, Any]]]
VERSION_KEY = "ffp2_version"
"""The graph attribute by which `to_networkx` marks a graph whose times and rules are meant."""
NEWEST_VERSION = 2
EDGES_SAMPLED = 100
PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_MOST_ATTRIBUTES = 200
_UNIT = re.compile(
    r"(?i)(?:[(（][^()（）]*[)）]|\[[^\[\]]*\]"
    r"|[\s_,/]+(?:in[\s_]+)?[km]?(?:eur|euros?|usd|dollars|gbp|chf|pln|cad|aud|jpy|[€$£]))\Z"
)
_NAMES_SHOWN = 5


@dataclass
class Reading:
    """What a file was taken for, as `ffp2 info` and the page show it."""

    format: str = ""
    sheet: str = ""
    columns: list[str] = field(default_factory=list)
    """Those with the ends of the edges: their headings, or else their numbers."""
    node_sheet: str = ""
    node_column: str = ""
    """The one by which a node table was joined."""
    loss_columns: list[str] = field(default_factory=list)

    def facts(self) -> dict[str, str]:
        """For people: only what applies to this file."""
        facts = {
            "format": self.format,
            "sheet": shortened(self.sheet),
            "columns": " and ".join(map(shortened, self.columns)),
            "node sheet": shortened(self.node_sheet),
            "node column": shortened(self.node_column),
            "losses from": " and ".join(map(shortened, self.loss_columns)),
        }
        return {name: value for name, value in facts.items() if value}


@dataclass
class Draft:
    ids: Sequence[NodeId]
    edges: np.ndarray
    """(m, 2) positions, with any repeats and self-loops."""
    columns: Columns = field(default_factory=dict)
    """Node attributes by position; None where a node has none."""
    graph: dict[str, Any] = field(default_factory=dict)
    """Attributes of the whole, such as name and firefighters."""
    directed: bool = False
    """The file says that edges have directions."""
    two_way: np.ndarray | bool = True
    """The edges, or all, that the format calls undirected. A plain list calls none so."""
    edge_records: EdgeRecords = tuple
    """Gives each edge's attributes, in order. It may stop after `EDGES_SAMPLED` unless the
    options read edge attributes or the draft holds a game."""
    edge_place: Callable[[int], str] | None = None
    """Gives the line or row of an edge, for an error."""
    declares_edges: bool = False
    """Each edge is an object of its own, so the format has no need to list one from both ends."""
    holds_game: bool = False
    """Its directions, times and rules count without an option that asks for them."""
    ours: bool = False
    """From our own format, where nothing is guessed."""
    likely_decimal: str | None = "point"
    likely_edge_decimal: str | None = "point"
    y_down: bool = False
    run: Callable[[Instance], Result] | None = None
    """Gives the plan that came with the graph, and what the file claims of it."""
    check_run: Callable[[Result, Note], Result] | None = None
    """Plays that plan, and tells where the claims do not hold."""
    reading: Reading = field(default_factory=Reading)

    def __post_init__(self) -> None:
        version = self.graph.get(VERSION_KEY)
        if version is not None and str(version) != str(NEWEST_VERSION):
            raise InputError(
                f"{VERSION_KEY} is {quoted(version)}, but this release reads only {NEWEST_VERSION}"
            )
        self.holds_game |= version is not None

    @property
    def has_directions(self) -> bool:
        """Whether some edge is one-way under the option `directed`."""
        return bool(len(self.edges)) and not np.all(self.two_way)

    @cached_property
    def edge_names(self) -> list[str]:
        """The attributes of all the edges, which takes a pass over the file."""
        return list(map(str, dict.fromkeys(chain.from_iterable(self.edge_records()))))

    @cached_property
    def edge_sample(self) -> Columns:
        """The attributes of the first edges."""
        records = list(islice(self.edge_records(), EDGES_SAMPLED))
        names = islice(dict.fromkeys(chain.from_iterable(records)), _MOST_ATTRIBUTES)
        return {
            name: [record.get(name) for record in records]
            for name in names
            if isinstance(name, str)
        }


def simple_name(name: object) -> str:
    """A header or attribute name without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", str(name).casefold())


def name_without_unit(name: object) -> str:
    """Its `simple_name`, also without a unit as in "Loss (EUR)", "x [m]" or "loss_usd"."""
    return simple_name(_UNIT.sub("", str(name)[:200].strip())) or simple_name(name)


def typed_ids(names: Sequence[str]) -> Sequence[NodeId]:
    """Integers if every name is one written plainly, so that 007 stays as typed."""
    if all(map(PLAIN_INTEGER.fullmatch, names)):
        return list(map(int, names))
    return names


def columns_of(records: Sequence[Mapping[Any, Any]]) -> Columns:
    names = dict.fromkeys(chain.from_iterable(records))
    # Every name costs a whole column, so rare names must not multiply the file's size.
    if len(names) > _MOST_ATTRIBUTES and len(names) * len(records) > 10_000_000:
        raise InputError(f"the nodes have {len(names):,} different attributes, which is too many")
    return {str(name): [record.get(name) for record in records] for name in names}


def weight_records(weights: Callable[[], Iterable[Any]]) -> EdgeRecords:
    """For a format whose edges have one value without a name."""
    return lambda: ({} if weight is None else {"weight": weight} for weight in weights())


def numbered_edges(pairs: np.ndarray, count: int, first: int) -> np.ndarray:
    """Positions from node numbers that start at `first`."""
    for row, side in np.argwhere((pairs < first) | (pairs >= count + first))[:1]:
        raise InputError(
            f"edge {row + 1:,} names node {pairs[row, side]}, but the nodes are numbered "
            f"{first} to {count + first - 1}"
        )
    return pairs - first


def named_edges(
    ids: Iterable[Any], tails: Sequence[Any], heads: Sequence[Any], limits: Limits
) -> np.ndarray:
    """Positions of the ends of edges between declared nodes."""
    positions = {node: position for position, node in enumerate(ids)}
    limits.check(nodes=len(positions), edges=len(tails))
    edges = np.empty((len(tails), 2), np.int64)
    for side, ends in enumerate((tails, heads)):
        try:
            edges[:, side] = np.fromiter(map(positions.__getitem__, ends), np.int64, len(ends))
        except KeyError as error:
            (end,) = error.args
            fault = f"names node {quoted(end)}, which is not among the nodes"
            if end is None:
                fault = f"has no {('source', 'target')[side]}"
            raise InputError(f"edge {ends.index(end) + 1:,} {fault}") from None
    return edges


def two_mode_draft(
    pairs: np.ndarray,
    rows: Sequence[Any],
    columns: Sequence[Any],
    prefixes: tuple[str, str] = ("r", "c"),
) -> Draft:
    """A bipartite graph from (row, column) positions."""
    sides = zip(prefixes, (rows, columns), strict=True)
    ids = [f"{prefix}{name}" for prefix, names in sides for name in names]
    return Draft(ids, pairs + np.array([0, len(rows)]), two_way=False)


def adopt_numeric_labels(draft: Draft) -> Draft:
    """Make distinct numbers among the labels the ids, or the 5 on screen would not be node 5."""
    labels = draft.columns.get("label", [None])
    numeric = all(isinstance(label, str) and PLAIN_INTEGER.fullmatch(label) for label in labels)
    if numeric and len(set(labels)) == len(labels):
        draft.ids = typed_ids(draft.columns.pop("label"))
    return draft


def first_names(instance: Instance) -> list[str]:
    shown = range(min(instance.num_nodes, _NAMES_SHOWN))
    return [shortened(instance.label(position)) for position in shown]
