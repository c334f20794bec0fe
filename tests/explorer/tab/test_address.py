from contextlib import suppress
from urllib.parse import parse_qsl

import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.drawing.board.component import Position
from explorer.tab.address import query_of, read_game, read_view, short_plan_text
from explorer.tab.opening import run_of
from explorer.tab.state import State
from ffp2core import InputError, Instance, generate, simulate, solve
from ffp2core.formats.plans import parse_plan
from ffp2core.play.hand_game import HandGame
from ffp2core.result import result_of
from tests.explorer.drawing.games import fork
from tests.literal import worked_example


@pytest.mark.parametrize(
    "plan", [[], ["007", "a&b=c #", "1,2"], [["7"], [], ["007"]], ["007", "7"]]
)
@pytest.mark.parametrize(
    "position", [Position(), Position(2), Position(1, True), Position(2, True)]
)
def test_an_address_holds_the_plan_the_view_and_the_game(plan, position):
    ids = ["fire", "x", "y", "z", "007", "7", "a&b=c #", "1,2"]
    instance = Instance(ids, [(v, v + 1) for v in range(7)], state=[1] + [0] * 7)
    run, game = result_of(simulate(instance, plan)), HandGame(instance).toggle(7).spread().toggle(6)
    view = {"view": "play", "position": position, "layout": "rings", "palette": "paper"}
    view |= {"part": "reached"}
    state = State(run=run, origin={"example": "x"}, game=game, **view)
    values = dict(parse_qsl(query_of(state, short_plan_text(run))))
    assert parse_plan(values["plan"], instance) == run.plan
    assert read_view(values) == (view | {"seed": 0, "risk": "off"}, [])
    assert read_game(values["moves"], instance) == game


def test_a_long_plan_keeps_only_the_entries_that_play():
    run = solve(generate(2000, 3, firefighters=2), "greedy")
    short = parse_plan(short_plan_text(run), run.instance)
    assert simulate(run.instance, short).schedule == run.schedule


@given(st.one_of(st.text(), st.lists(st.lists(st.integers(-1, 11), max_size=3)).map(str)))
def test_any_moves_give_a_legal_game_or_an_input_error(text):
    with suppress(InputError):
        game = read_game(text, worked_example())
        assert game.timeline.used.all()


@pytest.mark.parametrize(
    ("origin", "message"),
    [
        ({"nodes": "100001"}, "at most 100,000"),
        ({"nodes": "100000", "degree": "900"}, "too many edges"),
        ({"kind": "../x"}, "unknown kind"),
        ({"file": "README.md"}, "no longer showing"),
        ({"lesson": "../examples/town"}, "unknown lesson"),
        ({"example": "town", "firefighters": "-1"}, "at least 0"),
    ],
)
def test_a_link_reaches_no_path_and_nothing_too_large(origin, message):
    with pytest.raises(InputError, match=message):
        run_of(origin)


@pytest.mark.parametrize(
    ("position", "time"), [(Position(1), 0.3), (Position(2, True, 1.25), 1.25)]
)
def test_an_address_holds_the_time(position, time):
    state = State(run=result_of(simulate(fork())), origin={"example": "x"}, position=position)
    view, complaints = read_view(dict(parse_qsl(query_of(state, "[]"))))
    assert not complaints
    assert view["position"].time_in(state.timeline) == time
    assert view["position"].halves == position.halves
