import numpy as np
import pytest

from ffp2core import generate, simulate, solve
from ffp2core.solvers.branch_and_bound.kernels import PLAN_LENGTH, explore, least_open_loss, plant


@pytest.mark.parametrize("sources", [1, 2])
def test_it_proves_the_recipe_at_25_nodes(sources):
    instances = (generate(25, sources, sources, sources, seed) for seed in range(100))
    assert all(solve(instance, "branch-and-bound").optimal for instance in instances)


@pytest.mark.parametrize("seed", range(10))
def test_the_bound_is_valid_wherever_a_slice_ends(seed):
    instance = generate(16, 1, 1, 1 + seed % 2, seed, degree=4)
    optimum = solve(instance, "cp-sat").loss
    tree, loss = plant(instance.game), np.inf
    while least_open_loss(tree) < np.inf:
        loss = explore(instance.game, tree, loss, 1)
        assert min(loss, least_open_loss(tree)) <= optimum + 1e-9
    assert loss == pytest.approx(optimum)
    assert simulate(instance, tree.plan[: tree.cursor[PLAN_LENGTH]]).loss == pytest.approx(loss)
