"""The kinds of fact in the lessons with chance."""

from bisect import bisect
from functools import cache

import networkx as nx

import ffp2core
from tests.ffp2core.chance_reference import exact_loss


def at(lesson, percent, **changes):
    return lesson.instance.replace(fire_chance=percent / 100, **changes)


def average(lesson, percent, firefighters=0):
    instance = at(lesson, percent, firefighters=firefighters)
    return ffp2core.expect(instance, lesson.order, outcomes=8192).loss


def threshold(lesson, firefighters, level):
    """The first whole per cent at which the expected loss is above the level."""
    found = bisect(range(101), level, key=lambda percent: average(lesson, percent, firefighters))
    assert lesson.thresholds[lesson.firefighter_choices.index(firefighters)] == found
    return found


def level(lesson):
    """The one round loss that is passed at every threshold."""
    pairs = list(zip(lesson.thresholds, lesson.firefighter_choices, strict=True))
    below = max(average(lesson, percent - 1, crew) for percent, crew in pairs)
    above = min(average(lesson, percent, crew) for percent, crew in pairs)
    (found,) = [loss for loss in range(0, 1000, 50) if below < loss < above]
    return found


@cache
def branches(lesson):
    """The lesson's tree by position, with its edges leading away from the fire."""
    graph = nx.Graph(lesson.instance.edges.tolist())
    assert nx.is_tree(graph)
    assert lesson.instance.timetable == ((1, 1),)
    return nx.bfs_tree(graph, int(lesson.instance.game.sources[0]))


def once_in(lesson, node):
    steps = len(nx.ancestors(branches(lesson), lesson.instance.position(node)))
    return lesson.fire_chance**-steps


def saves(lesson, node, percent):
    """As a class works it out: the costs behind a node, each times its chance to burn."""
    tree, instance = branches(lesson), lesson.instance
    return sum(
        instance.fire_loss[each] * (percent / 100) ** len(nx.ancestors(tree, each))
        for each in nx.dfs_tree(tree, instance.position(node))
    )


def moves(lesson):
    return lesson.instance.ids_at((lesson.instance.state == 0).nonzero()[0])


def best_move(lesson, percent):
    return max(moves(lesson), key=lambda node: saves(lesson, node, percent))


def wins_at(lesson, node):
    percents = [percent for percent in range(1, 101) if best_move(lesson, percent) == node]
    assert percents == list(range(percents[0], percents[-1] + 1))
    return percents


def enumerated(lesson, node):
    """Over all outcomes. A try back towards the fire changes nothing, and is left out."""
    own = lesson.instance
    game = ffp2core.Instance(
        own.ids,
        list(branches(lesson).edges),
        directed=True,
        state=own.state,
        fire_loss=own.fire_loss,
        fire_chance=lesson.fire_chance,
        timetable=own.timetable,
    )
    return exact_loss(game, [own.position(node)])


def certain_optimum(lesson):
    """The expected loss of the starting plan, which is the best if spread is certain."""
    certain = at(lesson, 100)
    best = min(moves(lesson), key=lambda node: ffp2core.simulate(certain, [node]).loss)
    assert lesson.order == (best,)
    return enumerated(lesson, *lesson.order)


FACTS = {
    "chance": lambda lesson: 100 * lesson.fire_chance,
    "about": lambda lesson, percent: float(f"{average(lesson, percent):.1g}"),
    "level": level,
    "threshold": threshold,
    "once in": once_in,
    "saves": saves,
    "best move from": lambda lesson, node: wins_at(lesson, node)[0],
    "best move up to": lambda lesson, node: wins_at(lesson, node)[-1],
    "certain optimum": certain_optimum,
    "expected optimum": lambda lesson: enumerated(
        lesson, best_move(lesson, 100 * lesson.fire_chance)
    ),
}
