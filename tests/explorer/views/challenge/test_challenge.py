import csv
import io
import json
import time
from itertools import product

import numpy as np
import pytest

from explorer.drawing.layouts import Drawing
from explorer.server.hosting import HOSTING
from explorer.tab.tab import Tab
from explorer.views.challenge import invitation, keeping, rivals, room, rooms
from explorer.views.challenge.answers import answer
from explorer.views.challenge.moves import Moves, read_moves
from explorer.views.challenge.nicknames import read_nickname
from explorer.views.challenge.screen import results_content
from explorer.views.challenge.standings import results_csv, standings
from explorer.views.challenge.teacher import Offer, Teacher
from ffp2core import InputError, Instance, simulate, solve
from ffp2core.formats import parse_plan
from ffp2core.play import HandGame
from tests import literal

PATH = Instance(range(5), [(0, 1), (1, 2), (2, 3), (3, 4)], state=[1, 0, 0, 0, 0])
FORK = Instance(range(6), [(0, 1), (0, 2), (1, 3), (2, 4), (4, 5)], state=[1, 0, 0, 0, 0, 0])
CHANCY = literal.worked_example(fire_chance=0.6, flood_chance=0.6, retry=True)


@pytest.fixture(autouse=True)
def empty_server(monkeypatch):
    monkeypatch.setattr(rooms, "_rooms", {})
    monkeypatch.setattr(rivals, "_SECONDS_PER_SEARCH", 0.2)
    yield
    for left in list(rooms._rooms.values()):
        rooms.forget(left)


def offer(instance=PATH, seed=0):
    return Offer(instance, Drawing(np.random.default_rng(0).random((instance.num_nodes, 2))), seed)


class Student:
    def __init__(self, place, name):
        self.place, self.secret, self.moves = place, f"{name!a:_<16}"[:64], None
        self.ask(name=name)

    def ask(self, **wish):
        request = {"player": self.secret, "moves": self.moves} | wish
        self.last = json.loads(json.dumps(answer(self.place, json.loads(json.dumps(request)))))
        self.moves = self.last.get("moves", self.moves)
        return self.last

    def play(self, *steps):
        """Positions to click and actions to press."""
        for step in steps:
            kind, field = ("action", "name") if isinstance(step, str) else ("click", "node")
            self.ask(gesture={"type": kind, field: step})
        return self

    @property
    def scene(self):
        return json.loads(self.last["parts"]["scene"])


def losses(place):
    return [(entry.place, entry.name, entry.loss) for entry in standings(place)]


def solved(place):
    while rivals.are_sought(place):
        time.sleep(0.01)
    assert place.solving.error is None
    return place


def games_by_hand(game):
    yield game
    if not game.over:
        yield from games_by_hand(game.spread())
        for node in range(game.instance.num_nodes):
            try:
                after = game if node in game.placed else game.toggle(node)
            except InputError:
                continue
            if after is not game:
                yield from games_by_hand(after)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"firefighters": 2, "horizon": 1},
        {"fire_time": 1.5, "delay": 1, "horizon": 3},
        {"timetable": [(1, 0), (2, 2)]},
        {"fire_chance": 0.8},
    ],
)
def test_moves_are_taken_exactly_if_they_can_be_played_by_hand(changes):
    instance = FORK.replace(**changes)
    playable = {Moves.of(game): game for game in games_by_hand(HandGame(instance, seed=1))}
    assert all(moves.game(instance, 1) == game for moves, game in playable.items())
    assert all(read_moves(json.loads(json.dumps(one)), instance, 1) == one for one in playable)
    for count in range(3):
        places = (product(range(size), repeat=count) for size in (7, 4))
        for finished, nodes, steps in product(range(5), *places):
            if (finished, nodes, steps) not in playable:
                with pytest.raises(InputError, match="against the rules"):
                    read_moves([finished, list(nodes), list(steps)], instance, 1)


@pytest.mark.parametrize(
    "wish",
    [
        {"moves": [1, [0], [1]]},
        {"moves": [10**30, [], []]},
        {"moves": [1, [1.0], [True]]},
        {"moves": "abc"},
        {"gesture": {"type": "action", "name": "hint"}},
        {"gesture": {"type": "click", "node": -1}},
        {"player": 7},
    ],
)
def test_a_request_that_no_page_sends_is_refused_and_counts_for_nothing(wish):
    place = rooms.new_room(*offer())
    student = Student(place, "Ada")
    with pytest.raises(InputError):
        student.ask(**wish)
    assert losses(place) == []


def test_the_loss_is_the_servers_own_and_the_best_game_before_the_reveal_counts():
    place = rooms.new_room(*offer())
    ada, ben, cy, dee = (Student(place, name) for name in ("Ada", "Ben", "Cy", "Dee"))
    assert {action["name"] for action in ada.scene["bar"]["actions"]} == {"undo", "spread"}
    ada.play(3, "finish", "restart", 2, "finish", "restart", "finish")
    ben.ask(moves=[2, [2], [2]], loss=0)
    cy.play(0)
    assert "burning" in cy.scene["card"]["lines"][0]
    cy.play("finish")
    place.reveal()
    cy.play("restart", 1, "spread")
    dee.play(1, "spread")
    assert losses(place) == [(1, "Ada", 2), (1, "Ben", 2), (3, "Cy", 5), (4, "Dee", 1)]
    assert [one.games for one in place.finishers] == [3, 1, 1, 1]
    assert [one.name for one in place.finishers if one.late] == ["Dee"]
    assert cy.ask()["state"] == "playing" and cy.scene["card"]["title"] == "Place 3 of 4"
    assert cy.ask(news=cy.last["news"]) == {"state": "unchanged"}


def test_a_request_whose_answer_was_lost_can_be_sent_again():
    for instance in (literal.worked_example(), CHANCY):
        place = rooms.new_room(*offer(instance))
        once, twice = Student(place, "Once"), Student(place, "Twice")
        assert twice.ask(name="Twice")["state"] == "playing"
        for step in (7, "spread", "finish"):
            before = twice.moves
            twice.play(step).moves = before
            assert twice.play(step).moves == once.play(step).moves
        assert [player.games for player in place.finishers] == [1, 1]


def test_under_chance_all_get_one_game_on_one_outcome_and_no_look_at_its_luck():
    place = rooms.new_room(*offer(CHANCY, seed=5))
    ada, ben = Student(place, "Ada"), Student(place, "Ben")
    assert ada.play(7, "undo").moves == [0, [], []]
    assert ada.play(7, "spread", "undo", "restart").moves == [1, [7], [1]]
    assert ada.ask(moves=[1, [4], [1]])["moves"] == [1, [7], [1]]
    sent = {
        json.dumps({**json.loads(one.last["parts"]["games"])[0], "outcome": ""})
        for one in (Student(rooms.new_room(*offer(CHANCY, seed)), "Cy") for seed in range(5))
    }
    assert len(sent) == 1
    ada.play("finish"), ben.play(7, "finish")
    loss = simulate(CHANCY, [[CHANCY.ids[7]]], 5).loss
    assert losses(place) == [(1, "Ada", loss), (1, "Ben", loss)]
    assert ada.scene["bar"]["actions"] == []


def test_the_solvers_stay_hidden_until_the_reveal():
    instance = literal.worked_example()
    place = solved(rooms.admit(rooms.new_room(*offer(instance))))
    ada = Student(place, "Ada").play("finish")
    assert b"solver" not in results_csv(place)
    assert "Greedy" not in json.dumps([ada.last, results_content(place)])
    place.reveal()
    found = {name: loss for _, name, loss in losses(place)}
    assert found["The optimum"] == literal.optimum(instance) <= found["The EDA"] <= found["Ada"]
    assert found["Greedy"] == solve(instance, "greedy").loss
    assert ada.ask(news=ada.last["news"]) and len(ada.scene["card"]["bars"]) == 5


def test_under_chance_no_game_by_hand_beats_the_optimum_in_hindsight():
    instance = FORK.replace(fire_chance=0.7)
    place = solved(rooms.admit(rooms.new_room(*offer(instance, seed=1))))
    place.reveal()
    least = min(game.timeline.loss for game in games_by_hand(HandGame(instance, seed=1)))
    assert losses(place)[0] == (None, "The optimum in hindsight", least)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" \t", "Give"),
        ("\u3164\u200b", "Give"),
        ("x" * 21, "at most 20"),
        ("a\x00", "control"),
        ("\u202eadA", "control"),
        ("\ud83d", "control"),
    ],
)
def test_a_nickname_must_be_short_and_visible(text, cause):
    with pytest.raises(InputError, match=cause):
        read_nickname(text)


def test_nicknames_stay_text_in_the_table_and_its_plans_replay():
    place = rooms.new_room(*offer())
    names = ["=1+1", '<b>"a",b</b>', "Zoë 🧑‍🚒", "@x"]
    for node, name in enumerate(names[:3], 1):
        Student(place, name).play(node, "finish")
    Student(place, names[3])
    rows = list(csv.DictReader(io.StringIO(results_csv(place).decode("utf-8-sig"))))
    assert [row["name"] for row in rows] == ["'=1+1", *names[1:3], "'@x"]
    assert [row["loss"] for row in rows] == ["1", "2", "3", ""]
    assert [simulate(PATH, parse_plan(row["plan"], PATH)).loss for row in rows[:3]] == [1, 2, 3]


def test_taken_removed_full_and_closed(monkeypatch):
    monkeypatch.setattr(room, "MOST_PLAYERS", 2)
    place = rooms.new_room(*offer())
    rude = Student(place, "Rude").play(1, "spread", "restart")
    assert "already" in Student(place, " ｒUDE\u200b").last["refusal"]
    ben = Student(place, "Ben")
    assert "full" in Student(place, "Cy").last["refusal"]
    place.remove(place.finishers[0].key)
    assert "removed" in rude.ask()["refusal"] and "removed" in rude.ask(name="rude")["refusal"]
    rude.ask(name="Polite")
    assert losses(place) == [(1, "Polite", 1)]
    place.set_closed(True)
    assert ben.play("finish").moves == [0, [], []] and "closed" in ben.scene["bar"]["text"]
    assert "closed" in Student(place, "Dee").last["refusal"]
    place.set_closed(False)
    assert ben.play("finish").scene["card"]["title"] == "Handed in"


def test_a_game_that_cannot_be_played_is_refused(monkeypatch):
    with pytest.raises(InputError, match="over before"):
        rooms.new_room(*offer(Instance(range(2), [(0, 1)])))
    monkeypatch.setattr(rooms, "MOST_NODES", 4)
    with pytest.raises(InputError, match="up to 4 nodes"):
        rooms.new_room(*offer())


def test_a_full_server_forgets_only_empty_or_old_challenges(monkeypatch):
    monkeypatch.setattr(rooms, "MOST_ROOMS", 2)
    used, empty = (rooms.admit(rooms.new_room(*offer())) for _ in range(2))
    Student(used, "Ada")
    with pytest.raises(InputError, match="holds 2 challenges"):
        rooms.admit(rooms.new_room(*offer()))
    used.used_at = empty.used_at = time.monotonic() - 3600
    rooms.admit(rooms.new_room(*offer()))
    assert (rooms.find(used.code.lower()), rooms.find(empty.code)) == (used, None)
    used.used_at -= 3600 * rooms.HOURS_KEPT + 1
    assert rooms.find(used.code) is None


def test_only_the_key_finds_a_challenge_and_what_was_kept_makes_it_again():
    place = rooms.admit(rooms.new_room(*offer(CHANCY, seed=5)))
    Student(place, "Ada").play(7, "finish")
    ben = Student(place, "Ben").play("spread")
    place.set_closed(True)
    game, kept = keeping.kept_game(place), keeping.kept_class(place)
    assert keeping.living_room(kept) is place
    for other in (kept.replace(place.key, "é"), kept.replace(place.key, ""), "[]", "{", ""):
        assert keeping.living_room(other) is None
    assert rooms.admit(keeping.rebuilt_room(game, kept)).code != place.code
    rooms.forget(place)
    again = rooms.admit(keeping.rebuilt_room(game, kept))
    assert (keeping.kept_class(again), results_csv(again)) == (kept, results_csv(place))
    ben.place = again
    assert ben.ask()["moves"] == [1, [], []]
    assert np.allclose(again.instance.coordinates, place.drawing.coordinates)
    with pytest.raises(InputError, match="damaged"):
        keeping.rebuilt_room(game, kept.replace("[7], [1]", "[7, 7], [1, 1]"))


def test_a_restart_counts_no_game_twice():
    place = rooms.new_room(*offer())
    ada = Student(place, "Ada").play(1, "spread", "restart", "finish")
    ada.place = keeping.rebuilt_room(keeping.kept_game(place), keeping.kept_class(place))
    ada.ask()
    assert [(player.loss, player.games) for player in ada.place.finishers] == [(1, 2)]


def test_a_new_round_has_new_luck_and_stays_when_the_teacher_comes_back():
    teacher = Teacher(Tab(), lambda: None)
    teacher.recall("", "")
    teacher.propose(offer(CHANCY, seed=5))
    teacher.propose_next_round(teacher.room)
    second = teacher.room
    teacher.propose(offer(CHANCY, seed=5))
    assert (teacher.room, second.seed) == (second, 6)
    teacher.propose(offer(CHANCY, seed=4))
    assert teacher.room.seed == 4


def test_a_challenge_with_players_is_replaced_only_with_leave():
    teacher = Teacher(Tab(), lambda: None)
    teacher.propose(offer(FORK))
    teacher.recall("", "")
    teacher.propose(offer())
    first = teacher.room
    assert first.instance is PATH and list(rooms._rooms.values()) == [first]
    Student(first, "Ada")
    teacher.propose(offer())
    assert (teacher.room, teacher.offer) == (first, None)
    teacher.propose(offer(FORK))
    assert teacher.room is first
    teacher.accept()
    assert teacher.room.instance is FORK and rooms.find(first.code) is None


@pytest.mark.parametrize(
    ("origin", "own", "expected"),
    [
        ("http://localhost:5006/", [], []),
        ("http://[::1]:5006/", ["http://127.0.0.1:8/"], []),
        ("http://0.0.0.0:5006/", ["http://10.0.0.2:5006/"], ["http://10.0.0.2:5006/"]),
        ("http://desk:1/", ["http://10.0.0.2:1/"], ["http://10.0.0.2:1/", "http://desk:1/"]),
        ("https://school.example/ffp2/", [], ["https://school.example/ffp2/"]),
        ("http://10.0.0.2:5006/app", None, ["http://10.0.0.2:5006/"]),
    ],
)
def test_the_class_is_given_only_addresses_that_reach_the_server(
    monkeypatch, origin, own, expected
):
    monkeypatch.setattr(HOSTING, "has_routes", True)
    monkeypatch.setattr(HOSTING, "addresses", own)
    assert invitation.addresses(origin, "BCDF") == [f"{base}c/BCDF" for base in expected]
