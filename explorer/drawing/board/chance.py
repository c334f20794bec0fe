"""What the board is sent about many outcomes: expected losses, histograms and bands."""

import math
from typing import Any

import numpy as np

from explorer.drawing.board.scene import Chance
from explorer.drawing.odds import Odds
from ffp2core.risk import Risk
from ffp2core.text import loss_text

_MOST_BARS = 40
_SEEDS_IN_A_BAR = 8


def chance_parts(chance: Chance) -> dict[str, Any]:
    return vars(chance) | {"odds": chance.odds and _odds(chance.odds)}


def _odds(odds: Odds) -> dict[str, Any]:
    risks = (odds.risk, odds.unopposed)
    losses = np.concatenate([risk.losses for risk in risks])
    width = _bar_width(losses)
    bars = int(_bars_of(losses, width).max()) + 1
    courses = odds.courses
    return {
        "outcomes": odds.outcomes,
        "settled": odds.next_outcomes is None,
        "barWidth": width,
        "histograms": [_histogram(risk, width, bars) for risk in risks],
        "times": courses.times,
        "losses": list(courses.losses),
        "lost": list(courses.lost),
    }


def _bar_width(losses: np.ndarray) -> float:
    """A round number, and a whole one for whole losses, or the bars would look like a comb."""
    least = float(losses.max()) / _MOST_BARS
    is_whole = bool((losses % 1 == 0).all())
    least = max(least, 1 if is_whole else 1e-300)
    unit = 10.0 ** math.floor(math.log10(least))
    return next(factor * unit for factor in (1, 2, 4, 5, 10) if factor * unit >= least)


def _bars_of(losses: np.ndarray, width: float) -> np.ndarray:
    return (losses / width + 1e-9).astype(np.int64)


def _histogram(risk: Risk, width: float, bars: int) -> dict[str, Any]:
    index = _bars_of(risk.losses, width)
    members = [np.flatnonzero(index == bar) for bar in range(bars)]
    return {
        "loss": risk.loss,
        "text": loss_text(risk.loss, risk.error),
        "counts": list(map(len, members)),
        "seeds": [[risk.seeds[at] for at in some[:_SEEDS_IN_A_BAR]] for some in members],
    }
