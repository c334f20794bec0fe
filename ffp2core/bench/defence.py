"""Which nodes the plans for one instance agree on."""

from collections.abc import Iterable

import numpy as np

from ffp2core.bench.runs import Runs
from ffp2core.errors import InputError
from ffp2core.simulation import simulate


def defence_shares(runs: Runs, instance: str, among: Iterable[int] | None = None) -> np.ndarray:
    """(n,) by position: the share of an instance's runs that put a firefighter on each node.

    `among` narrows the runs to those with these ids.
    """
    played, plans = runs.instance(instance), runs.plans(instance)
    chosen = plans.keys() if among is None else plans.keys() & set(among)
    counts = np.zeros(played.num_nodes)
    for run in chosen:
        try:
            timeline = simulate(played, plans[run])
        except InputError as error:
            raise InputError(f"run {run}: {error}") from None
        counts[timeline.order[timeline.used]] += 1
    return counts / max(len(chosen), 1)
