"""`ffp2 import`. On the line 0 - 1 - ... - 6 with the fire at 2, the plan 3, 0 loses 2."""

import csv
import json
import math
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import ffp2core
from ffp2core.bench import analysis
from ffp2core.bench.store import Runs
from ffp2core.result import Progress

LINE = ffp2core.Instance(
    range(7), [(node, node + 1) for node in range(6)], state=[0, 0, 1, 0, 0, 0, 0], name="the line"
)
HEADER = "instance,solver,plan,seed,seconds,firefighters,loss"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("games").mkdir()
    ffp2core.save(LINE, "games/line.json")


@pytest.fixture
def take(ffp2):
    """Import rows; give the status, the summary and the messages."""

    def run(*rows, header=HEADER, options=("--instances", "games")):
        Path("results.csv").write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
        return ffp2("import", "results.csv", *options, "--json")

    return run


def stored(*columns):
    runs = ffp2core.read_runs("runs.sqlite")[list(columns)].astype(object)
    return [tuple(row) for row in runs.where(runs.notna(), None).to_numpy()]


def test_plans_are_replayed_in_any_spelling_and_importing_twice_adds_nothing(take):
    plans = ['"3,0"', "3 0", "3;0", '"[3, 0]"', "[3,0]", '"[[3],[0]]"', "[[], [4]]", "[]", ""]
    rows = [f"line,mine,{plan},{seed},0.5" for seed, plan in enumerate(plans)]
    status, summary, messages = take(*rows)
    assert (status, summary["added"], summary["instances"]) == (0, 9, 1)
    assert "line 10: took an empty plan" in messages
    assert stored("seed", "loss") == list(enumerate([2, 2, 2, 2, 2, 2, 4, 7, 7]))
    before = Path("runs.sqlite").read_bytes()
    status, summary, _ = take(*rows)
    assert (status, summary["added"], summary["present"]) == (0, 0, 9)
    assert Path("runs.sqlite").read_bytes() == before


def test_each_bad_row_is_named_and_the_others_go_in(take):
    bad = {
        "nowhere,a,3": "no instance 'nowhere'",
        "line,,3": "names no solver",
        ",a,3": "names no instance",
        "line,a,3 9": "unknown node 9",
        "line,a,3 3": "repeated",
        'line,a,"[[3, 1]]"': "cannot be defended",
        'line,a,"[3, 1"': "cut short",
        'line,a,"3, 1': "never closed",
        "line,a,3,1.5": "seed must be a whole number",
        f"line,a,3,{2**63}": "seed must be at most",
        "line,a,3,1,-2": "seconds must be a number, 0 or more",
        "line,a,3,1,inf": "seconds must be a number",
        "line,a,3,1,2,two": "firefighters must be a number",
        "line,a,3,1,2,1,#REF!": "spreadsheet error",
        "line,a,3,1,2,1,3,3": "has 8 cells",
    }
    status, summary, messages = take(*bad, f'line,a,"3,0",{2**63 - 1}')
    assert (status, stored("seed", "loss")) == (1, [(2**63 - 1, 2)])
    for line, (failure, cause) in enumerate(zip(summary["failures"], bad.values(), strict=True), 2):
        assert failure.startswith(f"results.csv: line {line}")
        assert cause in failure
        assert failure in messages


def test_unusable_input_touches_no_store(take, ffp2):
    Path("empty").mkdir()
    outcomes = {
        "no column named plan": take("line,a", header="instance,solver"),
        "no column named solver": take("line,3", header="instance,plan"),
        "lists no runs": take(),
        "--instances FOLDER": take("line,a,3", options=()),
        "no such file": take("line,a,3", options=("--instances", "lost")),
        "at least 0": take("line,a,3", options=("--instances", "games", "--firefighters=-1")),
        "not a run store": take("line,a,3", options=("--out", "games/line.json")),
        "no runs in empty": ffp2("import", "empty"),
        "but no plan": ffp2("import", "games/line.json"),
    }
    for cause, (status, _, message) in outcomes.items():
        assert (status, cause in message, message.count("\n")) == (2, True, 1)
    assert take("nowhere,a,3")[0] == 1
    assert not Path("runs.sqlite").exists()


def test_a_contradicted_loss_is_reported_and_a_rounded_one_is_not(take):
    ffp2core.save(LINE.replace(fire_loss=1.617), "games/line.json")
    claims = ["3.234", "3.23", "3", "3.2e0", "", "NA", "3.230", "4", "1e1"]
    status, summary, messages = take(*(f"line,a,3 0,{n},,,{c}" for n, c in enumerate(claims)))
    assert (status, set(stored("loss"))) == (0, {(3.234,)})
    assert [each["claimed"] for each in summary["contradictions"]] == [3.23, 4, 10]
    assert "line 9: the claimed loss is 4, but the plan replays to 3.234" in messages


def test_runs_without_a_seed_all_count_and_a_clash_is_said(take):
    rows = ["line,a,3 0", "line,a,1", "line,a,1", "line,a,1,,2", "line,a,3 0,7", "line,a,3 0,7"]
    for added in (5, 0):
        status, summary, _ = take(*rows)
        assert (status, summary["added"], summary["present"]) == (0, added, 6 - added)
    status, summary, _ = take("line,a,1,7", "line,a,4")
    assert (status, summary["added"]) == (1, 1)
    assert "line 2: the store already has 'a' with seed 7" in summary["failures"][0]
    assert [seed for (seed,) in stored("seed")] == [None, None, None, None, 7, None]


def test_how_rows_name_instances(take, tmp_path):
    for path, firefighters in (("a/twin.json", 1), ("b/twin.json", 2), ("a/v0.2_x.json.gz", 2)):
        Path("games", path).parent.mkdir(exist_ok=True)
        ffp2core.save(LINE.replace(firefighters=firefighters, name="other"), Path("games", path))
    Path("games/broken.json").write_text("{")
    Path("games/line.sol").write_text("3")
    for name in ("line.json", "outside.json"):
        ffp2core.save(LINE, name)
    good = {
        1: ["line", "LINE.json", "the line", "games/line.json", "../games/line", "a/twin"],
        2: ["b\\twin.json", "v0.2_x", "v0.2_x.json", "/cluster/b/twin.json"],
    }
    bad = {"twin": "ambiguous", "other": "ambiguous", "broken": "broken.json: line 1"}
    outside = ["../outside.json", "../line.json", tmp_path / "outside.json", tmp_path / "line.json"]
    bad |= dict.fromkeys([*outside, "line.txt"], "no instance")
    _, summary, _ = take(*(f"{name},{name},3" for name in [*bad, *good[1], *good[2]]))
    for failure, cause in zip(summary["failures"], bad.values(), strict=True):
        assert cause in failure
    assert dict(stored("solver", "firefighters")) == {n: k for k in good for n in good[k]}


def test_imported_runs_meet_those_of_bench_and_are_never_taken_for_them(take, bench):
    Path("games/edges.txt").write_text("".join(f"{node} {node + 1}\n" for node in range(6)))
    game = ("--burning", "2", "--firefighters", "2")
    take("edges,greedy,3 1,0,1", "edges,a,3,0,1,1", options=("--instances", "games", *game))
    assert bench("games/edges.txt", "--solver", "greedy", *game)[1]["added"] == 1
    _, summary, _ = take("edges.txt,b,3,0,1,2", "edges,b,3", options=())
    assert "ambiguous" in summary["failures"][0]
    assert sorted(stored("firefighters", "solver", "loss", "reference", "imported")) == [
        (1, "a", 3, 3, True),
        (2, "b", 3, 1, True),
        (2, "greedy", 1, 1, False),
        (2, "greedy (imported)", 1, 1, True),
    ]
    with closing(sqlite3.connect("runs.sqlite")) as connection:
        assert connection.execute("PRAGMA user_version").fetchone() == (1,)


def test_a_missing_time_stays_missing_everywhere(take, store, ffp2):
    old = Runs.open(store.rename("runs.sqlite")).frame
    take("line,timeless,3 0", "line,mixed,3 0,1,4", "line,mixed,1,2")
    runs = Runs.open("runs.sqlite")
    assert runs.frame.loc[old.index].equals(old)
    table = ffp2("report", "runs.sqlite", "--json")[1]["instance"]
    assert [row["seconds"] for row in table if row["instance"] == "the line"] == [4, None]
    scored = analysis.score(runs.frame)
    for curves in (analysis.convergence(runs, scored), analysis.share_within(runs, scored)):
        assert "timeless" not in set(curves.solver)
        assert curves[curves.solver == "mixed"].iloc[-1, 2] == ("share" in curves)
    timeless = scored[scored.solver == "timeless"]
    assert analysis.convergence(runs, timeless).empty
    assert analysis.share_within(runs, timeless).empty
    ffp2core.save_run(ffp2core.run_result("runs.sqlite", timeless.index[0]), "run.json")
    again = ffp2core.load_run("run.json")
    assert (math.isnan(again.seconds), again.seed) == (True, None)
    assert math.isnan(runs.with_results([again]).frame.seconds[-1])
    assert ffp2("import", "run.json", "--json")[1]["present"] == 1
    with closing(sqlite3.connect("runs.sqlite")) as connection:
        assert connection.execute("PRAGMA user_version").fetchone() == (2,)
        query = "SELECT avg(seconds) FROM runs WHERE solver = 'mixed'"
        assert connection.execute(query).fetchone() == (4,)
        with pytest.raises(sqlite3.IntegrityError):
            connection.execute("UPDATE runs SET seed = 1")


def test_run_files_and_replays_prove_nothing(ffp2):
    history = (Progress(0.1, 1, 5, 2), Progress(0.2, 2, 1, 2), Progress(0.9, 3, 2, 2))
    honest = ffp2core.Result(LINE, [3, 0], 2, "eda", {"population": 9}, 1, 2, True, 1.0)
    honest = replace(honest, history=history)
    ffp2core.save_run(honest, "games/honest.json")
    ffp2core.save_run(replace(honest, plan=[4], seed=2), "games/liar.json")
    ffp2core.save_run(honest, "games/replay.vis")
    Path("games/cut.json").write_text(Path("games/liar.json").read_text()[:99])
    status, summary, messages = ffp2("import", "games", "--solver", "theirs", "--json")
    assert (status, summary["added"], summary["instances"]) == (1, 3, 1)
    assert ("line.json" in messages, "cut.json" in summary["failures"][0]) == (True, True)
    (contradiction,) = summary["contradictions"]
    assert (contradiction["claimed"], contradiction["replayed"]) == (2, 4)
    assert stored("solver", "seed", "loss", "seconds", "proved") == [
        ("eda:population=9", 1, 2, 1, False),
        ("eda:population=9", 2, 4, 1, False),
        ("theirs", None, 2, None, False),
    ]
    runs = Runs.open("runs.sqlite")
    assert list(zip(*runs.curves, strict=True)) == [(0, 0.1, 5), (0, 0.9, 2), (1, 1, 4)]
    assert {point.lower_bound for point in runs.result(1).history} == {None}
    ffp2("import", "games/replay.vis", "--firefighters", "3")
    assert stored("solver", "firefighters", "loss")[-1] == ("replay", 3, 2)


def test_timed_games_and_games_of_chance(take, ffp2):
    timed, risky = LINE.replace(timetable=[(1.5, 2)]), LINE.replace(fire_chance=0.5)
    ffp2core.save(timed, "games/timed.json")
    ffp2core.save(risky, "games/risky.json")
    rows = ["timed,a,0 4,,,2,3", "timed,a,0 4,,,1", "risky,a,3,,,,1.751", "risky,b,3,,,,1.4"]
    status, summary, _ = take(*rows)
    assert (status, "timetable" in summary["failures"][0]) == (1, True)
    assert [each["claimed"] for each in summary["contradictions"]] == [1.4]
    first = stored("loss", "error")
    (loss, error), same, certain = first
    assert (certain, same, 0 < error < 0.01) == ((3, None), (loss, error), True)
    assert loss == pytest.approx(1.75, abs=4 * error)
    assert loss != ffp2core.expect(risky, [3]).loss
    Path("runs.sqlite").unlink()
    take(*rows)
    assert stored("loss", "error") == first
    ffp2core.save_run(ffp2core.Result(risky, [3], 1.0, error=0.001, outcomes=9999), "run.json")
    assert ffp2("import", "run.json", "--json")[1]["contradictions"][0]["claimed"] == 1


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Ours\n\nFile ;SOLVER;Plan;Time (s)\nline;Müller;3,0;1,234\nline;b;1;0,5", "cp1252"),
        ("instance\tsolver\tplan\tseconds\r\nline\tMüller\t3;0\t1.234\r\n", "utf-16"),
        ('plan,instance,solver,seconds\n"3,0",line,Müller,1.234\n', "utf-8-sig"),
        ("instance solver plan seconds\nline Müller 3,0 1.234\n", "utf-8"),
    ],
)
def test_tables_as_people_save_them(ffp2, text, encoding):
    Path("results.csv").write_bytes(text.encode(encoding))
    assert ffp2("import", "results.csv", "--instances", "games")[0] == 0
    assert stored("solver", "loss", "seconds")[0] == ("Müller", 2, 1.234)


def test_a_workbook_and_options_that_are_meant_for_it_alone(ffp2):
    Path("games/edges.csv").write_text("source,target,km\n007,7,1.5\n7,Łódź,1\n", encoding="utf-8")
    book = openpyxl.Workbook()
    book.active.append(["instance", "solver", "plan"])
    sheet = book.create_sheet("Final")
    for row in (["Instance", "Solver", "Plan", "Seconds"], ["edges", "a", "007", 1.234]):
        sheet.append(row)
    book.save("results.xlsx")
    game = ("--instances", "games", "--burning", "Łódź", "--fire-time", "km")
    table = ("--sheet", "Final", "--decimal", "comma", "--encoding", "cp1250")
    assert ffp2("import", "results.xlsx", *game, *table)[0] == 0
    run = ffp2core.run_result("runs.sqlite", 1)
    assert (run.plan, run.loss, run.seconds) == (["007"], 2, 1.234)


def test_a_very_long_plan(take):
    ids = [f"a node with quite a long name, number {number}" for number in range(4000)]
    ffp2core.save(ffp2core.Instance(ids, [(0, 1)], state=[1] + [0] * 3999), "games/wide.json")
    cell, limit = json.dumps(ids[1:]).replace('"', '""'), csv.field_size_limit()
    assert take(f'wide,a,"{cell}"')[0] == 0
    assert (stored("loss"), len(cell) > limit, csv.field_size_limit()) == ([(1,)], True, limit)
