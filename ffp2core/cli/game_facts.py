"""An instance's edges and rules as `ffp2 info` tells them: only what its game has."""

from typing import Any

import numpy as np

from ffp2core.edges import TIME_NAMES
from ffp2core.instance import Instance
from ffp2core.text import counted, listed
from ffp2core.times import time_text


def game_facts(instance: Instance) -> dict[str, object]:
    """For people."""
    facts: dict[str, object] = {"edges": instance.num_edges}
    if instance.directed:
        facts["edges"] = f"{instance.num_edges}, directed"
    for name in TIME_NAMES:
        if ((times := getattr(instance, name)) != 1).any():
            facts[name.replace("_", " ")] = _span_text(times)
    if instance.timetable is not None:
        arrivals = [f"{count} at {time_text(time)}" for time, count in instance.timetable]
        facts["firefighters"] = listed(arrivals)
    elif instance.is_timed:
        facts["firefighters"] = f"{instance.firefighters} every {time_text(instance.interval)}"
    else:
        facts["firefighters per step"] = instance.firefighters
    facts["horizon"] = "none" if instance.horizon is None else time_text(instance.horizon)
    if instance.delay is not None:
        facts["delay"] = time_text(instance.delay)
    return facts


def game_keys(instance: Instance) -> dict[str, Any]:
    """For JSON, where the game is not the paper's."""
    keys = {
        name: getattr(instance, name) for name in ("directed", "interval", "timetable", "delay")
    }
    if instance.timetable is not None:
        keys |= {"firefighters": None, "interval": None}
    return keys | {name: _span(getattr(instance, name)) for name in TIME_NAMES}


def _span(times: np.ndarray) -> dict[str, Any]:
    finite = times[np.isfinite(times)]
    return {
        "least": float(finite.min()) if len(finite) else None,
        "most": float(finite.max()) if len(finite) else None,
        "never": len(times) - len(finite),
    }


def _span_text(times: np.ndarray) -> str:
    span = _span(times)
    if span["least"] is None:
        return "never"
    text = " to ".join(dict.fromkeys(time_text(span[end]) for end in ("least", "most")))
    return f"{text}; never on {counted(span['never'], 'edge')}" if span["never"] else text
