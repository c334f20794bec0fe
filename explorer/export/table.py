"""The timeline as CSV: a row for each step."""

import csv
from io import StringIO

import numpy as np

from ffp2core import Timeline
from ffp2core.game import NEVER
from ffp2core.text import printable, spreadsheet_cell

_COLUMNS = (
    *("step", "untouched", "burning", "flooded", "both", "defended"),
    *("fire_loss", "flood_loss", "loss"),
    *("newly_defended", "newly_burning", "newly_flooded"),
)


def csv_bytes(timeline: Timeline) -> bytes:
    events = (timeline.defended_at, timeline.burned_at, timeline.flooded_at)
    changes = zip(*(_ids_by_step(timeline, steps) for steps in events), strict=True)
    file = StringIO()
    writer = csv.writer(file)
    writer.writerow(_COLUMNS)
    rows = zip(timeline.counts.tolist(), timeline.losses.tolist(), changes, strict=True)
    for step, (counts, losses, nodes) in enumerate(rows):
        figures = [f"{loss:.12g}" for loss in (*losses, sum(losses))]
        writer.writerow([step, *counts, *figures, *map(spreadsheet_cell, nodes)])
    text = file.getvalue()
    # Without a byte-order mark, Excel reads other letters in the machine's legacy code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _ids_by_step(timeline: Timeline, steps: np.ndarray) -> list[str]:
    groups: list[list[str]] = [[] for _ in range(timeline.num_steps + 1)]
    for node, step in zip(timeline.instance.ids, steps.tolist(), strict=True):
        if step < NEVER:
            groups[step].append(printable(node))
    return ["; ".join(group) for group in groups]
