"""A game as a picture, an animation, a page or a table. None needs a browser or ffmpeg."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from explorer.drawing.graph_style import Look, look_for
from explorer.drawing.layouts import layout
from explorer.export.composition import describe
from explorer.export.frames import frames_for, last_moment
from explorer.export.raster import gif_bytes, png_bytes
from explorer.export.svg import svg_bytes
from explorer.export.table import csv_bytes
from explorer.export.web_page import html_bytes
from ffp2core import InputError, Result, Timeline
from ffp2core.errors import quoted, unknown_name, whole_number
from ffp2core.files import PathLike, write_atomically
from ffp2core.outputs import Content, check_output
from ffp2core.settings import real_number

KINDS = ("gif", "svg", "png", "html", "csv")


class ExportStopped(Exception):
    """`should_stop` returned true before the export was complete."""


def export_bytes(
    kind: str,
    result: Result,
    *,
    step: int | None = None,
    time: float | None = None,
    look: Look | None = None,
    coordinates: np.ndarray | None = None,
    should_stop: Callable[[], bool] = bool,
) -> bytes:
    """The content of a file of one of the `KINDS`.

    SVG and PNG show the end of `step`, or `time` (by default the end of the game), and HTML opens
    at it (the start). `coordinates` are (n, 2), y upwards, at any scale. `look` is by default the
    accessible palette on white. Once `should_stop`, `ExportStopped` is raised.
    """
    if kind not in KINDS:
        raise unknown_name("kind of export", kind, KINDS)
    timeline, instance, look = result.timeline, result.instance, look or look_for()
    if step is None and time is None:
        time = 0 if kind == "html" else timeline.end_time
    moment = _moment(timeline, step, time)
    frames = frames_for(kind, timeline, moment)
    if kind == "csv":
        return csv_bytes(frames)

    def checkpoint() -> None:
        if should_stop():
            raise ExportStopped

    if coordinates is None:
        coordinates = layout(instance, should_stop=should_stop)
    else:
        coordinates = layout(instance.replace(coordinates=coordinates), "file")
    checkpoint()
    scene = describe(frames, coordinates, look)
    if kind == "gif":
        return gif_bytes(scene, checkpoint)
    frame = int(np.searchsorted(frames.times, moment, side="right")) - 1
    if kind == "png":
        return png_bytes(scene, frame, checkpoint)
    if kind == "svg":
        return svg_bytes(scene, frame)
    return html_bytes(scene, frames, frame, look)


def export(result: Result, path: PathLike, force: bool = False, **options: Any) -> None:
    """Write the kind of file that the suffix names. `options` are those of `export_bytes`."""
    content = content_for(path)
    check_output(path, content, force=force)
    write_atomically(path, export_bytes(content.title, result, **options))


def content_for(path: PathLike) -> Content:
    """Its title is one of the `KINDS`."""
    suffix = Path(path).suffix.lower()
    kind = "html" if suffix == ".htm" else suffix.removeprefix(".")
    if kind not in KINDS:
        endings = ", ".join(f".{known}" for known in KINDS)
        raise InputError(f"cannot export to {quoted(Path(path).name)}: end it in one of {endings}")
    return Content(kind, (suffix,))


def _moment(timeline: Timeline, step: int | None, time: float | None) -> float:
    if time is None:
        return last_moment(timeline, whole_number("step", step, 0, timeline.num_steps))
    if step is not None:
        raise InputError("give a step or a time, not both")
    return min(round(real_number("time", time), 6), timeline.end_time)
