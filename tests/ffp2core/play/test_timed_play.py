from functools import partial
from itertools import pairwise

import numpy as np
import pytest

from ffp2core import InputError, Instance, simulate, solve
from ffp2core.game import BURNING, FLOODED
from ffp2core.play import (
    HandGame,
    absence,
    arrival_path,
    best_continuation,
    due_times,
    hint_for,
    idle_defenders,
    review,
)
from tests.ffp2core.timed_reference import play_literally, random_game

EXACT = partial(solve, solver="branch-and-bound")
# From the fire at a, near is the nearest node, but far is reached first and leads to the town.
FORK = Instance(
    ["a", "near", "mid", "far", "town"],
    [(0, 1), (0, 2), (2, 3), (3, 4)],
    fire_time=[5, 0.5, 1, 1],
    fire_loss=[1, 3, 1, 1, 10],
    state=[1, 0, 0, 0, 0],
    timetable=[(1, 1), (4, 2)],
)


def test_a_hand_game_goes_from_one_arrival_to_the_next():
    game = HandGame(FORK)
    with pytest.raises(InputError, match="mid is burning"):
        game.toggle(2)
    assert game.left == 1
    game = game.toggle(3).spread()
    assert (game.left, game.over) == (2, False)
    assert due_times(game.timeline, BURNING).tolist() == [0, 5, 0.5, 1.5, np.inf]
    game = game.toggle(1).spread()
    assert (game.over, game.timeline.loss) == (True, 2)


def test_the_verdict_names_the_arrival_at_which_the_optimum_was_lost():
    verdict = review(simulate(FORK, [["far"], []]), EXACT)
    assert (verdict.slipped_at, verdict.certain, verdict.best.timeline.loss) == (2, True, 2)
    assert review(simulate(FORK, ["near"]), EXACT).slipped_at == 1


def best_by_hand(game):
    if game.over:
        return game.timeline.loss
    free = np.flatnonzero(game.timeline.codes(game.step) == 0).tolist()
    free = [node for node in free if node not in game.placed]
    if not game.left or not free:
        return best_by_hand(game.spread()) if free else game.timeline.loss
    return min(best_by_hand(game.toggle(node)) for node in free)


def test_a_hint_is_the_best_that_any_play_from_there_reaches():
    tried = 0
    for seed in range(150):
        instance, random = random_game(seed, nodes=6), np.random.default_rng(seed)
        played = simulate(instance, random.permutation(6))
        if not played.num_steps or not played.used.any():
            continue
        step = int(random.integers(min(played.num_steps, 2)))
        game = HandGame.taking_over(played, step, midway=True)
        game = game.before() if game.placed else game
        hint = best_continuation(game.timeline, game.step, EXACT, game.placed)
        assert hint.optimal
        assert hint.timeline.loss == best_by_hand(game), seed
        tried += 1
    assert tried > 40


def test_paths_and_absences_agree_with_the_literal_game():
    for seed in range(200):
        instance = random_game(seed)
        played = simulate(instance, np.random.default_rng(seed).permutation(instance.num_nodes))
        for index, element in enumerate((BURNING, FLOODED)):
            times = (played.burned_time, played.flooded_time)[index]
            crossing = {(a, b): time for a, b, time in zip(*instance.arcs(index), strict=True)}
            for node in np.flatnonzero(times < np.inf):
                path = arrival_path(played, node, element)
                held = (played.defended_time[path[:-1]] < np.inf).sum() * (instance.delay or 0)
                taken = sum(crossing[arc] for arc in pairwise(path))
                assert instance.state[path[0]] & element
                assert taken + held == pytest.approx(times[node], abs=1e-7), seed
        placed = played.order[played.used].tolist()
        idle = [node for node in placed if absence(played, node).extra_loss == 0]
        assert idle_defenders(played).tolist() == sorted(idle), seed
        if placed:
            without_last = play_literally(instance, placed[:-1]).loss
            assert absence(played, placed[-1]).extra_loss == without_last - played.loss, seed


@pytest.mark.parametrize(("time", "proved"), [(3e9, True), (3e9 + 0.000001, False)])
def test_a_hint_counts_on_arrivals_beyond_the_longest_time_of_a_timetable(time, proved):
    edges = [(0, 1), (1, 2), (0, 3), (3, 4)]
    slow = Instance(range(5), edges, state=[1, 0, 0, 0, 0], fire_time=time, interval=3e9)
    hint = hint_for(HandGame(slow), EXACT)
    assert (hint.loss, hint.optimal) == (2, proved)
