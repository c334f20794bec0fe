"""The command that adds other programs' results to a store."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from ffp2core import InputError, formats
from ffp2core.cli.flags import NO_SOURCE, JsonFlag, Source
from ffp2core.cli.output import INTERRUPTED, SOME_FAILED, print_json, say, warn
from ffp2core.errors import whole_number
from ffp2core.limits import LARGEST_COUNT
from ffp2core.outputs import STORE, check_output
from ffp2core.text import counted, listed, printable

if TYPE_CHECKING:
    from ffp2core.bench.importing import Entry, Findings


def import_results(
    *paths: Annotated[Path, Parameter(name="FILE_OR_FOLDER")],
    instances: list[Path] | None = None,
    out: Path = Path("runs.sqlite"),
    solver: str | None = None,
    source: Source | None = None,
    as_json: JsonFlag = False,
) -> int:
    """Add another program's results to a store. Every plan is replayed.

    Parameters
    ----------
    paths
        Tables with the columns instance, solver and plan, and optionally seed, seconds,
        firefighters and loss. Or run files and .vis replays. Or folders of these.
    instances
        The folder with the instances that a table names; may be repeated. By default, those
        that the store already holds.
    out
        The store to create or add to.
    solver
        The name for runs that state no solver, such as replays.
    """
    from ffp2core.bench import importing
    from ffp2core.cli.progress import progress_bar

    if not paths:
        raise InputError("give a table of results, or run files or replays, or a folder of them")
    options, unnamed = (source or Source()).options(), (solver or "").strip()
    formats.split_options({name: value for name, value in options.items() if name != "nodes"})
    whole_number("--firefighters", options.get("firefighters", 0), 0, LARGEST_COUNT)
    check_output(out, STORE)
    findings = importing.Findings()
    inputs = importing.find_inputs(paths, options, unnamed, findings)
    finder = cache(partial(importing.instance_finder, instances or [], out, options, findings.note))
    if instances or any(isinstance(each, formats.RunTable) for each in inputs):
        finder()  # refuses before the store is touched
    interrupted = False
    try:
        with (
            progress_bar(0, importing.count_entries(inputs)) as advance,
            closing(importing.RunAdder(out, findings)) as adder,
        ):
            for each in inputs:
                entries = importing.entries_of(each, finder, options, unnamed, findings)
                adder.add(_watched(entries, advance, findings))
    except KeyboardInterrupt:
        interrupted = True
    if not (findings.read or interrupted):
        *others, last = findings.failures or [f"there are no runs in {listed(paths, 5)}"]
        for failure in others:
            say(f"failed: {failure}")
        raise InputError(last)
    _tell(findings, out, as_json)
    return INTERRUPTED if interrupted else SOME_FAILED if findings.failures else 0


def _watched(
    entries: Iterator["Entry"], advance: Callable[[], None], findings: "Findings"
) -> Iterator["Entry"]:
    from ffp2core.game import BOTH

    for entry in entries:
        if not (entry.stated.instance.state & BOTH).any():
            findings.note(f"{entry.alias}: {NO_SOURCE}")
        yield entry
        advance()


def _tell(findings: "Findings", out: Path, as_json: bool) -> None:
    failures, contradictions = findings.failures, sorted(findings.contradictions)
    if findings.passed_over:
        say(f"passing over what holds no runs: {listed(findings.passed_over, 5)}")
    for note in [*findings.notes, *map(str, contradictions)]:
        warn(note)
    for failure in failures:
        say(f"failed: {failure}")
    count = len(findings.instances)
    if as_json:
        summary = {"store": str(out), "instances": count, "added": findings.added}
        claims = [one._asdict() | {"place": str(one.place)} for one in contradictions]
        problems = {"contradictions": claims, "failures": failures}
        print_json({**summary, "present": findings.present, **problems})
        return
    parts = [f"{counted(findings.added, 'run')} added on {counted(count, 'instance')}"]
    parts += [f"{findings.present:,} already there"] * bool(findings.present)
    parts += [f"{counted(len(contradictions), 'claim')} contradicted"] * bool(contradictions)
    parts += [counted(len(failures), "failure")] * bool(failures)
    print(printable(f"{out}: {', '.join(parts)}"))
