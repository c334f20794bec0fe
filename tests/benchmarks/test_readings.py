import numpy as np
import pandas as pd

from benchmarks.readings import tables
from benchmarks.readings.stages import Stage, frame_of, run_missing
from benchmarks.readings.variants import REPLACEMENTS, reading
from ffp2core import generate, solve
from ffp2core.bench.store import Runs
from ffp2core.solvers import gls
from ffp2core.solvers.eda import mixture


def test_with_exactly_two_swaps_a_local_search_keeps_an_orders_parity(monkeypatch):
    def parities():
        instance = generate(30, 3, firefighters=2)
        orders = [solve(instance, "gls", seed, radius=2).permutation for seed in range(12)]
        starts = [solve(instance, "gls", seed, rounds=0).permutation for seed in range(12)]
        signs = np.linalg.det(np.eye(30)[orders]) * np.linalg.det(np.eye(30)[starts])
        return set(signs.round())

    assert parities() == {-1, 1}
    monkeypatch.setattr(gls, *REPLACEMENTS["swaps=exactly"][1:])
    assert parities() == {1}


def test_favouring_low_loss_weighs_a_cluster_by_its_lead_over_the_worst(monkeypatch):
    monkeypatch.setattr(*REPLACEMENTS["favour=low"])
    members = np.array([[0, 1, 2], [1, 0, 2], [2, 1, 0]], np.int32)
    settings = mixture.Settings(components=2)
    learned = mixture.learn(members, np.array([10, 30, 40.0]), np.array([0, 1, 1]), settings)
    assert [part.probability for part in learned.components] == [0.75, 0.25]


def test_readings_are_stored_apart_and_do_not_leak_into_later_runs(tmp_path):
    instance, short = generate(40, 3, firefighters=2), ("generations=4", "population=8")
    readings = [reading("eda", entry, *short) for entry in (*REPLACEMENTS, "")]
    run_missing(tmp_path / "runs.sqlite", [Stage([instance], readings, 2)], 1)
    frame = frame_of(Runs.open(tmp_path / "runs.sqlite"), [Stage([instance], readings, 1)])
    assert frame.solver.tolist() == [each.label for each in readings]
    ours = solve(instance, "eda", generations=4, population=8).evaluations
    assert (frame.evaluations == ours).tolist() == [False, False, True]


def test_small_instances_are_counted_as_the_paper_counts_them():
    losses = {"agree": [5, 5], "disagree": [5, 6], "miss": [6, 6]}
    frame = pd.DataFrame(losses, dtype=float).melt(var_name="instance", value_name="loss")
    table = tables.smallest(frame.assign(solver="ils-sa"), pd.Series(5.0, list(losses)))
    assert table.iloc[0].tolist() == ["ils-sa", 1, 1]
