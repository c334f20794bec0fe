"""What to show for a user's file: its game, a first plan, and how it was read."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ffp2core import Result, simulate, solve
from ffp2core.formats import Opened, first_names, open_bytes
from ffp2core.limits import Limits
from ffp2core.play import typical_time
from ffp2core.result import result_of
from ffp2core.text import capitalised
from ffp2core.times import time_text

USUAL_INTERVAL = "auto"
_POOR_SHARE = 0.9


def open_with_interval(
    files: Mapping[str, bytes], limits: Limits, options: Mapping[str, Any]
) -> Opened:
    """`open_bytes`, where the interval may be USUAL_INTERVAL: about a typical edge's time.

    That is the pace of the paper's game, in whatever unit the file has.
    """
    if options.get("interval") != USUAL_INTERVAL:
        return open_bytes(files, limits, **options)
    opened = open_bytes(files, limits, **{**options, "interval": 1})
    chosen = [options.get(name) in opened.edge_attributes for name in ("fire_time", "flood_time")]
    times = [typical_time(opened.instance, element) for element in (0, 1) if chosen[element]]
    quickest = min(times, default=math.inf)
    if quickest == math.inf or opened.run:
        return opened
    instance = opened.instance.replace(interval=float(f"{quickest:.2g}"))
    note = (
        f"Firefighters arrive every {time_text(instance.interval)}, about the time that a typical "
        "edge takes. Edit can change that."
    )
    return replace(opened, instance=instance, notes=(*opened.notes, note))


def unused(opened: Opened) -> str:
    """What a file that was read as the paper's game has besides: "directions or times"."""
    if not opened.instance.is_classic:
        return ""
    held = {
        "directions": opened.states_directions,
        "times": set(opened.edge_attributes) - set(opened.chance_attributes),
        "chances": opened.chance_attributes,
    }
    return " or ".join(name for name, present in held.items() if present)


def run_or_nothing(opened: Opened) -> Result:
    return opened.run or result_of(simulate(opened.instance, []))


def run_or_greedy(opened: Opened) -> Result:
    if opened.run or not len(opened.instance.game.sources):
        return run_or_nothing(opened)
    return solve(opened.instance, "greedy", threads=1)


def advice_on(opened: Opened, first: Result) -> str | None:
    """Greedy rules can be of next to no use in a game with times, as on the wildfire landscapes."""
    if opened.run or opened.instance.is_classic:
        return None
    if first.loss <= _POOR_SHARE * result_of(simulate(opened.instance)).loss:
        return None
    return "This first plan is a greedy one, and saves little. Solve searches for a better one."


def reading_text(opened: Opened) -> str:
    """What the file was taken for, so that a wrong guess shows at a glance."""
    facts = opened.reading.facts() | {"first nodes": ", ".join(first_names(opened.instance))}
    return "\n".join(f"{capitalised(name)}: {value}" for name, value in facts.items())
