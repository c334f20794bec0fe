"""GraphML, also as OSMnx, igraph, Gephi and yEd write it. Nested graphs are flattened."""

from typing import Any

from ffp2core.errors import InputError
from ffp2core.formats.reading.declarations import Declarations
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.syntax.xml_text import root_name, walk

SUFFIXES = (".graphml",)
_FOR_EDGES = ("edge", "all", None)
_IS_TWO_WAY: dict[str | None, bool] = {"true": False, "1": False, "false": True, "0": True}


def recognises(document: Document) -> bool:
    return root_name(document.head) == "graphml"


def read(document: Document) -> Draft:
    reader = _Reader(document)
    walk(document.text, document.limits, reader.opened, reader.closed)
    return reader.draft()


class _Reader(Declarations):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.names: dict[str, str] = {}
        self.edge_names: dict[str, str] = {}
        self.key: dict[str, str] = {}
        self.open_nodes: list[dict[str, Any]] = []
        self.slot: tuple[dict[str, Any], str] | None = None
        self.edge_slot: tuple[dict[str, Any], str] | None = None
        self.graphs = 0
        self.edge: dict[str, Any] | None = None
        self.undirected_graphs = [False]

    def opened(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        if tag == "graph" and parent == "graphml":
            self.graphs += 1
            if self.graphs == 2:
                self.document.note("the file holds several graphs; read the first")
        if self.graphs > 1:
            return
        if tag == "data" and parent == "edge":
            if self.edge is not None:
                key = attributes.get("key", "")
                self.edge_slot = self.edge, self.edge_names.get(key, key)
        elif tag == "data":
            key = attributes.get("key", "")
            owner = self.graph if parent == "graph" and not self.open_nodes else None
            if parent == "node" and self.open_nodes:
                owner = self.open_nodes[-1]
            self.slot = None if owner is None else (owner, self.names.get(key, key))
        elif tag == "edge":
            two_way = _IS_TWO_WAY.get(attributes.get("directed"), self.undirected_graphs[-1])
            self.edge = self.add_edge(attributes.get("source"), attributes.get("target"), two_way)
            self.directed |= attributes.get("directed") == "true"
        elif tag == "node":
            self.open_nodes.append(self.add_node(attributes.get("id"), {}))
        elif tag == "key":
            self.key = attributes
            if "attr.name" in attributes and attributes.get("for") != "edge":
                self.names[attributes.get("id", "")] = attributes["attr.name"]
            if "attr.name" in attributes and attributes.get("for") in _FOR_EDGES:
                self.edge_names[attributes.get("id", "")] = attributes["attr.name"]
        elif tag == "graph":
            self.undirected_graphs.append(attributes.get("edgedefault") == "undirected")
            self.directed |= attributes.get("edgedefault") == "directed"
        elif tag == "geometry" and self.slot:
            self.slot[0].update(x=attributes.get("x"), y=attributes.get("y"))
            self.y_down = True
        elif tag == "label" and self.slot and attributes.get("Text"):
            self.slot[0].setdefault("label", attributes["Text"])
        elif tag == "hyperedge":
            raise InputError("hyperedges are not supported")

    def closed(self, tag: str, text: str) -> None:
        if self.graphs > 1:
            return
        if tag == "data":
            if self.slot and text:
                self.slot[0][self.slot[1]] = text
            elif self.edge_slot:
                self.edge_slot[0][self.edge_slot[1]] = text
            self.slot = self.edge_slot = None
        elif tag == "graph":
            self.undirected_graphs.pop()
        elif tag == "node":
            self.open_nodes.pop()
        elif tag in ("nodelabel", "label.text") and self.slot and text:
            self.slot[0].setdefault("label", text)
        elif tag == "default" and text:
            name, owner = self.key.get("attr.name", self.key.get("id", "")), self.key.get("for")
            if owner == "graph":
                self.graph.setdefault(name, text)
            elif owner in ("node", "all", None):
                self.defaults[name] = text
            if owner in _FOR_EDGES:
                self.edge_defaults[name] = text
