"""What the Runs view shows of a selection of runs. The numbers are those of `ffp2 report`."""

from typing import NamedTuple

import pandas as pd

from ffp2core.bench import analysis
from ffp2core.bench.store import Runs
from ffp2core.text import counted


class Selection(NamedTuple):
    """Empty fields select everything."""

    text: str = ""
    hidden: tuple[str, ...] = ()
    """The solvers to leave out."""
    nodes: int = 0
    reference: str = ""
    """The solver whose best loss is the reference, instead of the best known."""
    gap: float = 0.01
    pair: tuple[str, str] = ("", "")


class Overview(NamedTuple):
    runs: Runs
    selection: Selection
    reference: str
    """In words."""
    ranking: analysis.Ranking
    instances: pd.DataFrame
    sizes: pd.DataFrame
    gaps: pd.DataFrame
    convergence: pd.DataFrame
    shares: pd.DataFrame
    test: str
    notes: list[str]

    @property
    def solvers(self) -> pd.DataFrame:
        return self.ranking.table


def overview_of(runs: Runs, wanted: Selection) -> Overview:
    selection = _possible(runs, wanted)
    scored = analysis.score(runs.frame, selection.reference or None)
    if selection.nodes:
        scored = scored[scored.nodes == selection.nodes]
    if selection.text:
        names = runs.instances.index
        matching = names[names.str.contains(selection.text, case=False, regex=False)]
        scored = scored[scored.instance.isin(matching)]
    test = _test(scored, *selection.pair)
    scored = scored[~scored.solver.isin(selection.hidden)]
    instances = analysis.by_instance(scored)
    chosen = selection.reference
    return Overview(
        runs,
        selection,
        f"the best loss of {chosen}" if chosen else analysis.best_known(scored),
        analysis.ranking(scored),
        instances,
        analysis.by_group(instances),
        analysis.gap_by_size(instances),
        analysis.convergence(runs, scored),
        analysis.share_within(runs, scored, selection.gap),
        test,
        analysis.caveats(scored) + _unevenness(instances),
    )


def _unevenness(instances: pd.DataFrame) -> list[str]:
    if len(instances) == instances.instance.nunique() * instances.solver.nunique():
        return []
    return ["The solvers ran on different instances, and the charts show each on all that it ran."]


def _possible(runs: Runs, wanted: Selection) -> Selection:
    """Drop the choices that these runs do not offer, such as those made for another store."""
    solvers = runs.solvers
    pair = wanted.pair if set(wanted.pair) <= set(solvers) else (*solvers, "", "")[:2]
    return wanted._replace(
        hidden=tuple(name for name in wanted.hidden if name in solvers),
        nodes=wanted.nodes if wanted.nodes in runs.instances.nodes.to_numpy() else 0,
        reference=wanted.reference if wanted.reference in solvers else "",
        pair=(pair[0], pair[1]),
    )


def _test(scored: pd.DataFrame, a: str, b: str) -> str:
    if a == b or not {a, b} <= set(scored.solver.unique()):
        return "Choose two solvers that ran on the selected instances."
    test = analysis.paired_tests(scored, [(a, b)]).iloc[0]
    if not test.instances:
        return "These two have no instance in common."
    level = "equal within the error" if analysis.is_estimated(scored).any() else "equal"
    return (
        f"By mean loss on {counted(test.instances, 'instance')}: A better on {test.a_wins}, "
        f"B on {test.b_wins}, {level} on {test.ties}.\n"
        f"Wilcoxon p = {test.wilcoxon:.3g}\nMann-Whitney p = {test.mann_whitney:.3g}\n"
        "Neither is corrected for other comparisons."
    )
