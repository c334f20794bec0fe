import csv

import pytest

from ffp2core import solve
from ffp2core.bench.running.suite import paper_suite
from tests import ROOT

TABLE = ROOT / "assets" / "paper-optima.csv"
ROUNDING = 1e-6


@pytest.fixture(scope="module")
def suite():
    """Each instance's name, mapped to it and its row."""
    rows = csv.DictReader(TABLE.read_text(encoding="utf-8").splitlines())
    return {row["instance"]: (one, row) for one, row in zip(paper_suite(), rows, strict=True)}


def test_the_table_describes_the_suite(suite):
    assert len(suite) == 520
    for name, (instance, row) in suite.items():
        counts = [int(row[key]) for key in ("nodes", "fires", "floods", "firefighters")]
        sources = [(instance.state == code).sum() for code in (1, 2)]
        assert (name, row["proven"]) == (instance.name, "yes")
        assert counts == [instance.num_nodes, *sources, instance.firefighters]
        assert float(row["loss"]) <= solve(instance, "greedy").loss + ROUNDING


def assert_proved_again(solver, instance, row):
    result = solve(instance, solver)
    assert result.optimal
    assert result.loss == pytest.approx(float(row["loss"]), abs=ROUNDING)


def test_another_method_finds_the_same_optima_at_25_nodes(suite):
    for instance, row in list(suite.values())[:20]:
        assert_proved_again("branch-and-bound", instance, row)


@pytest.mark.parametrize("name", ["n050-b05-0", "n100-b10-0", "n150-b12-0", "n200-b20-0"])
def test_a_larger_optimum_is_proved_again(suite, name):
    assert_proved_again("cp-sat", *suite[f"paper-{name}"])
