"""GEXF of any version. A dynamic graph gives every node and edge that it ever has."""

from typing import Any

from ffp2core.formats.reading.declarations import Declarations
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.syntax.xml_text import root_name, walk

SUFFIXES = (".gexf",)


def recognises(document: Document) -> bool:
    return root_name(document.head) == "gexf"


def read(document: Document) -> Draft:
    reader = _Reader(document)
    walk(document.text, document.limits, reader.opened, reader.closed)
    return reader.draft()


class _Reader(Declarations):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.titles: dict[str, str] = {}
        self.declaring_for_nodes = False
        self.title = ""
        self.open_nodes: list[dict[str, Any]] = []
        self.in_edge = False
        self.edge_titles: dict[str, str] = {}
        self.edge: dict[str, Any] | None = None
        self.edge_type = "undirected"

    def opened(self, tag: str, _parent: str, attributes: dict[str, str]) -> None:
        node = self.open_nodes[-1] if self.open_nodes and not self.in_edge else None
        if tag == "edge":
            self._open_edge(attributes)
        elif tag == "node":
            label = {"label": attributes["label"]} if "label" in attributes else {}
            self.open_nodes.append(self.add_node(attributes.get("id"), label))
        elif tag == "attvalue" and node is not None:
            key = attributes.get("for", attributes.get("id", ""))
            node[self.titles.get(key, key)] = attributes.get("value")
        elif tag == "attvalue" and self.edge is not None:
            key = attributes.get("for", attributes.get("id", ""))
            self._set_on_edge(self.edge, self.edge_titles.get(key, key), attributes.get("value"))
        elif tag == "position" and node is not None:
            node.update(x=attributes.get("x"), y=attributes.get("y"))
        elif tag == "size" and node is not None:
            node.setdefault("size", attributes.get("value"))
        elif tag == "attributes":
            self.declaring_for_nodes = attributes.get("class", "node") == "node"
        elif tag == "attribute" and self.declaring_for_nodes:
            key = attributes.get("id", "")
            self.title = self.titles[key] = attributes.get("title", key)
        elif tag == "attribute":
            key = attributes.get("id", "")
            self.title = self.edge_titles[key] = attributes.get("title", key)
        elif tag == "graph":
            self.edge_type = attributes.get("defaultedgetype", "undirected")
            self.directed |= attributes.get("defaultedgetype") == "directed"
            self.graph["name"] = attributes.get("name")
            if attributes.get("mode") == "dynamic":
                self.document.note("the graph changes over time; read all that it ever has")

    def closed(self, tag: str, text: str) -> None:
        if tag == "node":
            self.open_nodes.pop()
        elif tag == "edge":
            self.in_edge = False
            self.edge = None
        elif tag == "default":
            defaults = self.defaults if self.declaring_for_nodes else self.edge_defaults
            defaults[self.title] = text

    def _open_edge(self, attributes: dict[str, str]) -> None:
        two_way = attributes.get("type", self.edge_type) != "directed"
        self.edge = self.add_edge(attributes.get("source"), attributes.get("target"), two_way)
        self.directed |= attributes.get("type") == "directed"
        self.in_edge = True
        if "weight" in attributes:
            # The format's default, which Gephi leaves out.
            self.edge_defaults.setdefault("weight", "1")
            if self.edge is not None:
                self.edge["weight"] = attributes["weight"]

    @staticmethod
    def _set_on_edge(edge: dict[str, Any], name: str, value: str | None) -> None:
        """A value that changes over time is no one number, so it is kept as the pair it is."""
        earlier = edge.setdefault(name, value)
        if earlier != value and not isinstance(earlier, list):
            edge[name] = [earlier, value]
