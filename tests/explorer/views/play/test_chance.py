"""Play and Compare under chance, without a browser."""

import time
from collections import defaultdict

import numpy as np
import panel as pn
import pytest

from explorer.drawing.board.component import Gesture, Position
from explorer.drawing.layouts import Drawing
from explorer.server.pools import Job
from explorer.tab.address import view_of
from explorer.tab.state import Work
from explorer.tab.tab import Tab
from explorer.views.compare.view import CompareView
from explorer.views.play import PlayView, verdict
from ffp2core import simulate
from ffp2core.play import HandGame
from ffp2core.result import result_of
from ffp2core.text import loss_text
from tests.ffp2core.chance_reference import TRIANGLE
from tests.literal import worked_example


def opened(kind, run, **changes):
    tab = Tab()
    tab.browser.complain = pytest.fail
    drawing = Drawing(np.zeros((run.instance.num_nodes, 2)), "one")
    tab.state.show(Work(run, drawing), **changes)
    view = kind(tab, lambda: None)
    view.refresh()
    return view


def press(view, *names):
    for name in names:
        view.respond(Gesture("action", name=name))
        view.refresh()


def finish(view, slot):
    while slot in view.tab.tasks:
        view.tab.tasks.poll()
        time.sleep(0.01)


def sent(run, game):
    """All that the browser gets, but for the outcome's number."""
    view = opened(PlayView, run, game=game, seed=game.seed)
    board, state = view.tab.board, view.state
    board.draw(view.scene(), state.drawing, state.look, Position(2000))
    games = board.games.replace(f'"outcome":"{game.seed}"', "")
    return board.graph, games, board.scene, board.position


def tries_so_far(game):
    """For each arc, when it was crossed, if that was before the firefighters who now arrive."""
    outcome = game.timeline.outcome
    crossed = np.repeat(game.timeline.due_ticks, np.diff(outcome.starts)) + outcome.ticks
    return np.minimum(crossed, outcome.crew_ticks[game.step]).tobytes()


@pytest.mark.parametrize("retry", [False, True])
@pytest.mark.parametrize("rules", [{}, {"interval": 0.7}, {"delay": 2, "horizon": 7}])
def test_outcomes_that_agree_so_far_look_the_same(retry, rules):
    instance = worked_example().replace(fire_chance=0.8, flood_chance=0.8, retry=retry, **rules)
    run, alike = result_of(simulate(instance)), defaultdict(dict)
    for seed in range(200):
        game = HandGame(instance, ((),), seed=seed)
        if not game.over:
            alike[tries_so_far(game)][game.timeline.outcome.ticks.tobytes()] = game
    for games in sorted(alike.values(), key=len)[-3:]:
        first, second, *_ = games.values()
        assert sent(run, first) == sent(run, second)


def test_a_game_starts_again_on_the_same_outcome_or_a_new_one():
    view = opened(PlayView, result_of(simulate(TRIANGLE)), seed=5, position=Position(2))
    press(view, "restart")
    assert (view.game.seed, view.state.seed) == (5, 5)
    press(view, "roll")
    assert view.game.seed == 6
    assert view_of(view.state) == {"outcome": 6}
    press(view, "undo")
    assert (view.game.seed, view.state.seed) == (5, 5)


@pytest.mark.parametrize(
    ("reached", "title"),
    [((1, 0, 0), "You beat the plan, this time"), ((1, 1, 1), "Game over")],
)
def test_the_verdict_plays_the_best_plan_with_the_same_luck(reached, title):
    best = result_of(simulate(TRIANGLE, ["d"]))
    seed = next(
        seed
        for seed in range(100)
        if tuple(simulate(TRIANGLE, [], seed).burned_time[1:] <= [1, 1, 2]) == reached
        and simulate(TRIANGLE, ["d"], seed).loss == 3
    )
    own = simulate(TRIANGLE, ["c"], seed)
    found = verdict.with_the_same_luck(own, [result_of(own), best], False, Job(bool))
    assert (found.rival, found.card.title, found.slipped_at) == (best, title, None)
    assert [bar.value for bar in found.card.bars][::2] == [own.loss, 3]
    assert f"{loss_text(best.loss, best.error)}. This was an unlucky outcome" in found.card.lines[1]


def test_compare_keeps_both_plans_on_one_outcome():
    a, b = (result_of(simulate(TRIANGLE, [node])) for node in "cd")
    view = opened(CompareView, a, compared=(a, b), seed=3)
    press(view, "roll")
    assert [pane.timeline.seed for pane in view.scene().panes] == [4, 4]
    finish(view, "duel")
    texts = [text.object for text in pn.panel(view).select(pn.pane.HTML)]
    assert any(text.startswith("B is better: on average it loses 0.8") for text in texts)
    for side, button in enumerate(view._duel._examples):
        button.param.trigger("clicks")
        losses = [pane.timeline.loss for pane in view.scene().panes]
        assert losses[side] < losses[1 - side]
