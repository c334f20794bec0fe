from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ffp2core import generate, simulate, solve
from ffp2core.solvers import cp_sat, run_solver
from ffp2core.solvers.cp_sat.model import CutOffGame, count_clauses
from ffp2core.solvers.cp_sat.objective import TOLERANCE, Objective
from ffp2core.solvers.search import Search


def test_decimal_losses_are_exact():
    objective = Objective(np.array([0.29, 0.07, 1.1, 0.0]), to_beat=1.17)
    assert objective.weights.tolist() == [29, 7, 110, 0]
    assert objective.cutoff == 117


@given(st.lists(st.floats(0, 1e100), min_size=1, max_size=30), st.floats(1e-300, 1e100))
def test_rounding_never_overstates_and_loses_less_than_the_tolerance(losses, to_beat):
    objective = Objective(np.array(losses), to_beat)
    exact = float(min(sum(map(Fraction, losses)), Fraction(to_beat)))
    bound = objective.bound(int(objective.weights.sum()))
    assert exact - to_beat * TOLERANCE <= bound <= sum(losses) * (1 + 1e-14)


@pytest.mark.parametrize("steps", [2, 5, 20])
def test_the_size_of_a_model_is_known_before_it_is_built(steps):
    unopposed = simulate(generate(200, 5, 5, 5))
    game = CutOffGame(unopposed, steps)
    assert game.build(should_stop=bool)
    assert 0.5 < count_clauses(unopposed, steps) / len(game.model.proto.constraints) < 2


def test_building_can_be_stopped():
    game = CutOffGame(simulate(generate(200, 5, 5, 5)), 5)
    assert not game.build(should_stop=lambda: True)
    assert len(game.model.proto.constraints) == 0


def test_it_ends_with_its_last_bound_when_the_model_grows_too_large(monkeypatch):
    instance = generate(150, 5, 5, 5)
    monkeypatch.setattr(cp_sat, "_MOST_CLAUSES", count_clauses(simulate(instance), 2))
    with pytest.warns(UserWarning, match="cannot prove this game.*too large"):
        result = solve(instance, "cp-sat")
    assert (result.ended, result.optimal) == ("finished", False)
    assert result.history[0].lower_bound < result.lower_bound < result.loss


def test_it_proves_a_plan_that_another_solver_found():
    instance = generate(25, 2, 2, 2, seed=2)
    best = solve(instance, "branch-and-bound")
    with Search(instance, seed=0, threads=1) as search:
        search.offer(np.array(best.permutation))
        cp_sat.prove(search)
    assert search.proved
    assert search.best_order.tolist() == best.permutation


def test_an_error_in_the_listener_ends_the_solve():
    heard = []

    def listen(update):
        heard.append(update)
        if len(heard) > 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_solver(generate(400, 4, 4, 6, degree=5), "cp-sat", {}, listener=listen)
