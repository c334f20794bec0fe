"""The default solver: a good plan at once, then a proof that nothing is better."""

from dataclasses import dataclass

from ffp2core.solvers import cp_sat, greedy
from ffp2core.solvers.search import Search, Solver


@dataclass(frozen=True)
class Settings:
    pass


def run(search: Search, settings: Settings) -> None:
    greedy.run(search, greedy.Settings())
    cp_sat.prove(search)


SOLVER = Solver(
    name="auto",
    title="Automatic",
    summary="Finds a good plan at once and improves it until it is proved or time is up.",
    settings=Settings,
    run=run,
    rank=0,
    time_limit=10.0,
)
