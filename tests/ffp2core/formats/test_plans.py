import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.export import export_bytes
from ffp2core import InputError, Instance, Result, simulate
from ffp2core.formats.graphs.vis import vis_text
from ffp2core.formats.own.run_file import run_text
from ffp2core.formats.plans import parse_plan, plan_text, read_plan
from ffp2core.formats.reading.typed_nodes import parse_nodes
from ffp2core.result import result_of
from tests.ffp2core.formats.samples import workbook
from tests.literal import worked_example

TEN = worked_example(flood=False, fire_loss=1)
TOWNS = Instance(
    [1, "007", "(0, 1)", "a", "b", "c", "d"],
    [],
    labels=["New York", "New York Mills", "", "Washington, DC", "St Mary's", "Twin", "Twin"],
)


@pytest.mark.parametrize(
    "text",
    [
        "8,5,6",
        " 8 ;5\n\n\t6, ",
        "[8, 5, 6]",
        "(8 5 6)",
        "{8, 5, 6}",
        "['8', \"5\", “6”]",
        "[8][5][6]",
        "8 -> 5 → 6",
        "array([8, 5, 6], dtype=int32)",
        "[np.int64(8), np.int64(5), np.int64(6)]",
        "8.0\u00a05.0\u00a06.0",
    ],
)
def test_an_order_as_typed(text):
    assert parse_plan(text, TEN) == [8, 5, 6]


@pytest.mark.parametrize("text", ["[[8, 6], [], [1]]", "[['8' 6] [] [1],]", "[8, 6], [], [1]"])
def test_steps_stay_nested(text):
    assert parse_plan(text, TEN) == [[8, 6], [], [1]]


def test_labels_and_odd_ids():
    text = "new york mills, New  York; Washington, DC St Mary's (0,1)"
    assert parse_plan(text, TOWNS) == ["007", 1, "a", "b", "(0, 1)"]
    assert parse_nodes("007 1 007", TOWNS) == ["007", 1]
    assert parse_plan(" ", TOWNS) == parse_nodes("[]", TOWNS) == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1, 7", "entry 2 of the order: unknown node 7"),
        ("a, New Yrok, b", "entry 2 of the order: unknown node 'New Yrok'"),
        ("a b New York 1", r"entry 4 of the order: node 1 is repeated \(it is also at entry 3\)"),
        ("Twin", "several nodes are labelled 'Twin'"),
        ('[["a"], ["z"]]', "step 2: unknown node 'z'"),
        ("[true]", "True is not a node"),
        ("[" * 5000, "nested too deeply"),
        ('{"loss": 3}', "holds no plan"),
    ],
)
def test_a_wrong_plan_names_the_entry(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_plan(text, TOWNS)


NAMES = st.text("01aA ,;\"'[]()\\-.#\n{:é", max_size=4) | st.text(max_size=3)


@given(st.lists(st.integers(-2, 11) | NAMES, min_size=1, unique=True), st.data())
def test_any_plan_survives_its_text(ids, data):
    labels = data.draw(st.lists(NAMES, min_size=len(ids), max_size=len(ids)))
    instance = Instance(ids, [], labels=labels)
    order = data.draw(st.permutations(ids))
    for plan in (order, [order[:1], [], order[1:]]):
        assert parse_plan(plan_text(plan, instance), instance) == plan


def test_simple_ids_are_written_plainly():
    assert plan_text([8, 5, 6], TEN) == "8, 5, 6"
    assert plan_text(["007", "a", "(0, 1)"], TOWNS) == '007, a, "(0, 1)"'


@pytest.mark.parametrize(
    ("text", "plan"),
    [
        ("8\r\n5\r\n6\r\n1\r\n2\r\n", [8, 5, 6, 1, 2]),
        ("# mine\nNode\n8\n6\n", [8, 6]),
        ("[[8, 6], [1]]", [[8, 6], [1]]),
        (json.dumps({"loss": 4, "schedule": [[8, 6]]}), [[8, 6]]),
        (json.dumps({"schedule": [[8, 6]], "permutation": [8, 5, 6]}), [8, 5, 6]),
        (run_text(Result(TEN, [8, 5, 6], 7.0)), [8, 5, 6]),
        (vis_text(Result(TEN, [8, 6, 1], 7.0)), [[6, 8], [1]]),
    ],
)
def test_a_plan_in_a_file(text, plan):
    assert read_plan("plan", text.encode("utf-16"), TEN) == plan


def test_a_plan_file_is_named_in_its_errors():
    with pytest.raises(InputError, match=r"^mine\.txt: entry 2 of the order: unknown node 77"):
        read_plan("mine.txt", b"8 77", TEN)
    with pytest.raises(InputError, match="graph with 10 nodes, and this one has 7"):
        read_plan("a.vis", vis_text(Result(TEN, [], 10.0)).encode(), TOWNS)


@pytest.mark.parametrize(
    ("content", "plan"),
    [
        ("step,node\n1,8\n1,6\n3,1\n", [[8, 6], [], [1]]),
        ("My plan;\n\nNode;Step\n1.0;2\n8.0;1\n", [[8], [1]]),
        ('Step\tNodes\n1\t"8, 6"\n2\t1\n', [[8, 6], [1]]),
        (",node\n0,8\n1,5\n", [8, 5]),
        ("id,why,rank\n5,near,2\n8,a hub,1\n", [8, 5]),
        ("8.000000000000000000e+00\n5.000000000000000000e+00\n", [8, 5]),
        (workbook(Plan=[["Step", "Node"], [1, 8], [1, 6.0], [2, 1]]), [[8, 6], [1]]),
        (workbook(Plan=[[8], [5], [6]]), [8, 5, 6]),
        (export_bytes("csv", result_of(simulate(TEN, [8, 6, 1, 2]))), [[6, 8], [1, 2]]),
    ],
)
def test_a_plan_in_a_table(content, plan):
    data = content.encode() if isinstance(content, str) else content
    assert read_plan("plan", data, TEN) == plan


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"step,node\n1.5,8\n", "line 2: step must be a whole number"),
        (b"step,node\n0,8\n", "steps count from 1"),
        (b"step,node\n1,#N/A\n", "line 2: node holds the spreadsheet error #N/A"),
        (b"8\n#N/A\n6\n", "unknown node '#N/A"),
        (workbook(Plan=[[8], ["=A1-2"]]), "formula '=A1-2' without a stored value"),
        (workbook(Plan=[[1, 8], [2, 6]]), "needs a header"),
        (b"8, " * 2_000_000, "too long for a plan on 10 nodes"),
    ],
)
def test_a_wrong_table_of_a_plan(content, cause):
    with pytest.raises(InputError, match=cause):
        read_plan("plan", content, TEN)


def test_a_thousand_is_not_read_as_one_and_zero():
    large = Instance(range(1100), [])
    for text in ("1,000", "5, 1.000", "1,050; 7"):
        with pytest.raises(InputError, match="may be node 10"):
            parse_plan(text, large)
    assert parse_plan("1,100", large) == [1, 100]
    assert parse_plan("1.000", TEN) == [1]


def test_an_exported_timeline_gives_back_ids_that_look_like_formulas():
    star = Instance([0, -2, "=x"], [(0, 1), (0, 2)], state=[1, 0, 0], firefighters=2, interval=0.5)
    table = export_bytes("csv", result_of(simulate(star, [-2, "=x"])))
    assert read_plan("plan.csv", table, star) == [[-2, "=x"]]
