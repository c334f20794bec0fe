import json

import numpy as np
import pytest

import explorer
from explorer.drawing import edge_style
from explorer.drawing.board.chance import chance_parts
from explorer.drawing.board.component import Board, Gesture, Position
from explorer.drawing.board.risk_map import risk_map
from explorer.drawing.board.scene import Chance, Pane, Scene
from explorer.drawing.board.wording import facts, percent
from explorer.drawing.graph_style import look_for
from explorer.drawing.layouts import Drawing
from explorer.drawing.odds import measured
from explorer.drawing.tries import tries_of
from ffp2core import InputError, Instance, simulate
from tests.explorer.drawing.games import chancy_grid, fork

RULES = [{}, {"retry": True}, {"retry": True, "fire_time": 0.7, "delay": 1.5}, {"directed": True}]


def _path(**rules):
    return Instance("abcd", [(0, 1), (1, 2), (2, 3)], state=[1, 0, 0, 0], **rules)


@pytest.mark.parametrize("rules", RULES)
def test_the_tries_that_are_drawn_give_the_arrivals_of_the_outcome(rules):
    instance = chancy_grid(**rules)
    ends = instance.edges.ravel()
    for seed in range(5):
        timeline = simulate(instance, [], seed)
        tries, needed = tries_of(timeline, 0), np.ones(len(ends))
        needed[tries.ways] = tries.needed
        ways = np.arange(0, len(ends), 1 + instance.directed)
        arrives = timeline.burned_time[ends[ways]] + needed[ways] * instance.fire_time[ways // 2]
        first = np.where(instance.state & 1, 0, np.inf)
        np.minimum.at(first, ends[ways ^ 1], arrives)
        assert first == pytest.approx(timeline.burned_time)
        failed = sum(tries_of(timeline, element).failed.sum() for element in (0, 1))
        assert failed == timeline.failures.number.sum()


@pytest.mark.parametrize("rules", [{}, {"retry": True}, {"retry": True, "fire_time": 0.7}])
def test_a_board_held_in_mid_game_is_sent_the_same_whatever_is_to_come(rules):
    instance = _path(fire_chance=0.6, **rules)
    drawing, sent, losses = Drawing(np.zeros((4, 2))), set(), set()
    for seed in range(40):
        timeline, board = simulate(instance, [], seed), Board()
        if timeline.burned_time[1] == instance.fire_time[0]:
            pinned = 1 if instance.is_timed else 2
            board.draw(Scene([Pane(timeline)], pinned), drawing, look_for(), Position())
            sent.add(board.graph + board.scene + board.games.replace(f'"outcome":"{seed}"', ""))
            losses.add(timeline.burned_time[2])
    assert len(losses) > 1
    assert len(sent) == 1


def test_each_bar_of_a_histogram_leads_to_outcomes_with_its_loss():
    instance = chancy_grid()
    odds = chance_parts(Chance(measured(simulate(instance, instance.ids)), False, "off", {}))[
        "odds"
    ]
    for plan, histogram in zip((instance.ids, []), odds["histograms"], strict=True):
        assert sum(histogram["counts"]) == odds["outcomes"]
        for bar, seeds in enumerate(histogram["seeds"]):
            assert bool(seeds) == bool(histogram["counts"][bar])
            for seed in seeds[:2]:
                assert simulate(instance, plan, seed).loss // odds["barWidth"] == bar


def test_the_bands_and_the_risk_map_of_a_path():
    odds = measured(simulate(_path(fire_chance=0.5), ["d"]))
    assert odds.courses.lost[[0, -1], -1].tolist() == [1, 3]
    overlay = risk_map(odds, "any", look_for())
    source, near, far, defended = (overlay.kinds[index] for index in overlay.index)
    shares = [overlay.ramp.index(kind.colour) / len(overlay.ramp) for kind in (near, far)]
    assert shares == pytest.approx([0.5, 0.25], abs=0.08)
    assert (source.label, defended.label) == ("Source", "Mostly defended")
    assert list(overlay.shares) == ["Lost"]


def test_the_facts_and_the_edges_tell_of_chance():
    instance = _path(fire_chance=[0.001, 0.3, 0.9], retry=True)
    assert facts(instance).endswith(" · chance 0.1% to 90%, with retry")
    assert facts(fork(fire_chance=0.5)).endswith("fire chance 50%, flood chance 100%, one try")
    assert [percent(share) for share in (0, 0.0996, 0.999, 1)] == ["0%", "10%", "over 99%", "100%"]
    weights = edge_style.edge_styles(instance).weights
    assert [edge_style.WEIGHTS[weight] for weight in weights] == sorted(edge_style.WEIGHTS)
    assert edge_style.edge_styles(_path(fire_chance=[0, 1, 1])).kinds[0] == edge_style.CLOSED


def test_a_notebook_shows_the_risk_map_and_rolls():
    board = explorer.show(simulate(chancy_grid(), [], 4), risk=True)
    assert json.loads(board.scene)["overlay"]["ramp"]
    board.on_gesture(Gesture("roll"))
    assert json.loads(board.scene)["overlay"] is None
    assert json.loads(board.games)[0]["outcome"] == "5"
    with pytest.raises(InputError, match="no chance"):
        explorer.show(fork(), risk=True)
