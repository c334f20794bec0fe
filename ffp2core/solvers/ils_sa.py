"""Lipinski's iterated local search with annealed acceptance (ILS-SA)."""

import math
from dataclasses import dataclass

from ffp2core.compiling import parts
from ffp2core.kernels import new_stream, transpose_randomly
from ffp2core.settings import setting
from ffp2core.solvers import gls
from ffp2core.solvers.entry import Solver
from ffp2core.solvers.search import Search


@dataclass(frozen=True, kw_only=True)
class Settings(gls.Settings):
    iterations: int = setting(
        500, "Iterations", "How many local searches to run.", symbol="T", least=1
    )
    kick: int = setting(
        5,
        "Swaps per kick",
        "Random swaps that shake the plan before each local search.",
        symbol="τ",
        most=1_000_000,
    )
    accept: str = setting(
        "annealed",
        "Accept worse plans",
        "When to go on from a plan that is worse than the best; annealed is less and less often.",
        choices=("annealed", "always", "never"),
        added_later=True,
    )


def acceptance(loss: float, best_loss: float, iteration: int, settings: Settings) -> float:
    """The probability that a candidate becomes the base of the next iteration."""
    if loss <= best_loss or settings.accept == "always":
        return 1.0
    if settings.accept == "never":
        return 0.0
    return math.exp(-(loss - best_loss) * iteration / settings.iterations)


def run(search: Search, settings: Settings) -> None:
    stream = new_stream(search.random)
    base, base_loss = gls.improve(search, settings, gls.random_order(search), stream)
    search.offer(base)
    search.report(1 / settings.iterations, iteration=0, mean=base_loss)
    for iteration in range(1, settings.iterations):
        if search.should_stop():
            return
        kicked = base.copy()
        transpose_randomly(kicked, settings.kick, stream)
        candidate, loss = gls.improve(search, settings, kicked, stream)
        chance = acceptance(loss, search.best_loss, iteration, settings)
        if search.random.random() < chance:
            base, base_loss = candidate, loss
        if loss < search.best_loss:
            search.offer(candidate)
        search.report((iteration + 1) / settings.iterations, iteration=iteration, mean=base_loss)


SOLVER = Solver(
    name="ils-sa",
    title="Iterated local search (ILS-SA)",
    summary="Shakes a plan and improves it again, accepting worse plans less and less often.",
    settings=Settings,
    run=run,
    rank=50,
    parts=(parts.LOCAL_SEARCH,),
    timed_parts=(parts.TIMED_LOCAL_SEARCH,),
    random_parts=(parts.RISK, parts.RANDOM_LOCAL_SEARCH),
)
