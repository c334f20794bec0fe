"""A store as a DataFrame, and the way back from a row."""

import sqlite3
from contextlib import closing

import pytest

import ffp2core
from ffp2core import InputError


def test_the_rows_agree_with_the_report(store, ffp2):
    runs = ffp2core.read_runs(store)
    assert (len(runs), runs.run.tolist()) == (12, runs.index.tolist())
    assert runs.error.isna().all()
    assert not runs.imported.any()
    for row in ffp2("report", store, "--json")[1]["instance"]:
        own = runs[(runs.instance == row["instance"]) & (runs.solver == row["solver"])]
        found = (own.loss.mean(), own.gap.mean(), own.reference.max(), own.proved.all())
        assert found == pytest.approx((row["mean"], row["gap"], row["reference"], row["proved"]))


def test_a_row_leads_to_its_result_however_the_table_was_rearranged(store):
    runs = ffp2core.read_runs(store)
    runs = runs[runs.seed == 1].sort_values("loss").reset_index()
    for row in runs.itertuples():
        series = runs.loc[row.Index]
        for run in (row, series, dict(series), runs.iloc[[row.Index]], row.run):
            result = ffp2core.run_result(store, run)
            assert (result.instance.name, result.seconds) == (row.instance, row.seconds)
            assert result.timeline.loss == pytest.approx(row.loss)


def test_what_is_no_row_or_no_store_is_refused(store):
    runs = ffp2core.read_runs(store)
    cases = [(runs, "one row"), (runs.loss, "column run"), (99, "no run 99"), ("a", "whole")]
    for run, message in cases:
        with pytest.raises(InputError, match=message):
            ffp2core.run_result(store, run)
    with pytest.raises(InputError, match="expected the path"):
        ffp2core.run_result(runs, 1)
    with pytest.raises(InputError, match="cannot read"):
        ffp2core.run_result(store.with_name("missing"), 1)


def test_a_changed_store_is_read_again(store):
    columns = list(ffp2core.read_runs(store))
    ffp2core.run_result(store, 1)
    with closing(sqlite3.connect(store, isolation_level=None)) as connection:
        connection.execute("UPDATE runs SET loss = 1")
        with pytest.warns(UserWarning, match="run 1: the stored loss is 1, but"):
            ffp2core.run_result(store, 1)
        connection.execute("DELETE FROM runs")
    empty = ffp2core.read_runs(store)
    assert (len(empty), list(empty)) == (0, columns)
