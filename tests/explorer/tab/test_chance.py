from urllib.parse import parse_qsl

from explorer.tab.address import query_of, read_view
from explorer.tab.state import State
from ffp2core import generate, simulate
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
