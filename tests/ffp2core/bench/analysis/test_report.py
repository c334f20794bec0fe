import csv
import io

import pandas as pd
import pytest

from ffp2core.bench.analysis.rendering import render


def test_json_and_csv_hold_the_same_numbers(ffp2, store):
    status, report, _ = ffp2("report", store, "--json")
    assert (status, len(report["instance"]), len(report["tests"])) == (0, 6, 3)
    assert all(row["proved"] and row["gap"] >= 0 for row in report["instance"])
    ffp2("report", store, "--out", store.with_name("table.csv"))
    rows = csv.DictReader(io.StringIO(store.with_name("table.csv").read_text()))
    assert [float(row["mean"]) for row in rows] == [row["mean"] for row in report["instance"]]


def test_hidden_solvers_still_give_the_reference(ffp2, store):
    everyone = ffp2("report", store, "--json")[1]["instance"]
    alone = ffp2("report", store, "--solver", "greedy", "--json")[1]
    assert alone["instance"] == [row for row in everyone if row["solver"] == "greedy"]
    assert "tests" not in alone


def test_other_references(ffp2, store):
    rows = ffp2("report", store, "--reference", "greedy", "--json")[1]["instance"]
    assert {row["gap"] for row in rows if row["solver"] == "greedy"} == {0}
    assert min(row["gap"] for row in rows) < 0
    store.with_name("cases.csv").write_text("instance,loss\nhamlet,1000\n")
    _, report, err = ffp2("report", store, "--published", store.with_name("cases.csv"), "--json")
    assert {row["reference"] for row in report["instance"]} == {1000, None}
    assert "1 of 2 instances have no reference" in err


@pytest.mark.parametrize(
    ("form", "mark"), [("text", "\n-----"), ("markdown", "| Nodes |"), ("latex", r"\end{tabular}")]
)
def test_formats(ffp2, store, form, mark):
    tables = ["--table", "setting", "--table", "tests", "--compare", "greedy", "branch-and-bound"]
    status, out, _ = ffp2("report", store, *tables, "--format", form)
    assert (status, mark in out, "Mean MAPE" in out, "Wilcoxon p" in out) == (0, True, True, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--reference gredy", "did you mean 'greedy'"),
        ("--compare greedy gls", "unknown solver 'gls'"),
        ("--format csv --table size --table tests", "one table"),
        ("--published missing.csv", "cannot read"),
        ("--published a.csv --reference greedy", "not both"),
        ("--out STORE", "would overwrite the store"),
    ],
)
def test_bad_input(ffp2, store, arguments, message):
    words = [store if word == "STORE" else word for word in arguments.split()]
    status, out, err = ffp2("report", store, *words)
    assert (status, out, message in err) == (2, "", True)


def test_users_text_stays_literal():
    table = pd.DataFrame({"instance": ["=a|<b>_%--\n\x1b"], "gap": [-0.5]})
    assert render(table, "csv") == 'instance,gap\n"\'=a|<b>_%--\n\x1b",-0.5\n'
    assert r"=a|<b>_%--\n\x1b  -0.5000" in render(table, "text")
    assert r"| =a\|\<b\>\_%--\\n\\x1b | -0.5000 |" in render(table, "markdown")
    assert r"=a\textbar{}\textless{}b\textgreater{}\_\%-{}-\textbackslash{}n" in render(
        table, "latex"
    )
