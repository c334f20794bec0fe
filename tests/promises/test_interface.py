"""What release 1.0 offered keeps working. release-1.0.json was written by that release."""

import hashlib
import inspect
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import explorer
import explorer.cli
import ffp2core
import ffp2core.cli
from ffp2core.bench.running.suite import paper_suite

RELEASED = json.loads(Path(__file__).with_name("release-1.0.json").read_text())


@pytest.mark.parametrize(("name", "released"), RELEASED["signatures"].items())
def test_arguments_keep_their_names_places_and_defaults(name, released):
    function = getattr(explorer if name == "show" else ffp2core, name)
    now = {
        str(each.replace(annotation=each.empty))
        + " (keyword)" * (each.kind is each.KEYWORD_ONLY): each
        for each in inspect.signature(function).parameters.values()
    }
    by_place = [text for text in released if "**" not in text and "(keyword)" not in text]
    assert list(now)[: len(by_place)] == by_place
    assert set(released) <= set(now)
    assert all(now[text].default is not now[text].empty for text in now.keys() - released)


@pytest.mark.parametrize(("command", "released"), RELEASED["flags"].items())
def test_commands_keep_their_flags(command, released):
    program, _, name = command.partition(" ")
    app = ffp2core.cli.app if program == "ffp2" else explorer.cli.app
    arguments = (app[name] if name else app).assemble_argument_collection()
    assert set(released) <= {flag for argument in arguments for flag in argument.names}


@pytest.mark.parametrize(("solver", "released"), RELEASED["settings"].items())
def test_solvers_keep_their_settings_and_defaults(solver, released):
    result = ffp2core.solve(ffp2core.generate(8), solver, time_limit=0)
    # Stores know a run by these, so a new setting must be marked `added_later`.
    assert result.settings == released


def test_seeded_instances_keep_their_fingerprints():
    kinds = RELEASED["fingerprints"].keys() - {"suite"}
    found = {kind: ffp2core.generate(60, 2, 1, 3, 11, kind=kind).fingerprint for kind in kinds}
    suite = "".join(each.fingerprint for each in paper_suite([25, 50, 100, 150, 200], 10))
    found["suite"] = hashlib.sha256(suite.encode()).hexdigest()
    assert {kind: digest[:16] for kind, digest in found.items()} == RELEASED["fingerprints"]


@pytest.mark.parametrize(("solver", "released"), RELEASED["results"].items())
def test_seeded_solvers_keep_their_results(solver, released):
    result = ffp2core.solve(ffp2core.generate(60, 3, 3, 3, 5), solver, 7, **released["settings"])
    assert result.permutation == released["permutation"]
    assert result.evaluations == released["evaluations"]
    assert result.loss == pytest.approx(released["loss"], abs=1e-8)


def test_a_script_through_the_library(tmp_path):
    graph = nx.path_graph("abcde")
    nx.set_node_attributes(graph, dict(zip("abcde", [1, 2, 4, 8, 16], strict=True)), "people")
    town = ffp2core.from_networkx(graph, burning=["c"], fire_loss="people", firefighters=1)
    assert (town.ids, town.num_nodes, town.num_edges) == (tuple("abcde"), 5, 4)
    assert (town.edges[0].tolist(), town.state.tolist()) == ([0, 1], [0, 0, 1, 0, 0])
    assert (town.fire_loss.sum(), town.flood_loss.sum(), town.position("d")) == (31, 5, 3)
    assert (town.labels, town.coordinates, town.horizon) == (None, None, None)
    assert (town.name, town.elements, town.firefighters) == ("untitled", ("fire", "flood"), 1)
    assert nx.utils.edges_equal(ffp2core.to_networkx(town).edges, graph.edges)

    game = ffp2core.simulate(town, ["d", "b", "a"])
    assert isinstance(game, ffp2core.Timeline)
    assert (game.loss, game.fire_loss, game.flood_loss, game.saved) == (6, 6, 0, 3)
    assert (game.num_steps, game.schedule, game.plan) == (2, [["d"], ["a"]], ["d", "b", "a"])
    assert "".join(game.states(1).values()) == "UBBDU"
    never = ffp2core.Timeline.NEVER
    assert game.burned_at.tolist() == [never, 1, 0, never, never]
    assert game.defended_at.tolist() == [2, never, never, 1, never]
    assert game.flooded_at.min() == never
    assert (game.counts[-1].tolist(), game.losses[-1].tolist()) == ([1, 2, 0, 0, 2], [6, 0])
    assert ffp2core.evaluate(town, np.array([[3, 0], [1, 4]])).tolist() == [6, 12]
    assert ffp2core.simulate(town.replace(horizon=1), [[]]).loss == 14

    best = ffp2core.solve(town, "cp-sat", seed=3, time_limit=60, threads=1)
    ffp2core.save_run(best, tmp_path / "run.json")
    for run in (best, ffp2core.load_run(tmp_path / "run.json")):
        assert isinstance(run, ffp2core.Result)
        assert (run.loss, run.lower_bound, run.optimal, run.ended) == (6, 6, True, "finished")
        assert (run.solver, run.settings, run.seed) == ("cp-sat", {}, 3)
        assert (run.schedule, run.timeline.loss, run.history[-1].loss) == (game.schedule, 6, 6)
        assert sorted(run.permutation) == sorted(run.plan) == list(run.instance.ids)
        assert min(run.seconds, run.evaluations) > 0

    ffp2core.save(town, tmp_path / "town.json.gz")
    again = ffp2core.load(tmp_path / "town.json.gz", flooded="a", defended=["e"], horizon=3)
    assert isinstance(again, ffp2core.Instance)
    assert (again.state.tolist(), again.horizon) == ([2, 0, 1, 0, 4], 3)
    assert hasattr(explorer.show(best, layout="rings", dark=True, height=300), "servable")
    with pytest.raises(ValueError, match="unknown node") as caught:
        ffp2core.simulate(town, ["z"])
    assert isinstance(caught.value, ffp2core.InputError)


def test_a_script_through_the_commands(tmp_path, monkeypatch, capsys):
    def ffp2(command):
        assert ffp2core.cli.main([*command.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    monkeypatch.chdir(tmp_path)
    made = ffp2("generate --nodes 60 --fires 3 --firefighters 3 --seed 5 --out town.json")
    keys = "name num_nodes num_edges firefighters horizon burning flooded defended"
    assert {*keys.split(), "loss_doing_nothing"} <= made.keys() & ffp2("info town.json").keys()
    solved = ffp2("solve town.json --solver eda --seed 7 --generations 5 --out run.json")
    assert solved["permutation"] == RELEASED["results"]["eda"]["permutation"]
    keys = "solver settings seed lower_bound optimal seconds evaluations ended"
    assert set(keys.split()) <= solved.keys()
    replayed = ffp2("simulate town.json --plan run.json")
    for key in ("loss", "fire_loss", "flood_loss", "saved", "num_steps", "schedule"):
        assert replayed[key] == solved[key]
    bench = ffp2("bench town.json --solver eda:generations=5 --seed 7 --workers 1")
    counts = {"instances": 1, "added": 1, "present": 0, "left": 0, "failures": []}
    assert (counts | {"store": "runs.sqlite"}).items() <= bench.items()
    assert ffp2("report runs.sqlite")["instance"][0]["mean"] == solved["loss"]
    assert explorer.cli.main(["export", "run.json", "last.svg", "--palette", "paper"]) == 0
    assert "<svg" in Path("last.svg").read_text()
