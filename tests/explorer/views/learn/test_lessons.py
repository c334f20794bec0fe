import re
import tomllib

import networkx as nx
import numpy as np
import pytest

import ffp2core
from explorer.content.lessons import LESSON_FILES, LESSONS
from explorer.views.learn.checking import border, check
from ffp2core.game import BURNING, DEFENDED, FLOODED
from ffp2core.solvers import run_solver
from tests.explorer.views.learn import chance_facts

FILES = {
    lesson.key: tomllib.loads(path.read_text("utf-8"))
    for lesson, path in zip(LESSONS, LESSON_FILES, strict=True)
}
BY_KEY = {lesson.key: lesson for lesson in LESSONS}
each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=list(BY_KEY))


def proven_loss(instance):
    result = ffp2core.solve(instance, "cp-sat", threads=1, time_limit=300)
    assert result.optimal
    return result.loss


def optimum(lesson, firefighters=None, only=None, opening=()):
    instance = lesson.load().instance
    instance = instance.replace(firefighters=firefighters or instance.firefighters)
    if only:
        element = {"fire": BURNING, "flood": FLOODED}[only]
        instance = instance.replace(state=instance.state & (element | DEFENDED))
    steps = len(opening) // instance.firefighters
    return proven_loss(instance.replace(state=ffp2core.simulate(instance, opening).codes(steps)))


def border_reached(lesson, within):
    instance = lesson.load().instance
    return proven_loss(instance.replace(fire_loss=border(instance), horizon=within)) > 0


def greedy(lesson, rules):
    start = lesson.load()
    (loss,) = {ffp2core.solve(start.instance, "greedy", rule=rule).loss for rule in rules}
    assert start.loss == loss
    return loss


def branch(lesson, node):
    instance = lesson.load().instance
    graph = nx.Graph(instance.edges.tolist())
    graph.remove_nodes_from(np.flatnonzero(instance.state).tolist())
    return len(nx.node_connected_component(graph, instance.position(node)))


def skipped(lesson):
    """The last entry that was passed over because it burned."""
    game = lesson.load().timeline
    burning = (game.read_at < game.NEVER) & (game.burned_at[game.order] < game.read_at)
    return game.instance.ids_at(game.order[burning])[-1]


def each(lesson, of):
    (loss,) = set(getattr(lesson.load().instance, of))
    return loss


def due(lesson, node):
    instance = lesson.load().instance
    return ffp2core.simulate(instance, []).burned_time[instance.position(node)]


def nearest_first(lesson):
    """The loss of the starting plan, which takes the named places by their distance on the map."""
    start = lesson.load()
    instance = start.instance
    places = instance.coordinates
    distances = np.linalg.norm(places - places[instance.state == BURNING], axis=1)
    named = [node for node in distances.argsort()[1:] if instance.labels[node]]
    assert start.plan == instance.ids_at(named)
    return start.loss


def takeover(lesson):
    run = run_solver(lesson.instance, "eda", lesson.solver_settings, threads=1, recording=True)
    return next(
        each.number for each in run.generations if len(set(each.families[each.centres])) == 1
    )


FACTS = chance_facts.FACTS | {
    "takeover": takeover,
    "due": due,
    "nearest first": nearest_first,
    "interval": lambda lesson: lesson.load().instance.interval,
    "optimum": optimum,
    "border reached": border_reached,
    "greedy": greedy,
    "branch": branch,
    "skipped": skipped,
    "each": each,
    "start": lambda lesson: lesson.load().loss,
    "unopposed": lambda lesson: ffp2core.simulate(lesson.load().instance, []).loss,
    "goal": lambda lesson: lesson.most_loss,
}


def solved(lesson):
    instance = lesson.load().instance
    if lesson.tool == "solve":
        return ffp2core.solve(instance, "eda", threads=1, **lesson.solver_settings).timeline, "eda"
    crew = max(lesson.firefighter_choices, default=instance.firefighters)
    order = FILES[lesson.key].get("solution", lesson.order)
    if lesson.thresholds:
        instance = instance.replace(fire_chance=lesson.thresholds[-1] / 100)
    return ffp2core.simulate(instance.replace(firefighters=crew), order), "manual"


@pytest.mark.parametrize(
    ("key", "name"), [(key, name) for key, data in FILES.items() for name in data["facts"]]
)
def test_facts_are_true(key, name):
    fact = dict(FILES[key]["facts"][name])
    claimed, work_out = fact.pop("value"), FACTS[fact.pop("is")]
    assert work_out(BY_KEY[key], **fact) == claimed


@each_lesson
def test_prose_is_short_and_takes_its_numbers_from_the_facts(lesson):
    data = FILES[lesson.key]
    prose = "\n".join(
        data.get(name, "") for name in ("text", "task", "hint", "success", "question")
    )
    assert not re.search(r"\d", re.sub(r"(?m)^\d\. ", "", prose))
    assert "{" not in lesson.text + lesson.task + lesson.hint + lesson.success
    assert 60 <= len(lesson.text.split()) <= 110
    crews = {("one", "two").index(word) + 1 for word in re.findall(r"(one|two) firef", prose)}
    assert crews <= {lesson.load().instance.firefighters, *lesson.firefighter_choices}
    assert lesson.load().instance.coordinates is not None


@each_lesson
def test_the_start_fails_and_a_solution_passes(lesson):
    verdict = check(lesson, lesson.load().timeline, "manual", lesson.right_answer)
    assert not verdict.passed
    assert verdict.message
    found = lesson.firefighter_choices[:-1]
    assert check(lesson, *solved(lesson), lesson.right_answer, found) == (True, lesson.success)


@pytest.mark.parametrize("key", ["rules", "order", "greedy", "compete", "urgent", "castle"])
def test_a_goal_called_the_best_is_the_optimum(key):
    assert BY_KEY[key].most_loss == FILES[key]["facts"]["best"]["value"]


def test_the_verdict_says_what_is_missing():
    lesson = BY_KEY["order"]
    game, _ = solved(lesson)
    easier = ffp2core.simulate(game.instance.replace(firefighters=4), game.plan)
    for attempt, words in [
        ((lesson.load().timeline, "manual", 1), "loses 4, and the goal is 3"),
        ((game, "cp-sat", 1), "A solver made this plan"),
        ((easier, "manual", 1), "has been changed"),
        ((game, "manual", None), "answer the question"),
        ((game, "manual", 7), "answer the question"),
        ((game, "manual", 0), "can go anywhere"),
    ]:
        passed, message = check(lesson, *attempt)
        assert not passed
        assert words in message


def test_the_grid_lesson_points_to_the_second_firefighter():
    lesson = BY_KEY["grid"]
    message = check(lesson, lesson.load().timeline, "manual").message
    assert message == "The fire reaches the border at step 6. Is 1 firefighter enough?"


def test_only_the_eda_passes_its_lesson():
    lesson = BY_KEY["eda"]
    best = ffp2core.solve(lesson.load().instance, "cp-sat", threads=1).timeline
    assert "EDA has not had its turn" in check(lesson, best, "cp-sat", lesson.right_answer).message


def test_the_elements_can_be_renamed():
    lesson = BY_KEY["compete"]
    game, _ = solved(lesson)
    renamed = game.instance.replace(elements=("measles", "flu"))
    assert check(lesson, ffp2core.simulate(renamed, game.plan), "manual").passed
