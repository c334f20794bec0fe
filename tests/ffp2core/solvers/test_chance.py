import itertools
import threading

import networkx as nx
import numpy as np
import pytest

from ffp2core import InputError, Instance, evaluate, expect, generate, solve
from ffp2core.solvers import Control, run_solver
from ffp2core.solvers.chance.crews import Surveyor
from ffp2core.solvers.chance.effort import Effort
from ffp2core.solvers.chance.run_off import winner
from ffp2core.solvers.chance.survey import OPEN, survey
from ffp2core.solvers.search import Search
from tests.ffp2core.chance_reference import TRIANGLE, random_chances

QUICK = {
    "auto": {"time_limit": 20},
    "greedy": {},
    "gls": {"neighbours": 20},
    "ils-sa": {"iterations": 4},
    "eda": {"generations": 2, "population": 6},
}


def halved(game, **changes):
    return game.replace(**{"fire_chance": 0.5, "flood_chance": 0.5} | changes)


def worth_of(game, walls):
    graph = Surveyor(Search(game, 0, 1))._new_graph(np.ones(1, np.uint64))
    worth = np.zeros((2, game.num_nodes))
    drawn, _ = survey(graph, walls, 1, OPEN, 10**12, 20_000, worth)
    return worth[0] / drawn


@pytest.mark.parametrize(("retry", "optimum"), [(False, 2), (True, 2.5)])
@pytest.mark.parametrize("solver", QUICK)
def test_solvers_find_the_best_order_of_the_worked_example(solver, retry, optimum):
    result = solve(TRIANGLE.replace(retry=retry), solver, **QUICK[solver])
    assert abs(result.loss - optimum) < 4 * result.error < 0.0201 * result.loss
    assert (result.optimal, result.lower_bound, result.ended) == (False, None, "finished")
    assert (result.history[-1].loss, result.history[-1].error) == (result.loss, result.error)
    assert all(point.error is not None for point in result.history)


@pytest.mark.parametrize("solver", ["cp-sat", "branch-and-bound", "walls"])
def test_solvers_that_must_know_the_future_say_so(solver):
    with pytest.raises(InputError, match=f"{solver} cannot minimise an expected loss"):
        solve(TRIANGLE, solver)


@pytest.mark.parametrize("solver", QUICK)
def test_a_seed_repeats(solver):
    game = halved(generate(14, 1, 1, degree=4))
    first, again, other = (solve(game, solver, seed, **QUICK[solver]) for seed in (3, 3, 4))
    assert (first.plan, first.loss, first.error) == (again.plan, again.loss, again.error)
    assert first.loss != other.loss


def test_the_loss_is_not_that_of_the_outcomes_that_the_search_saw():
    leaves = 150
    edges = [(0, leaf) for leaf in range(1, leaves + 1)]
    rules = {"fire_chance": 0.02, "timetable": [(1, 75)]}
    game = Instance(range(leaves + 1), edges, state=[1] + [0] * leaves, **rules)
    heard = []
    result = run_solver(game, "gls", {"rounds": 30}, listener=heard.append)
    assert heard[-1].progress.loss == result.loss
    flattering = Search(game, 0, 1).offer(heard[-1].best_order)
    assert flattering < 2.5 - 4 * result.error
    assert abs(result.loss - 2.5) < 4 * result.error


@pytest.mark.parametrize("seed", range(10))
def test_auto_finds_the_best_order_of_small_games_of_every_kind(seed):
    game = random_chances(seed, 6)
    losses = evaluate(game, list(itertools.permutations(range(6)))[::7], outcomes=512)
    result = solve(game, time_limit=20)
    found = evaluate(game, [result.timeline.order], outcomes=512)[0]
    assert found <= losses.min() * 1.02


def test_a_survey_gives_up_on_the_ways_back_of_a_long_chain_and_counts_its_work():
    count = 20_000
    edges = [(node - 1, head) for node in range(1, count) for head in (node, 2)]
    rules = {"directed": True, "fire_chance": 0.5, "retry": True}
    game = Instance(range(count), edges, state=[1] + [0] * (count - 1), **rules)
    graph = Surveyor(Search(game, 0, 1))._new_graph(np.ones(1, np.uint64))
    _, work = survey(graph, np.full(count, OPEN, np.int32), 1, OPEN, 1, 1, np.zeros((2, count)))
    assert 250 * count < work < count**2 / 20


@pytest.mark.parametrize("seed", range(3))
def test_a_survey_tells_what_each_firefighter_would_save_or_saves(seed):
    game = generate(24, 1, 1, degree=3.5, seed=seed).replace(directed=True)
    chances = np.random.default_rng(seed).choice([0, 0.05, 0.4, 0.8, 1], (2, game.num_edges))
    game = game.replace(fire_chance=chances[0], flood_chance=chances[1], timetable=[(1, 24)])
    free = np.flatnonzero(game.state == 0).tolist()
    standing = set(free[:3])
    worth = worth_of(game, np.where(np.isin(range(24), free[:3]), 1, OPEN).astype(np.int32))
    for node in free:
        without, placed = (
            expect(game, sorted(nodes)).loss for nodes in (standing - {node}, standing | {node})
        )
        assert worth[node] == pytest.approx(without - placed, rel=0.05, abs=1.5)


def test_auto_cuts_off_a_community_although_no_single_bridge_is_worth_it():
    graph = nx.complete_graph(range(100, 160))
    graph.add_edges_from((0, node) for node in range(1, 40))
    graph.add_edges_from((node, 100 + node) for node in range(1, 7))
    graph.add_edges_from((node, node + 40) for node in range(7, 40))
    ids = sorted(graph)
    edges = np.searchsorted(ids, list(graph.edges))
    state = [1] + [0] * (len(ids) - 1)
    game = Instance(ids, edges, state=state, fire_chance=0.9, timetable=[(1, 6)])
    assert sorted(solve(game, time_limit=0.6).plan[:6]) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(
    "changes",
    [
        {"firefighters": 0},
        {"timetable": []},
        {"state": 0},
        {"state": 1},
        {"horizon": 0},
        {"fire_loss": 0, "flood_loss": 0},
        {"firefighters": 10**9},
        {"fire_chance": 1e-300, "retry": True},
    ],
    ids=str,
)
def test_auto_copes_with_games_in_which_there_is_nothing_to_choose(changes):
    game = halved(generate(12), **changes)
    result = solve(game, time_limit=0.1)
    assert abs(result.loss - expect(game, result.plan).loss) <= 6 * result.error + 1e-9


def test_a_run_off_overrules_a_sample_that_favoured_the_worse_plan():
    search = Search(TRIANGLE, 0, 1)
    best, worse = np.array([[2, 3, 1], [3, 2, 1]], np.int32)
    effort = Effort(search, 1e9, np.inf)
    assert winner({1.9: worse, 2.1: best}, search.judge, effort, 1).tolist() == best.tolist()


def test_a_stopped_search_still_measures_its_plan():
    control = Control()
    threading.Timer(0.1, control.stop).start()
    result = run_solver(halved(generate(100, 3, 3, 3)), "auto", {}, 0, 600, control=control)
    assert (result.ended, result.error > 0, result.outcomes >= 512) == ("stopped", True, True)
    assert solve(result.instance, time_limit=0).error > 0
