import json
import time
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from scipy.stats import spearmanr

from explorer.drawing.board.component import Gesture
from explorer.server.pools import SOLVERS, TARGETS, Job
from explorer.tab.opening import prepared
from explorer.tab.tab import Tab
from explorer.views.solve import Entrant, Solving, Watch
from explorer.views.solve.eda.atlas import Atlas
from explorer.views.solve.eda.playhead import IMPROVE, LEARN, SAMPLE, SELECT, Playhead
from explorer.views.solve.targets import gap_text
from ffp2core import Instance, Result, generate, load_run, save_run, simulate, solve
from ffp2core.bench.store import Runs
from ffp2core.result import Progress, result_of
from ffp2core.solvers import run_solver
from tests import FIXTURES

GAME = generate(60, fires=3, firefighters=3, seed=2)
SMALL = {"generations": 6, "population": 12}


@pytest.fixture(scope="module")
def run():
    return run_solver(GAME, "eda", {"generations": 20, "population": 20}, threads=1, recording=True)


class Page:
    """Solve without a browser."""

    def __init__(self, shown, settings=SMALL):
        self.tab, self.settings = Tab(), settings
        self.state = self.tab.state
        self.state.open(prepared(shown, None))
        self.solving = Solving(self.tab, "solve", self.start, self.redraw)
        self.watch = Watch(self.solving)
        self.act = self.watch._eda._act
        self.complaints = []
        self.tab.browser.tell = lambda text, tone: self.complaints.append(text)
        self.redraw()

    def start(self):
        self.solving.start([Entrant("eda", self.state.instance, "eda", self.settings)], 0, None)

    def redraw(self):
        self.watch.refresh(eda_expected=True)
        self.scene = self.watch.scene()

    def press(self, label):
        (name,) = (action.name for action in self.scene.bar.actions if action.label == label)
        self.watch.respond(Gesture("action", name=name))

    def until(self, condition):
        deadline = time.monotonic() + 300
        while not condition():
            assert time.monotonic() < deadline, self.complaints
            self.tab.tasks.poll()
            time.sleep(0.002)

    @property
    def dots(self):
        data = self.watch._eda._deck.map._dots.data_source.data
        return dict(zip(data["name"], zip(data["x"], data["y"], strict=True), strict=True))

    @property
    def line(self):
        return self.watch._eda._deck._line.object

    @property
    def title(self):
        return self.watch._panel.loss.figure.title.text


def idle(instance=GAME):
    return result_of(simulate(instance))


def defended(order, instance=GAME):
    return {node for step in simulate(instance, instance.ids_at(order)).schedule for node in step}


def apart(one, other):
    return len(one ^ other) / len(one | other)


def test_like_games_lie_together_and_the_same_game_in_one_place(run):
    atlas = Atlas(GAME)
    atlas.follow(run.generations)
    likenesses = []
    for generation in run.generations[1:]:
        plans = list(zip(map(defended, generation.members), atlas.members(generation), strict=True))
        pairs = [
            (apart(a, b), abs(here - there)) for (a, here), (b, there) in combinations(plans, 2)
        ]
        likenesses.append(spearmanr(pairs).statistic)
        assert all(seen == 0 for true, seen in pairs if true == 0)
        centres = [plans[row][0] for row in generation.centres]
        expected = np.mean([apart(a, b) for a, b in combinations(centres, 2)])
        assert atlas.waypoints[generation.number].difference == pytest.approx(expected)
    assert np.mean(likenesses) > 0.5


def test_later_generations_move_nothing_on_the_map(run):
    early, late = Atlas(GAME), Atlas(GAME)
    early.follow(run.generations[:3])
    late.follow(run.generations)
    for places in (Atlas.members, Atlas.samples):
        assert (
            places(early, run.generations[2]).tolist() == places(late, run.generations[2]).tolist()
        )


def test_the_playhead_waits_for_its_time_and_for_the_solver(run):
    head, record = Playhead("slow"), run.generations
    assert head.follow((), True, now=0) is None
    assert head.follow(record[:2], True, now=0) == 1.5
    assert (head.follow(record[:2], True, now=1), head.generation.number) == (0.5, 0)
    assert (head.follow(record[:2], True, now=2), head.generation.number) == (None, 1)
    head.step()
    head.follow(record[:2], True, now=9)
    assert (head.generation.number, head.stage, head.is_at_end) == (1, LEARN, False)
    head.follow(record[:3], False, now=9)
    for stage in (SAMPLE, IMPROVE, SELECT):
        assert (head.generation.number, head.stage, head.furthest) == (2, stage, 1)
        head.step()
    head.follow(record[:3], False, now=9)
    assert (head.stage, head.furthest, head.has_ended) == (LEARN, 2, True)


def test_a_finished_run_is_not_given_away_while_it_is_stepped_through():
    page = Page(idle())
    page.act("step", None)
    page.until(lambda: not page.solving.contest.running)
    for _ in range(6):
        page.act("step", None)
    first = page.solving.contest.entrants[0].result.generations[1]
    assert "Generation 1 of 6" in page.line
    assert f"family {first.families[first.centres].min() + 1}" in page.line.replace("ies", "y")
    assert page.scene.panes[0].timeline.order.tolist() == first.best.tolist()
    page.until(lambda: not page.watch._targets.are_awaited and not page.tab.tasks._postponed)
    assert (page.watch.result, page.title) == (None, "Loss")
    page.press("Skip to end")
    page.until(lambda: "ends" in page.title)
    best = solve(GAME, "cp-sat", threads=1).loss
    assert (
        page.title
        == f"Loss: ends {100 * (page.watch.result.loss / best - 1):.2g}% above the optimum"
    )
    assert {"Greedy", "Optimum"} < page.dots.keys()
    assert page.complaints == []


def test_the_optimum_is_not_sought_while_the_watched_run_works():
    page = Page(idle(generate(400, fires=4, firefighters=3, degree=5)), {"generations": 10**6})
    page.until(lambda: page.watch._targets.runs)
    page.start()
    page.until(lambda: "Generation 1 " in page.line)
    assert page.watch._targets._task.job.control.paused
    assert TARGETS.place_in_queue(page.watch._targets._task.job) is None
    page.press("Pause")
    assert not page.watch._targets._task.job.control.paused
    page.tab.tasks.drop_all()


def test_a_run_that_is_replayed_half_way_keeps_its_generations():
    page = Page(idle(), {"generations": 10**6})
    page.act("step", None)
    page.until(lambda: "Generation 0 " in page.line)
    assert "while the solver runs on" in page.scene.bar.text
    page.press("Replay best")
    assert page.state.run.generations[0].number == 0
    page.tab.tasks.drop_all()


def test_a_run_without_time_for_a_generation_says_so():
    page = Page(idle())
    page.solving.start([Entrant("eda", GAME, "eda", {})], 0, 1e-9)
    page.until(lambda: not page.solving.contest.running)
    assert "ended before its first generation" in page.line
    page.tab.tasks.drop_all()


def test_a_tab_in_the_queue_is_drawn_only_when_its_place_changes(monkeypatch):
    monkeypatch.setattr(SOLVERS, "_places", lambda: 0)
    tab, draws = Tab(), []
    tab.state.open(prepared(idle(), None))
    ahead = Job(bool)
    SOLVERS.submit(ahead)
    solving = Solving(tab, "solve", bool, lambda: draws.append(solving.scene().bar.text))
    solving.start([Entrant("eda", GAME, "eda", SMALL)], 0, None)
    for poll in range(6):
        tab.tasks.poll()
        if poll == 2:
            SOLVERS.stop(ahead)
    solving.clear()
    assert [text[:8] for text in draws] == ["Number 2", "Number 1"]


def test_pointing_shows_a_plan_and_two_go_to_compare(run):
    page = Page(run)
    page.act("seek", 2)
    members = run.generations[2].members
    page.act("hover", "Generation 2, plan 7")
    assert page.scene.panes[0].timeline.order.tolist() == members[6].tolist()
    for name in ("Generation 2, plan 1", "Generation 2, plan 3", "Generation 2, plan 4"):
        page.act("tap", name)
    page.press("Compare them")
    assert page.state.view == "compare"
    assert [each.loss for each in page.state.compared] == run.generations[2].losses[2:4].tolist()
    page.tab.tasks.drop_all()


def test_a_saved_run_shows_the_same_with_its_record_or_without(run, tmp_path):
    save_run(run, tmp_path / "whole.json")
    save_run(replace(run, generations=()), tmp_path / "bare.json")
    assert "generations" not in json.loads((tmp_path / "bare.json").read_text())
    maps = []
    for shown in (run, load_run(tmp_path / "whole.json"), load_run(tmp_path / "bare.json")):
        page = Page(shown)
        page.until(lambda page=page: "Generation 20 of 20" in page.line and "Optimum" in page.dots)
        page.act("seek", 3)
        maps.append((page.dots, page.line))
    assert maps[0] == maps[1] == maps[2]


def test_a_run_in_a_released_store_gets_its_generations_back():
    store = Runs.open(FIXTURES / "store-v1-defaults.sqlite")
    page = Page(store.result(store.frame.index[store.frame.solver == "eda"][0]))
    page.until(lambda: "Generation 100 of 100" in page.line)
    assert (
        page.watch._eda.study.frame.generation.best.tolist() == page.state.timeline.order.tolist()
    )
    page.tab.tasks.drop_all()


def test_another_runs_generations_are_not_passed_off_as_its_own(run):
    page = Page(replace(run, generations=(), seed=1))
    page.until(lambda: page.complaints)
    assert "its seed and settings give another run" in page.complaints[0]
    assert page.dots == {}
    page.tab.tasks.drop_all()


def test_a_long_run_is_recalled_only_on_request(run):
    page = Page(replace(run, generations=(), seconds=60))
    assert "recall for solve" not in page.tab.tasks
    page.press("Show its generations")
    page.until(lambda: "Generation 20 of 20" in page.line)


@pytest.mark.parametrize(
    ("instance", "settings"),
    [
        (Instance([0], [], state=[1]), {}),
        (Instance(range(4), [(0, 1)]), {}),
        (GAME, {"components": 1, "population": 1}),
        (GAME, {"components": 12, "population": 130, "rounds": 0}),
        (GAME.replace(fire_time=1.5), {}),
        (GAME.replace(fire_chance=0.4), {"rounds": 1, "neighbours": 3}),
    ],
)
def test_every_stage_of_an_odd_run_can_be_shown(instance, settings):
    run = run_solver(instance, "eda", SMALL | {"generations": 2} | settings, recording=True)
    page = Page(replace(run, optimal=False))
    page.tab.tasks.drop_all()
    page.act("seek", 0)
    lines = set()
    for _ in range(8):
        page.act("step", None)
        assert np.abs(list(page.dots.values())).max() <= 1
        lines.add(page.line)
        page.act("hover", next(iter(page.dots)))
    assert (len(lines), page.complaints) == (8, [])
    page.tab.tasks.drop_all()


def test_a_tab_keeps_the_generations_of_its_latest_runs_only(run):
    state = Tab().state
    for _ in range(4):
        state.keep(run)
    assert [len(each.generations) for each in state.runs] == [0, 0, 21, 21]


@pytest.mark.parametrize(
    ("loss", "best", "text"),
    [
        (200, {"optimal": True}, "at the optimum"),
        (213, {"optimal": True}, "6.5% above the optimum"),
        (180, {"lower_bound": 150}, "at most 20% above the optimum"),
        (210, {"lower_bound": 150}, "5% to 40% above the optimum"),
        (180, {"error": 1}, "10% below the best known"),
        (201, {"error": 1}, "level with the best known"),
        (4, {"loss": 0, "optimal": True}, "4 above the optimum"),
    ],
)
def test_the_gap_says_what_it_is_measured_against(loss, best, text):
    target = Result(GAME, [], **{"loss": 200} | best)
    name = "Optimum" if target.optimal else "Best known"
    assert gap_text(Progress(0, 0, loss), {name: target}) == f"ends {text}"
