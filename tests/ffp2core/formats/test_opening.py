import bz2
import dataclasses
import gzip
import io
import lzma
import sqlite3
import subprocess
import sys
import tracemalloc
import zipfile

import pytest

import ffp2core
from ffp2core.cli.flags import Source
from ffp2core.formats import open_bytes
from ffp2core.formats.options import FORMAT_NAMES, ReadOptions
from ffp2core.formats.registry import FORMATS
from ffp2core.formats.tables.graph_table import LAYOUTS
from ffp2core.limits import Limits
from ffp2core.settings import describe
from tests.ffp2core.formats.samples import PAW, PAWS, edges_of, opened, refusal, workbook


def zipped(**files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


SAVED_AS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "padded": lambda text: ("\n\n" + text.replace("\n", " \n") + "\n\n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "fenced": lambda text: f"```text\n{text}```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
    "zip": lambda text: zipped(graph=text, README="about"),
}


@pytest.mark.parametrize("kind", PAWS)
def test_every_format_is_recognised_however_it_was_saved(kind):
    clean = opened(PAWS[kind])
    assert edges_of(clean.instance) == PAW
    for how, save in SAVED_AS.items():
        other = opened(save(PAWS[kind]))
        assert (other.instance.fingerprint, other.notes) == (
            clean.instance.fingerprint,
            clean.notes,
        ), how


@pytest.mark.parametrize("name", ["a.json", "a.net", "a.mtx", "a.gml", "a.in", "a.csv.gz"])
def test_content_beats_a_wrong_name(name):
    for kind in ("edge-list", "csv", "graphml", "dimacs"):
        assert edges_of(opened(PAWS[kind], name).instance) == PAW


@pytest.mark.parametrize("name", FORMAT_NAMES)
def test_a_format_can_be_named(name):
    assert edges_of(opened(PAWS[name], format=name).instance) == PAW


def test_the_options_agree_with_the_registry_and_the_flags():
    assert set(FORMAT_NAMES) == {*FORMATS, *LAYOUTS}
    assert set(describe(ReadOptions)) < {field.name for field in dataclasses.fields(Source)}
    assert Source(burning="1", header="no").options() == {"burning": "1", "header": "no"}


def test_the_flags_import_no_numpy():
    code = "import sys, ffp2core.cli.flags; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_one_stray_byte_does_not_spoil_utf_8():
    result = opened("from,to\nŁódź,K".encode() + b"\xf6ln\n")
    assert result.instance.ids == ("Łódź", "K\ufffdln")
    assert "byte 18 is not valid" in result.notes[0]


def test_a_legacy_code_page_is_noted_and_can_be_chosen():
    data = "from,to\nŁódź,Köln\n".encode("cp1250")
    assert "option encoding" in opened(data).notes[0]
    assert opened(data, encoding="cp1250").instance.ids == ("Łódź", "Köln")
    assert "unknown encoding 'rot13'" in refusal(data, encoding="rot13")
    assert "byte 9 is not valid utf-8" in refusal(data, encoding="utf-8")


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        ("", "a.txt", "is empty"),
        ("# nothing\n", "a.txt", "nothing but comments"),
        ("this is not a graph", "a.txt", "is not two nodes"),
        ("Dear all,\nhere is the graph you asked for.\nBest wishes\n", "a.txt", "line "),
        ("hello", "a.txt", "no other known format"),
        ("hello world", "a.json", "line 1, column 1: the JSON is not valid"),
        ('{"nodes": [', "a", "cut short"),
        ('{"a": 1}', "a", "holds no graph"),
        ("<!DOCTYPE html>\n<html></html>", "a.gml", "web page"),
        ("<svg></svg>", "a", "neither GraphML nor GEXF"),
        ("digraph G {\na -> b\n}", "a", "Graphviz"),
        ("version https://git-lfs.github.com/spec/v1\n", "a.csv", "Git LFS"),
        (bytes(range(256)), "a", "not a text file"),
        (gzip.compress(b"1 2\n" * 99)[:-9], "a.gz", "damaged or cut short"),
        (zipped(a="1 2", b="2 3"), "a.zip", "holds 2 files"),
    ],
)
def test_a_wrong_file_gets_its_name_and_the_cause(content, name, cause):
    message = refusal(content, name)
    assert message.startswith(f"{name}: ")
    assert cause in message


def test_a_run_store_is_called_one(tmp_path):
    connection = sqlite3.connect(tmp_path / "runs.sqlite")
    connection.execute("create table runs (id)")
    connection.close()
    with pytest.raises(ffp2core.InputError, match="store of benchmark runs"):
        ffp2core.load(tmp_path / "runs.sqlite")


BILLION = 10**9
ENTITIES = '<!DOCTYPE graphml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>'
TOO_MUCH = {
    "classic": (f"0\n{BILLION}\n1\nx\n1\n0\n0 1\n", "too many nodes"),
    "classic edges": (f"0\n2\n{BILLION}\nx\n1\n0\n0 1\n", "too many edges"),
    "pajek": (f"*Vertices {BILLION}\n*Edges\n1 2\n", "too many nodes"),
    "dimacs": (f"p edge {BILLION} 1\ne 1 2\n", "too many nodes"),
    "mtx": (f"%%MatrixMarket matrix coordinate\n{BILLION} {BILLION} 1\n1 2\n", "too many nodes"),
    "konect": (f"% sym unweighted\n% 1 {BILLION} {BILLION}\n1 2\n", "too many nodes"),
    "two sides": (f"% bip unweighted\n1 {BILLION}\n", "too many nodes"),
    "json": ("[" * 100_000, "nested too deeply"),
    "gml": ("graph [ " + "a [ " * 10_000, "nested too deeply"),
    "xml": ("<graphml>" + "<a>" * 10_000, "nested too deeply"),
    "entities": (ENTITIES, "entities"),
    "gzip": (
        gzip.compress(b"1 2\n" * 10_000_000, 1),
        "unpacked, it is larger than the limit of 2 MB",
    ),
    "xlsx": (zipped(**{"[Content_Types].xml": " " * 10_000_000}), "larger than the limit"),
}


@pytest.mark.parametrize("case", TOO_MUCH)
def test_too_much_is_refused_before_memory_is_spent(case):
    content, cause = TOO_MUCH[case]
    tracemalloc.start()
    try:
        assert cause in refusal(content, limits=Limits(file_bytes=2_000_000))
        assert tracemalloc.get_traced_memory()[1] < 8_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("kind", PAWS)
def test_every_reader_keeps_to_the_limits(kind):
    assert "too many nodes" in refusal(PAWS[kind], limits=Limits(nodes=3))
    assert "too many edges" in refusal(PAWS[kind], limits=Limits(edges=3))
    assert "larger than" in refusal(PAWS[kind], limits=Limits(file_bytes=10))
    assert opened(PAWS[kind], limits=Limits(nodes=5, edges=4)).instance.num_edges == 4


def test_a_workbook_of_far_apart_cells_is_refused():
    rows = [{1: "a", 16_000: "b"}] * 20
    assert "too many cells" in refusal(workbook(edges=rows), limits=Limits(edges=100))


def test_an_upload_cannot_name_a_path(tmp_path):
    (table := tmp_path / "nodes.csv").write_text("id,fire_loss\n1,5\n")
    with pytest.raises(ffp2core.InputError, match="unknown option 'nodes'"):
        open_bytes({"a": b"1 2"}, nodes=str(table))
    assert edges_of(opened("3 4", str(table)).instance) == "3-4"


def test_keywords_override_the_file():
    options = {"firefighters": "3", "horizon": 2, "burning": " 2; 3", "flooded": [3], "defended": 1}
    instance = opened(PAWS["classic"], **options).instance
    assert (instance.firefighters, instance.horizon) == (3, 2)
    assert instance.state.tolist() == [0, 4, 1, 3, 0]
    assert not opened(PAWS["classic"], burning=[]).instance.state.any()
    assert opened(PAWS["classic"], burning=None).instance.state[1] == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"burning": "1, 9"}, "burning: unknown node 9"),
        ({"defended": [1]}, "node 1 is also a source"),
        ({"firefighters": -1}, "firefighters must be at least 0"),
        ({"firefighter": 1}, "did you mean 'firefighters'"),
        ({"format": "graphlm"}, "did you mean 'graphml'"),
    ],
)
def test_a_wrong_keyword_is_named(options, cause):
    assert cause in refusal(PAWS["classic"], **options)


def test_load_warns_once_of_what_it_simplified(tmp_path):
    (path := tmp_path / "out.town").write_text("% asym unweighted\n1 2\n2 1\n2 3\n4 4\n")
    with pytest.warns(UserWarning, match="out.town") as caught:
        instance = ffp2core.load(path)
    assert [str(warning.message).split(": ")[-1] for warning in caught] == [
        "dropped the directions, merged 1 parallel or reverse edge, removed 1 self-loop; "
        "the option directed keeps the directions"
    ]
    assert (instance.name, instance.ids) == ("town", (1, 2, 3, 4))


def test_load_takes_a_node_table_and_names_a_missing_file(tmp_path):
    (tmp_path / "e.csv").write_text("from,to\na,b\n")
    (tmp_path / "n.csv").write_text("id,people\nb,7\na,2\n")
    instance = ffp2core.load(tmp_path / "e.csv", nodes=tmp_path / "n.csv", fire_loss="People")
    assert (instance.ids, instance.fire_loss.tolist()) == (("b", "a"), [7, 2])
    with pytest.raises(ffp2core.InputError, match=r"none\.csv: cannot read it: No such file"):
        ffp2core.load(tmp_path / "e.csv", nodes=tmp_path / "none.csv")
