"""Version 2 of the instance file, and the run files that hold one."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ffp2core
from ffp2core import InputError, Instance, from_networkx, to_networkx
from ffp2core.formats import instance_text, instance_to_dict, vis_text
from tests import FIXTURES
from tests.ffp2core.formats.samples import arcs_of, opened, refusal

ESTUARY = (FIXTURES / "instance-v2.json").read_text()
LANE_RUN = (FIXTURES / "run-v1-of-instance-v2.json").read_text()
TIMES = st.integers(1, 10**12).map(lambda ticks: ticks / 10**6) | st.just(1)
CHANCES = st.floats(0, 1) | st.just(1)


@st.composite
def games(draw):
    edges = draw(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), max_size=8))
    each = st.lists(TIMES | st.none(), min_size=len(edges), max_size=len(edges))
    chances = st.lists(CHANCES, min_size=len(edges), max_size=len(edges)) | CHANCES
    retry = draw(st.booleans())
    return Instance(
        ["a", 7, "7", "d"],
        edges,
        state=[1, 2, 0, 0],
        directed=draw(st.booleans()),
        fire_time=draw(each | TIMES),
        flood_time=draw(each | st.none() | TIMES),
        firefighters=draw(st.integers(0, 3)),
        interval=draw(TIMES),
        timetable=draw(st.none() | st.lists(st.tuples(TIMES, st.integers(0, 3)), max_size=3)),
        horizon=draw(st.none() | st.just(0) | TIMES),
        delay=draw(st.none() | st.just(0) | TIMES),
        fire_chance=draw(st.sampled_from([1, 0.25]) if retry else chances),
        flood_chance=draw(st.sampled_from([1, 0.25]) if retry else chances),
        retry=retry,
    )


def changed(graph=(), edge=(), **top):
    data = json.loads(ESTUARY) | top
    data["graph"].update(graph)
    data["edges"][2].update(edge)
    return json.dumps(data)


@settings(max_examples=60)
@given(games())
@pytest.mark.filterwarnings("error")
def test_any_game_survives_its_file_and_networkx(game):
    found = opened(instance_text(game))
    assert (found.instance.fingerprint, found.notes) == (game.fingerprint, ())
    assert instance_to_dict(game)["version"] == (1 if game.is_classic else 2)
    graph = to_networkx(game)
    assert graph.is_directed() == game.directed
    assert from_networkx(graph).fingerprint == game.fingerprint


def test_version_1_keeps_dropping_what_it_cannot_hold_and_says_so():
    text = changed(version=1, graph={"horizon": 9}, edge={"fire_chance": 0.5})
    found = opened(text)
    assert found.instance.is_classic
    for option in ("directed", "fire_time", "fire_chance", "timetable", "delay"):
        assert f"the option {option}" in " ".join(found.notes)
    assert arcs_of(opened(text, directed=True).instance) == (
        "barn>school:1 heath>barn:1 quay>school:1 school>quay:1 sluice>quay:1"
    )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"edge": {"fire_time": 0}}, "from 'barn' to 'school': fire_time must be a time above 0"),
        ({"edge": {"flood_time": -1}}, "from 'barn' to 'school': flood_time must be a time"),
        ({"edge": {"fire_time": float("nan")}}, "to 'school': fire_time must be a time above 0"),
        ({"edge": {"fire_time": "3"}}, "to 'school': fire_time must be a number or null"),
        ({"edge": {"fire_time": True}}, "to 'school': fire_time must be a number"),
        ({"edge": {"fire_time": 1e-9}}, "rounds to 0"),
        ({"edge": {"fire_time": 10**400}}, "must be at most"),
        ({"edge": {"flood_chance": 5}}, "to 'school': flood_chance must be a chance from 0 to 1"),
        ({"edge": {"fire_chance": "0.5"}}, "to 'school': fire_chance must be a number from 0 to 1"),
        ({"edge": {"fire_chance": None}}, "to 'school': fire_chance is missing"),
        ({"edge": {"fire_chance": True}}, "to 'school': fire_chance must be a number"),
        ({"graph": {"retry": 3}}, "retry must be true or false"),
        ({"graph": {"fire_chance": 0.5}}, "belongs to each edge"),
        ({"retry": True}, 'belongs inside "graph"'),
        ({"graph": {"fire_time": 2}}, "belongs to each edge"),
        ({"graph": {"directed": True}}, 'belongs beside "graph"'),
        ({"graph": {"timetable": [[0, 1]]}}, "entry 1 of the timetable"),
        ({"flood_time": 2}, "belongs to each edge"),
        ({"delay": 2}, 'belongs inside "graph"'),
        ({"directed": "yes"}, "must be true or false"),
    ],
)
def test_a_fault_in_version_2_is_named(changes, cause):
    assert cause in refusal(changed(**changes))


def test_a_misspelt_key_is_pointed_out_and_certainty_is_no_chance():
    text = changed(graph={"intervall": 2, "retry": False}, edge={"floodtime": 2, "fire_chance": 1})
    first, second = opened(text).notes[:2]
    assert "'intervall' was not taken for interval" in first
    assert "'floodtime' was not taken for flood_time" in second


def test_options_change_a_game_of_version_2():
    options = {"directed": False, "fire_time": "flood_time", "flood_time": "never"}
    instance = opened(ESTUARY, **options, delay="none", horizon="2.5").instance
    assert arcs_of(instance) == (
        "barn>school:1 quay>school:0.5 quay>sluice:5 school>barn:1 school>quay:0.5 sluice>quay:5"
    )
    assert (len(instance.arcs(1)[0]), instance.delay, instance.horizon) == (0, None, 2.5)


@pytest.mark.parametrize("option", ["firefighters", "interval"])
def test_regular_arrivals_are_never_given_in_vain(option):
    assert f"{option} would have no effect" in refusal(ESTUARY, **{option: 3})
    (note,) = opened("1 2\n", timetable="1:1", **{option: 3}).notes
    assert f"{option} has no effect" in note
    with pytest.raises(InputError, match=f"{option} would have no effect"):
        opened(ESTUARY).instance.replace(**{option: 3})
    instance = opened(ESTUARY, timetable="none", **{option: 3}).instance
    assert (instance.timetable, getattr(instance, option)) == (None, 3)


@pytest.mark.parametrize(
    ("options", "loss"), [({"fire_time": 1}, 15), ({"interval": 2}, 2), ({"directed": True}, 6)]
)
def test_a_proof_does_not_outlive_its_game(options, loss):
    assert opened(LANE_RUN).run.optimal
    found = opened(LANE_RUN, **options)
    assert (found.run.loss, found.run.optimal, found.run.lower_bound) == (loss, False, None)
    assert not any("stored loss" in note for note in found.notes)


def test_a_replay_file_refuses_what_it_cannot_hold():
    lane = opened(LANE_RUN).instance.replace(fire_loss=1, directed=True, delay=1)
    with pytest.raises(
        InputError, match="directions or travel times or an interval other than 1 or a"
    ):
        vis_text(ffp2core.Result(lane, [], 4))
