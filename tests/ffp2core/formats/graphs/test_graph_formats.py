import io
import json
import math

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from tests.ffp2core.formats.samples import PAWS, edges_of, opened, refusal

WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "pajek": nx.write_pajek,
    "json": lambda graph, file: file.write(json.dumps(nx.node_link_data(graph)).encode()),
    "cytoscape": lambda graph, file: file.write(json.dumps(nx.cytoscape_data(graph)).encode()),
    "adjacency": lambda graph, file: file.write(json.dumps(nx.adjacency_data(graph)).encode()),
}


def pairs_of(graph):
    return {frozenset(map(str, edge)) for edge in graph.edges() if edge[0] != edge[1]}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("names", ["{}", "café & <{}>"])
def test_what_networkx_writes_is_read(writer, names):
    graph = nx.relabel_nodes(nx.gnm_random_graph(30, 25, seed=1), lambda v: names.format(v + 5))
    nx.set_node_attributes(graph, {node: str(len(graph[node])) for node in graph}, "people")
    WRITERS[writer](graph, file := io.BytesIO())
    result = opened(file.getvalue(), fire_loss="people")
    shown = [result.instance.label(position) for position in range(result.instance.num_nodes)]
    assert shown == list(graph)
    assert {frozenset((shown[a], shown[b])) for a, b in result.instance.edges} == pairs_of(graph)
    assert result.instance.fire_loss.tolist() == [len(graph[node]) for node in graph]
    assert "people" in result.attributes


@pytest.mark.parametrize("writer", [nx.write_edgelist, nx.write_adjlist])
@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.les_miserables_graph()], ids=len)
def test_the_lists_that_networkx_writes_are_read(writer, graph):
    writer(graph, file := io.BytesIO())
    instance = opened(file.getvalue()).instance
    assert {frozenset(map(str, instance.ids_at(edge))) for edge in instance.edges} == pairs_of(
        graph
    )


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
def test_what_scipy_writes_is_read(symmetry, form):
    matrix = np.array([[0, 2.5, 0, 0], [2.5, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 0]])
    scipy.io.mmwrite(file := io.BytesIO(), form(matrix), symmetry=symmetry)
    instance = opened(file.getvalue()).instance
    assert (instance.num_nodes, edges_of(instance)) == (4, "1-2 2-3")


MTX = "%MatrixMarket matrix coordinate real general \n% remark\n"


@pytest.mark.parametrize(
    ("text", "nodes", "edges"),
    [
        (MTX + "3 3 2\n1 2 0.0\n2 3 1e-9\n", 3, "2-3"),
        (MTX + "2 3 2\n1 1 1\n2 3 1\n", 5, "c1-r1 c3-r2"),
        (MTX + "3 3 1\n0 2 1\n", 3, "0-2"),
        ("p edge 4 4 13\ne 1 2\ne 2 1\ne 3 3\ne 2 3\n", 4, "1-2 2-3"),
        ("c roads\np sp 3 2\nc more\na 1 2 803\na 2 1 803\n", 3, "1-2"),
        ("p col 3 4\nn 1 5\ne 1 2\ne 2 3\n", 3, "1-2 2-3"),
        ("p tw 3 2\n1 2\n2 3\n", 3, "1-2 2-3"),
        ("% metis\n4 2 11\n7 2 9\n7 1 9 3 9\n7 2 9\n7\n", 4, "1-2 2-3"),
        ('% hi\n*vertices 3\n*arcs\n*Edges :1 "likes"\n1 2 1 c Blue\n', 3, "1-2"),
        ("*Vertices 3\n*Matrix\n0 1 0\n0 0 2.5\n0 0 0\n", 3, "1-2 2-3"),
        ("*Vertices 5 2\n*Matrix\n1 0 1\n0 1 0\n", 5, "1-3 1-5 2-4"),
        ("*Vertices 2\n0 a\n1 b\n*Edges\n0 1\n", 2, "0-1"),
        ("*Network a\n*Vertices 2\n*Edges\n1 2\n*Network b\n*Vertices 3\n*Edges\n2 3", 2, "1-2"),
        ('Creator "x"\ngraph\n[ node [ id A ] # B\nedge [ source A target B ] ]', 2, "A-B"),
        ('graph [ node [ id 1 label "C:\\" ]\nnode [ id 2 label "a \\"b\\" c" ] ]', 2, ""),
        ("4\n2\n2\n0\n3\n0 1\n1 2\n", 4, "0-1 1-2"),
        ("0\n3\n1\n0\n1\n0\n0 1\n1 2\n", 3, "0-1"),
        ("9" * 19 + "\n3\n100\ndegree\n1\n0\n" + "0 1\n" * 98, 3, "0-1"),
        ('{"nodes": [{"name": "a"}, {}], "links": [{"source": 1, "target": 0}]}', 2, "0-1"),
        ('{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}', 2, "a-b"),
        (
            '{"nodes": [{"name": "a"}, {"name": "b"}], "edges": [{"from": "a", "to": "b"}]}',
            2,
            "a-b",
        ),
        (
            '{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": "1", "target": {"id": 2}}]}',
            2,
            "1-2",
        ),
        (
            '{"links": {"self": "x"}, "data": [{"g": {"Nodes": [1, 2, 3], "Edges": [[1, 2]]}}]}',
            3,
            "1-2",
        ),
        (
            '{"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}}',
            2,
            "a-b",
        ),
        ('[{"source": "a", "target": "b"}]', 2, "a-b"),
        ('{"nodes": [{"id": [0, 1]}, {"id": 5}], "edges": [[[0, 1], 5]]}', 2, "(0, 1)-5"),
    ],
)
def test_quirks(text, nodes, edges):
    instance = opened(text).instance
    assert (instance.num_nodes, edges_of(instance)) == (nodes, edges)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PAWS["classic"][:-4], "it has 3 of its 4 edges"),
        ("7\n3\n100\ndegree\n1\n0\n" + "0 1\n" * 99, "it has 99 of its 100 edges"),
        ("9" * 19 + "\n3\n100\ndegree\n1\n0\n" + "0 1\n" * 90, "it has 90 of its 100 edges"),
        (PAWS["classic"].replace("3 4", "3 5"), "edge 4 names node 5"),
        (PAWS["classic"].replace("3 4", "3 x4"), "line 10: expected a whole number, not 'x4'"),
        (PAWS["dimacs"][:-6], "it has 3 of its 4 edges"),
        (PAWS["dimacs"] + "hello\n", "line 7: expected an edge"),
        ("p cnf 2 1\n1 -2 0\n", "a formula"),
        (PAWS["matrix-market"][:-6], "it has 3 of its 4 entries"),
        (PAWS["pajek"] + "4\n", "line 9: an edge needs two nodes"),
        (PAWS["pajek"] + "4 5\n", "names node 5"),
        (PAWS["gml"][:-2], "cut short"),
        (PAWS["gml"].replace("id 2", "id 1"), "line 3: node '1' is listed twice"),
        (PAWS["graphml"][:-12], "cut short"),
        (PAWS["gexf"].replace(' target="4"', ""), "line 3: edge 4 needs a source and a target"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        (PAWS["json"].replace('"target": 4', '"target": 9'), "edge 4 names node 9"),
        ('{"nodes": [{"id": 1}], "roads": []}', 'no "edges" or "links"; its keys are'),
    ],
)
def test_a_broken_file_gets_the_place_and_the_cause(text, cause):
    assert cause in refusal(text)


def test_links_that_may_be_ids_or_places_need_the_option():
    text = '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [[0, 1], [1, 2]]}'
    assert "link_ends" in refusal(text)
    assert edges_of(opened(text, link_ends="positions").instance) == "1-2 2-3"


def test_graphml_defaults_and_yed_drawings():
    node = (
        '<node id="{0}">{1}<data key="g"><y:ShapeNode><y:Geometry x="{2}" y="{2}"/>'
        "<y:NodeLabel>Town {0}</y:NodeLabel></y:ShapeNode></data></node>"
    )
    instance = opened(
        '<graphml><key id="w" for="node" attr.name="fire_loss"><default>3</default></key>'
        '<key id="f" for="graph" attr.name="firefighters"/><graph><data key="f">2</data>'
        + node.format("a", '<data key="w">5</data>', 0)
        + node.format("b", "", 10)
        + '<edge source="a" target="b"><data key="w">9</data></edge></graph></graphml>'
    ).instance
    assert (instance.fire_loss.tolist(), instance.firefighters) == ([5, 3], 2)
    assert instance.labels == ("Town a", "Town b")
    assert instance.coordinates.tolist() == [[0, 10], [10, 0]]


def test_gexf_positions_survive_a_mistyped_namespace():
    nodes = "".join(f'<node id="{v}"><viz:position x="{v}" y="-2"/></node>' for v in (1, 2))
    text = f'<gexf xmlns:viz="http:///viz"><graph><nodes>{nodes}</nodes></graph></gexf>'
    assert opened(text).instance.coordinates.tolist() == [[1, -2], [2, -2]]


def test_a_pajek_project_gives_positions_and_vectors():
    text = '*Vertices 2\n1 "St Mary\'s" 0.1 0.2 0.5\n2 b 0.3 0.8 0.5\n'
    text += "*Vector people\n*Vertices 2\n4\n6"
    instance = opened(text, flood_loss="people").instance
    assert (instance.labels, instance.flood_loss.tolist()) == (("St Mary's", "b"), [4, 6])
    assert instance.coordinates == pytest.approx(np.array([[0.1, 0.8], [0.3, 0.2]]))


@pytest.mark.parametrize(("west", "east"), [(10, 12), (179, -179)])
def test_longitude_and_latitude_are_undistorted(west, east):
    table = f"id,Latitude,Longitude\n1,59.5,{west}\n2,59.5,{east}\n3,60.5,{west}\n"
    a, b, c = opened("1 2\n1 3\n", nodes=table).instance.coordinates
    assert b - a == pytest.approx([1, 0])  # at 60 degrees, two of longitude are one of latitude
    assert c - a == pytest.approx([0, 1])


def test_nodes_without_a_position_go_near_their_neighbours():
    table = "id,x,y\n1,0,0\n2,100,0\n3,100,100\n4,,\n5,,\n6,,\n"
    result = opened("1 2\n2 3\n3 4\n4 5\n", nodes=table)
    points = result.instance.coordinates
    assert 0 < math.dist(points[3], points[2]) < 10
    assert 0 < math.dist(points[4], points[3]) < 10
    assert points[5, 1] < 0
    assert "placed 3 nodes" in result.notes[-1]


def test_an_attribute_that_only_shares_a_name_is_left_out():
    result = opened("1 2", nodes="id,state,x,y\n1,Ohio,left,up\n2,Utah,right,up\n")
    assert not result.instance.state.any()
    assert result.instance.coordinates is None
    assert len(result.notes) == 2


def test_an_unknown_loss_attribute_lists_the_known():
    assert "choose from w" in refusal(PAWS["graphml"], fire_loss="people")
