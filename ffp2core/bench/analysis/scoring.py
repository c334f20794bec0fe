"""Each instance's reference loss, and every run's distance from it."""

import numpy as np
import pandas as pd

from ffp2core.bench.analysis.estimates import is_estimated, least, run_margins
from ffp2core.errors import unknown_name
from ffp2core.text import listed

ROUNDING = 1e-9
"""Losses that differ by less than this share are equal: sums depend on their order."""


def score(
    frame: pd.DataFrame, solver: str | None = None, published: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Add reference, proved, optimum, error, gap and reached to all of `Runs.frame`. Filter after.

    The reference is the best loss of any run, or of `solver`, or comes from `published`.
    `gap` is error / reference, and is missing where a loss exceeds a reference of 0.
    `optimum` is the least loss where that is proved, whatever the reference.
    Under chance add reference_se. There an `error` that may be luck is 0, and nothing is proved.
    """
    lowest = least(frame, ["instance"])
    best, reference_se = lowest.loss, lowest.loss_se
    bound = frame.loss.where(frame.optimal, frame.lower_bound).groupby(frame.instance).max()
    claimed = pd.Series(False, best.index)
    if solver is not None:
        own = least(runs_of(frame, solver), ["instance"]).reindex(best.index)
        reference, reference_se = own.loss, own.loss_se
    elif published is not None:
        published = published.reindex(best.index)
        # A published loss is rounded; a run that rounds to it has the remaining digits.
        distance = (frame.loss - frame.instance.map(published.loss)).abs()
        same = frame.loss.where(distance <= frame.instance.map(published.rounding))
        reference = same.groupby(frame.instance).min().fillna(published.loss)
        claimed, reference_se = published.proved.eq(True), reference_se * np.nan
    else:
        reference = best
    # A proof that some run beats is no proof.
    proved = (claimed | equal(bound, reference)) & (equal(best, reference) | (best > reference))
    proved &= lowest.loss_se.isna()
    optimum = reference.where(proved, best.where(equal(bound, best) & lowest.loss_se.isna()))
    if is_estimated(frame).any():
        frame = frame.assign(reference_se=frame.instance.map(reference_se))

    target = frame.instance.map(reference).astype(float)
    error = (frame.loss - target).mask(equal(frame.loss, target, run_margins(frame)), 0.0)
    return frame.assign(
        reference=target,
        proved=frame.instance.map(proved).astype(bool),
        optimum=frame.instance.map(optimum).astype(float),
        error=error,
        gap=(error / target.where(target > 0)).mask(error == 0, 0.0),
        reached=error <= 0,
    )


def caveats(scored: pd.DataFrame) -> list[str]:
    """What a reader should know about runs without a gap or a time, or under chance."""
    notes = []
    if lacking := scored.instance[scored.reference.isna()].nunique():
        notes.append(f"{lacking:,} of {scored.instance.nunique():,} instances have no reference.")
    if undefined := int((scored.gap.isna() & scored.reference.notna()).sum()):
        notes.append(
            f"{undefined:,} of {len(scored):,} runs miss a reference of 0; "
            "they count in MAE, but have no gap or MAPE."
        )
    if untimed := int(scored.seconds.isna().sum()):
        notes.append(
            f"{untimed:,} of {len(scored):,} runs have no time; "
            "Seconds and the curves over time leave them out: " + _untimed_solvers(scored)
        )
    if is_estimated(scored).any():
        notes.append(
            "Under chance a loss is an estimate, given with its standard error; "
            "two that differ by at most twice their joint error count as equal."
        )
    return notes


def _untimed_solvers(scored: pd.DataFrame) -> str:
    shares = scored.seconds.isna().groupby(scored.solver).mean()
    names = [
        f"{'all' if share == 1 else 'some'} of {name}" for name, share in shares.items() if share
    ]
    return listed(names) + "."


def best_known(frame: pd.DataFrame) -> str:
    """The usual reference, in words."""
    if len(frame) and is_estimated(frame).all():
        return "the best known"
    return "the optimum where proved, else the best known"


def runs_of(frame: pd.DataFrame, solver: str) -> pd.DataFrame:
    runs = frame[frame.solver == solver]
    if runs.empty:
        raise unknown_name("solver", solver, sorted(frame.solver.unique()))
    return runs


def equal(a: pd.Series, b: pd.Series, margins: pd.Series | float = 0.0) -> np.ndarray:
    return np.isclose(a, b, rtol=ROUNDING, atol=0) | np.asarray((a - b).abs() <= margins)
