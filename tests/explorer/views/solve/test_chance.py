import time

import numpy as np
import pytest

from explorer.drawing.board.component import Gesture
from explorer.tab.opening import prepared
from explorer.tab.tab import Tab
from explorer.views.solve import ChanceSweep, Entrant, Solving
from explorer.views.solve.solver_form import SolverForm
from explorer.views.solve.standings import race_verdict
from explorer.views.solve.sweeps.chance_curves import at_chance, borrowed_plans, loss_curve
from ffp2core import Instance, simulate
from ffp2core.result import Progress, result_of

PATH = Instance(range(4), [(0, 1), (1, 2), (2, 3)], state=[1, 0, 0, 0])


def test_doing_nothing_follows_the_exact_curve_and_never_falls():
    curve = list(loss_curve(PATH, 1.0))
    assert (curve[0].chance, curve[-1].chance) == (0, 1)
    assert (np.diff([point.end.loss for point in curve]) >= 0).all()
    for chance, end, _ in curve:
        assert (end.error is None) == (chance in (0, 1))
        exact = 1 + chance + chance**2 + chance**3
        assert end.loss == pytest.approx(exact, abs=5 * (end.error or 0))


def test_a_sweep_scales_unequal_edges_keeps_retry_and_leaves_a_closed_element_closed():
    game = PATH.replace(state=[1, 0, 0, 2], fire_chance=[0.1, 0.2, 0.4], flood_chance=0, retry=True)
    swept = at_chance(game, 0.6)
    low, middle, high = swept.fire_chance
    assert 0.1 < low < middle == 0.6 < high < 1
    assert swept.retry
    assert not swept.flood_chance.any()


def test_a_poor_search_borrows_its_neighbours_plan():
    plans = {0.4: [3], 0.6: [3], 0.8: [1]}
    runs = [result_of(simulate(at_chance(PATH, chance), plan)) for chance, plan in plans.items()]
    better = borrowed_plans(runs)
    assert {index: (run.plan, run.loss) for index, run in better.items()} == {
        0: ([1], 1),
        1: ([1], 1),
    }


def test_a_sweep_over_the_chance_of_the_papers_game_opens_a_chance_with_its_plan():
    tab = Tab()
    tab.state.open(prepared(result_of(simulate(PATH)), None))
    sweep = ChanceSweep(Solving(tab, "solve", bool, bool))
    sweep.refresh(0.5)
    sweep.start("greedy")
    while not sweep.is_finished:
        tab.tasks.poll()
        time.sleep(0.002)
    sweep.refresh(0.5)
    assert tab.state.instance is PATH
    assert sweep.scene().panes[0].title.startswith("Chance 50%: expected loss 1 ± 0")
    sweep.respond(Gesture("action", name="replay"))
    assert set(tab.state.instance.fire_chance) == {0.5}
    assert tab.state.run.plan[0] == 1


@pytest.mark.parametrize(
    ("loss", "verdict"),
    [(10.2, "a and b are level within the error"), (10.5, "a is ahead by more than the error")],
)
def test_a_race_has_no_winner_within_the_error(loss, verdict):
    entrants = [
        Entrant(name, PATH, "greedy", {}, [Progress(1, 1, own, error=0.1)])
        for name, own in (("a", 10), ("b", loss))
    ]
    assert race_verdict(entrants) == verdict


def test_an_exact_solver_gives_way_under_chance():
    form = SolverForm(bool)
    form._choice.widget.value = "cp-sat"
    form.offer(under_chance=True)
    assert form.solver == "auto"
    assert "cp-sat" not in form._choice.widget.values
    form.offer(under_chance=False)
    assert "cp-sat" in form._choice.widget.values
