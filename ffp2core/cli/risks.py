"""What the commands tell of many outcomes: an expected loss, and each node's risk."""

import csv
import io
import math
from typing import Any

import numpy as np

from ffp2core.game import BOTH
from ffp2core.instance import Instance
from ffp2core.risk import Risk, checked_outcomes, growing_risk, measure
from ffp2core.simulation import Timeline
from ffp2core.text import counted, listed, loss_text, spreadsheet_cell

_ABOUT_A_SECOND = 1e9
_MOST_AT_RISK = 5
_SHARES = ("burned", "flooded", "lost")


def risk_of(plan: Timeline, outcomes: int | None = None) -> Risk:
    """On the outcomes that `expect` takes for this seed; by default enough for half a per cent."""
    count, first = checked_outcomes(1 if outcomes is None else outcomes, plan.seed)
    if outcomes is None and plan.instance.is_random:
        return measure(plan, first, _ABOUT_A_SECOND)
    return next(growing_risk(plan, [count], first))


def known_error(risk: Risk) -> float | None:
    """JSON has no NaN, which is the error of a single outcome."""
    return None if math.isnan(risk.error) else risk.error


def expected_text(loss: float, error: float | None, outcomes: int) -> str:
    return f"{loss_text(loss, error)} over {counted(outcomes, 'outcome')}"


def most_at_risk(instance: Instance, risk: Risk) -> str:
    """Of the nodes that are no sources."""
    shares = np.where(instance.state & BOTH, 0, risk.lost)
    worst = [node for node in np.argsort(-shares, kind="stable")[:_MOST_AT_RISK] if shares[node]]
    return listed([f"{instance.ids[node]} ({_per_cent(shares[node])})" for node in worst])


def node_risks(instance: Instance, risk: Risk) -> list[dict[str, Any]]:
    """A record for each node."""
    columns: dict[str, Any] = {"node": instance.ids}
    if instance.labels:
        columns["label"] = instance.labels
    columns |= {name: getattr(risk, name).tolist() for name in _SHARES}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def risk_table(instance: Instance, risk: Risk) -> str:
    """`node_risks` as CSV."""
    records, text = node_risks(instance, risk), io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(records[0])
    writer.writerows(map(spreadsheet_cell, record.values()) for record in records)
    return text.getvalue()


def _per_cent(share: float) -> str:
    """A risk that is not certain must not be rounded to none or all."""
    return "<1%" if share < 0.01 else ">99%" if 0.99 < share < 1 else f"{share:.0%}"
