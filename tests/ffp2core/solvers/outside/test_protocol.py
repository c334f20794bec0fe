"""Solvers that a program registers, and what their `search` does."""

import functools
import math
import re
from typing import Literal

import numpy as np
import pytest

import ffp2core
from ffp2core import InputError, register_solver, solve
from ffp2core.settings import describe
from ffp2core.solvers import find_solver, run_solver
from ffp2core.solvers.outside import protocol
from tests import ROOT

TOWN = ffp2core.generate(30, 2, firefighters=2)
GAMES = {
    "classic": TOWN,
    "timed": TOWN.replace(fire_time=1.5, directed=True, delay=2),
    "random": TOWN.replace(fire_chance=0.5, flood_chance=0.7),
}


def random_orders(search, tries: int = 40):
    """Plays orders at random."""
    for _ in range(tries):
        search.offer(search.random.permutation(search.instance.num_nodes))
        if search.should_stop():
            return


def solved_by(function, instance=TOWN, **arguments):
    register_solver("mine")(function)
    return solve(instance, "mine", **arguments)


@pytest.mark.parametrize("game", GAMES.values(), ids=GAMES)
def test_ten_lines_play_every_kind_of_game(game):
    result = solved_by(random_orders, game, seed=3, tries=25)
    risk = ffp2core.expect(game, result.permutation, outcomes=4000, seed=9)
    assert result.loss == pytest.approx(risk.loss, abs=5 * (risk.error + (result.error or 0)))
    assert (result.solver, result.settings, result.evaluations) == ("mine", {"tries": 25}, 25)
    assert (result.lower_bound, result.optimal, result.ended) == (None, False, "finished")
    assert (result.error is None, result.history[-1].loss) == (not game.is_random, result.loss)
    assert result.plan == solve(game, "mine", 3, tries=25).plan != solve(game, "mine", 4).plan


@pytest.mark.parametrize("game", GAMES.values(), ids=GAMES)
def test_a_batch_scores_as_single_offers_do_and_keeps_nothing(game):
    def compare(search):
        orders = search.random.permuted(np.tile(np.arange(30), (70, 1)), axis=1)
        losses = search.evaluate(orders)
        assert (search.best_loss, len(search.best), len(search.evaluate([]))) == (math.inf, 0, 0)
        assert [search.offer(order) for order in orders] == pytest.approx(losses)
        assert search.best.tolist() == orders[losses.argmin()].tolist()
        assert search.offer([]) == pytest.approx(search.evaluate([range(30)])[0])

    assert solved_by(compare, game).evaluations == 142


def test_a_short_row_is_scored_as_it_is():
    def short(search):
        assert search.evaluate([[]])[0] == ffp2core.simulate(TOWN, []).loss > search.offer([])

    assert solved_by(short).evaluations == 2


@pytest.mark.parametrize(
    "order", [[3, 1], (3, 1), iter([3, 1]), range(3, 0, -2), np.array([3, 1], np.uint8)]
)
def test_any_sequence_of_positions_is_an_order(order):
    assert solved_by(lambda search: search.offer(order)).plan[:4] == [3, 1, 0, 2]


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ([1, 1], "repeats position 1"),
        ([-1], "holds -1, which is no position in 0 to 29"),
        ([30], "holds 30"),
        ([2**32], "holds 4294967296"),
        *((bad, "one list of node positions") for bad in ([0.5], ["a"], [True], [[1], [2, 3]], 4)),
    ],
)
def test_a_wrong_order_names_the_line_that_offered_it(order, message):
    def wrong(search):
        search.offer(order)

    place = f"test_protocol.py, line {wrong.__code__.co_firstlineno + 1}, in wrong: "
    with pytest.raises(InputError, match=f"^{place}.*{message}"):
        solved_by(wrong)


def test_no_loss_or_bound_can_be_claimed():
    def boast(search):
        order = np.arange(30)
        search.offer(order)
        order[:], search.best[:] = 0, 0
        for name in ("best_loss", "lower_bound"):
            with pytest.raises(AttributeError):
                setattr(search, name, 0)
        with pytest.raises(AttributeError, match=r"search has no 'raise_bound'; it has .*offer"):
            search.raise_bound(1e9)
        return 0.0

    result = solved_by(boast)
    assert result.loss == ffp2core.simulate(TOWN, range(30)).loss
    assert (result.plan, result.lower_bound, result.optimal) == (list(range(30)), None, False)


def test_a_plan_that_is_only_returned_is_not_replaced_by_one_of_ours():
    with pytest.raises(InputError, match=r"mine gave no plan to search\.offer"):
        solved_by(lambda search: [1, 2])


def test_an_error_keeps_its_cause():
    with pytest.raises(InputError, match=r"line \d+: ZeroDivisionError") as caught:
        solved_by(lambda search: 1 / 0)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_one_that_never_asks_is_ended_with_the_best_that_it_scored():
    seen = []

    def deaf(search):
        while True:
            try:
                seen.extend(search.evaluate([search.random.permutation(30)]))
            except Exception:
                continue

    result = solved_by(deaf, time_limit=0.01)
    assert (result.ended, result.loss) == ("time limit", pytest.approx(min(seen)))


def test_a_last_offer_after_the_limit_counts():
    def late(search):
        while not search.should_stop():
            pass
        assert search.seconds >= search.time_limit == 0.01
        search.offer([7])

    register_solver("mine", time_limit=0.01)(late)
    assert solve(TOWN, "mine").plan[0] == 7


def test_progress_is_heard_with_each_better_plan():
    def two_plans(search):
        worse, better = sorted(([0], [5, 9, 11]), key=lambda order: -loss_of(order))
        search.offer(worse)
        search.report(0.5)
        search.offer(better)

    def loss_of(order):
        return ffp2core.simulate(TOWN, [*order, *sorted(set(range(30)) - set(order))]).loss

    heard = []
    register_solver("mine")(two_plans)
    run_solver(TOWN, "mine", {}, listener=heard.append)
    assert heard[0].progress.loss > heard[-1].progress.loss
    assert (heard[0].done, heard[-1].done) == (None, 0.5)


def test_keyword_defaults_become_settings():
    @register_solver("mine")
    def mine(
        search: "Unknown",  # noqa: F821
        pool_size=5,
        rate: "float" = 1,
        *,
        start: Literal["near", "far"] = "near",
        tag="A",
        eager=False,
        **others,
    ):
        """Does well.

        Args:
            pool_size: How many
                plans to keep.
        """
        search.offer([])

    solver = find_solver("mine")
    size = describe(solver.settings)["pool_size"]
    assert (solver.summary, size.label) == ("Does well.", "Pool size")
    assert size.help == "How many plans to keep."
    given = {"pool_size": "-3", "rate": "-1e-3", "start": "far", "tag": "b c", "eager": "yes"}
    expected = given | {"pool_size": -3, "rate": -0.001, "eager": True}
    assert solve(TOWN, "mine", **given).settings == expected
    wrongs = {"pool_size": 0.5, "rate": "inf", "start": "mid", "tag": 3, "poolsize": 1}
    for name, wrong in wrongs.items():
        with pytest.raises(InputError, match=name):
            solve(TOWN, "mine", **{name: wrong})


def test_registering_again_replaces_and_any_callable_will_do():
    register_solver("mine")(random_orders)
    assert solved_by(functools.partial(random_orders, tries=3)).evaluations == 3


@pytest.mark.parametrize(
    ("name", "function", "message"),
    [
        ("eda", random_orders, "taken by one of our solvers"),
        ("manual", random_orders, "taken"),
        ("a:b", random_orders, "letters, digits"),
        (random_orders, None, "give the solver a name"),
        ("x", lambda: None, "first argument is the search"),
        ("x", 3, "first argument is the search"),
        ("x", lambda search: (yield [1]), "without yield"),
        ("x", lambda search, depth: None, "depth of x must be a keyword with a default"),
        ("x", lambda search, depth=None: None, "depth of x needs a finite number"),
        ("x", lambda search, seed=1: None, "seed of x needs another name"),
    ],
)
def test_what_cannot_be_a_solver_is_refused(name, function, message):
    with pytest.raises(InputError, match=message):
        register_solver(name)(function)


def test_the_manual_lists_the_whole_protocol():
    members = {name for name in vars(protocol.OutsideSearch) if not name.startswith("_")}
    manual = (ROOT / "docs" / "own-solver.md").read_text()
    assert set(re.findall(r"`search\.(\w+)", manual)) == members
