"""Compare opens on two plans worth comparing."""

import pytest

from explorer.assets import ASSETS
from explorer.tab.opening import prepared
from explorer.views.compare.pairing import SLOT, differ
from ffp2core import simulate, solve
from ffp2core.bench.store import Runs
from ffp2core.result import result_of
from tests.explorer.views.visitor import Visitor
from tests.ffp2core.chance_reference import TRIANGLE

# Its own plan is greedy's, which loses 10. The optimum loses 6, and doing nothing 28.
BRANCHES = "lesson=greedy"


def settled(user):
    user.go("compare")
    user.until(lambda: SLOT not in user.tab.tasks)
    return [(run.solver, run.loss) for run in user.state.compared]


@pytest.mark.parametrize(
    ("query", "pair"),
    [
        (BRANCHES, [("manual", 10), ("auto", 6)]),
        (f"{BRANCHES}&plan=[]", [("greedy", 10), ("auto", 6)]),
        (f"{BRANCHES}&plan=2,7", [("manual", 6), ("greedy", 10)]),
        (f"{BRANCHES}&plan=14", [("manual", 27), ("auto", 6)]),
    ],
)
def test_a_plan_gets_a_rival_that_differs(query, pair):
    assert settled(Visitor(query)) == pair


def test_a_later_run_joins_the_pair_unless_it_repeats_the_plan():
    user = Visitor(f"{BRANCHES}&plan=2,7")
    settled(user)
    user.state.keep(solve(user.state.instance, "auto"))
    assert settled(user) == [("manual", 6), ("greedy", 10)]
    user.state.keep(result_of(simulate(user.state.instance, [14]), "by hand"))
    assert settled(user) == [("manual", 6), ("by hand", 27)]


def test_a_chosen_pair_is_never_replaced():
    user = Visitor(f"{BRANCHES}&plan=[]&view=compare")
    assert SLOT in user.tab.tasks
    assert [pane.title for pane in user.view.scene().panes] == ["Doing nothing"]
    assert len(user.view._menus[0].widget.options) == 1
    user.state.compared = tuple(result_of(simulate(user.state.instance, [v])) for v in (14, 14))
    user.state.keep(solve(user.state.instance, "greedy"))
    assert settled(user) == [("manual", 27)] * 2


def test_a_cancelled_search_is_not_started_again():
    user = Visitor(f"{BRANCHES}&plan=[]&view=compare")
    user.tab.tasks._tasks[SLOT].stop()
    assert settled(user) == [("manual", 28)] * 2
    assert user.view.scene().bar.text.startswith("There is no plan to compare yet")


def test_a_stored_run_meets_another_of_its_store():
    user = Visitor()
    store = Runs.from_bytes("store", (ASSETS / "example-runs.sqlite").read_bytes())
    user.state.open(prepared(store.result(store.frame.index[0]), None), store=store, view="compare")
    assert SLOT not in user.tab.tasks
    assert differ(*user.state.compared)
    assert user.state.compared[1].solver in set(store.frame.solver)


def test_under_chance_an_empty_plan_gives_way_to_one_that_defends():
    user = Visitor()
    user.state.open(prepared(result_of(simulate(TRIANGLE, [])), None))
    settled(user)
    assert user.state.compared[0].plan
    assert differ(*user.state.compared)
    user.page.desks.close()


@pytest.mark.parametrize(
    ("query", "words"),
    [(f"{BRANCHES}&firefighters=0", "No plan was found"), ("fires=0&floods=0", "Nothing spreads")],
)
def test_it_says_why_no_two_plans_differ(query, words):
    user = Visitor(query)
    settled(user)
    scene = user.view.scene()
    assert len(scene.panes) == 1
    assert scene.bar.text.startswith(words)
