"""What a finished game is worth: against the optimum, or against the best plan with its luck."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from explorer.drawing.board.scene import Action, Card, LossBar
from explorer.drawing.board.wording import percent, step_name
from explorer.server.pools import Job
from explorer.server.solver_runs import solve_in
from ffp2core import Result, Timeline, simulate
from ffp2core.play import luck_of, review
from ffp2core.result import result_of
from ffp2core.risk import measure
from ffp2core.text import loss_text

SECONDS_PER_SEARCH = 3.0
# About a second.
_WORK_FOR_LUCK = 1e9
# By how much the worse outcomes must outweigh the better ones for this one to be lucky.
_LUCKY = 1 / 3
_COMPARE = Action("compare", "Compare")


class Verdict(NamedTuple):
    card: Card
    rival: Result
    slipped_at: int | None = None


def own_bars(timeline: Timeline) -> list[LossBar]:
    idle = simulate(timeline.instance, [], timeline.seed)
    return [LossBar("You", timeline.loss, own=True), LossBar("Doing nothing", idle.loss)]


def against_the_optimum(timeline: Timeline, job: Job) -> Verdict:
    instance = timeline.instance
    solve = partial(solve_in, job, time_limit=SECONDS_PER_SEARCH)
    best, slipped_at, certain = review(timeline, solve)
    rival = replace(result_of(best.timeline, "auto"), optimal=best.optimal)
    name = "The optimum" if best.optimal else "The best known"
    greedy = LossBar("Greedy", solve_in(job, instance, "greedy").loss)
    bars = [*own_bars(timeline), greedy, LossBar(name, rival.loss)]
    if slipped_at is None:
        title = "Perfect!" if best.optimal else "As good as any found"
        line = "No plan loses less." if best.optimal else "The search found nothing better."
        return Verdict(Card(title, [line], bars, tone="good"), rival)
    doubt = "" if certain else ", as far as a short search can tell"
    when = step_name(instance, slipped_at)
    actions = [Action("back", f"Retry {when}"), _COMPARE]
    card = Card("Game over", [f"{name} slipped away at {when}{doubt}."], bars, actions)
    return Verdict(card, rival, slipped_at)


def with_the_same_luck(
    timeline: Timeline, known: Sequence[Result], search: bool, job: Job
) -> Verdict:
    """The rival is the plan that is best on average, chosen without a look at this outcome."""
    instance = timeline.instance
    found = [solve_in(job, instance, time_limit=SECONDS_PER_SEARCH)] if search else []
    best = min([*found, *known], key=lambda run: run.loss)
    risk = measure(best.timeline, 0, _WORK_FOR_LUCK, job.cancelled)
    here = simulate(instance, best.plan, timeline.seed).loss
    title, skill = _skill(timeline.loss, here)
    lines = [
        skill,
        f"On average it loses {loss_text(best.loss, best.error)}. {_luck(*luck_of(here, risk))}",
    ]
    bars = [*own_bars(timeline), LossBar("The best known plan", here)]
    tone = "plain" if title == "Game over" else "good"
    return Verdict(Card(title, lines, bars, [_COMPARE], tone), best)


def _skill(own: float, rival: float) -> tuple[str, str]:
    if math.isclose(own, rival, rel_tol=1e-9):
        return "As good as the plan", "With your luck, it loses just as much."
    gap = loss_text(abs(own - rival))
    if own > rival:
        return "Game over", f"With your luck, it loses {gap} less."
    doubt = "One outcome cannot tell who is better."
    return "You beat the plan, this time", f"With your luck, it loses {gap} more. {doubt}"


def _luck(better: float, worse: float) -> str:
    if worse - better > _LUCKY:
        return f"This was a lucky outcome: {percent(worse)} go worse."
    if better - worse > _LUCKY:
        return f"This was an unlucky outcome: {percent(better)} go better."
    return f"This was an ordinary outcome: {percent(better)} go better, {percent(worse)} worse."
