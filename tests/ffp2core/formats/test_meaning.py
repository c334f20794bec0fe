"""What a file says arrives as it was meant, or is refused."""

import io
import json
import zipfile

import networkx as nx
import openpyxl
import pytest

from ffp2core import Instance, from_networkx, simulate
from ffp2core.formats.plans import parse_plan, read_plan
from ffp2core.limits import Limits
from tests.ffp2core.formats.samples import edges_of, opened, refusal, workbook

PATH = "source,target\n1,2\n2,3\n"
EDGES = [["source", "target"], [1, 2], [2, 3]]


def losses(*values):
    return [["id", "fire_loss"], *enumerate(values, 1)]


def rewritten(data, old, new):
    """A workbook as another program would write it."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b"<v />", b"<v></v>").replace(old, new))
    return stream.getvalue()


def hiding(data, sheet):
    book = openpyxl.load_workbook(io.BytesIO(data))
    book.active = len(book.worksheets) - 1
    book[sheet].sheet_state = "hidden"
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize("options", [{}, {"decimal": "comma"}])
def test_a_workbooks_number_ignores_the_decimal_mark_of_the_text_beside_it(options):
    data = workbook(edges=EDGES, nodes=losses(1.234, "12,5", 3))
    assert opened(data, **options).instance.fire_loss.tolist() == [1.234, 12.5, 3]


@pytest.mark.parametrize(
    ("content", "nodes", "cause"),
    [
        (
            workbook(e=[*EDGES, [3, "#N/A"]]),
            None,
            "row 4, column 2, holds the spreadsheet error #N/A",
        ),
        ("1,2\n2,3\n#REF!,1\n", None, "line 3, column 1, holds the spreadsheet error #REF!"),
        ("from;to\na;b\nb;#NV\n", None, "#NV"),
        ("a: b #N/A\nb: c\n", None, "#N/A"),
        ("id,a,b,c\na,0,1,0\nb,1,0,#DIV/0!\nc,0,1,0\n", None, "line 3, column 4, holds"),
        (PATH, "id,fire_loss\n1,5\n#N/A,6\n", "line 3: 'id' holds the spreadsheet error"),
        (PATH, "id,fire_loss\n1,#VALUE!\n", "node 1: fire_loss holds the spreadsheet error"),
        (PATH, "id,state\n1,#N/A\n", "node 1: state holds the spreadsheet error"),
        (workbook(e=[*EDGES, [3, "=A4+1"]]), None, "the formula '=A4+1' without a stored value"),
        (workbook(e=EDGES, nodes=losses(1, "=B2*2")), None, "node 2: fire_loss holds the formula"),
        (
            rewritten(workbook(e=EDGES, nodes=losses(1, "=B2*2")), b"<v></v>", b"<v>0</v>"),
            None,
            "node 2: fire_loss holds the formula",
        ),
    ],
)
def test_a_cell_without_a_value_is_refused_where_it_matters(content, nodes, cause):
    assert cause in refusal(content, nodes=nodes)


def test_a_formula_counts_by_its_stored_value_and_not_at_all_in_an_unused_column():
    data = workbook(e=[["from", "to", "km"], [1, 2, "=2*3"], [2, 3, "#N/A"]], nodes=losses("=3+4"))
    calculated = rewritten(data, b"3+4</f><v></v>", b"3+4</f><v>7</v>")
    instance = opened(calculated).instance
    assert (edges_of(instance), instance.fire_loss[0]) == ("1-2 2-3", 7)


def test_a_hidden_sheet_is_read_only_when_named():
    data = hiding(workbook(old=[["from", "to"], [8, 9]], new=EDGES), "old")
    assert edges_of(opened(data).instance) == "1-2 2-3"
    assert "not the hidden 'old'" in opened(data).notes[0]
    assert edges_of(opened(data, sheet="old").instance) == "8-9"


@pytest.mark.parametrize("edges", [PATH, workbook(roads=EDGES, about=[["May"]])])
def test_the_sheet_option_reaches_a_node_table(edges):
    nodes = workbook(now=losses(1, 2, 3), then=losses(4, 5, 6))
    assert opened(edges, nodes=nodes, sheet="now").instance.fire_loss.tolist() == [1, 2, 3]
    assert opened(edges, nodes=nodes, sheet="then").instance.fire_loss.tolist() == [4, 5, 6]
    unchosen = opened(edges, nodes=nodes)
    assert unchosen.reading.node_sheet == "now"
    assert "read the sheet 'now' and not 'then'" in unchosen.notes[-1]
    assert "unknown sheet 'later'" in refusal(edges, nodes=nodes, sheet="later")


def test_sheets_of_one_workbook_go_together():
    sheets = {"Edges 2023": EDGES, "Edges 2024": EDGES[:2]}
    data = workbook(**sheets, **{"Nodes 2024": losses(7, 7), "Nodes 2023": losses(5, 5, 5)})
    assert opened(data).instance.fire_loss.tolist() == [5, 5, 5]
    assert opened(data, sheet="Edges 2024").instance.fire_loss.tolist() == [7, 7]
    assert opened(data, sheet="Nodes 2024").instance.fire_loss.tolist() == [7, 7, 1]


def test_a_sheets_exact_name_wins_and_may_be_a_number():
    data = workbook(**{"20-24": EDGES, "2024": EDGES[:2]})
    assert opened(data, sheet=2024).instance.num_edges == 1


@pytest.mark.parametrize(
    "heading",
    ["Fire loss (EUR)", "fire_loss [k€]", "Fire loss in USD", "fire_loss_eur", "Loss (fire)"],
)
def test_a_unit_does_not_hide_a_loss(heading):
    result = opened(PATH, nodes=f"id,{heading}\n1,10\n2,20\n3,30\n")
    assert result.instance.fire_loss.tolist() == [10, 20, 30]
    assert result.instance.flood_loss.tolist() == [1, 1, 1]
    assert (result.notes, result.reading.loss_columns) == ((), [heading])


def test_a_heading_that_may_be_a_loss_is_never_passed_over_in_silence():
    two = "id,Fire loss (EUR),Fire loss (USD)\n1,1,2\n2,1,2\n3,1,2\n"
    assert "may each be the fire loss" in refusal(PATH, nodes=two)
    assert opened(PATH, nodes=two, fire_loss="fire loss (usd)").instance.fire_loss[0] == 2
    result = opened(PATH, nodes="id,Expected fire loss\n1,5\n2,5\n3,5\n")
    assert "'Expected fire loss' was not taken" in result.notes[0]


@pytest.mark.parametrize(
    "header",
    [
        "Source Label,Target Label,Source,Destination",
        "from_name,to_name,from_id,to_id",
        "name1,name2,id1,id2",
    ],
)
def test_ids_are_the_ends_and_the_names_beside_them_are_labels(header):
    instance = opened(f"{header}\nNewton,Hof,k1,k2\nHof,Newton,k2,k3\n").instance
    assert (edges_of(instance), instance.labels) == ("k1-k2 k2-k3", ("Newton", "Hof", "Newton"))


@pytest.mark.parametrize("edges", [PATH, "1.0,2.0\n2.0,3.0\n", "1.0 2.0\n2.0 3.0\n3.0 mill\n"])
@pytest.mark.parametrize("spelling", ["{}", "{}.0", "{}.000000e+00", "{}E+00"])
def test_one_and_one_point_zero_are_the_same_node_in_both_tables(edges, spelling):
    rows = "".join(f"{spelling.format(node)},{10 * node}\n" for node in (1, 2, 3))
    instance = opened(edges, nodes=f"id,fire_loss\n{rows}").instance
    assert instance.num_nodes == 3 + ("mill" in edges)
    assert instance.fire_loss[:3].tolist() == [10, 20, 30]


def test_a_row_for_no_node_of_the_graph_is_named():
    result = opened(PATH, nodes="id,state\n1,U\n2,U\n3,U\n33,B\n")
    assert "added 1 node that the graph lacks, without edges: '33'" in result.notes[0]


SHIFTED = 'graph [ node [ id 0 name "1" ] node [ id 1 name "2" ] edge [ source 0 target 1 ] ]'


def test_a_node_table_is_joined_by_the_naming_that_fits_it_whole():
    result = opened(SHIFTED, nodes="node,fire_loss\n1,10\n2,20\n")
    assert dict(zip(result.instance.ids, result.instance.fire_loss, strict=True)) == {0: 10, 1: 20}
    assert "for the nodes' labels" in result.notes[0]


def test_a_name_that_is_one_nodes_id_and_anothers_label_gets_a_warning():
    said = "for the id of the node named '2'; for the node with that label or name, give its id, 0"
    result = opened(SHIFTED, burning="1")
    instance = result.instance
    assert instance.state.tolist() == [0, 1]
    notes = list(result.notes)
    parse_plan("1", instance, notes.append)
    read_plan("plan", b"step,node\n1,1\n", instance, note=notes.append)
    with pytest.warns(UserWarning) as caught:
        simulate(instance, ["1"])
        from_networkx(nx.parse_gml(SHIFTED, label=None), burning=[1])
    notes += [str(warning.message) for warning in caught]
    assert [said in note for note in notes] == [True] * 5


@pytest.mark.filterwarnings("error")
def test_a_name_that_fits_one_node_gets_none():
    assert opened(SHIFTED, burning="0, 2").notes == ()
    swapped = Instance(["a", "b"], [], labels=["b", "a"])
    assert simulate(swapped, ["a"]).order.tolist() == [0]


@pytest.mark.parametrize(("yes", "no"), [("Y", "N"), ("TRUE", "false"), ("ja", "nein"), ("x", "")])
def test_yes_and_no_are_the_same_words_everywhere(yes, no):
    table = f"id,burning\n1,{no}\n2,{yes}\n3,{no}\n"
    assert opened(PATH, nodes=table).instance.state.tolist() == [0, 1, 0]
    matrix = f",t,f,y\nt,{no},{yes},{no}\nf,{yes},{no},{yes}\ny,{no},{yes},{no}\n"
    assert edges_of(opened(matrix).instance) == "f-t f-y"
    assert edges_of(opened("a,b\nb,c\n", header=yes).instance) == "b-c"


def test_a_matrix_may_spell_its_names_differently_along_the_top():
    text = "name,ULM,BAD-EMS,Kiel\nBad Ems,1,0,0\nUlm,0,1,1\nKiel,1,0,0\n"
    assert edges_of(opened(text).instance) == "Bad Ems-Ulm Kiel-Ulm"


def test_columns_are_chosen_by_number_from_one():
    assert (
        edges_of(opened("9 1 2\n9 2 3\n", source_column=2, target_column=3).instance) == "1-2 2-3"
    )
    assert "numbered from 1" in refusal(PATH, source_column=0)


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("grid.adjlist", nx.generate_adjlist),
        ("grid", nx.generate_edgelist),
        ("grid", lambda graph: nx.generate_edgelist(graph, delimiter=",", data=False)),
    ],
)
def test_tuples_as_networkx_writes_them_are_nodes(name, written):
    graph = nx.grid_2d_graph(3, 4)
    assert edges_of(opened("\n".join(written(graph)), name).instance) == edges_of(
        from_networkx(graph)
    )


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
@pytest.mark.parametrize("nodes", [2, 6, 28, 60, 63, 300])
def test_graph6_and_sparse6(nodes, encode, header):
    graph = nx.gnm_random_graph(nodes, nodes, seed=nodes)
    result = opened(encode(graph, header=header))
    assert result.instance.fingerprint == from_networkx(graph).fingerprint
    assert result.reading.format in encode.__name__


def test_graph6_files_that_are_many_cut_short_or_vast():
    assert "holds 3 graphs; read the first" in opened("Bw\nBo\nCF\n").notes[0]
    assert "6 nodes take 3" in refusal("E|f\n", "cut.g6")
    assert "too many nodes" in refusal(":~~~~~~~~\n")
    assert "too many edges: 10" in refusal("D~{\n", limits=Limits(edges=9))
    assert "digraph6" in refusal("&DI?AO?\n")


def test_yed_labels_have_children():
    node = (
        '<node id="{0}"><data key="d"><y:ShapeNode><y:NodeLabel>{1}<y:LabelModel>\n<y:Smart/>'
        "</y:LabelModel></y:NodeLabel></y:ShapeNode></data></node>"
    )
    text = f"<graphml><graph>{node.format('n0', 'Mill')}{node.format('n1', 'A &amp; B')}"
    assert opened(f"{text}</graph></graphml>").instance.labels == ("Mill", "A & B")


@pytest.mark.parametrize(
    ("written", "label"),
    [(r'"C:\"', "C:\\"), (r'"say \"hi\""', 'say "hi"'), (r'"5\" pipe"', '5" pipe')],
)
def test_a_backslash_in_gml(written, label):
    nodes = f'node [ id 1 label {written} fire_loss 5 ] node [ id 2 label "b" fire_loss 6 ]'
    instance = opened(f"graph [ {nodes} ]").instance
    assert (instance.labels, instance.fire_loss.tolist()) == ((label, "b"), [5, 6])


def test_cytoscape_counts_y_downwards():
    nodes = [
        {"data": {"id": name}, "position": {"x": 0, "y": y}} for name, y in (("a", -9), ("b", 9))
    ]
    top, bottom = opened(
        json.dumps({"elements": {"nodes": nodes, "edges": []}})
    ).instance.coordinates
    assert top[1] > bottom[1]


def test_pajek_relations_and_fortran_exponents():
    assert edges_of(opened("*Vertices 3\n*Arcs\n1: 1 2 1\n2: 2 3 1\n").instance) == "1-2 2-3"
    banner = "%%MatrixMarket matrix {} real symmetric\n"
    sparse = banner.format("coordinate") + "3 3 2\n2 1 1.0D+00\n3 1 0.0D+00\n"
    dense = banner.format("array") + "2 2\n0.d0\n2.5D-01\n0.0D+00\n"
    assert [edges_of(opened(text).instance) for text in (sparse, dense)] == ["1-2", "1-2"]
