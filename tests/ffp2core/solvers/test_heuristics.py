import math
from itertools import combinations

import numpy as np
import pytest

from ffp2core import Instance, evaluate, generate, solve
from ffp2core.solvers import gls, warm_up
from ffp2core.solvers.ils_sa import Settings, acceptance

# The fire at 0 threatens a hub (1), a costly node (2) and the start of a long path (3).
FORK = Instance(
    range(12),
    [(0, 1), (0, 2), (0, 3), (1, 4), (1, 5), *((v, v + 1) for v in range(6, 11)), (3, 6)],
    fire_loss=[1, 1, 4] + [1] * 9,
    state=[1] + [0] * 11,
)


@pytest.mark.parametrize(("rule", "first"), [("degree", 1), ("loss", 2), ("descendants", 3)])
def test_each_greedy_rule_prefers_its_own_node(rule, first):
    assert solve(FORK, "greedy", rule=rule).schedule[0] == [first]


def test_the_default_rule_is_the_best_of_the_three():
    instance = generate(100, 4, firefighters=3, seed=2)
    losses = [
        solve(instance, "greedy", rule=rule).loss for rule in ("degree", "loss", "descendants")
    ]
    assert solve(instance, "greedy").loss == min(losses) < max(losses)


def test_a_round_of_local_search_draws_one_neighbour_for_each_node():
    assert solve(generate(70, 3), "gls", rounds=1).evaluations == 1 + 70


def test_local_search_ends_when_no_neighbour_is_strictly_better():
    assert solve(generate(70, 3, firefighters=0), "gls").evaluations == 1 + 70


def test_scanning_ends_where_no_swap_helps():
    instance = generate(20, 2, firefighters=2, seed=3)
    result = solve(instance, "gls", radius=1, scan=True, rounds=1000)
    neighbours = np.tile(result.permutation, (190, 1))
    for row, pair in zip(neighbours, map(list, combinations(range(20), 2)), strict=True):
        row[pair] = row[pair[::-1]]
    assert evaluate(instance, neighbours).min() >= result.loss
    assert result.evaluations % 190 == 1
    assert result.loss < result.history[0].loss


def test_local_search_is_the_same_in_slices_and_on_either_evaluator(monkeypatch):
    instance = generate(150, 6, firefighters=5)
    whole = solve(instance, "gls", seed=4)
    monkeypatch.setattr(gls, "_WORK_PER_CALL", 1)
    monkeypatch.setattr(gls, "suits_batches", lambda _: False)
    assert solve(instance, "gls", seed=4).permutation == whole.permutation


def test_annealing_accepts_a_worse_plan_less_and_less():
    assert acceptance(12, 10, 250, Settings()) == pytest.approx(math.exp(-1))
    assert acceptance(12, 10, 1, Settings()) > 0.99
    assert acceptance(9, 10, 499, Settings()) == 1


def test_annealing_moves_to_worse_plans_but_returns_the_best():
    result = solve(generate(60, 4, firefighters=3), "ils-sa", iterations=200)
    bases = [point.mean for point in result.history if point.mean is not None]
    assert len(bases) == 200
    assert (np.diff(bases) > 0).any()
    assert result.loss == min(bases)


@pytest.mark.parametrize("accept", ["always", "never"])
def test_the_next_kick_starts_from_the_last_plan_or_from_the_best(accept, monkeypatch):
    instance, starts, found = generate(60, 4, firefighters=3), [], []

    def improve(search, settings, order, stream):
        starts.append(order.tolist())
        found.append(search.random.permutation(order))
        return found[-1], evaluate(instance, found[-1][None])[0]

    warm_up("ils-sa")
    monkeypatch.setattr(gls, "improve", improve)
    result = solve(instance, "ils-sa", iterations=40, kick=0, accept=accept)
    losses = evaluate(instance, np.array(found)).tolist()
    for done in range(1, 40):
        latest_best = max(row for row in range(done) if losses[row] == min(losses[:done]))
        assert starts[done] == found[done - 1 if accept == "always" else latest_best].tolist()
    assert result.loss == pytest.approx(min(losses))
    assert result.settings["accept"] == accept
