"""Collecting the nodes and edges of formats that declare them one by one."""

from typing import Any

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import (
    EDGES_SAMPLED,
    VERSION_KEY,
    Draft,
    columns_of,
    named_edges,
    typed_ids,
)
from ffp2core.text import counted


class Declarations:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.graph: dict[str, Any] = {}
        self.defaults: dict[str, Any] = {}
        self.edge_defaults: dict[str, Any] = {}
        self.directed = self.y_down = False
        self._nodes: dict[str, dict[str, Any]] = {}
        self._tails: list[str] = []
        self._heads: list[str] = []
        self._two_way = bytearray()
        self._edges: list[dict[str, Any]] = []
        wanted = document.options.reads_edge_attributes or VERSION_KEY in document.head
        self._edges_kept = document.limits.edges if wanted else EDGES_SAMPLED

    def add_node(self, name: Any, attributes: dict[str, Any]) -> dict[str, Any]:
        """Returns `attributes`, which may still be added to."""
        if not isinstance(name, str):
            raise InputError(f"node {len(self._nodes) + 1:,} of the file has no id")
        if name in self._nodes:
            raise InputError(f"node {quoted(name)} is listed twice")
        self._nodes[name] = attributes
        if len(self._nodes) > self.document.limits.nodes:
            self.document.limits.check(nodes=len(self._nodes))
        return attributes

    def add_edge(self, source: Any, target: Any, two_way: bool = False) -> dict[str, Any] | None:
        """Returns the place for its attributes, or None if they are not needed."""
        if not (source and target and isinstance(source, str) and isinstance(target, str)):
            raise InputError(f"edge {len(self._tails) + 1:,} needs a source and a target")
        self._tails.append(source)
        self._heads.append(target)
        if len(self._tails) > self.document.limits.edges:
            self.document.limits.check(edges=len(self._tails))
        self._two_way.append(two_way)
        if len(self._tails) > self._edges_kept:
            return None
        self._edges.append({})
        return self._edges[-1]

    def draft(self) -> Draft:
        nodes = self._nodes
        ends = dict.fromkeys(self._tails + self._heads)
        if undeclared := [name for name in ends if name not in nodes]:
            self.document.note(
                f"added {counted(len(undeclared), 'node')} that only edges name, such as "
                f"{quoted(undeclared[0])}"
            )
            nodes |= {name: {} for name in undeclared}
        edges = named_edges(nodes, self._tails, self._heads, self.document.limits)
        columns = columns_of([*nodes.values(), self.defaults])
        for cells in columns.values():
            if (default := cells.pop()) is not None:
                cells[:] = [default if cell is None else cell for cell in cells]
        ids = typed_ids(list(nodes))
        draft = Draft(ids, edges, columns, self.graph, self.directed, y_down=self.y_down)
        if draft.holds_game and len(self._edges) < len(edges):
            raise InputError(f"{VERSION_KEY} must be declared above the nodes and edges")
        draft.declares_edges = True
        draft.two_way = np.array(self._two_way, bool)
        draft.edge_records = lambda: (self.edge_defaults | record for record in self._edges)
        return draft
