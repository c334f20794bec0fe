"""One line for each solver, on made-up losses."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from ffp2core.bench.analysis import ranking, records, render, score
from ffp2core.bench.analysis.significance import signed_rank


def frame(losses, proved=(), error=None, seconds=None):
    """`losses` has a list by solver: for each instance a loss, one for each seed, or None."""
    rows = [
        (f"g{index}", solver, float(loss), solver in proved, (seconds or {}).get(solver, np.nan))
        for solver, own in losses.items()
        for index, seeds in enumerate(own)
        if seeds is not None
        for loss in np.atleast_1d(seeds)
    ]
    runs = pd.DataFrame(rows, columns=["instance", "solver", "loss", "optimal", "seconds"])
    return runs.assign(lower_bound=np.nan, **{"loss_se": error} if error else {})


def lines(runs, *columns, reference=None):
    table = ranking(score(runs, reference)).table
    return [tuple(row.values()) for row in records(table[["solver", *columns]])]


def test_p_values_are_scipys_with_holms_correction():
    random = np.random.default_rng(10)
    base = random.uniform(50, 90, (20, 1))
    shifts = {"a": 0, "b": 0.2, "c": 1, "d": 1.1, "e": 9}
    losses = {name: base + random.normal(by, 2, (20, 3)) for name, by in shifts.items()}
    best, *others = records(ranking(score(frame(losses))).table)
    means = {name: own.mean(axis=1) for name, own in losses.items()}
    raw = [stats.wilcoxon(means[row["solver"]], means[best["solver"]]).pvalue for row in others]
    corrected = [min(1, max(q * sum(r >= q for r in raw) for q in raw if q <= p)) for p in raw]
    assert [row["wilcoxon"] for row in others] == pytest.approx(raw)
    assert [row["holm"] for row in others] == pytest.approx(corrected)
    assert [row["verdict"] == "worse" for row in others] == [p <= 0.05 for p in corrected]
    assert any(p < 0.05 < q for p, q in zip(raw, corrected, strict=True))
    assert {row["verdict"] for row in others} == {"worse", "not significant"}


@pytest.mark.parametrize("excess", [[1, -1], [2, 2, -2, 5, 1, 7], [-3, 1, 1, 4, 4, 4, 9]])
def test_a_few_instances_with_equal_differences_get_the_exact_p_value(excess):
    every_sign = stats.wilcoxon(excess, method=stats.PermutationMethod()).pvalue
    assert signed_rank(pd.Series([0, *excess])) == pytest.approx(every_sign)


def test_gaps_wins_and_optima_whatever_the_reference():
    runs = frame({"b": [(10, 14), 20, 60], "a": [10, 20, 40]}, proved=["a"])
    assert lines(runs, "rank", "runs", "gap", "wins", "ties", "optima", "proved", "verdict") == [
        ("a", 1, 3, 0, 2, 1, 3, 3, "best"),
        ("b", 2, 4, pytest.approx(0.7 / 3), 0, 1, 2, 3, "too few instances"),
    ]
    assert lines(runs, "gap", "optima", reference="b")[0] == ("a", pytest.approx(-1 / 9), 3)


def test_equals_share_a_rank_and_the_faster_comes_first():
    runs = frame({"a": [0.3, 5], "b": [0.1 + 0.2, 5], "c": [1, 5]}, seconds={"a": 2, "b": 1})
    assert lines(runs, "rank", "seconds", "holm", "verdict") == [
        ("b", 1, 1, None, "best"),
        ("a", 1, 2, 1, "tied"),
        ("c", 3, None, 1, "too few instances"),
    ]


def test_running_only_the_easy_instances_wins_nothing():
    losses = {"a": [10] * 2 + [(10, 12)] * 8, "b": [10] * 2 + [20] * 8, "easy": [10, 10]}
    runs = frame(losses | {"away": [None] * 10 + [5]})
    assert lines(runs, "rank", "instances", "wins", "verdict") == [
        ("a", 1, 10, 8, "best"),
        ("b", 2, 10, 0, "worse"),
        ("easy", None, 2, 0, "tied"),
        ("away", None, 1, 0, "no shared instance"),
    ]
    assert (
        "Not ranked, for too few instances in common: away, easy" in ranking(score(runs)).notes[1]
    )


def test_solvers_with_nothing_in_common_have_no_best():
    runs = frame({"a": [1, None], "b": [None, 2]})
    assert lines(runs, "rank", "verdict") == [(name, None, "no shared instance") for name in "ab"]


def test_a_missing_run_costs_its_instance_for_everyone():
    runs = frame({"a": [10, 10, (10, 90)], "b": [11, 11, None], "c": [12, 12, 12]})
    assert lines(runs, "rank", "instances") == [("a", 1, 2), ("b", 2, 2), ("c", 3, 2)]
    assert "2 of 3 instances" in ranking(score(runs)).notes[0]


def test_missing_a_reference_of_0_is_no_advantage():
    runs = frame({"a": [(0, 7), 11], "b": [0, 11], "c": [0, (10, 14)]})
    assert [line[0] for line in lines(runs)] == ["b", "a", "c"]
    assert "leave out 1 instance " in ranking(score(runs)).notes[0]
    assert lines(frame({"a": [9], "b": [3], "c": [0]}), "gap") == [(x, None) for x in "cba"]


def test_the_test_may_favour_a_solver_that_one_instance_ranks_lower():
    runs = frame({"steady": np.linspace(101, 102, 20), "erratic": [100] * 19 + [900]})
    assert lines(runs, "verdict") == [("steady", "best"), ("erratic", "better")]


def test_under_chance_level_losses_tie_and_nothing_is_proved():
    runs = frame({"a": [50, 60], "b": [50.5, 59.5], "c": [70, 60]}, proved=["a"], error=1.0)
    assert lines(runs, "rank", "wins", "ties", "optima", "verdict") == [
        ("a", 1, 0, 2, None, "best"),
        ("b", 1, 0, 2, None, "tied"),
        ("c", 3, 0, 1, None, "too few instances"),
    ]


def test_one_solver_and_none():
    runs = frame({"a": [(10, 12)]})
    assert lines(runs, "wins", "holm", "verdict") == [("a", None, None, None)]
    assert render(ranking(score(runs)[:0]).table, "csv").startswith("rank,solver,")


def test_the_report_prints_it(ffp2, store):
    rows = ffp2("report", store, "--table", "solver", "--json")[1]["solver"]
    assert [row["gap"] for row in rows] == sorted(row["gap"] for row in rows)
    assert (len(rows), rows[0]["optima"], rows[0]["verdict"]) == (3, 2, "best")
    assert "Holm-corrected, at the 5% level" in ffp2("report", store, "--table", "solver")[1]
