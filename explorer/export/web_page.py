"""A whole game as one HTML file that needs no server and no network."""

import json
from html import escape
from string import Template
from typing import Any

import numpy as np

from explorer.assets import ASSETS
from explorer.drawing.graph_style import Look
from explorer.export import marks
from ffp2core import Instance
from ffp2core.text import printable

_MOST_FRAMES = 1001


def html_bytes(scene: marks.Scene, instance: Instance, step: int, look: Look) -> bytes:
    steps = scene.frames(_MOST_FRAMES)
    data = {
        "width": marks.WIDTH,
        "height": marks.HEIGHT,
        "font": marks.FONT_FAMILY,
        "halo": marks.HALO,
        "background": scene.background,
        "corners": {shape: corners.tolist() for shape, corners in marks.CORNERS.items()},
        "steps": steps,
        "start": int(np.searchsorted(steps, step)),
        "milliseconds": marks.frame_milliseconds(len(steps)),
        "marks": [_record(mark, steps) for mark in scene.marks],
        "points": scene.points.round(1).tolist(),
        "names": [printable(instance.label(node)) for node in range(instance.num_nodes)],
    }
    folder = ASSETS / "export"
    page = Template((folder / "replay.html").read_text("utf-8")).substitute(
        title=escape(scene.title),
        scheme="dark" if look.dark else "light",
        background=look.background,
        text=look.text,
        edge=look.edge,
        # Without "<" no text can close the script element or open a comment in it.
        scene=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script=(folder / "replay.js").read_text("utf-8"),
    )
    return page.encode()


def _record(mark: marks.Mark, steps: list[int]) -> dict[str, Any]:
    record = vars(mark) | {"kind": type(mark).__name__}
    if isinstance(mark, marks.Text):
        words = mark.words if isinstance(mark.words, str) else list(map(mark.words, steps))
        return record | {"words": words, "y": mark.baseline}
    arrays = {"rows": mark.rows.round(1), "since": mark.since, "until": mark.until}
    return record | {name: array.tolist() for name, array in arrays.items()}
