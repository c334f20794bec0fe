import inspect
import json

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ffp2core
from ffp2core import InputError, Result
from ffp2core.formats.graphs.vis import vis_text
from ffp2core.formats.own.instance_file import instance_from_dict, instance_text, instance_to_dict
from ffp2core.formats.own.run_file import run_text, run_to_dict
from ffp2core.result import Component, Progress
from tests import FIXTURES
from tests.ffp2core.formats.samples import PAWS, opened, refusal
from tests.literal import instances, worked_example

RUN = Result(
    worked_example(),
    [8, 5, 6, 7, 1, 2, 4, 0, 9, 3],
    352.0,
    solver="eda",
    settings={"population": np.int64(20)},
    seed=7,
    lower_bound=100.0,
    seconds=0.25,
    evaluations=900,
    ended="stopped",
    history=(
        Progress(0.1, 10, 400.0, components=(Component(1.0, 2, None),)),
        Progress(0.2, 900, 352.0, 100.0, 1, 370.0, 5.0, (Component(1.0, 4, 0.5),)),
    ),
    view={"step": 2},
)


@given(instances(), st.data())
def test_an_instance_survives_its_file(instance, data):
    def each(values, **details):
        count = instance.num_nodes
        return st.lists(values, min_size=count, max_size=count, **details)

    instance = instance.replace(
        ids=data.draw(each(st.integers() | st.text(max_size=3), unique=True)),
        labels=data.draw(st.none() | each(st.text(max_size=3))),
        coordinates=data.draw(st.none() | each(st.tuples(*[st.floats(-1e9, 1e9)] * 2))),
        name=data.draw(st.text(max_size=5)),
        elements=data.draw(st.sampled_from([("fire", "flood"), ("flu", "measles")])),
    )
    result = opened(instance_text(instance))
    assert result.notes == ()
    for name, value in instance.__getstate__().items():
        read = getattr(result.instance, name)
        assert np.array_equal(read, value) if isinstance(value, np.ndarray) else read == value


def test_networkx_reads_a_saved_instance(tmp_path):
    ffp2core.save(worked_example(), tmp_path / "a.json")
    keyword = "edges" if "edges" in inspect.signature(nx.node_link_graph).parameters else "link"
    graph = nx.node_link_graph(json.loads((tmp_path / "a.json").read_text()), **{keyword: "edges"})
    assert (len(graph), graph.size(), graph.nodes[5]["state"]) == (10, 12, "B")


def test_the_name_of_a_saved_file_must_not_mislead(tmp_path):
    ffp2core.save(worked_example(), tmp_path / "a.json.gz")
    assert (tmp_path / "a.json.gz").read_bytes().startswith(b"\x1f\x8b")
    assert ffp2core.load(tmp_path / "a.json.gz").fingerprint == worked_example().fingerprint
    with pytest.raises(InputError, match="the content is JSON"):
        ffp2core.save(worked_example(), tmp_path / "a.graphml")


def test_the_files_of_version_1_still_open():
    instance = ffp2core.load(FIXTURES / "instance-v1.json")
    assert (instance.ids, instance.labels) == ((1, "007", "mill"), ("Town hall", "", "Mühle"))
    assert (instance.horizon, instance.elements) == (4, ("flu", "measles"))
    assert instance.coordinates[2].tolist() == [2, 1.5]
    assert ffp2core.simulate(instance, ["007"]).loss == 2.5 + 30
    run = ffp2core.load_run(FIXTURES / "run-v1.json")
    assert (run.solver, run.seed, run.loss, run.schedule[:2]) == ("eda", 7, 352, [[8, 6], [1, 4]])
    assert run.history == RUN.history


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 3}, "comes from a newer release"),
        ({"version": "1"}, "must be a whole number"),
        ({"graph": {"firefighters": 1.5}}, "firefighters must be a whole number"),
        ({"nodes": []}, "at least one node"),
        ({"nodes": [{"id": 0, "state": "X"}], "edges": []}, "node 0: state must be one of"),
        ({"nodes": [{"id": 0, "fire_loss": float("nan")}], "edges": []}, "must be finite"),
        ({"nodes": [{"id": 0, "fire_loss": True}], "edges": []}, "must be a number"),
        ({"nodes": [{"id": 0, "fire_loss": None}], "edges": []}, "not null"),
        ({"nodes": [{"id": 0}, {"id": 0}], "edges": []}, "node 0 is listed twice"),
        ({"nodes": [{"id": 0}, {"label": "a"}], "edges": []}, "node 2 of the list has no 'id'"),
        ({"edges": [{"source": 0, "target": 77}]}, "edge 1 names node 77"),
    ],
)
def test_a_wrong_instance_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        instance_from_dict(instance_to_dict(worked_example()) | change)


def test_a_misspelt_key_of_an_instance_is_noted():
    data = instance_to_dict(worked_example())
    data["graph"] = {"firefigters": 2}
    assert "'firefigters'" in opened(json.dumps(data)).notes[0]


def test_a_run_survives_its_file(tmp_path):
    ffp2core.save_run(RUN, tmp_path / "run.json")
    run = ffp2core.load_run(tmp_path / "run.json")
    assert run_to_dict(run) == run_to_dict(RUN)
    assert (run.history, run.view, run.ended) == (RUN.history, {"step": 2}, "stopped")
    assert ffp2core.load(tmp_path / "run.json").fingerprint == RUN.instance.fingerprint
    ffp2core.save(RUN.instance, tmp_path / "run.json")
    with pytest.raises(InputError, match="no legal plan"):
        ffp2core.load_run(tmp_path / "run.json")


def test_a_wrong_stored_loss_is_kept_and_noted():
    result = opened(json.dumps(run_to_dict(RUN) | {"loss": 300}))
    assert result.run.loss == 300
    assert result.notes == ("graph: the stored loss is 300, but the plan replays to 352",)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "newer release"),
        ({"plan": [[8], [7]]}, "plan: step 2: node 7 cannot be defended"),
        ({"plan": [8, 8]}, "node 8 is repeated"),
        ({"plan": [8, [6]]}, "not a mixture"),
        ({"loss": None}, '"loss" is missing'),
        ({"loss": "352"}, '"loss" must be a finite number'),
        ({"optimal": 1}, '"optimal" must be true or false'),
        ({"seed": 1.5}, '"seed" must be a whole number'),
        ({"history": [{"seconds": 1}]}, 'history point 1: "evaluations" is missing'),
        ({"view": {"a": json.loads("[" * 50 + "]" * 50)}}, "nested too deeply"),
    ],
)
def test_a_wrong_run_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        opened(json.dumps(run_to_dict(RUN) | change))


def test_a_run_on_a_changed_game_keeps_only_its_plan():
    assert opened(run_text(RUN), firefighters=2).run.lower_bound == 100
    run = opened(run_text(RUN), horizon=2).run
    assert (run.plan, run.loss, run.lower_bound, run.history) == (RUN.plan, 348, None, ())
    result = opened(PAWS["vis"], burning=[3])
    assert result.run is None
    assert "make it illegal" in result.notes[0]


def test_a_replay_survives_its_file(tmp_path):
    instance = worked_example(flood=False, fire_loss=1)
    ffp2core.save_run(Result(instance, RUN.plan, 4.0), tmp_path / "a.vis")
    run = ffp2core.load_run(tmp_path / "a.vis")
    assert (run.loss, run.instance.firefighters, run.schedule) == (4, 2, [[6, 8], [1, 2]])
    assert np.array_equal(run.instance.edges, instance.edges)


def test_a_replay_is_checked():
    assert "not the same nodes" in opened(PAWS["vis"].replace("2 1\n", "4 1\n")).notes[0]
    assert "step 2: node 3 cannot be defended" in refusal(PAWS["vis"].replace("3 1\n", "3 2\n"))
    assert "cut short" in refusal(PAWS["vis"][:-4], "a.vis")
    with pytest.raises(InputError, match="cannot hold a flood"):
        vis_text(RUN)
