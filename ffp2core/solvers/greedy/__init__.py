"""Classic rules: at each step, defend the threatened nodes that look most important."""

from dataclasses import dataclass

import numpy as np

from ffp2core.compiling import parts
from ffp2core.game import NEVER, UNTOUCHED
from ffp2core.settings import setting
from ffp2core.simulation import Timeline, simulate
from ffp2core.solvers.entry import Solver
from ffp2core.solvers.greedy.kernels import loss_behind, play_greedily
from ffp2core.solvers.greedy.timed_kernels import loss_behind_cells, play_timed_greedily
from ffp2core.solvers.search import Search, sample_search

FIXED_RULES = ("degree", "loss", "descendants")
RANDOM_PARTS = (parts.RISK, parts.TIMED_GREEDY)
_BREADTH = 4
_CANDIDATES_FOR_FIRST = 6


@dataclass(frozen=True)
class Settings:
    rule: str = setting(
        "best",
        "Rule",
        "Among the threatened nodes, prefer the highest degree, the highest loss, the most loss "
        "lying behind the node, or any at random. 'best' tries the first three.",
        choices=("best", *FIXED_RULES, "random"),
    )


def run(search: Search, settings: Settings) -> None:
    if search.judge:
        search.judge.breadth = max(search.judge.breadth, _BREADTH)
    outcomes = search.judge.unopposed_games() if search.judge else [simulate(search.instance)]
    arrival = np.min([[each.burned_time, each.flooded_time] for each in outcomes], axis=(0, 1))
    for rule in FIXED_RULES if settings.rule == "best" else [settings.rule]:
        scores = np.sum([_scores(rule, each, search.random) for each in outcomes], axis=0)
        by_rank = np.argsort(-scores, kind="stable")
        rank = np.empty_like(by_rank)
        rank[by_rank] = range(len(rank))
        spare = np.lexsort((rank, arrival))
        if search.instance.is_classic:
            search.offer(play_greedily(search.game, rank, spare))
        else:
            order = play_timed_greedily(search.instance.timed_game, rank, by_rank, spare)
            search.offer(order)
        if search.judge:
            # Other outcomes threaten other nodes, and leave firefighters over.
            search.offer(np.concatenate([order, by_rank[~np.isin(by_rank, order)]]))
            search.offer(by_rank)
        search.count(1)
        search.report()
        if search.should_stop():
            return
    if search.judge and settings.rule == "best":
        _try_others_first(search)


def _try_others_first(search: Search) -> None:
    """A rule cannot tell which node should come first when any may have fallen."""
    for entry in range(1, _CANDIDATES_FOR_FIRST):
        order = search.best_order[search.instance.state[search.best_order] == UNTOUCHED]
        if entry >= len(order) or search.should_stop():
            return
        search.offer(np.append(order[entry], np.delete(order, entry)))


def _scores(rule: str, unopposed: Timeline, random: np.random.Generator) -> np.ndarray:
    instance, game = unopposed.instance, unopposed.instance.game
    elements = ((unopposed.burned_at, game.fire_loss), (unopposed.flooded_at, game.flood_loss))
    if rule == "degree":
        if instance.directed:
            return np.bincount(instance.edges[:, 0], minlength=instance.num_nodes)
        return np.diff(game.starts)
    if rule == "loss":
        return np.sum([losses * (arrival < NEVER) for arrival, losses in elements], axis=0)
    if rule == "descendants" and unopposed.due_ticks is not None:
        ticks = unopposed.due_ticks.ravel()
        reached = np.flatnonzero(
            np.concatenate([unopposed.burned_at, unopposed.flooded_at]) < NEVER
        )
        latest_first = reached[np.argsort(-ticks[reached], kind="stable")]
        return loss_behind_cells(unopposed.outcome, ticks, latest_first).reshape(2, -1).sum(axis=0)
    if rule == "descendants":
        behind = [
            loss_behind(game, when, np.argsort(-when, kind="stable"), losses)
            for when, losses in elements
        ]
        return np.sum(behind, axis=0)
    return random.random(len(game.state))


def warm_up() -> None:
    run(sample_search(), Settings())


def warm_up_timed() -> None:
    run(sample_search(classic=False), Settings())


SOLVER = Solver(
    name="greedy",
    title="Greedy rule",
    summary="Defends the threatened nodes that look most important. Instant.",
    settings=Settings,
    run=run,
    rank=70,
    parts=(parts.GREEDY,),
    timed_parts=(parts.TIMED_GREEDY,),
    random_parts=RANDOM_PARTS,
)
