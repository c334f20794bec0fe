import pytest
from hypothesis import given
from hypothesis import strategies as st

from ffp2core.formats.syntax.integers import plain_pairs
from ffp2core.limits import CORE_LIMITS
from tests.ffp2core.formats.samples import PAW, edges_of, opened, refusal, workbook

ROWS = "1{0}2{1}\n1{0}3{1}\n2{0}3{1}\n3{0}4{1}\n"
NAMES = "ann{0}bob\nann{0}cat\nbob{0}cat\ncat{0}dan\n"
NAMED_PAW = "ann-bob ann-cat bob-cat cat-dan"
GRID = ["0 1 1 0", "1 0 1 0", "1 1 0 1", "0 0 1 0"]


def grid(top, sides, delimiter=","):
    rows = [f"{side} {row}".strip() for side, row in zip(sides, GRID, strict=True)]
    return "\n".join([top, *rows]).replace(" ", delimiter)


@pytest.mark.parametrize(
    "text",
    [
        ROWS.format("   ", ""),
        ROWS.format(", ", ""),
        ROWS.format("|", ""),
        ROWS.format(",", ",,"),
        ROWS.format(" ", "\t0.5"),
        ROWS.format(" ", " 0,5"),
        ROWS.format(";", ";0,5"),
        ROWS.format(" ", " {'weight': 3, 'kind': 'road'}"),
        ROWS.format(" ", " # a remark"),
        "1 2\n#1 4\n\n1 3\n% more\n2 3\n3 4\n",
        "sep=;\nfrom;to\n" + ROWS.format(";", ""),
        "Roads, as of May;;\n;;\n SOURCE ; Target ;Km\n" + ROWS.format(";", ";1,5"),
        "Roads from here to there\n\nsource target\n" + ROWS.format(" ", ""),
        "Exported,2024-05-01\n\nsource,target\n" + ROWS.format(",", ""),
        "node_1,node_2\n" + ROWS.format(",", ""),
        "Quelle\tZiel\n" + ROWS.format("\t", ""),
        '"sender" "receiver"\n' + ROWS.format(" ", ""),
        "weight,Target Node,Source Node\n9,2,1\n9,3,1\n9,3,2\n9,4,3\n",
        ",source,target\n0,1,2\n1,1,3\n2,2,3\n3,3,4\n",
        '"from" "to"\n"1" 1 2\n"2" 1 3\n"3" 2 3\n"4" 3 4\n',
        "# weight, source, target\n9,1,2\n9,1,3\n9,2,3\n9,3,4\n",
        'from,to,remark\n1,2,"two\nlines"\n1,3,\n2,3,"a ""b"", c"\n3,4,5" pipe\n',
        "from,to\n1,2\n1,3\nfrom,to\n2,3\n3,4\n",
        "node1,node2,start,end\n" + ROWS.format(",", ",8,9"),
        "from_id,to_id,start,end\n" + ROWS.format(",", ",8,9"),
        "source_name,source_id,target_id,target_name\n1,7,7,2\n1,7,7,3\n2,7,7,3\n3,7,7,4\n",
        ",1,2\n,1,3\n,2,3\n,3,4\n",
        ROWS.format("\t\t", ""),
        "from,to,tags\n" + ROWS.format(",", ",a;b;c;d"),
        "id,friend1,friend2,friend3\n1,2,3,\n2,3,NA,NA\n3,4,,\n4,,,\n",
        'node,neighbours\n1,"2, 3"\n2,3\n3,4\n',
        grid(" 1 2 3 4", "1234"),
        grid("id 1 2 3 4", "1234", "\t"),
        grid("1 2 3 4", [""] * 4),
        grid('"" V1 V2 V3 V4', "1234"),
        ",4,3,2,1\n1,,x,x,\n2,,x,,\n3,x,,,\n4,,,,\n",
    ],
)
def test_tables_as_people_write_them_need_no_option_and_no_note(text):
    result = opened(text)
    assert (edges_of(result.instance), result.instance.ids) == (PAW, (1, 2, 3, 4))
    assert result.notes == ()


@pytest.mark.parametrize(
    "text",
    [
        NAMES.format(" "),
        NAMES.format(";"),
        "person1,person2\n" + NAMES.format(","),
        "Friends at school\n\nFrom\tTo\n" + NAMES.format("\t"),
        grid("ann bob cat dan", ["ann", "bob", "cat", "dan"], " "),
        grid("ann bob cat dan", [""] * 4),
        grid("Who ann bob cat dan", ["ann", "bob", "cat", "dan"], ";"),
        "A title\n" + grid(" ann bob cat dan", ["ann", "bob", "cat", "dan"]),
        grid("", ["ann", "bob", "cat", "dan"]),
        ",ann,bob,cat,dan\nann\nbob,0.5\ncat,2,1\ndan,0,0,7\n",
    ],
)
def test_tables_of_names(text):
    result = opened(text)
    doubts = [note for note in result.notes if "ignored the edges' 'weight'" not in note]
    assert (edges_of(result.instance), doubts) == (NAMED_PAW, [])


def test_a_bare_matrix_numbers_its_nodes_from_zero_and_keeps_isolated_ones():
    instance = opened("0 1.5 0\n1.5 0 0\n0 0 0\n").instance
    assert (instance.ids, edges_of(instance)) == ((0, 1, 2), "0-1")


def test_a_matrix_may_be_headed_by_any_numbers():
    assert edges_of(opened(grid("70 5 31 9", [""] * 4)).instance) == "31-5 31-70 31-9 5-70"


@pytest.mark.parametrize("text", ["a,b\n0,3\n3,0\n", "a,0,3\nb,3,0\n", ",a,b\na,0,3\nb,3,0\n"])
def test_a_matrix_of_two_nodes(text):
    assert edges_of(opened(text).instance) == "a-b"


def test_nodes_may_be_called_like_columns():
    assert edges_of(opened("a,b\nid,name\nname,a\n").instance) == "a-b a-name id-name"


def test_ids_stay_as_typed():
    instance = opened("source,target\nNan,NA\n007,7\nnull,1e3\n#fire,=A1\n").instance
    assert instance.ids == ("Nan", "NA", "007", "7", "null", "1e3", "#fire", "=A1")
    assert opened("007 7\n7 8\n").instance.ids == ("007", "7", "8")
    assert opened('"New York" Boston\nBoston Salem\n').instance.ids[0] == "New York"
    assert opened("#a #b\n#b #c\n").instance.ids == ("#a", "#b", "#c")


@pytest.mark.parametrize(
    ("text", "edges", "nodes", "note"),
    [
        ("from,to\n1,2\n3,\n", "1-2", 3, "one end only, such as line 3"),
        ("from,to,km\n1,2,5\n2,3,5\nTotal,,10\n", "1-2 2-3", 3, "left out the last row"),
        ("1.0,2.0\n2.0,3\n", "1-2 2-3", 3, "as whole numbers"),
        ("6\n0 1\n1 2\n", "0-1 1-2", 6, "the nodes are 0 to 5"),
        ("5 2\n1 2 9\n2 3 9\n", "1-2 2-3", 5, "numbers of nodes and edges"),
        ("My own small graph\n1 2\n2 3\n", "1-2 2-3", 3, "for a title"),
        ("% bip unweighted\n1 1\n2 1\n", "c1-r1 c1-r2", 3, "numbered apart"),
        ("% sym unweighted\n% 1 3 3\n1 2\n", "1-2", 3, "as the header says"),
        ("# Nodes: 9 Edges: 7\n1 2\n", "1-2", 2, "may be cut short"),
        ("id,left,right\n1,7,8\n2,8,9\n3,9,7\n4,7,5\n", "5-7 7-8 7-9 8-9", 4, "'left' and 'right'"),
        ("from,to,length\n-,-,km\n1,2,5\n", "1-2", 2, "taking it for units"),
        ("from,to\n1,2\n2,n/a\n", "1-2 2-n/a", 3, "but 'n/a' is a node too"),
        ("from,to,weight\n1,2,0\n2,3,1\n", "1-2 2-3", 3, "'weight' is 0 as edges"),
        ("from,to\nAnn,bob\nann,bob\n", "Ann-bob ann-bob", 3, "kept as two nodes"),
        ("a;b\nb;c;d\ne\nf; a ;g;b\n", "a-b a-f b-c b-d b-f f-g", 7, "node and its neighbours"),
        (",a,b,c\na,0,1,NA\nb,1,0,0\nc,NA,0,0\n", "a-b", 3, "2 missing values as no edge"),
        (",p,q,r,s\na,1,0,0,1\nb,0,0,1,1\n", "a-p a-s b-r b-s", 6, "both are nodes"),
        ("u,v\nv,w\n", "u-v v-w", 3, "read 'u v' as an edge"),
        ("from,to\nto,be\n", "be-to", 2, "read 'from to' as a header"),
        ("Id,Label\na,Ann\nb,Bob\n", "", 2, "table of nodes, without edges"),
    ],
)
def test_a_guess_is_noted(text, edges, nodes, note):
    result = opened(text)
    assert (edges_of(result.instance), result.instance.num_nodes) == (edges, nodes)
    assert note in " ".join(result.notes)


def test_a_table_of_all_pairs_has_edges_only_where_the_value_is_not_zero():
    rows = [f"{a},{b},{int(b == a + 1)}" for a in range(5) for b in range(5)]
    assert edges_of(opened("\n".join(["ego,alter,tie", *rows])).instance) == "0-1 1-2 2-3 3-4"


@pytest.mark.parametrize(
    ("text", "option", "value", "edges"),
    [
        ("hero,rival\n" + NAMES.format(","), "header", "yes", NAMED_PAW),
        ("3 2\n2 1\n1 0\n", "header", "no", "0-1 1-2 2-3"),
        ("1 2 3\n2 3\n3 4\n", "format", "adjacency-list", PAW),
        ("0 1 5\n2 0 3\n1 2 0\n", "format", "edge-list", "0-1 0-2 1-2"),
        ("ann likes bob\nbob likes cat\n", "target_column", "3", "ann-bob bob-cat"),
        ("20 1 2\n40 1 3\n60 2 3\n80 3 4\n", "source_column", "3", None),
    ],
)
def test_an_ambiguous_table_names_the_option_that_settles_it(text, option, value, edges):
    assert option in refusal(text).partition("option")[2]
    expected = edges or "1-2 1-3 2-3 3-4"
    assert edges_of(opened(text, **{option: value}).instance) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('from,to,note\na,b,"oops\nb,c,x\n', "line 2: a quote is never closed"),
        ('from,to,note\na,b,"oops\nb,c,"x"\nc,d,y\n', "line 2: a quote is never closed"),
        ("from,to\na,b\nSmith, J,b\n", "line 3 has 3 cells and the header 2"),
        ("source,target\n", "no edges"),
        (",a,b,c,d\na,0,1,0,0\nb,1,0,0,0\nc,0,0,0,0\n", "one row and one column for 'd'"),
        (",a,b,c\na,0,1,0\nb,1,0,l\nc,0,0,0\n", "line 3, column 4: 'l' is not a number"),
        ("0 1 0 0 1\n1 0 1 0 0\n0 1 0 1 0\n", "3 rows and 5 columns"),
    ],
)
def test_a_broken_table_gets_the_place_and_the_cause(text, cause):
    assert cause in refusal(text)


NODES = "Name;ID;Fire Loss;flood-loss;STATE\nBob;b;1.234,5;2;burning\nAnn;a;0,5;3;\nEve;e;1;4;d\n"


@pytest.mark.parametrize("swapped", [False, True])
def test_a_node_table_is_joined_in_either_order(swapped):
    files = ["a,b\nb,c\nc,a\n", "Losses;;\n\n" + NODES][:: -1 if swapped else 1]
    result = opened(files[0], nodes=files[1])
    instance = result.instance
    assert (instance.ids, instance.labels) == (("b", "a", "e", "c"), ("Bob", "Ann", "Eve", ""))
    assert edges_of(instance) == "a-b a-c b-c"
    assert instance.fire_loss.tolist() == [1234.5, 0.5, 1, 1]
    assert instance.state.tolist() == [1, 0, 4, 0]
    assert result.attributes == ("Fire Loss", "flood-loss")
    assert "no row for 1 node of the graph, such as 'c'" in result.notes[0]


def test_accents_match_however_they_are_composed():
    instance = opened("Köln Bonn\nBonn Ulm", nodes="id,fire_loss\nKo\u0308ln,5\n").instance
    assert (instance.ids, instance.fire_loss[0]) == (("Köln", "Bonn", "Ulm"), 5)


def test_a_node_table_can_name_nodes_by_label():
    graph = '*Vertices 2\n1 "Ann"\n2 "Bob"\n*Edges\n1 2\n'
    instance = opened(graph, nodes="name,fire_loss,burning\nBob,5,yes\nAnn,2,no\n").instance
    assert (instance.ids, instance.fire_loss.tolist()) == ((2, 1), [5, 2])
    assert instance.state.tolist() == [1, 0]


@pytest.mark.parametrize(
    ("table", "options", "losses"),
    [
        ("id,fire_loss\n1,1.234\n2,5\n", {}, [1.234, 5]),
        ('id,fire_loss\n1,"1,234.5"\n2,"2,000"\n', {}, [1234.5, 2000]),
        ("id;fire_loss\n1;1 234,5\n2;1.000\n", {}, [1234.5, 1000]),
        ("id;fire_loss;flood_loss\n1;1,234;0,5\n2;5;1\n", {}, [1.234, 5]),
        ("id;fire_loss\n1;1.234\n2;5\n", {"decimal": "comma"}, [1234, 5]),
    ],
)
def test_decimal_marks(table, options, losses):
    assert opened("1 2", nodes=table, **options).instance.fire_loss.tolist() == losses


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("id;fire_loss\n1;1.234\n2;5\n", "may mean 1.234 or 1234; set the option decimal"),
        ('id,fire_loss\n1,"1,234"\n2,5\n', "may mean 1234 or 1.234; set the option decimal"),
        ("id;fire_loss\n1;1.5\n2;2,5\n", "node 2: fire_loss is '2,5', but the decimal mark is"),
        ("id,fire_loss\n1,2,5\n2,3\n", "line 2 has 3 cells"),
        ("id,fire_loss\n1,lots\n2,3\n", "node 1: fire_loss must be a number, not 'lots'"),
        ("id,fire_loss\n1,-2\n2,3\n", "not negative"),
        ("id,state\n1,B\n2,X\n", "node 2: state must be one of"),
        ("id,fire_loss\n1,1\n1,2\n", "line 3: node '1' is listed twice"),
        ("id,fire_loss\nx,1\ny,2\n", "no row names a node of the graph"),
    ],
)
def test_a_wrong_node_table_is_named(table, cause):
    message = refusal("1 2", nodes=table)
    assert message.startswith("table: ")
    assert cause in message


def test_two_edge_tables_are_refused():
    assert "both files hold edges" in refusal("from,to\n1,2\n", nodes="from,to\n2,3\n")


def test_a_workbook_gives_its_edge_sheet_and_its_node_sheet():
    data = workbook(
        About=[["Made in May"]],
        Places=[["Id", "Fire loss"], ["007", 1.234], [2.0, 3]],
        Roads=[[], [None, "Our roads"], [None, "From", "To"], [None, "007", 2]],
    )
    result = opened(data)
    assert (result.instance.ids, edges_of(result.instance)) == (("007", "2"), "007-2")
    assert result.instance.fire_loss.tolist() == [1.234, 3]
    assert "read the sheet 'Roads' and not 'About'" in result.notes[0]


def test_a_sheet_can_be_chosen():
    data = workbook(May=[["from", "to"], [1, 2]], June=[["from", "to"], [3, 4]])
    assert edges_of(opened(data, sheet="june").instance) == "3-4"
    assert "choose from May, June" in refusal(data, sheet="July")


@given(
    st.text("0123456789 ,\n", max_size=30) | st.text("12,\n", max_size=12), st.sampled_from(" ,")
)
def test_the_fast_path_agrees_with_plain_splitting_or_declines(text, delimiter):
    pairs = plain_pairs(text, 0, delimiter, (0, 1), None, CORE_LIMITS)
    rows = [line.split(delimiter.strip() or None) for line in text.split("\n") if line.strip()]
    if pairs is not None:
        assert pairs.astype(str).tolist() == [[cell.strip() for cell in row[:2]] for row in rows]


def test_a_long_list_is_read_alike_by_both_paths():
    text = "".join(f"{node},{node * 7 % 90_001},0.5\n" for node in range(1, 90_001))
    assert len(plain_pairs(text, 0, ",", (0, 1), 3, CORE_LIMITS)) == 90_000
    assert opened(text).instance.fingerprint == opened(text + "# end\n").instance.fingerprint
