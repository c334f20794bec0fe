"""Classic rules: at each step, defend the threatened nodes that look most important."""

from dataclasses import dataclass

import numpy as np

from ffp2core.compiling import parts
from ffp2core.game import NEVER
from ffp2core.settings import setting
from ffp2core.simulation import Timeline, simulate
from ffp2core.solvers.greedy.kernels import loss_behind, play_greedily
from ffp2core.solvers.search import Search, Solver, sample_search

FIXED_RULES = ("degree", "loss", "descendants")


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
    unopposed = simulate(search.instance, [])
    arrival = np.minimum(unopposed.burned_at, unopposed.flooded_at)
    for rule in FIXED_RULES if settings.rule == "best" else [settings.rule]:
        rank = np.empty(len(arrival), np.int64)
        rank[np.argsort(-_scores(rule, unopposed, search.random), kind="stable")] = range(len(rank))
        search.offer(play_greedily(search.game, rank, np.lexsort((rank, arrival))))
        search.count(1)
        search.report()
        if search.should_stop():
            return


def _scores(rule: str, unopposed: Timeline, random: np.random.Generator) -> np.ndarray:
    game = unopposed.instance.game
    elements = ((unopposed.burned_at, game.fire_loss), (unopposed.flooded_at, game.flood_loss))
    if rule == "degree":
        return np.diff(game.starts)
    if rule == "loss":
        return np.sum([losses * (arrival < NEVER) for arrival, losses in elements], axis=0)
    if rule == "descendants":
        behind = [
            loss_behind(game, when, np.argsort(-when, kind="stable"), losses)
            for when, losses in elements
        ]
        return np.sum(behind, axis=0)
    return random.random(len(game.state))


def warm_up() -> None:
    run(sample_search(), Settings())


SOLVER = Solver(
    name="greedy",
    title="Greedy rule",
    summary="Defends the threatened nodes that look most important. Instant.",
    settings=Settings,
    run=run,
    rank=70,
    parts=(parts.GREEDY,),
)
