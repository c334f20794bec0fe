"""The timeline as CSV: a row for each step, or in a timed game for each time that has an event."""

import csv
from io import StringIO
from typing import Any

import numpy as np

from explorer.export.frames import Frames
from ffp2core.game import NEVER
from ffp2core.text import printable, spreadsheet_cell
from ffp2core.times import time_text

_STATES = ("untouched", "burning", "flooded", "both", "defended")
_LOSSES = ("fire_loss", "flood_loss", "loss")
_CHANGES = ("newly_defended", "newly_burning", "newly_flooded")


def csv_bytes(frames: Frames) -> bytes:
    columns = _columns(frames)
    file = StringIO()
    writer = csv.writer(file)
    writer.writerow(columns)
    writer.writerows(zip(*columns.values(), strict=True))
    text = file.getvalue()
    # Without a byte-order mark, Excel reads other letters in the machine's legacy code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _columns(frames: Frames) -> dict[str, list[Any]]:
    instance = frames.timeline.instance
    columns: dict[str, list[Any]] = {"step": frames.steps.tolist()}
    if instance.is_timed:
        columns["time"] = list(map(time_text, frames.times.tolist()))
    *counts, lost = frames.counts.T.tolist()
    columns |= zip(_STATES, counts, strict=True)
    if instance.delay is not None:
        columns["defended_but_lost"] = lost
    fire, flood = frames.losses.T
    for name, losses in zip(_LOSSES, (fire, flood, fire + flood), strict=True):
        columns[name] = [f"{loss:.12g}" for loss in losses.tolist()]
    events = (frames.defended, frames.burned, frames.flooded)
    for name, event in zip(_CHANGES, events, strict=True):
        columns[name] = _ids_by_frame(frames, event)
    return columns


def _ids_by_frame(frames: Frames, event: np.ndarray) -> list[object]:
    groups: list[list[str]] = [[] for _ in frames.times]
    for node, frame in zip(frames.timeline.instance.ids, event.tolist(), strict=True):
        if frame < NEVER:
            groups[frame].append(printable(node))
    return [spreadsheet_cell("; ".join(group)) for group in groups]
