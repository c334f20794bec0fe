"""Keeping the directions and the edge attributes of other programs' files."""

import io
import json
import math
import random
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest
import scipy.io

from ffp2core import InputError, from_networkx, simulate, to_networkx
from tests.ffp2core.formats.samples import (
    MIXED,
    MIXED_ARCS,
    PAWS,
    arcs_of,
    opened,
    refusal,
    workbook,
)

ROADS = "from,to,length,name\na,b,30,High St\nb,c,{},Mill Ln\n"
BOTH_WAYS = "1>2:4 2>1:4 2>3:5 3>2:5"


def written(write, graph, **keywords):
    stream = io.BytesIO()
    write(graph, stream, **keywords)
    return stream.getvalue()


def matrix_market(graph, dense):
    matrix = nx.to_scipy_sparse_array(graph, sorted(graph))
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, matrix.toarray() if dense else matrix)
    return stream.getvalue()


def rows_of(graph):
    return [["source", "target", "weight"], *map(list, graph.edges(data="weight"))]


WRITERS = {
    "graphml": lambda graph: written(nx.write_graphml, graph),
    "gexf": lambda graph: written(nx.write_gexf, graph),
    "gml": lambda graph: written(nx.write_gml, graph),
    "pajek": lambda graph: written(nx.write_pajek, graph),
    "node-link": lambda graph: json.dumps(nx.node_link_data(graph)),
    "adjacency": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "cytoscape": lambda graph: json.dumps(nx.cytoscape_data(graph)),
    "sparse": lambda graph: matrix_market(graph, dense=False),
    "dense": lambda graph: matrix_market(graph, dense=True),
    "matrix": lambda graph: nx.to_pandas_adjacency(graph).to_csv(),
}
LIST_WRITERS = {
    "dictionaries": lambda graph: written(nx.write_edgelist, graph),
    "third column": lambda graph: written(nx.write_weighted_edgelist, graph),
    "csv": lambda graph: nx.to_pandas_edgelist(graph).to_csv(),
    "german": lambda graph: nx.to_pandas_edgelist(graph).to_csv(sep=";", decimal=","),
    "workbook": lambda graph: workbook(edges=rows_of(graph)),
}


def random_roads(directed):
    """With more edges than the readers sample."""
    graph = nx.gnm_random_graph(30, 250, seed=1, directed=directed)
    graph = nx.convert_node_labels_to_integers(graph, first_label=1)
    dice = random.Random(1)
    nx.set_edge_attributes(
        graph, {edge: dice.randint(1, 900) / 4 for edge in graph.edges}, "weight"
    )
    return graph


@pytest.mark.parametrize(
    ("kind", "directed"),
    [(kind, True) for kind in WRITERS | LIST_WRITERS] + [(kind, False) for kind in WRITERS],
)
def test_what_other_libraries_write_keeps_its_directions_and_weights(kind, directed):
    graph = random_roads(directed)
    content = (WRITERS | LIST_WRITERS)[kind](graph)
    arcs = (f"{a}>{b}:{time:g}" for a, b, time in graph.to_directed().edges(data="weight"))
    kept = opened(content, directed=True, fire_time="weight").instance
    assert arcs_of(kept) == " ".join(sorted(arcs))
    plain = opened(content)
    assert plain.instance.is_classic
    assert (plain.has_directions, "weight" in plain.edge_attributes) == (directed, True)
    assert "ignored the edges' 'weight'" in plain.notes[-1]
    assert "the option fire_time" in plain.notes[-1]


@pytest.mark.parametrize("kind", MIXED)
def test_undirected_edges_beside_arcs_stay_two_way(kind):
    found = opened(MIXED[kind], directed=True, fire_time="weight")
    assert arcs_of(found.instance) == MIXED_ARCS
    assert opened(MIXED[kind]).has_directions


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("3 2 011\n9 2 4\n% remark\n9 1 4 3 5\n9 2 5\n", "a.graph"),
        ("% sym weighted\n1 2 4\n2 3 5\n", "out.a"),
        ("# Undirected graph: a\n1 2 4\n2 3 5\n", "a.txt"),
        ("p edge 3 2\ne 1 2 4\ne 2 3 5\n", "a.col"),
        ("%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 4\n3 1 0\n3 2 .5D1\n", "a"),
    ],
)
def test_an_undirected_file_has_no_directions_to_keep(content, name):
    found = opened(content, name, directed=True, fire_time="weight")
    assert (arcs_of(found.instance), found.has_directions) == (BOTH_WAYS, False)
    assert "every edge leads both ways" in found.notes[-1]


@pytest.mark.parametrize("kind", ["edge-list", "csv", "adjacency-list"])
def test_a_plain_list_leads_from_left_to_right(kind):
    assert arcs_of(opened(PAWS[kind], directed=True).instance) == "1>2:1 1>3:1 2>3:1 3>4:1"


def test_a_matrix_may_differ_between_its_halves_only_in_its_weights():
    text = ",a,b,c\na,0,4,inf\nb,6,0,5\nc,NA,5,0\n"
    kept = opened(text, directed=True, fire_time="weight")
    assert arcs_of(kept.instance) == "a>b:4 b>a:6 b>c:5 c>b:5"
    merged = opened(text, fire_time="weight")
    assert arcs_of(merged.instance) == "a>b:4 b>a:4 b>c:5 c>b:5"
    assert "dropped the directions" in merged.notes[-1]


def test_rows_that_are_no_edges_do_not_shift_the_times():
    pairs = [(a, b) for a in range(1, 6) for b in range(a + 1, 6)]
    rows = [f"{a},{b},{ {(1, 3): 4, (4, 5): 5}.get((a, b), 0) }" for a, b in pairs]
    text = "\n".join(["from,to,km", "5,,7", *rows[:4], "from,to,km", *rows[4:], "Total,,9"])
    assert arcs_of(opened(text, directed=True, fire_time="km").instance) == "1>3:4 4>5:5"


def test_defaults_and_further_values_are_attributes():
    graphml = MIXED["graphml"].replace('<data key="w">4</data>', "")
    graphml = graphml.replace('"weight"/>', '"weight"><default>4</default></key>')
    assert arcs_of(opened(graphml, directed=True, fire_time="weight").instance) == MIXED_ARCS
    gexf = MIXED["gexf"].replace(' weight="4"', "")
    assert arcs_of(opened(gexf, directed=True, fire_time="weight").instance).startswith("1>2:1 ")
    for text, name in [
        ('*Vertices 2\n*Arcs\n1 2 1 l "High St" km 7\n', "km"),
        ("p min 2 1\na 1 2 0 9 7\n", "cost"),
        ("1 2 9 7\n", "column 4"),
        ("from,to,Length (m)\n1,2,7\n", "length"),
    ]:
        assert arcs_of(opened(text, directed=True, fire_time=name).instance) == "1>2:7"


def test_a_road_map_spreads_along_its_shortest_paths():
    graph = nx.MultiDiGraph(random_roads(directed=True))
    graph.add_edges_from([(a, b, {"weight": 40}) for a, b in list(graph.edges())[::3]])
    graph.add_edge(2, 2, weight=0)
    shortest = nx.single_source_dijkstra_path_length(graph, 1)
    for *_, attributes in graph.edges(data=True):
        attributes["length"] = str(attributes.pop("weight"))
    options = {"directed": True, "fire_time": "length", "burning": 1, "interval": 50}
    found = opened(written(nx.write_graphml, graph), **options)
    assert found.notes == (
        "graph: merged 84 parallel edges into the quickest, removed 1 self-loop",
    )
    times = simulate(found.instance, []).burned_time.tolist()
    assert dict(zip(found.instance.ids, times, strict=True)) == shortest
    with pytest.warns(UserWarning, match="merged 84"):
        assert from_networkx(graph, **options).fingerprint == found.instance.fingerprint


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("0", "must be a time above 0, not '0'"),
        ("-2", "must be a time above 0, not '-2'"),
        ("NaN", "must be a time above 0, not 'NaN'"),
        ("far", "must be a number, not 'far'"),
        ("", "is missing"),
        ("#REF!", "holds the spreadsheet error"),
        ('"1,200"', "is '1,200', which may mean 1200 or 1.2"),
    ],
)
def test_a_bad_time_names_its_edge(cell, cause):
    message = refusal(ROADS.format(cell), fire_time="length")
    assert f"the edge from 'b' to 'c': length {cause}" in message


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (ROADS, {"flood_time": "lenght"}, "(did you mean 'length'?); choose from length"),
        (PAWS["graph6"], {"fire_time": "weight"}, "there are none"),
        (PAWS["pajek"], {"fire_time": "weight"}, "the edge between 1 and 2: weight is missing"),
        ("from,to,km\n7,2,3,5\n", {"fire_time": "km"}, "line 2 has 4 cells and the header 3"),
        ("from,to,km,km\n1,2,3,5\n", {"fire_time": "km"}, "'km (column 3)' or 'km (column 4)'"),
        (MIXED["csv"] + "3,1,Both,2\n", {"directed": True}, "line 5: 'Type' must say whether"),
        (ROADS, {"fire_time": 0}, "fire_time must be a time above 0"),
        (ROADS, {"fire_time": math.nan}, "fire_time must be a time above 0"),
        (ROADS, {"fire_time": [1, 2]}, "must be a number, never, or the name"),
        (ROADS, {"interval": "soon"}, "interval must be a number"),
        (ROADS, {"fire_chance": 30}, "from 0 to 1, not 30; for per cent, write 30%"),
    ],
)
def test_what_cannot_be_kept_is_refused(content, options, cause):
    assert cause in refusal(content, **options)


@pytest.mark.parametrize("never", ["never", "Never", "inf", math.inf, np.float32("inf")])
def test_never_closes_one_edge_or_all(never):
    instance = opened(ROADS.format(never), fire_time="length", flood_time=never).instance
    assert instance.fire_time.tolist() == [30, math.inf]
    assert instance.flood_time.tolist() == [math.inf, math.inf]


def test_what_is_left_on_the_clock_of_steps_is_pointed_out():
    options = {"fire_time": "length", "flooded": "a"}
    found = opened(ROADS.format(50), **options)
    assert found.instance.flood_time.tolist() == [1, 1]
    assert "the flood still takes 1" in found.notes[0]
    assert "an edge takes about 40, while firefighters arrive every 1" in found.notes[1]
    assert not opened(ROADS.format(50), **options, flood_time=2.5, timetable=[(9, 2)]).notes


def test_saying_no_silences_the_note():
    assert opened(MIXED["csv"]).notes
    assert not opened(MIXED["csv"], directed=False, fire_time=1).notes


@pytest.mark.parametrize("kind", ["graphml", "gml", "node-link"])
def test_a_game_survives_the_writers_of_networkx(kind):
    graph = random_roads(directed=True)
    game = from_networkx(graph, directed=True, fire_time="weight", flood_time="never", interval=2.5)
    assert opened(WRITERS[kind](to_networkx(game))).instance.fingerprint == game.fingerprint


def test_a_networkx_edge_without_the_attribute_is_named():
    graph = nx.Graph([("a", "b", {"km": np.float32(2)}), ("b", "c")])
    with pytest.raises(InputError, match="the edge between 'b' and 'c': km is missing"):
        from_networkx(graph, fire_time="km")


@pytest.mark.parametrize("header", ["to_bus,from_bus", "Downstream,Upstream", "infectee,infector"])
def test_headings_tell_which_way_edges_lead(header):
    text = f"{header}\n2,1\n3,2\n"
    assert arcs_of(opened(text, directed=True).instance) == "1>2:1 2>3:1"
    chosen = opened(text, directed=True, source_column=1, target_column=2)
    assert arcs_of(chosen.instance) == "2>1:1 3>2:1"


def test_values_may_come_from_a_database_or_from_numpy():
    graph = nx.DiGraph([(1, 2, {"km": Decimal("2.5")})])
    times = {"fire_time": "km", "flood_time": Decimal(4), "interval": Decimal("0.1")}
    instance = from_networkx(graph, directed=np.True_, **times)
    assert (arcs_of(instance), instance.flood_time[0], instance.interval) == ("1>2:2.5", 4, 0.1)
    with pytest.raises(InputError, match="delay must be a number"):
        from_networkx(graph, delay=Decimal("NaN"))


def test_null_means_never_in_an_option_but_is_a_gap_in_a_cell():
    assert opened("1 2\n", flood_time="null").instance.flood_time[0] == math.inf
    assert "from 'b' to 'c'" in refusal(ROADS.format("null"), fire_time="length")


def test_chances_are_not_dropped_in_silence():
    (note,) = opened("from,to,fire_chance\na,b,0.5\nb,c,1\n").notes
    assert "ignored the edges' 'fire_chance'" in note
