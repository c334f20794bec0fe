import pytest

from ffp2core import generate, solve
from tests.ffp2core.timed_reference import play_literally, random_game

QUICK_SETTINGS = {
    "greedy": {},
    "gls": {},
    "ils-sa": {"iterations": 5},
    "eda": {"generations": 2, "population": 6},
    "walls": {"anneals": 1},
    "auto": {"time_limit": 600},
}


@pytest.mark.parametrize("name", QUICK_SETTINGS)
def test_every_solver_plays_every_game_and_tells_its_true_loss(name):
    gains = 0
    for seed in range(60):
        game = random_game(seed)
        result = solve(game, name, seed=seed, **QUICK_SETTINGS[name])
        assert sorted(result.permutation) == list(game.ids)
        assert result.loss == play_literally(game, result.permutation).loss, seed
        assert result.optimal == (name == "auto"), seed
        gains += result.loss < play_literally(game, []).loss
    assert gains >= 10


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        *[("greedy", {"rule": rule}) for rule in ("degree", "loss", "random")],
        ("ils-sa", QUICK_SETTINGS["ils-sa"]),
        ("eda", QUICK_SETTINGS["eda"]),
    ],
)
def test_two_way_edges_change_no_seeded_result(name, settings):
    for seed in range(5):
        classic = generate(40, 2, firefighters=2, seed=seed)
        theirs = solve(classic, name, seed=seed, **settings)
        ours = solve(classic.replace(directed=True), name, seed=seed, **settings)
        assert (ours.loss, ours.schedule) == (theirs.loss, theirs.schedule)


def test_greedy_counts_what_lies_behind_a_node_along_the_quickest_ways():
    edges = [(0, 1), (0, 2), (1, 3), (2, 3), (3, 4)]
    game = generate(5).replace(edges=edges, state=[1, 0, 0, 0, 0], fire_loss=1)
    for times, first in (([1, 1, 1.5, 9, 1], 1), ([1, 1, 9, 1.5, 1], 2)):
        assert solve(game.replace(fire_time=times), "greedy", rule="descendants").plan[0] == first
