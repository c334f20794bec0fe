"""The numbers of the report and the charts, on runs small enough to work out on paper."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from ffp2core import InputError, Instance, Result
from ffp2core.bench.analysis.anytime import convergence, share_within
from ffp2core.bench.analysis.published import read_published
from ffp2core.bench.analysis.scoring import caveats, score
from ffp2core.bench.analysis.significance import paired_tests
from ffp2core.bench.analysis.summaries import by_group, by_instance, gap_by_size
from ffp2core.bench.store.runs import Runs
from ffp2core.formats.options import ReadOptions
from ffp2core.result import Progress
from tests.ffp2core.formats.samples import workbook


def run(name, solver, loss, *, nodes=3, crew=1, curve=(), plan=(), **more):
    ids = [f"{name}{node}" for node in range(nodes)]
    state = [1] + [0] * (nodes - 1)
    instance = Instance(ids, [(0, 1), (0, 2)], state=state, name=name, firefighters=crew)
    history = tuple(Progress(seconds, 0, value) for seconds, value in curve)
    return Result(instance, list(plan), loss, solver, history=history, **more)


@pytest.fixture
def runs():
    p = [run("p", "a", 100), run("p", "a", 120), run("p", "a", 140), run("p", "b", 125)]
    q = [run("q", "a", 15), run("q", "b", 10), run("q", "b", 12, lower_bound=10)]
    return Runs(results=p + q)


def test_the_papers_columns(runs):
    instances = by_instance(score(runs.frame))
    columns = ["runs", "reference", "min", "max", "mean", "sd", "mae", "mape", "gap", "reached"]
    assert list(instances.loc[0, columns]) == pytest.approx(
        [3, 100, 100, 140, 120, 20, 20, 0.2, 0.2, 1]
    )
    assert list(instances.proved) == [False, False, True, True]
    assert list(instances.best_run) == [-1, -4, -5, -6]
    columns = ["instances", "proved", "runs", "mean_best", "mean_mape", "max_mape", "reached"]
    assert list(by_group(instances).loc[0, columns]) == pytest.approx([2, 1, 4, 57.5, 0.35, 0.5, 1])
    spread = gap_by_size(instances).loc[0, ["low", "median", "high"]]
    assert list(spread) == pytest.approx([0.275, 0.35, 0.425])


def test_beating_a_chosen_solver_is_an_error_but_a_negative_gap(runs):
    instances = by_instance(score(runs.frame, "b"))
    row = instances.loc[0, ["reference", "mae", "mape", "gap", "reached"]]
    assert list(row) == pytest.approx([125, 15, 0.12, -0.04, 2])
    assert list(score(runs.frame, "a").proved) == [False] * 7


def test_a_proof_that_a_run_beats_is_no_proof():
    frame = Runs(results=[run("p", "a", 9), run("p", "b", 10, optimal=True)]).frame
    assert not score(frame).proved.any()
    assert not score(frame, "b").proved.any()


def test_zero_references_and_rounding():
    losses = {"p": (0, 4), "q": (0.3, 0.1 + 0.2)}
    results = [run(name, "a", loss) for name in losses for loss in losses[name]]
    scored = score(Runs(results=results).frame)
    assert list(scored.gap) == pytest.approx([0, np.nan, 0, 0], nan_ok=True, abs=0)
    assert list(scored.reached) == [True, False, True, True]
    assert "1 of 4 runs miss a reference of 0" in caveats(scored)[0]


def test_tests_pair_by_instance():
    a, b = [3, 8, 5, 9, 4, 7], [4, 10, 5, 12, 8, 2]
    results = [
        run(f"i{i}", "a", a[i] + shift, nodes=3 + i % 2) for i in range(6) for shift in (-1, 1)
    ]
    results += [run(f"i{i}", "b", b[i], nodes=3 + i % 2) for i in reversed(range(6))]
    frame = Runs(results=[*results, run("alone", "a", 1), run("apart", "c", 1)]).frame
    table = paired_tests(frame, [("a", "b")], each_size=True).set_index("nodes")
    assert list(table.instances) == [3, 3, 6]
    assert list(table.loc["all", ["a_wins", "ties", "b_wins"]]) == [4, 1, 1]
    assert table.mann_whitney["all"] == pytest.approx(stats.mannwhitneyu(a, b).pvalue)
    # Of the 32 ways to sign the ranks 1 to 5, ten have a sum of at most 5.
    assert table.wilcoxon["all"] == pytest.approx(2 * 10 / 32)
    assert paired_tests(frame, [("a", "b")], "best").a_wins[0] == 5
    others = paired_tests(frame, [("a", "a"), ("a", "c")])
    assert list(others.wilcoxon) == pytest.approx([1, np.nan], nan_ok=True)


def test_curves_over_time():
    results = [
        run("p", "a", 10, curve=[(1, 20), (9, 10)], seconds=1000),
        run("q", "a", 100, curve=[(2, 100)]),
        run("p", "a", 15, curve=[(1, 30), (90, 15)]),
        run("p", "b", 11, seconds=50),
    ]
    runs = Runs(results=results)
    scored = score(runs.frame)
    lines = convergence(runs, scored, points=4).set_index("solver")
    expected = [[10, 0.5, 0, 1], [100, 0.125, 0, 0.25], [1000, 0.125, 0, 0.25]]
    assert lines.loc["a"].to_numpy() == pytest.approx(np.array(expected))
    assert list(lines.loc["b", "seconds"]) == pytest.approx([100, 1000])
    assert convergence(runs, scored.loc[[-3]], "loss")["mean"].iloc[[0, -1]].tolist() == [30, 15]
    shares = share_within(runs, scored, 0.5, points=4).share
    assert list(shares) == pytest.approx([0, 2 / 3, 1, 1, 0, 0, 1, 1])
    assert share_within(runs, scored, [0, 0.5], points=4).share.iloc[-1] == 0.5


def test_no_runs_give_empty_tables():
    runs = Runs()
    scored = score(runs.frame)
    instances = by_instance(scored)
    charts = [gap_by_size(instances), convergence(runs, scored), share_within(runs, scored)]
    assert all(table.empty and "solver" in table for table in [by_group(instances), *charts])


@pytest.mark.parametrize(("delimiter", "mark", "encoding"), [(",", ".", "8"), (";", ",", "16")])
def test_published_values_by_name_and_firefighters(delimiter, mark, encoding):
    results = [run("g_0.5", "a", 7.00004), run("g_0.5", "a", 4, crew=2), run("g_0.7", "a", 1)]
    runs = Runs(results=results)
    text = "File|firefighters|loss|proven\nx/g_0.5.in|1|7~0000|yes\nx/g_0.5.in|2|5|no\n"
    data = text.replace("|", delimiter).replace("~", mark).encode(f"utf-{encoding}")
    scored = score(runs.frame, published=read_published("cases.csv", data, runs.instances))
    assert list(scored.gap) == pytest.approx([0, -0.2, np.nan], nan_ok=True)
    assert list(scored.proved) == [True, False, False]
    assert caveats(scored) == ["1 of 3 instances have no reference."]


def test_folders_decide_between_namesakes():
    aliases = [["g", "x/g.in"], ["g", "y/g.in"], ["g", "z/g.in"], ["h"], ["h"]]
    instances = pd.DataFrame({"aliases": aliases}, list("ABCDE"))
    with pytest.warns(UserWarning, match="ambiguous, so 2"):
        found = read_published("t", b"file,loss\ny/g.in,2\nx/g.in,1\nh.in,3\n", instances)
    assert found.loss.to_dict() == {"A": 1, "B": 2}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"file,cost\np,1", "line 1: there is no column named loss"),
        (b"file,loss\np,1\nq,nan", "line 3: loss must be a number"),
        (b"file,loss\np,1,5", "3 cells under 2"),
        (b"file,loss\n", "no losses"),
        (b"file,loss\nz,1", "no row fits"),
        (b'file,loss\np,"2,000"', "may mean 2000 or 2; set the option decimal"),
        (b"file;loss\np;2.000", "may mean 2 or 2000; set the option decimal"),
        (b"file,loss,proven\np,1,maybe", "line 2: proven must be yes or no, not 'maybe'"),
        (b"file,loss\np,#N/A", "line 2: loss holds the spreadsheet error #N/A"),
        (b"file,loss,Loss (EUR)\np,1,2", "several columns called 'loss'"),
    ],
)
def test_a_bad_published_table(runs, data, message):
    with pytest.raises(InputError, match=message):
        read_published("t.csv", data, runs.instances)


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (b'file,loss,proven\np,"2,000",Y\nq,12.5,N\n', {}),
        (b"Our results\n\nFile;Loss (EUR);Proven\np;2.000;WAHR\nq;12,5;\n", {}),
        (b"# from table 3\ninstance loss optimal\np 2e3 x\nq 12.5 -\n", {}),
        (b"file|loss|proven\np|2,000|1\nq|12.5|0\n", {"decimal": "point"}),
        (
            workbook(
                Notes=[["May"]],
                Results=[["file", "loss", "proven"], ["p", 2000, True], ["q", 12.5]],
            ),
            {},
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:.*read the sheet")
def test_a_published_table_is_read_like_any_other(runs, data, options):
    found = read_published("t", data, runs.instances, ReadOptions(**options))
    assert found.loss.to_dict() == {"p": 2000, "q": 12.5}
    assert found.proved.to_dict() == {"p": True, "q": False}
