"""A game as a picture, an animation, a page or a table. None needs a browser or ffmpeg."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from explorer.drawing.board.risk_map import RISKS
from explorer.drawing.excerpt import PARTS, Excerpt, Reach, excerpt_of, reach_at_risk, reach_of
from explorer.drawing.graph_style import Look, look_for
from explorer.drawing.layouts import Drawing, layout
from explorer.drawing.odds import on_outcome, settled
from explorer.export.composition import describe
from explorer.export.frames import frames_for, last_moment
from explorer.export.raster import gif_bytes, png_bytes
from explorer.export.risk_picture import describe_risk
from explorer.export.svg import svg_bytes
from explorer.export.table import csv_bytes, risk_csv_bytes
from explorer.export.web_page import html_bytes
from ffp2core import InputError, Instance, Result, Timeline
from ffp2core.errors import quoted, unknown_name, whole_number
from ffp2core.files import PathLike, write_atomically
from ffp2core.limits import LARGEST_SEED
from ffp2core.outputs import Content, check_output
from ffp2core.settings import real_number

KINDS = ("gif", "svg", "png", "html", "csv")
_RISK_KINDS = ("svg", "png", "csv")


class ExportStopped(Exception):
    """`should_stop` returned true before the export was complete."""


def export_bytes(
    kind: str,
    result: Result,
    *,
    step: int | None = None,
    time: float | None = None,
    outcome: int | None = None,
    risk: str | None = None,
    look: Look | None = None,
    coordinates: Drawing | np.ndarray | None = None,
    part: str | None = None,
    should_stop: Callable[[], bool] = bool,
) -> bytes:
    """The content of a file of one of the `KINDS`.

    SVG and PNG show the end of `step`, or `time` (by default the end of the game), and HTML opens
    at it (the start). `coordinates` are a layout's, or (n, 2), y upwards, at any scale. `look` is
    by default the accessible palette on white. Pictures show one of the `PARTS`, by default the one
    that the run was saved with. Once `should_stop`, `ExportStopped` is raised.

    Under chance it shows the `outcome` with that seed, by default the one that the run was saved
    with. With `risk`, one of the `RISKS`, it is the risk map or its table instead.
    """
    if kind not in KINDS:
        raise unknown_name("kind of export", kind, KINDS)
    instance, look = result.instance, look or look_for()
    if not instance.is_random and (outcome or risk):
        raise InputError("this game has no chance, so it has only one outcome and no risk map")

    part = result.view.get("part", PARTS[0]) if part is None else part
    if part not in PARTS:
        raise unknown_name("part", part, PARTS)

    def checkpoint() -> None:
        if should_stop():
            raise ExportStopped

    def places(reach: Callable[[], Reach]) -> tuple[Drawing, Excerpt]:
        found = _drawing(instance, coordinates, should_stop)
        checkpoint()
        if part == "whole":
            return found, Excerpt.whole(found.coordinates)
        return found, excerpt_of(instance, found, reach())

    if risk is not None:
        _check_risk(risk, kind, step=step, time=time, outcome=outcome)
        odds = settled(result.timeline, should_stop)
        checkpoint()
        if kind == "csv":
            return risk_csv_bytes(odds)
        scene = describe_risk(odds, risk, *places(partial(reach_at_risk, odds)), look)
        return png_bytes(scene, 0, checkpoint) if kind == "png" else svg_bytes(scene, 0)

    seed = result.view.get("outcome", 0) if outcome is None else outcome
    timeline = on_outcome(result.timeline, whole_number("outcome", seed, 0, LARGEST_SEED))
    if step is None and time is None:
        time = 0 if kind == "html" else timeline.end_time
    moment = _moment(timeline, step, time)
    frames = frames_for(kind, timeline, moment)
    if kind == "csv":
        return csv_bytes(result, frames)
    scene = describe(result, frames, *places(partial(reach_of, [timeline])), look)
    checkpoint()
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


def _drawing(
    instance: Instance, given: Drawing | np.ndarray | None, should_stop: Callable[[], bool]
) -> Drawing:
    if given is None:
        return layout(instance, should_stop=should_stop)
    if isinstance(given, Drawing):
        return given
    return layout(instance.replace(coordinates=given), "file")


def _check_risk(risk: str, kind: str, **moment: float | None) -> None:
    if risk not in RISKS:
        raise unknown_name("risk", risk, RISKS)
    if kind not in _RISK_KINDS:
        raise InputError(f"a risk map does not move: export it as .svg, .png or .csv, not .{kind}")
    for name, value in moment.items():
        if value is not None:
            raise InputError(f"a risk map is of the end of all outcomes, so it takes no {name}")


def _moment(timeline: Timeline, step: int | None, time: float | None) -> float:
    if time is None:
        return last_moment(timeline, whole_number("step", step, 0, timeline.num_steps))
    if step is not None:
        raise InputError("give a step or a time, not both")
    return min(round(real_number("time", time), 6), timeline.end_time)
