"""The command that prints a store's tables."""

from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from ffp2core import InputError
from ffp2core.cli.flags import ForceFlag, JsonFlag, TableFlags
from ffp2core.cli.output import print_json, warn
from ffp2core.errors import unknown_name
from ffp2core.files import read_file, write_atomically
from ffp2core.formats import ReadOptions
from ffp2core.outputs import Content, check_output
from ffp2core.settings import configure

if TYPE_CHECKING:
    import pandas as pd

    from ffp2core.bench.store import Runs

Table = Literal["solver", "instance", "setting", "size", "tests"]
Format = Literal["text", "csv", "markdown", "latex"]
_FORMATS: dict[str, Format] = {".csv": "csv", ".md": "markdown", ".tex": "latex"}
_ANY_REPORT = Content("a report", (*_FORMATS, ".txt"))
_CONTENTS = {
    "text": Content("text", (".txt",)),
    "csv": Content("CSV", (".csv",)),
    "markdown": Content("Markdown", (".md",)),
    "latex": Content("LaTeX", (".tex",)),
}


def report(
    store: Path,
    /,
    *,
    table: list[Table] | None = None,
    solver: list[str] | None = None,
    reference: str | None = None,
    published: Path | None = None,
    compare: tuple[str, str] | None = None,
    statistic: Literal["mean", "best"] = "mean",
    format: Format | None = None,
    out: Path | None = None,
    force: ForceFlag = False,
    reading: TableFlags | None = None,
    as_json: JsonFlag = False,
) -> None:
    """Print the paper's tables for the runs in a store.

    Parameters
    ----------
    store
        A file written by `ffp2 bench`, which may still be running.
    table
        Which to print; may be repeated. By default instance, size and tests; for CSV, instance.
        The table solver ranks them, and tests each against the best.
    solver
        Show only this solver; may be repeated. The others still count for the reference.
    reference
        Measure against this solver's best loss, instead of the optimum or the best known.
    published
        Measure against the losses in this table: CSV or .xlsx.
    compare
        Test these two solvers size by size, instead of every pair over all sizes.
    statistic
        Whether tests take each instance's mean loss or its best.
    format
        By default text, or what the name of --out suggests.
    out
        Write to this file instead of standard output.
    """
    from ffp2core.bench import analysis
    from ffp2core.bench.store import Runs

    form = format or _FORMATS.get(out.suffix.lower() if out else "", "text")
    if as_json and (format or out):
        raise InputError("--json goes to standard output, and takes no --format or --out")
    if form == "csv" and len(set(table or ())) > 1:
        raise InputError("a CSV file holds one table; give one --table")
    if out is not None:
        check_output(out, _CONTENTS[format] if format else _ANY_REPORT, [store, published], force)
    runs = Runs.open(store)
    for note in runs.notes:
        warn(note)
    if runs.frame.empty:
        raise InputError(f"{store} holds no runs yet")
    for name in [*(solver or ()), *(compare or ())]:
        if name not in runs.solvers:
            raise unknown_name("solver", name, runs.solvers)

    scored, against = _scored(runs, reference, published, reading or TableFlags())
    solvers = list(dict.fromkeys(solver or runs.solvers))
    scored = scored[scored.solver.isin(solvers)]
    pairs = [compare] if compare else list(combinations(solvers, 2))
    if table is None and form == "csv":
        table = ["tests" if compare else "instance"]
    elif table is None:
        table = ["instance", "size", "tests"] if pairs else ["instance", "size"]
    instances = analysis.by_instance(scored).drop(columns="best_run")

    def ranked() -> "pd.DataFrame":
        rows, notes = analysis.ranking(scored, statistic)
        for note in notes:
            warn(note)
        return rows

    builders = {
        "solver": ranked,
        "instance": lambda: instances,
        "setting": lambda: analysis.by_group(instances, analysis.SETTING),
        "size": lambda: analysis.by_group(instances),
        "tests": lambda: analysis.paired_tests(
            runs.frame, pairs, statistic, each_size=bool(compare)
        ),
    }
    tables = {name: builders[name]() for name in table}
    for note in analysis.caveats(scored):
        warn(note)
    if as_json:
        print_json(
            {"reference": against} | {name: analysis.records(rows) for name, rows in tables.items()}
        )
        return
    titles = {name: f"By {name}, against {against}" for name in tables}
    titles["solver"] = f"By solver, against {against}. {analysis.ranking_method(statistic)}"
    titles["tests"] = f"Two-sided tests on each instance's {statistic} loss"
    text = "\n".join(analysis.render(rows, form, titles[name]) for name, rows in tables.items())
    if out is None:
        print(text, end="")
    else:
        write_atomically(out, text)


def _scored(
    runs: "Runs", solver: str | None, published: Path | None, reading: TableFlags
) -> tuple["pd.DataFrame", str]:
    """The runs with their gaps, and the reference in words."""
    from ffp2core.bench import analysis
    from ffp2core.limits import PUBLISHED_LIMITS

    if solver is not None and published is not None:
        raise InputError("give --reference or --published, not both")
    if solver is not None:
        return analysis.score(runs.frame, solver), f"the best loss of {solver}"
    if published is None:
        return analysis.score(runs.frame), analysis.best_known(runs.frame)
    options = configure(ReadOptions, reading.options(), "read")
    data = read_file(published, PUBLISHED_LIMITS)
    values = analysis.read_published(str(published), data, runs.instances, options)
    return analysis.score(runs.frame, published=values), f"the losses in {published.name}"
