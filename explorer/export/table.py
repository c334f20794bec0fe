"""The timeline as CSV: a row for each step, or in a timed game for each time that has an event.

The risks as CSV have a row for each node.
"""

import csv
from io import StringIO
from typing import Any

import numpy as np

from explorer.drawing.odds import Odds
from explorer.export.frames import Frames
from ffp2core import Result
from ffp2core.game import NEVER
from ffp2core.text import printable, spreadsheet_cell
from ffp2core.times import TICKS, time_text

_STATES = ("untouched", "burning", "flooded", "both", "defended")
_LOSSES = ("fire_loss", "flood_loss", "loss")
_CHANGES = ("newly_defended", "newly_burning", "newly_flooded")


def csv_bytes(result: Result, frames: Frames) -> bytes:
    columns = _columns(frames)
    if result.instance.is_random:
        columns["failed_tries"] = _failed_so_far(frames)
        same = {"outcome": frames.timeline.seed} | _expected(result.loss, result.error)
        columns |= {name: [value] * len(frames.times) for name, value in same.items()}
    return columns_csv(columns)


def risk_csv_bytes(odds: Odds) -> bytes:
    instance, risk = odds.plan.instance, odds.risk
    columns: dict[str, list[Any]] = {
        name: [spreadsheet_cell(printable(text or "")) for text in texts]
        for name, texts in (("node", [*map(str, instance.ids)]), ("label", instance.labels))
        if texts
    }
    shares = {
        "burned": risk.burned,
        "flooded": risk.flooded,
        "lost": risk.lost,
        "lost_error": np.sqrt(risk.lost * (1 - risk.lost) / (odds.outcomes - 1)),
        "lost_doing_nothing": odds.unopposed.lost,
    }
    columns |= {name: [f"{share:.6g}" for share in each] for name, each in shares.items()}
    same = {"outcomes": odds.outcomes} | _expected(risk.loss, risk.error)
    return columns_csv(
        columns | {name: [value] * instance.num_nodes for name, value in same.items()}
    )


def _expected(loss: float, error: float | None) -> dict[str, Any]:
    return {"expected_loss": f"{loss:.8g}", "expected_loss_error": f"{error or 0:.3g}"}


def _failed_so_far(frames: Frames) -> list[int]:
    """The last row has them all, as tries can go on failing after the last event."""
    ticks = np.rint(frames.times[:-1] * TICKS).astype(np.int64)
    _, _, first, period, number = frames.timeline.failures
    counts = [int(((now - first) // period + 1).clip(0, number).sum()) for now in ticks]
    return [*counts, int(number.sum())]


def columns_csv(columns: dict[str, list[Any]]) -> bytes:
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
