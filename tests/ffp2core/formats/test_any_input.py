"""Whatever the bytes, a parser gives an instance or an InputError, and never a warning."""

import gzip
import json
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ffp2core import InputError, Result, simulate
from ffp2core.formats.options import FORMAT_NAMES
from ffp2core.formats.own.run_file import run_text
from ffp2core.formats.plans import read_plan
from ffp2core.limits import Limits
from ffp2core.result import Progress
from tests import FIXTURES
from tests.ffp2core.formats.samples import MIXED, PAWS, WILDFIRE, opened, workbook
from tests.literal import worked_example

pytestmark = pytest.mark.filterwarnings("error")

RUN = run_text(Result(worked_example(), [[8, 6]], 1.0, history=(Progress(0.1, 1, 2.0),)))
TIMED = (FIXTURES / "instance-v2.json").read_text()
NODE_TABLE = "id;label;fire_loss;state;lat;lon\n1;a;0,5;B;50;7\n2;b;2;;51;8\n3;c;1;D;;\n"
SAMPLES = PAWS | {
    "run": RUN,
    "nodes": NODE_TABLE,
    "konect": "% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 2\n",
    "graphs": ">>graph6<<E|fG\nBw\n",
    "sparse6": ":Fa@x^\n",
    "labels": "from,to,from_name,to_name\n1,2,a,b\n2,3,b,c\n",
    "tuples": "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n",
    "gal": "3\n1 1\n2\n2 2\n1 3\n3 1\n2\n",
    "counts": "5 2\n1 2 9\n2 3 9\n",
    "names": "a b 1\nb c 2\nc a 3\n",
    "bare matrix": "0 1 0\n1 0 1\n0 1 0\n",
    "dense": "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n",
    "project": "*Vertices 3 1\n1 a 0 0\n2 b 1 1\n*Matrix\n1 0\n*Vector v\n*Vertices 3\n1\n2\n3\n",
}
PIECES = [
    *"\n\t ,;\"'#%*[]{}<>-.:0129aé²٣\x00\x0c\x1c\u2028\ufeff",
    *("", "-1", "1e999", "nan", "null", "true", "[]", "{}", "9" * 18, "9" * 30, "9" * 5000),
]
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["id", "x", "source", "nodes", "data"]), inner, max_size=2
        )
    ),
    max_leaves=4,
)


@st.composite
def mutated(draw, text):
    tokens = re.findall(r"\w+|\W", text)
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(tokens)))
        length = draw(st.sampled_from([0, 1, 1, 1, 2, 5, len(tokens)]))
        tokens[start : start + length] = [draw(st.sampled_from(PIECES + tokens))]
    return "".join(tokens)


def check(content, name="graph", **options):
    with suppress(InputError):
        instance = opened(content, name, limits=Limits(1000, 1000, 100_000), **options).instance
        assert 0 < instance.num_nodes <= 1000
        assert simulate(instance, []).loss >= 0


@pytest.mark.parametrize("name", ["auto", *FORMAT_NAMES])
@settings(max_examples=60)
@given(st.binary(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_bytes(name, content):
    check(content, format=name)


@pytest.mark.parametrize("kind", SAMPLES)
@settings(max_examples=80)
@given(st.data())
def test_any_damage_to_a_valid_file(kind, data):
    content = data.draw(mutated(SAMPLES[kind]))
    check(content)
    check(content, format=kind if kind in FORMAT_NAMES else "edge-list")


@pytest.mark.parametrize(
    "text", [*MIXED.values(), *map(SAMPLES.get, ("matrix", "matrix-market", "dense", "tuples"))]
)
@settings(max_examples=40)
@given(st.data())
def test_any_damage_to_directions_and_weights(text, data):
    check(data.draw(mutated(text)), directed=True, fire_time="weight")


@given(mutated(PAWS["csv"]), mutated(NODE_TABLE))
def test_any_damage_to_a_pair_of_tables(edges, nodes):
    check(edges, nodes=NODE_TABLE)
    check(PAWS["csv"], nodes=nodes)


@pytest.mark.parametrize(
    "text", [RUN, PAWS["json"], TIMED, WILDFIRE], ids=["run", "node-link", "timed", "wildfire"]
)
@settings(max_examples=200)
@given(st.data(), VALUES)
def test_any_value_anywhere_in_json(text, data, value):
    whole = inner = json.loads(text)
    while True:
        key = data.draw(
            st.sampled_from(list(inner if isinstance(inner, dict) else range(len(inner))))
        )
        if not (
            isinstance(inner[key], dict | list) and inner[key] and data.draw(st.integers(0, 3))
        ):
            break
        inner = inner[key]
    inner[key] = value
    check(json.dumps(whole))


@pytest.mark.parametrize(
    "packed",
    [gzip.compress(PAWS["csv"].encode(), mtime=0), workbook(edges=[["from", "to"], [1, 2]])],
    ids=["gzip", "xlsx"],
)
@settings(max_examples=50)
@given(st.floats(0, 1), st.binary(max_size=3))
def test_any_damage_to_a_packed_file(packed, where, noise):
    at = int(where * len(packed))
    check(packed[:at] + noise + packed[at + 1 :])


@given(
    st.binary(max_size=30)
    | (mutated("[[8, 6], ['1']]") | mutated("step,node,rank\n1,8,2\n2,1,1\n")).map(str.encode)
)
def test_any_plan_file(content):
    with suppress(InputError):
        plan = read_plan("plan", content, worked_example())
        assert all(isinstance(entry, list) or entry in range(10) for entry in plan)
