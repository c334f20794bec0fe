"""A table is a graph only on evidence, and every graph gives some, however small."""

import gzip
import random

import networkx as nx
import pytest

from ffp2core.formats.tables import delimited
from ffp2core.limits import Limits
from tests.ffp2core.formats.samples import edges_of, opened, refusal


def lines(count, row):
    chance = random.Random(1)
    return "".join(f"{row(index, chance)}\n" for index in range(count))


def grid(rows, columns, cell, delimiter=" "):
    return lines(rows, lambda _, r: delimiter.join(str(cell(r)) for _ in range(columns)))


TOWNS = ["Bonn", "Ulm", "Kiel", "Jena", "Trier", "Hof", "Celle", "Gera", "Fulda", "Goslar"]
PEOPLE = ["ann", "bob", "cat", "dan", "eve", "fay", "gus", "hal", "ida", "jon"]
NOT_GRAPHS = {
    "water network": "[JUNCTIONS]\n 1 10 5\n 2 12 5\n[PIPES]\n 7 1 2 300\n 8 2 1 200\n",
    "ESRI ASCII raster": "NCOLS 3\nNROWS 3\nCELLSIZE 5\n0 1 1\n1 0 1\n1 1 0\n",
    "Netpbm": "P1\n# a dot\n3 2\n0 1 0\n1 1 0\n",
    "TSPLIB": "NAME: t\nNODE_COORD_SECTION\n1 2 3\n2 3 1\n3 1 2\nEOF\n",
    "SteinLib": "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 5\nE 2 3 1\nEND\n",
    "TNTP": "<NUMBER OF NODES> 3\n<END OF METADATA>\n1 2 9 ;\n2 3 9 ;\n",
    "MATPOWER": "function mpc = grid\nmpc.branch = [\n1 2 0.1;\n2 3 0.2;\n];\n",
    "3D mesh": "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n",
    "multiline adjacency": "a 2\nb {}\nc {'weight': 2}\nb 0\nc 0\n",
    "LGL": "# a\nb 3\nc 1\n# b\nd 2\n",
    "GAL": "0 3 towns code\n7 1\n8\n8 2\n7 9\n9 1\n8\n",
    "triples": "a\tbinds\tb\nb\tblocks\tc\nc\tbinds\ta\n",
    "list of triples": "hub pp a\nhub pp b\nhub pp c\n",
    "records marked 'e'": "e 1 2\ne 2 3\ne 3 1\n",
    "block of nodes": "3\n2\n0 70 1 1\n1 71 2 1\n2 72 2 2\n0 1 5 5\n1 2 5 5\n",
    "a block of nodes": "1 Mill\n2 Barn\n3 Inn\n4 Hut\n#\n1 2\n2 3\n",
    "be a block of nodes": "3 2\n1 40 10\n2 55 20\n3 70 10\n1 2\n2 3\n",
    "text in sections": "[places]\n1 2\n2 3\n[roads]\n3 4\n4 1\n[end]\n1 3\n",
    "raster or a grid": grid(12, 20, lambda r: r.randrange(200, 260)),
    "a raster or a grid": grid(8, 8, lambda r: r.randrange(1, 6), ","),
    "be a raster or a grid": "1 1 2 2\n1 1 2 3\n3 3 1 2\n3 1 1 2\n2 2 2 2\n",
    "a matrix": "A,B,name,C\n0,1,A,0\n1,0,B,1\n0,1,C,0\n",
    "rows of numbers": "7 3\n7 1 4 2 9 5 8\n3 5 1\n3 8 2 9 4 1\n",
    "running text": "The fire began at noon\nand by then\nit had got to the mill by the river\n",
    "code or settings": "import os;\nx=1 y=2\nprint(x, y)\n",
    "settings": "title: Roads\nauthor: Ann\nlicence: MIT\nsubject: maps\n",
    "table of records": "item,kind,price\n"
    + lines(8, lambda i, r: f"{TOWNS[i]},{r.choice(['big', 'small'])},{r.randrange(99)}"),
    "list of records": lines(10, lambda i, _: f"{PEOPLE[i]} {TOWNS[i]}"),
}
VALUES = [
    grid(30, 2, lambda r: round(r.uniform(0, 99), 3), "\t"),
    grid(12, 2, lambda r: r.randrange(1000)),
    grid(40, 3, lambda r: round(r.uniform(-9, 9), 2), ","),
    lines(9, lambda i, r: f"{i + 1} {r.uniform(0, 9):.2f}"),
    lines(9, lambda i, r: f"2024-05-0{i + 1},{r.randrange(5)}"),
    lines(6, lambda i, r: f"{2001 + i};{r.randrange(300, 900)}"),
    lines(6, lambda i, r: f"{TOWNS[i]},{r.randrange(9000)}"),
    lines(6, lambda i, r: f"{PEOPLE[i % 3]},{r.randrange(99)}%"),
    "height,weight\n" + grid(60, 2, lambda r: r.randrange(60, 90), ","),
    "start,end\n08:00,09:30\n10:00,10:45\n11:00,12:15\n",
    "source,weight\na,5\nb,7\n",
    "source,weight\n1,0.5\n2,7\n",
    "barn 1.0\ninn 2.0\nbarn 1.0\n",
]


@pytest.mark.parametrize(
    ("kind", "text"), [*NOT_GRAPHS.items(), *(("table of values", text) for text in VALUES)]
)
def test_what_is_no_graph_is_named_and_can_be_forced(kind, text):
    message = refusal(text)
    assert kind in message.partition(", not a graph")[0]
    assert "format" in message.partition("option")[2]
    if kind != "TNTP":  # whose rows are longer than its would-be header
        assert opened(text, format="edge-list").instance.num_edges


def test_a_column_of_numbers_is_no_classic_file():
    assert "column of numbers" in refusal("9 20 2 5 1 3 7 8 1 5 6 2".replace(" ", "\n"))


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("1 2", "1-2"),
        ("a,b", "a-b"),
        ("ann 7", "7-ann"),
        ("70 5\n31 900\n", "31-900 5-70"),
        ("ann bob\ncat dan\neve fay\n", "ann-bob cat-dan eve-fay"),
        ("1 2\n3 4\n5 6\n7 8\n9 10\n", "1-2 10-9 3-4 5-6 7-8"),
        ("p1 p2\np3 p4\np5 p6\np7 p8\np9 p0\n", "p0-p9 p1-p2 p3-p4 p5-p6 p7-p8"),
        ("hub 1 5\nhub 2 7\nhub 3 9\n", "1-hub 2-hub 3-hub"),
        ("ann 10\nbob 10\nann 20\ncat 20\n", "10-ann 10-bob 20-ann 20-cat"),
        ("1.1 1.2\n1.3 1.4\n", "1.1-1.2 1.3-1.4"),
        ("0.25 0.5\n0.5 0.75\n", "0.25-0.5 0.5-0.75"),
        ("10.0.0.1 10.0.0.2\n10.0.0.1 10.0.0.3\n", "10.0.0.1-10.0.0.2 10.0.0.1-10.0.0.3"),
        ("-1 0\n-1 5\n", "-1-0 -1-5"),
        ("x,y\n0,1\n0,2\n", "0-1 0-2"),
        ("start,end\n5,6\n6,90\n", "5-6 6-90"),
        ("source,target\n0.5,7.25\n1.5,9.75\n", "0.5-7.25 1.5-9.75"),
        ("1 2 High Street\n2 3 Old Mill Road East\n3 1 Ring\n", "1-2 1-3 2-3"),
        ("1 2\n2 3 0.5\n4\n5\n", "1-2 2-3"),
        ("a=1 b=1\nb=1 c=1\nc=1 a=1\n", "a=1-b=1 a=1-c=1 b=1-c=1"),
        ("# 1\n1 2\n2 3\n# 2\n3 1\n", "1-2 1-3 2-3"),
        ("1 2 4\n2 1 3\n3 2 4\n4 3 1\n", "1-2 1-4 2-3 3-4"),
        ("1: 2 3 4\n2: 1 3 4\n3: 1 2 4\n4: 1 2 3\n", "1-2 1-3 1-4 2-3 2-4 3-4"),
    ],
)
def test_small_and_odd_graphs_are_still_read(text, edges):
    assert edges_of(opened(text).instance) == edges


def test_a_star_whose_rows_go_beyond_the_sample():
    rows = [" ".join(map(str, range(300))), *(f"{leaf} 0" for leaf in range(1, 300))]
    assert opened("\n".join(rows)).instance.num_edges == 299


NAMINGS = {
    "numbers": str,
    "sparse numbers": lambda node: str(node * node * 7919 + 13),
    "words": lambda node: TOWNS[node % 10] + "".join(PEOPLE[int(d)] for d in str(node // 10)),
    "addresses": lambda node: f"http://example.org/?page={node}",
}
GRAPHS = [
    nx.path_graph(3),
    nx.star_graph(30),
    nx.balanced_tree(3, 3),
    nx.complete_bipartite_graph(3, 8),
    nx.gnm_random_graph(5000, 4000, seed=1),
]


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("extra", ["", "{d}0.5", "{d}3{d}1700000000"])
@pytest.mark.parametrize("delimiter", " ,")
def test_every_shape_of_graph_in_any_order_is_evidence_enough(naming, extra, delimiter):
    name = NAMINGS[naming]
    for graph in GRAPHS:
        rows = [f"{name(a)}{delimiter}{name(b)}{extra.format(d=delimiter)}" for a, b in graph.edges]
        random.Random(2).shuffle(rows)
        assert opened("\n".join(rows), header="no").instance.num_edges == len(rows)


@pytest.mark.parametrize("top", ["", "source,target\n", "# towns\nVon,Nach\n"])
def test_too_many_rows_are_refused_without_parsing_them(top, monkeypatch):
    text = top + "".join(f"n{row % 900},n{row % 901 + 1}\n\n# -\n" for row in range(200_000))
    assert opened(text, limits=Limits(edges=200_000)).instance.num_nodes == 902
    parsed = []
    trimmed = delimited.trimmed
    monkeypatch.setattr(delimited, "trimmed", lambda cells: parsed.append(1) or trimmed(cells))
    message = refusal(gzip.compress(text.encode(), 1), limits=Limits(edges=199_999))
    assert "too many edges: 200,000" in message
    assert len(parsed) < 150_000


def test_lines_inside_a_quoted_cell_are_no_rows():
    text = 'from,to,remark\n1,2,"one\ntwo\nthree"\n2,3,\n'
    assert opened(text, limits=Limits(edges=2)).instance.num_edges == 2
