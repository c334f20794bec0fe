"""Colourings that show a whole game, or many, in one picture."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from bokeh.palettes import Plasma256, Viridis256

from explorer.drawing.board.scene import Kind, Overlay
from explorer.drawing.board.wording import short_time
from explorer.drawing.cells import contour_times
from explorer.drawing.excerpt import reach_of
from explorer.drawing.graph_style import Look, elements_present, state_names
from ffp2core import Timeline
from ffp2core.game import BOTH, BURNING, DEFENDED, FLOODED, NEVER, UNTOUCHED
from ffp2core.play import saved_only_by

_MOST_SHADES = 8


def arrival_map(timeline: Timeline, elements: Sequence[int], title: str, look: Look) -> Overlay:
    """Nodes by when the first of `elements` (0 fire, 1 flood) reached them, in equal spans."""
    times = np.min([(timeline.burned_time, timeline.flooded_time)[e] for e in elements], axis=0)
    ends, labels = (_spans_of_time if timeline.instance.is_timed else _spans_of_steps)(times)
    labels = ["Start", *labels]
    shades = np.linspace(50 if look.dark else 15, 240, max(len(labels), 2)).astype(int)
    kinds = [Kind(label, Plasma256[shade]) for label, shade in zip(labels, shades, strict=False)]
    sources = elements_present(timeline.instance) & sum(BURNING << e for e in elements)
    kinds[0] = Kind("Start", kinds[0].colour, sources)
    index = np.searchsorted([0, *ends], times)
    index[timeline.defended_at < NEVER] = len(kinds) + 1
    kinds += [Kind("Never", look.fills[UNTOUCHED]), Kind("Defended", look.fills[4], DEFENDED)]
    index[(timeline.defended_at < NEVER) & (times < np.inf)] = len(kinds)
    kinds.append(Kind("Defended, but lost", look.edge, DEFENDED))
    return Overlay(title, kinds, index, elements)


def _spans_of_steps(steps: np.ndarray) -> tuple[list[float], list[str]]:
    last = int(steps[steps < np.inf].max(initial=0))
    width = max(-(-last // _MOST_SHADES), 1)
    spans = [(first, min(first + width - 1, last)) for first in range(1, last + 1, width)]
    labels = [f"Step {a}" if a == b else f"Steps {a}–{b}" for a, b in spans]
    return [end for _, end in spans], labels


def _spans_of_time(times: np.ndarray) -> tuple[list[float], list[str]]:
    last = float(times[times < np.inf].max(initial=0))
    ends = [*contour_times(times).tolist(), last] if last else []
    return ends, [f"{short_time(a)}–{short_time(b)}" for a, b in pairwise([0.0, *ends])]


def difference_map(a: Timeline, b: Timeline, look: Look) -> Overlay:
    kinds = [
        Kind("Saved by both", look.fills[UNTOUCHED]),
        Kind("Saved by A only", look.series[0], DEFENDED),
        Kind("Saved by B only", look.accent, BOTH),
        Kind("Each saves it from one element", look.series[3], FLOODED),
        Kind("Lost by both", look.edge, BURNING),
    ]
    index = saved_only_by(a, b) + 2 * saved_only_by(b, a)
    index[(index == 0) & (np.minimum(a.burned_at, a.flooded_at) < NEVER)] = 4
    return Overlay("Difference", kinds, index, reach=lambda: reach_of([a, b]))


def defence_map(timeline: Timeline, shares: np.ndarray, title: str, look: Look) -> Overlay:
    """Nodes by the share of plans that defend them, around the start's sources."""
    labels = ("Up to 25%", "Up to 50%", "Up to 75%", "Over 75%")
    shades = (95, 150, 205, 250) if look.dark else (240, 185, 115, 30)
    kinds = [Kind("Never", look.fills[UNTOUCHED])]
    kinds += [Kind(text, Viridis256[at], DEFENDED) for text, at in zip(labels, shades, strict=True)]
    index = np.ceil(shares * len(labels)).astype(np.int64)
    names = state_names(timeline.instance)
    for code in (BURNING, FLOODED, BOTH):
        index[timeline.instance.state == code] = len(kinds)
        kinds.append(Kind(names[code], look.fills[code], code))
    return Overlay(title, kinds, index, reach=lambda: reach_of([timeline]).including(shares > 0))
