"""What a front shows, in words that claim no more than is proved."""

from explorer.views.solve.standings import loss_phrase
from explorer.views.solve.sweeps.front.tracing import Tracing
from ffp2core import Instance
from ffp2core.solvers import is_warm
from ffp2core.text import capitalised, counted, loss_text
from ffp2core.trade_off import EQUAL, Front, Point, percent_text

_CONVEX = (
    "Weighting finds only the front's convex part: the plans that are best for some priority. "
    "Other good compromises may lie in the unshaded gaps."
)
_COMPETE = "With another number of firefighters, the two may compete for them."


def introduction(instance: Instance) -> str:
    fire, flood = instance.elements
    return (
        f"One crew cannot be everywhere. Start solves the game for several priorities: at 80% for "
        f"{fire}, a loss to {fire} counts four times as much as one to {flood}.\n{_CONVEX}"
    )


def losses(point: Point) -> str:
    pairs = zip((point.fire, point.flood), point.errors or (None, None), strict=True)
    names = point.run.instance.elements
    return ", ".join(f"{name} {loss_text(*pair)}" for name, pair in zip(names, pairs, strict=True))


def caption(point: Point) -> str:
    total = loss_phrase(point.run.loss, point.run.error)
    return f"{capitalised(losses(point))}: {total}{', optimal' * point.run.optimal}"


def tooltip(front: Front, point: Point) -> str:
    fire = point.run.instance.elements[0]
    total = f"Total {loss_text(point.run.loss, point.run.error)}"
    if front.has_least_total(point):
        is_least = any(s.weights == EQUAL and s.proves(point) for s in front.searches)
        total += ", the least possible" if is_least else ", the least found"
    if span := front.priorities(point):
        shares = " to ".join(dict.fromkeys(map(percent_text, span)))
        priority = f"Best found at {shares} priority for {fire}"
    else:
        share = percent_text(point.weights.priority)
        priority = f"Met at {share} priority for {fire}\nA compromise that no priority favours"
    lines = [capitalised(losses(point)), total, priority]
    if point.errors is None:
        lines.append(
            "Proved: lowering one loss raises the other" if front.is_proved(point) else "Not proved"
        )
    return "\n".join(lines)


def verdict(tracing: Tracing) -> str:
    """How far the front can be trusted."""
    front = tracing.front
    if tracing.task:
        return f"{counted(len(front.points), 'plan')} so far. Pick one to replay it."
    if len(front.points) == 1 and front.is_complete:
        return f"No trade-off: one plan is proved best against both at once. {_COMPETE}"
    if len(front.points) == 1 and tracing.weights is None:
        return f"No trade-off was found: one plan did best against both at once. {_COMPETE}"
    plans = f"{counted(len(front.points), 'plan')}; pick one to replay it."
    if front.is_complete:
        return f"{plans} The convex part is complete."
    if tracing.weights is not None:
        remedy = "the sweep was stopped" if tracing.stopped else "allow more searches"
        return f"{plans} The convex part may have more: {remedy}."
    return f"{plans} No gap gave another, but the convex part is not proved complete."


def small_print(front: Front) -> str:
    if front.points[0].errors:
        proof = (
            "Under chance nothing is proved. Bars are one standard error, "
            "so close plans may really lie in another order."
        )
    elif any(map(front.is_proved, front.points)):
        proof = (
            "Proved: best for a priority that counts both losses, to a billionth of the weighted "
            "sum. So no plan lowers one loss without raising the other."
        )
    else:
        proof = "No plan is proved. That takes Automatic or an exact solver, and time."
    return proof if front.is_complete and len(front.points) == 1 else f"{proof}\n{_CONVEX}"


def status(tracing: Tracing) -> str:
    done = len(tracing.front.searches)
    if tracing.error:
        return f"Failed: {tracing.error}"
    if tracing.task is None or tracing.weights is None:
        ending = "Stopped" if tracing.stopped else "Finished"
        return f"{ending} · {done} {'search' if done == 1 else 'searches'}"
    instance = tracing.instance
    if tracing.paused:
        phase = "Paused"
    elif waiting := tracing.task.waiting_text:
        phase = f"{waiting}, as other solvers are running"
    elif is_warm(tracing.solver, instance.kind):
        phase = f"Searching at {percent_text(tracing.weights.priority)} for {instance.elements[0]}"
    else:
        phase = "Compiling; this happens only once"
    return f"{phase} · {done} of at most {tracing.budget} done"
