from itertools import combinations

import numpy as np
import pytest
from scipy.stats import kendalltau

from ffp2core import generate, solve
from ffp2core.result import Component
from ffp2core.solvers.eda.mixture import (
    Mixture,
    Settings,
    best_distinct,
    kendall_diameter,
    learn,
    sample,
)

SORTED, ONE_SWAP, REVERSED, ROTATED = [0, 1, 2, 3], [1, 0, 2, 3], [3, 2, 1, 0], [1, 2, 3, 0]


def rows(*members):
    return np.array(members, np.int32)


@pytest.mark.parametrize(
    ("members", "diameter"),
    [
        ([SORTED], 0.5),
        ([SORTED, SORTED], 1),
        ([SORTED, REVERSED], -1),
        # Of the six pairs of positions, five are ordered alike and one differently.
        ([SORTED, ONE_SWAP], 4 / 6),
        ([SORTED, ONE_SWAP, REVERSED], (4 / 6 - 1 - 4 / 6) / 3),
    ],
)
def test_the_diameter_is_the_mean_kendall_correlation(members, diameter):
    assert kendall_diameter(rows(*members)) == pytest.approx(diameter)


def test_the_diameter_matches_scipy_when_computed_in_several_calls():
    members = np.random.default_rng(0).permuted(rows(*[range(3000)] * 4), axis=1)
    expected = np.mean([kendalltau(a, b).statistic for a, b in combinations(members, 2)])
    assert kendall_diameter(members) == pytest.approx(expected)


def test_centres_are_the_best_distinct_members_repeated_if_too_few():
    members, losses = rows(SORTED, ONE_SWAP, SORTED, REVERSED), np.array([1, 3, 1, 2.0])
    assert best_distinct(members, losses, 2) == [0, 3]
    assert best_distinct(members, losses, 5) == [0, 3, 1, 0, 3]


def test_one_update_worked_out_on_paper():
    members = rows(SORTED, ONE_SWAP, REVERSED, ROTATED)
    losses, parents = np.array([10, 30, 20, 40.0]), np.array([0, 0, 1, 2])
    mixture = learn(members, losses, parents, Settings(components=3, min_range=1))
    assert mixture.centres.tolist() == [SORTED, REVERSED, ONE_SWAP]
    # The clusters lose 40, 20 and 40; their ranges are 8 * 2/3 = 5.33, 8 * 0.5 and 5.33.
    expected = [(0.4, 5, 2 / 3), (0.2, 4, 0.5), (0.4, 5, 2 / 3)]
    assert np.array(mixture.components) == pytest.approx(np.array(expected))


@pytest.mark.parametrize(
    ("partner", "scale", "swaps"),
    [(REVERSED, 8, 4), (SORTED, 8, 8), (ONE_SWAP, 10, 7), (SORTED, 4.5, 5)],
)
def test_the_range_is_rounded_and_never_below_the_smallest(partner, scale, swaps):
    settings = Settings(components=1, range_scale=scale)
    mixture = learn(rows(SORTED, partner), np.ones(2), np.zeros(2, int), settings)
    assert mixture.components[0].range == swaps


def test_without_any_loss_the_components_are_equally_likely():
    mixture = learn(rows(SORTED, REVERSED), np.zeros(2), np.array([0, 1]), Settings(components=2))
    assert [component.probability for component in mixture.components] == [0.5, 0.5]


def test_sampling_follows_the_probabilities_and_ranges():
    centres = rows(range(300), range(299, -1, -1))
    mixture = Mixture(centres, (Component(0.8, 1, None), Component(0.2, 3, None)))
    members, parents = sample(mixture, 1000, np.random.default_rng(0))
    moved = (members != centres[parents]).sum(axis=1)
    assert parents.mean() == pytest.approx(0.2, abs=0.04)
    assert set(moved[parents == 0]) == {2}
    assert np.median(moved[parents == 1]) == moved.max() == 6


def test_a_run_records_its_mixture_and_returns_the_best_ever_seen():
    result = solve(generate(60, 4, firefighters=3), "eda", generations=6, components=3)
    first, *learned = [point for point in result.history if point.components]
    assert all(c.probability == 1 / 3 and 1 <= c.range <= 4 for c in first.components)
    assert [point.iteration for point in learned] == [1, 2, 3, 4, 5, 6]
    for point in learned:
        assert sum(c.probability for c in point.components) == pytest.approx(1)
        assert result.loss <= point.loss <= point.mean
    assert result.loss < first.loss
