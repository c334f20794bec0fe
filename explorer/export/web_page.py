"""A whole game as one HTML file that needs no server and no network."""

import json
from html import escape
from string import Template
from typing import Any

import numpy as np

from explorer.assets import ASSETS, plain_script
from explorer.drawing.graph_style import Look
from explorer.export import marks
from explorer.export.frames import Frames
from explorer.export.heading import progress
from ffp2core.text import printable

_MOST_FRAMES = 1001
"""A timed game never has as many, so none of its arrivals is thinned out here."""


def html_bytes(scene: marks.Scene, frames: Frames, start: int, look: Look) -> bytes:
    instance = frames.timeline.instance
    steps = scene.frames(_MOST_FRAMES)
    shown = np.flatnonzero(~np.isnan(scene.points[:, 0])).tolist()
    data = {
        "width": marks.WIDTH,
        "height": marks.HEIGHT,
        "font": marks.FONT_FAMILY,
        "halo": marks.HALO,
        "background": scene.background,
        "corners": {shape: corners.tolist() for shape, corners in marks.CORNERS.items()},
        "steps": steps,
        "start": int(np.searchsorted(steps, start)),
        "milliseconds": marks.frame_milliseconds(len(steps)),
        "marks": [_record(mark, steps) for mark in scene.marks],
        "points": scene.points[shown].round(1).tolist(),
        "names": [printable(instance.label(node)) for node in shown],
    }
    if instance.is_timed:
        data["clock"] = _clock(frames)
    folder = ASSETS / "export"
    page = Template((folder / "replay.html").read_text("utf-8")).substitute(
        title=escape(scene.title),
        scheme="dark" if look.dark else "light",
        background=look.background,
        text=look.text,
        edge=look.edge,
        # Without "<" no text can close the script element or open a comment in it.
        scene=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script=plain_script(folder / "replay.js"),
    )
    return page.encode()


def _record(mark: marks.Mark, steps: list[int]) -> dict[str, Any]:
    record = vars(mark) | {"kind": type(mark).__name__}
    if isinstance(mark, marks.Text):
        words = mark.words if isinstance(mark.words, str) else list(map(mark.words, steps))
        return record | {"words": words, "y": mark.baseline}
    record["rows"] = mark.rows.round(2 if isinstance(mark, marks.Boxes) else 1)
    arrays = {name: part for name, part in record.items() if isinstance(part, np.ndarray)}
    return record | {name: array.tolist() for name, array in arrays.items()}


def _clock(frames: Frames) -> dict[str, Any]:
    """`stops` are the frames of the start, of the firefighters' arrivals and of the end."""
    is_stop = np.isin(frames.times, [*frames.timeline.step_times, frames.timeline.end_time])
    return {
        "times": frames.times.tolist(),
        "stops": np.flatnonzero(is_stop).tolist(),
        "captions": [progress(frames, frame) for frame in range(len(frames.times))],
    }
