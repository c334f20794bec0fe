import pickle

import numpy as np
import pytest

from ffp2core import InputError, Instance, evaluate, generate, simulate
from ffp2core.instance import crews_text
from ffp2core.times import parse_timetable, timetable_text
from tests.ffp2core.timed_reference import play_literally, random_game

PATH = {"ids": "abcd", "edges": [(0, 1), (1, 2), (2, 3)], "state": [1, 0, 0, 0]}


def happened(times):
    return {node: time for node, time in enumerate(times.tolist()) if time < np.inf}


def as_floats(times):
    return {node: float(time) for node, time in times.items()}


@pytest.mark.parametrize("first_seed", range(0, 1200, 300))
def test_every_evaluator_agrees_with_the_literal_game(first_seed):
    for seed in range(first_seed, first_seed + 300):
        game, random = (
            random_game(seed, 40 if seed % 30 == 0 else None),
            np.random.default_rng(seed),
        )
        length = random.integers(game.num_nodes + 1)
        orders = np.array([random.permutation(game.num_nodes)[:length] for _ in range(4)])
        for order, loss in zip(orders, evaluate(game, orders), strict=True):
            literal, timeline = play_literally(game, order.tolist()), simulate(game, order)
            assert loss == timeline.loss == literal.loss, seed
            assert happened(timeline.burned_time) == as_floats(literal.reached[0]), seed
            assert happened(timeline.flooded_time) == as_floats(literal.reached[1]), seed
            assert happened(timeline.defended_time) == as_floats(literal.defended), seed
            assert timeline.num_steps == literal.steps, seed
        assert timeline.losses[-1].sum() == loss
        assert simulate(game, timeline.schedule).states() == timeline.states()
        for step in {0, timeline.num_steps // 2, timeline.num_steps}:
            codes = timeline.codes(step)
            shown = np.where(codes > 4, codes - 4, codes)
            assert timeline.counts[step].tolist() == np.bincount(shown, minlength=5).tolist()
        assert np.array_equal(timeline.codes_at(np.inf), timeline.codes())


@pytest.mark.parametrize("horizon", [None, 3])
def test_two_way_edges_play_the_papers_game_to_the_last_bit(horizon):
    for seed in range(20):
        classic = generate(nodes=60, fires=2, floods=2, firefighters=2, seed=seed)
        classic = classic.replace(horizon=horizon)
        directed = classic.replace(directed=True)
        assert (directed.is_classic, directed.is_timed) == (False, False)
        assert directed.replace(directed=False).fingerprint == classic.fingerprint
        order = np.random.default_rng(seed).permutation(60)
        ours, theirs = simulate(directed, order), simulate(classic, order)
        for name in ("loss", "num_steps", "burned_at", "defended_at", "read_at", "flooded_time"):
            assert np.array_equal(getattr(ours, name), getattr(theirs, name)), name


def test_firefighters_come_before_an_element_of_the_same_time():
    game = Instance(**PATH, fire_time=[0.1, 0.2, 1], timetable=[(0.3, 1)])
    assert simulate(game, ["b", "c"]).states() == {"a": "B", "b": "B", "c": "D", "d": "U"}
    assert simulate(game.replace(timetable=[(0.300001, 1)]), ["b", "c"]).loss == 4


def test_under_a_delay_a_defended_node_is_lost_but_holds_the_fire():
    timeline = simulate(Instance(**PATH, delay=2.5, horizon=5), ["b"])
    assert timeline.burned_time.tolist() == [0, 1, 4.5, np.inf]
    assert timeline.states() == {"a": "B", "b": "DB", "c": "B", "d": "U"}
    assert timeline.codes_at(4.4).tolist() == [1, 5, 0, 0]


def test_a_tiny_interval_does_not_make_endless_steps():
    game = Instance(**PATH, fire_time=1e9, interval=1e-6)
    assert simulate(game).counts.shape == (10_001, 5)
    assert simulate(game, ["b"]).loss == 1
    with pytest.raises(InputError, match="can wait only until step 10000"):
        simulate(game, [[]] * 10_000 + [["b"]])


def test_of_parallel_edges_each_element_takes_the_quickest():
    edges = [(1, 0), (0, 1), (1, 1)]
    game = Instance("ab", edges, fire_time=[3, 2, 0], flood_time=[4, None, 1])
    assert (game.fire_time.tolist(), game.flood_time.tolist()) == ([2], [4])
    game = Instance("ab", edges, fire_time=[3, 2, 1], directed=True)
    assert (game.edges.tolist(), game.fire_time.tolist()) == ([[0, 1], [1, 0]], [2, 3])


def test_the_fingerprint_holds_all_that_decides_a_game_and_no_more():
    base = Instance(**PATH)
    changes = [
        {},
        {"directed": True},
        {"fire_time": 2},
        {"flood_time": 2},
        {"fire_time": [1, 1, None]},
        {"interval": 2},
        {"interval": 2, "firefighters": 2},
        {"timetable": []},
        {"timetable": [(1, 2)]},
        {"horizon": 2.5},
        {"delay": 0},
        {"delay": 1},
    ]
    games = [base.replace(**change) for change in changes]
    assert len({game.fingerprint for game in games}) == len(games)
    assert all(pickle.loads(pickle.dumps(game)).fingerprint == game.fingerprint for game in games)
    assert base.replace(fire_time=[1.0, 1, 1.0000001], interval=1.0).fingerprint == base.fingerprint
    same = base.replace(timetable=[(1.0, 1), (7, 0), (1, 1)], firefighters=5)
    assert same.fingerprint == games[8].fingerprint


@pytest.mark.parametrize(
    ("change", "message"),
    [
        *[
            ({"fire_time": [1, bad, 1]}, "edge between 'b' and 'c': fire_time must be a number")
            for bad in (0, -1, "2", "", True, np.nan, -np.inf)
        ],
        ({"flood_time": np.array([1, 1, 4e-7]), "directed": True}, "'c' and 'd'.*rounds to 0"),
        ({"fire_time": [1, 10**400, 1]}, "'b' and 'c': fire_time must be at most"),
        ({"fire_time": [1, 2]}, "one for each of 3 edges"),
        ({"fire_time": "length"}, "fire_time must be a number"),
        ({"interval": 0}, "interval must be a number, above 0"),
        ({"delay": -1}, "delay must be a number, at least 0"),
        ({"timetable": [(0, 1)]}, "entry 1 of the timetable: the time"),
        ({"timetable": [(1, 1), (2, 0.5)]}, "entry 2 of the timetable: the count"),
        ({"timetable": [1, 2]}, "must be a time and a count"),
        ({"timetable": "1:2"}, "list of"),
        ({"directed": "no"}, "directed must be true or false"),
    ],
)
def test_bad_rules_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        Instance(**PATH).replace(**change)


def test_times_that_could_overflow_are_refused():
    edges = [(node, node + 1) for node in range(999)]
    with pytest.raises(InputError, match="larger unit"):
        Instance(range(1000), edges, fire_time=4e9)
    game = Instance(range(1000), edges, fire_time=2e9, state=[1] + [0] * 999)
    assert simulate(game).burned_time[-1] == 999 * 2e9


def test_new_edges_never_inherit_the_times_of_others():
    assert Instance(**PATH, fire_time=2).replace(edges=[(0, 3)]).fire_time.tolist() == [2]
    with pytest.raises(InputError, match="new edges need fire_time"):
        Instance(**PATH, fire_time=[1, 2, 3]).replace(edges=[(0, 3), (0, 2), (0, 1)])


def test_edges_stay_two_way_under_numpys_truth_too():
    assert Instance(**PATH).replace(directed=np.True_).num_edges == 6


def test_a_schedule_is_held_to_the_timetable():
    game = Instance(**PATH, fire_time=2, timetable=[(1, 1), (4.5, 2)])
    assert simulate(game, [[], ["d"]]).loss == 3
    with pytest.raises(InputError, match=r"step 2: node 'c'.*burning since time 4"):
        simulate(game, [[], ["c"]])
    with pytest.raises(InputError, match="firefighters of that step are 1"):
        simulate(game, [["c", "d"]])


def test_timetables_in_words():
    timetable = parse_timetable("20 : 2; 0.5:3,")
    assert timetable_text(timetable) == "0.5:3, 20:2"
    assert crews_text(Instance(**PATH, timetable=timetable)) == "5 firefighters in 2 arrivals"
    assert crews_text(Instance(**PATH, interval=200)) == "1 firefighter every 200"
    assert (
        parse_timetable("[[20, 2], [0.5,3]]") == parse_timetable(str(list(timetable))) == timetable
    )
    for malformed in ("[[1, 2, 3]]", "[[1], [2]]", "[[1, 2], 3]"):
        with pytest.raises(InputError, match="is not that"):
            parse_timetable(malformed)
    with pytest.raises(InputError, match="'10' is not that"):
        parse_timetable("10, 3")
