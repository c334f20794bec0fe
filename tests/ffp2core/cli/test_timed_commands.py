"""The commands on games with times or chances."""

import json

import pytest

from ffp2core import expect, load, load_run, simulate
from ffp2core.cli import main

GAME = "roads.csv --directed --fire-time km --burning a"
BY_CHANCE = "roads.csv --directed --fire-chance 50% --burning a"


@pytest.fixture
def ffp2(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    roads = "from,to,km\na,b,2.5\nb,c,4\nc,d,9\ne,a,1\nd,e,never\n"
    (tmp_path / "roads.csv").write_text(roads)

    def run(command, status=0):
        assert main(command.split()) == status
        output = capsys.readouterr()
        if "--json" in command:
            return json.loads(output.out)
        return [" ".join(line.split()) for line in (output.out or output.err).splitlines()]

    return run


def test_info_tells_only_what_the_game_has(ffp2):
    rules = "--flood-time never --timetable 3:1,7.5:2 --horizon 20.5 --delay 4"
    assert {
        *("edges 5, directed", "fire time 1 to 9; never on 1 edge", "flood time never"),
        *("firefighters 1 at 3, 2 at 7.5", "horizon 20.5", "delay 4", "loss doing nothing 4"),
    } <= set(ffp2(f"info {GAME} {rules}"))
    facts = ffp2(f"info {GAME} {rules} --json")
    assert (facts["timetable"], facts["firefighters"]) == ([[3, 1], [7.5, 2]], None)
    assert facts["fire_time"] == {"least": 1, "most": 9, "never": 1}
    assert "firefighters 2 every 0.5" in ffp2(f"info {GAME} --interval .5 --firefighters 2")
    assert "firefighters per step 1" in ffp2("info roads.csv --directed")
    assert not any("time" in line for line in ffp2("info roads.csv"))
    assert "directed" not in ffp2("info roads.csv --json")


def test_a_timed_game_is_told_in_times(ffp2):
    assert ffp2(f"simulate {GAME} --interval 3 --order b,c --delay 2")[:3] == [
        "time 3 defend c",
        "ends at time 17.5",
        "defended but lost c",
    ]
    solved = ffp2(f"solve {GAME} --interval 3 --solver greedy --out run.json --json")
    assert (solved["loss"], solved["schedule"][0], solved["schedule_times"][0]) == (2, ["c"], 3)
    assert ffp2("simulate run.json --json").items() <= solved.items()
    assert "cannot hold directions" in ffp2(f"simulate {GAME} --out run.vis", 2)[0]


def test_a_plan_table_may_give_times_and_late_steps(ffp2, tmp_path):
    play = f"simulate {GAME} --interval 0.1 --plan plan.csv"
    for table in ("node,time (h)\nd,15.5\n", "step,node\n155,d\n"):
        (tmp_path / "plan.csv").write_text(table)
        assert ffp2(play)[0] == "time 15.5 defend d"
    (tmp_path / "plan.csv").write_text("node,time\nd,0.25\n")
    assert "line 2: time must be one at which firefighters arrive, such as 0.1" in ffp2(play, 2)[0]


@pytest.mark.parametrize("flag", ["fire-time", "flood-time", "interval", "horizon", "delay"])
def test_a_negative_time_is_refused_by_name(ffp2, flag):
    assert f"{flag.replace('-', '_')} must be a" in ffp2(f"info roads.csv --{flag} -1", 2)[0]


def test_info_and_generate_tell_of_chance(ffp2):
    lines = ffp2("generate --nodes 9 --fire-chance 30% --retry --out game.json")
    assert {"fire chance 0.3", "tries until one succeeds"} <= set(lines)
    assert "±" in lines[-1]
    assert not any("flood chance" in line for line in lines)
    facts = ffp2(f"info {BY_CHANCE} --json")
    assert (facts["fire_chance"]["most"], facts["retry"]) == (0.5, False)
    assert abs(facts["loss_doing_nothing"] - 1.9375) < 4 * facts["error"]
    assert ffp2("info game.json --no-retry --json")["retry"] is False
    assert "from 0 to 1" in ffp2("generate --flood-chance 2", 2)[0]


def test_simulate_gives_one_outcome_and_the_risk_of_all(ffp2, tmp_path):
    game = load("roads.csv", directed=True, fire_chance=0.5, burning="a", fire_time=1)
    risk = expect(game, ["d", "c"], 1000, seed=5)
    play = f"simulate {BY_CHANCE} --order d,c --seed 5 --outcomes 1000"
    facts = ffp2(f"{play} --risk risk.csv --out run.json --json")
    assert (facts["loss"], facts["plan"]) == (simulate(game, ["d", "c"], 5).loss, ["d", "c"])
    assert (facts["expected_loss"], facts["error"]) == (risk.loss, risk.error)
    assert [node["burned"] for node in facts["risk"]] == risk.burned.tolist()
    table = (tmp_path / "risk.csv").read_text().splitlines()
    assert table[:2] == ["node,burned,flooded,lost", "a,1.0,0.0,1.0"]
    assert load_run("run.json").error == risk.error
    assert ffp2(play)[-1] == f"most at risk b ({risk.lost[1]:.0%})"
    assert ffp2(f"simulate {BY_CHANCE} --outcomes 1 --json")["error"] is None
    assert "overwrite the input" in ffp2(f"{play} --risk roads.csv", 2)[0]


def test_solve_keeps_the_plan_apart_from_one_outcome(ffp2, tmp_path):
    solved = ffp2(f"solve {BY_CHANCE} --solver greedy --out run.json --json")
    run = load_run("run.json")
    assert [solved[key] for key in ("loss", "error", "outcomes")] == [1, 0, run.outcomes]
    assert "schedule" not in solved
    assert solved["one_outcome"]["schedule"] == run.schedule
    (tmp_path / "plan.json").write_text(json.dumps(solved))
    assert ffp2(f"simulate {BY_CHANCE} --plan plan.json --json")["plan"] == solved["permutation"]
    lines = ffp2(f"solve {BY_CHANCE} --solver greedy")
    assert lines[0].startswith("one outcome seed 0")
    assert lines[-3].startswith("expected loss 1 ± 0 over")
    assert "Not for games of chance." in ffp2("solvers")
