"""The Runs view's words, charts and SVG, without a browser."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest

from explorer.drawing.graph_style import look_for
from explorer.tab.run_menus import solver_title
from explorer.views.runs.charts.axes import percent_axis, size_axis, time_axis
from explorer.views.runs.charts.plots import plots_of
from explorer.views.runs.charts.svg import svg_of
from explorer.views.runs.details import run_facts
from explorer.views.runs.overview import Selection, overview_of
from explorer.views.runs.standings import legend_html, standings_html
from explorer.views.runs.wording import duration_text, finding
from ffp2core import Instance, Result
from ffp2core.bench.store import Runs

NAMES = ["$x$", "<b>&", "_name", "蚁群"]


def path(nodes):
    return Instance(range(nodes), [(0, 1)], state=[1] + [0] * (nodes - 1), name=f"path {nodes}")


def overview(losses, sizes=(25, 50), seconds=None, **selection):
    """`losses` has one for each solver, which it finds on every instance."""
    results = [
        Result(instance, [], loss, solver, seconds=(seconds or {}).get(solver, 1.0))
        for instance in map(path, sizes)
        for solver, loss in losses.items()
    ]
    return overview_of(Runs(results=results), Selection(**selection))


@pytest.mark.parametrize(
    ("losses", "instances", "words"),
    [
        ({"a": 2, "b": 1, "c": 3}, 8, "b is best over 8 instances, significantly ahead of every"),
        (
            {"a": 1, "b": 1, "c": 3},
            8,
            "a and b are best over 8 instances, significantly ahead of c",
        ),
        ({"a": 2, "b": 1}, 1, "b is best over 1 instance, too few for a test"),
        ({"a": 1, "b": 1}, 2, "a and b are level"),
        ({"a": 1}, 2, "no other solver"),
    ],
)
def test_the_finding(losses, instances, words):
    assert words in finding(overview(losses, range(2, 2 + instances)).solvers)


def test_the_ranking_follows_the_filter_and_the_reference():
    losses = {"a": 10, "b": 20, "c": 30}
    shown = overview(losses, hidden=("a",), nodes=50, reference="c").solvers
    assert (list(shown.solver), list(shown.instances), list(shown.wins)) == (
        ["b", "c"],
        [1, 1],
        [1, 0],
    )
    assert list(shown.gap) == pytest.approx([-1 / 3, 0])
    nothing = overview(losses, text="elsewhere")
    assert "No run matches" in standings_html(nothing, look_for())
    assert not any(plot.series for plot in plots_of(nothing).values())


@pytest.mark.parametrize("sizes", [[25], [25, 50, 200], range(3, 400, 11)])
def test_a_dot_stands_at_its_size(sizes):
    plot = plots_of(overview({"a": 10, "b": 11}, sizes))["gap-by-size"]
    for series in plot.series:
        assert [mark.x for mark in series.marks] == list(sizes)
        assert all(f"\n{mark.x} nodes" in mark.tip for mark in series.marks)
    assert plot.x.low < min(sizes) <= max(sizes) < plot.x.high
    assert [float(text) for text in plot.x.ticks.values()] == list(plot.x.ticks) != []


@pytest.mark.parametrize(
    "axis",
    [
        *(time_axis([a, b]) for a, b in [(1e-6, 4e4), (4e-4, 6e-4), (1.2, 1.2), (70, 3000)]),
        *(size_axis(sizes) for sizes in [[100, 101, 1000], range(10, 10**6, 999), range(30, 39)]),
        *(percent_axis("gap", gaps) for gaps in [[0], [1e-5], [-90, 3], [-41], [2, 5e6]]),
    ],
)
def test_ticks_are_distinct_and_leave_each_other_room(axis):
    places = (np.log if axis.log else np.asarray)([axis.low, *axis.ticks, axis.high])
    assert len(set(axis.ticks.values())) == len(axis.ticks) >= 2
    assert np.diff(places).min() >= 0
    assert np.diff(places[1:-1]).min() > 0.08 * np.ptp(places)


@pytest.mark.filterwarnings("ignore:Glyph")
def test_names_stay_text_in_the_page_and_the_svg():
    shown = overview(dict(zip(NAMES, [10, 11, 12, 900], strict=True)))
    for page in (standings_html(shown, look_for()), legend_html(shown, look_for())):
        assert ("&lt;b&gt;&amp;" in page, "<b>&" in page) == (True, False)
    for plot in plots_of(shown).values():
        picture = ElementTree.fromstring(svg_of(plot))
        texts = {text.text for text in picture.findall(".//{*}text")}
        assert {*NAMES, plot.x.title, plot.y.title, *plot.x.ticks.values()} <= texts
        assert not picture.findall(".//{*}image")


def test_a_missing_time_is_missing():
    some = overview({"a": 10, "b": 11}, seconds={"a": math.nan})
    assert [series.name for series in plots_of(some)["gap-over-time"].series] == ["b"]
    assert "leave them out: all of a." in legend_html(some, look_for())
    none = overview({"a": 10}, seconds={"a": math.nan})
    assert "nan" not in standings_html(none, look_for())
    plot = plots_of(none)["within-gap"]
    assert (plot.series, plot.empty) == ([], "No run has a time.")
    assert run_facts(none.runs.results[0]).startswith("No time recorded")


def test_the_slowest_solver_still_has_a_line():
    plot = plots_of(overview({"a": 10, "b": 11}, seconds={"a": 500}))["gap-over-time"]
    assert all(series.x[-1] > series.x[0] for series in plot.series)


def test_durations():
    texts = list(map(duration_text, [0, 2.5e-5, 0.0009999, 0.31, 59, 90, 7200]))
    assert texts == ["0 s", "25 µs", "1 ms", "310 ms", "59 s", "1.5 min", "2 h"]


def test_settings_have_their_labels():
    settings = {"neighbours": 0, "scan": True}
    facts = run_facts(Result(path(2), [], 1, "gls", settings))
    assert facts.endswith("Neighbours per round: 0\nScan every swap: yes")
    assert solver_title("gls", settings) == "gls (Scan every swap: yes)"
    assert solver_title("theirs", settings) == "theirs (neighbours: 0, scan: yes)"
