"""When something happens, and the rules under the title: in steps, or in times if they matter."""

import numpy as np

from explorer.drawing.graph_style import elements_present
from ffp2core import Instance
from ffp2core.game import BOTH
from ffp2core.instance import crews_text
from ffp2core.text import counted
from ffp2core.times import TICKS

_DIGITS = 6


def short_time(time: float) -> str:
    """Rounded as the board's script rounds it."""
    if time >= 10**_DIGITS:
        return f"{time:,.0f}"
    return f"{float(f'{time:.{_DIGITS}g}'):,.6f}".rstrip("0").removesuffix(".")


def time_name(instance: Instance, time: float) -> str:
    """Such as "step 3" or "time 12.5", to follow "at"."""
    return f"time {short_time(time)}" if instance.is_timed else f"step {int(time)}"


def step_name(instance: Instance, step: int) -> str:
    """The moment at which a step's firefighters arrive."""
    return time_name(instance, instance.crew(step)[0])


def ending(instance: Instance) -> str:
    """What follows "ends", for an instance with a horizon."""
    horizon = instance.horizon or 0
    if not instance.is_timed:
        return f"after {counted(int(horizon), 'step')}"
    # The wildfire files count what is reached before a time, which is a tick less.
    just_before = round(horizon * TICKS) % 1000 == 999
    return f"{'before' if just_before else 'at'} {time_name(instance, horizon)}"


def percent(share: float) -> str:
    """Never rounded to 0% or 100%, which would be a promise. As the board's script has it."""
    if 0.995 <= share < 1:
        return "over 99%"
    return f"{100 * share:.0f}%" if share >= 0.0995 else f"{100 * share:.2g}%"


def chances_text(instance: Instance) -> str:
    """Such as "fire chance 5% to 40%, flood chance 100%, with retry"."""
    present, spans = elements_present(instance) or BOTH, {}
    for element, name in enumerate(instance.elements):
        chances = instance.arc_chances(element)
        if present >> element & 1 and len(chances):
            ends = dict.fromkeys(map(percent, np.quantile(chances, (0, 1))))
            spans[name] = " to ".join(ends)
    if len(set(spans.values())) == 1:
        spans = {"": next(iter(spans.values()))}
    told = [f"{name} chance {span}".strip() for name, span in spans.items()]
    return ", ".join([*told, "with retry" if instance.retry else "one try"])


def facts(instance: Instance) -> str:
    edge = "directed edge" if instance.directed else "edge"
    parts = [counted(instance.num_nodes, "node"), counted(instance.num_edges, edge)]
    parts.append(crews_text(instance))
    if instance.is_random:
        parts.append(chances_text(instance))
    if instance.delay is not None:
        parts.append(f"a defence holds for {short_time(instance.delay)}")
    if instance.horizon is not None:
        parts.append(f"ends {ending(instance)}")
    return " · ".join(parts)
