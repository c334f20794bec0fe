"""An instance's edges and rules as `ffp2 info` tells them: only what its game has."""

from typing import Any

import numpy as np

from ffp2core.edges import CHANCE_NAMES, TIME_NAMES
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
    for name in CHANCE_NAMES:
        if ((chances := getattr(instance, name)) != 1).any():
            facts[name.replace("_", " ")] = _chances_text(chances)
    if instance.is_random:
        facts["tries"] = "until one succeeds" if instance.retry else "one for each edge"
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
    if instance.retry or any((getattr(instance, name) != 1).any() for name in CHANCE_NAMES):
        keys["retry"] = instance.retry
        keys |= {name: _chance_span(getattr(instance, name)) for name in CHANCE_NAMES}
    return keys | {name: _span(getattr(instance, name)) for name in TIME_NAMES}


def _chance_span(chances: np.ndarray) -> dict[str, Any]:
    values = chances if len(chances) else np.ones(1)
    return {"least": float(values.min()), "most": float(values.max()), "mean": float(values.mean())}


def _chances_text(chances: np.ndarray) -> str:
    span = _chance_span(chances)
    if span["least"] == span["most"]:
        return f"{span['least']:.6g}"
    return f"{span['least']:.6g} to {span['most']:.6g}, on average {span['mean']:.3g}"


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
