import json
import time
from urllib.parse import parse_qsl

import pytest

from explorer.tab.address import query_of, read_view
from explorer.tab.odds_watch import OddsWatch
from explorer.tab.opening import run_of, work_of
from explorer.tab.reloading import Reloading
from explorer.tab.state import State
from explorer.tab.tab import Tab
from ffp2core import InputError, expect, generate, simulate
from ffp2core.play import typical_chance
from ffp2core.result import result_of


def _state(chance=0.5, **values):
    instance = generate(30, 4, firefighters=1).replace(fire_chance=chance, flood_chance=chance)
    return State(run=result_of(simulate(instance, instance.ids)), origin={"seed": "3"}, **values)


def test_the_timeline_is_the_plan_on_the_outcome_on_show():
    state = _state()
    losses = set()
    for state.seed in range(5):
        assert state.timeline is state.timeline
        assert state.timeline.loss == simulate(state.instance, state.run.plan, state.seed).loss
        losses.add(state.timeline.loss)
    assert len(losses) > 1
    state.take(simulate(state.instance, [], 9))
    assert state.timeline.seed == state.seed == 9


def test_an_address_holds_the_outcome_beside_the_generators_seed_and_only_under_chance():
    values = dict(parse_qsl(query_of(_state(seed=7), "")))
    assert (values["seed"], read_view(values)[0]["seed"]) == ("3", 7)
    assert query_of(_state(chance=1, seed=7), "") == "seed=3"


def _opened(origin):
    state = State()
    state.show(work_of(origin))
    return state


@pytest.mark.parametrize(
    "origin", [{"example": "karate"}, {"example": "airports"}, {"nodes": "20"}]
)
def test_an_address_holds_the_chances_and_their_first_values_bring_the_instance_back(origin):
    state = _opened(origin)
    first, order = state.instance, state.timeline.order.tolist()
    for change in [("fire_chance", 0), ("fire_chance", 1), ("fire_chance", 0.001), ("retry", True)]:
        state.set_chance(*change)
        assert run_of(state.origin).instance.fingerprint == state.instance.fingerprint
    assert state.instance.retry
    assert typical_chance(state.instance, 0) == 0.001
    assert state.timeline.order.tolist() == order

    reloaded = _opened(state.origin)
    if first.is_random:
        reloaded.set_chance("retry", False)
    reloaded.set_chance("fire_chance", typical_chance(first, 0))
    assert (reloaded.instance.fingerprint, reloaded.origin) == (first.fingerprint, origin)


@pytest.mark.parametrize("wrong", [{"fire_chance": "50"}, {"flood_chance": "nan"}, {"retry": "2"}])
def test_a_wrong_chance_in_an_address_is_named(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        run_of({"example": "karate"} | wrong)


def test_a_link_opens_with_its_chance_its_outcome_and_the_game_played_on_it():
    tab = Tab()
    query = "example=grid&fire_chance=0.25&retry=1&outcome=7&risk=any&moves=[[0]]"
    Reloading(tab).restore(dict(parse_qsl(query)))
    while tab.state.opening:
        tab.tasks.poll()
        time.sleep(0.002)
    state = tab.state
    assert (typical_chance(state.instance, 0), state.instance.retry) == (0.25, True)
    assert (state.timeline.seed, state.game.seed) == (7, 7)
    assert query_of(state, "") == query


def _watch(tab, watch):
    """As the page does, which redraws after each round."""
    rounds = {}
    while watch.follow() or "odds" in tab.tasks or tab.state.odds.next_outcomes:
        rounds[tab.state.odds] = None
        assert not any(notice["cancellable"] for notice in json.loads(tab.browser.activities))
        tab.tasks.poll()
        time.sleep(0.002)
    return [odds.outcomes for odds in rounds if odds]


def test_the_odds_sharpen_unannounced_and_only_ever_end_on_the_plan_on_show():
    tab = Tab()
    state, watch = tab.state, OddsWatch(tab)
    state.run = _state().run
    watch.follow()
    watch.follow()
    state.take(simulate(state.instance, []))
    rounds = _watch(tab, watch)
    odds = state.odds
    assert rounds[-1] < odds.outcomes
    assert odds.risk.loss == odds.unopposed.loss == expect(state.instance, [], odds.outcomes).loss
