"""The Runs view's numbers and findings in words."""

import math

import pandas as pd

from ffp2core.bench.analysis import Verdict
from ffp2core.text import counted, listed, shortened

MISSING = "–"
_MOST_NAMED = 3
_TIME_UNITS = ((3600, "h"), (60, "min"), (1, "s"), (1e-3, "ms"), (1e-6, "µs"))


def duration_text(seconds: float) -> str:
    if math.isnan(seconds):
        return MISSING
    rounded = float(f"{seconds:.3g}")
    size, unit = next((each for each in _TIME_UNITS if rounded >= each[0]), _TIME_UNITS[-1])
    return f"{float(f'{seconds / size:.3g}'):g} {unit}" if seconds else "0 s"


def gap_text(gap: float) -> str:
    """Only a gap of 0 reads as 0."""
    if math.isnan(gap):
        return MISSING
    percent = 100 * gap
    if abs(percent) < 0.1:
        return f"{percent:+.2g}%" if gap else "0%"
    return f"{percent:+,.{2 if abs(percent) < 10 else 1}f}%"


def finding(ranking: pd.DataFrame) -> str:
    """What the ranking says, in a sentence."""
    if ranking.empty:
        return "No run matches the filter."
    best, others = ranking.iloc[0], ranking.iloc[1:]
    instances = counted(best.instances, "instance")
    if others.empty:
        return f"{_names(ranking)} on {instances}, with no other solver to compare."
    if pd.isna(best["rank"]):
        return "These solvers have no instance in common."
    leaders = ranking[ranking["rank"].eq(1).fillna(False)]
    if len(leaders) == len(ranking):
        return f"{_names(leaders)} are level on {instances}."
    lead = f"{_names(leaders)} {'is' if len(leaders) == 1 else 'are'} best over {instances}"
    rest = ranking.iloc[len(leaders) :]
    beaten, better = (rest[rest.verdict == each] for each in (Verdict.WORSE, Verdict.BETTER))
    if len(better):
        return f"{lead} by mean gap, but where both ran, the test favours {_names(better)}."
    if len(beaten) == len(rest) > 1:
        return f"{lead}, significantly ahead of every other solver."
    if len(beaten):
        return f"{lead}, significantly ahead of {_names(beaten)}."
    if (rest.verdict == Verdict.UNCLEAR).any() or not (rest.verdict == Verdict.TOO_FEW).any():
        return f"{lead}, but no difference is significant."
    return f"{lead}, too few for a test to tell."


def _names(rows: pd.DataFrame) -> str:
    *first, last = names = list(map(shortened, rows.solver))
    if len(names) > _MOST_NAMED:
        return listed(names, _MOST_NAMED - 1)
    return f"{', '.join(first)} and {last}" if first else last
