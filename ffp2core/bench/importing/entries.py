"""From tables, run files, replays and folders of them to runs as their authors state them."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ffp2core import InputError, Result, formats
from ffp2core.bench.importing.findings import Findings, Place
from ffp2core.bench.importing.instances import TABLE_OPTIONS, InstanceFinder, opened_with
from ffp2core.bench.running import check_exists, walk
from ffp2core.errors import blaming
from ffp2core.files import read_file
from ffp2core.formats import ListedRun, ReadOptions, RunTable
from ffp2core.settings import configure
from ffp2core.text import printable

_RUN_FILE = re.compile(r"(?i).*\.(json|vis)(\.(gz|bz2|xz|zip))?")
_TABLE = re.compile(r"(?i)(?!~\$).*\.(csv|tsv|txt|xlsx)(\.(gz|bz2|xz|zip))?")
_NO_SOLVER = ("", "manual", "replay")
_EMPTY_PLAN = "took an empty plan for doing nothing; write [] to say so"


class Entry(NamedTuple):
    place: Place
    stated: Result
    """Unchecked. A loss or a time that is not stated is NaN."""
    places: int
    """The decimals that the loss was given with."""
    alias: str


class RunFile(NamedTuple):
    path: Path
    was_named: bool
    """One that was only found in a folder may turn out to be something else."""


Input = RunTable | RunFile


def find_inputs(
    paths: Sequence[Path], options: Mapping[str, Any], solver: str, findings: Findings
) -> list[Input]:
    """The tables, already read, and the run files. `solver` is for the runs that name none."""
    check_exists(paths)
    reading = {name: options[name] for name in TABLE_OPTIONS if name in options}
    read_options = configure(ReadOptions, reading, "read")
    files: dict[Path, RunFile] = {}
    for path in sorted(paths, key=Path.is_dir):
        for one in walk(path) if path.is_dir() else [path]:
            files.setdefault(one.resolve(), RunFile(one, not path.is_dir()))
    inputs: list[Input] = []
    for file in files.values():
        try:
            found = _input(file, read_options, solver)
        except InputError as error:
            findings.fail(Place(str(file.path)), str(error))
            continue
        if found is None:
            findings.passed_over.append(str(file.path))
        else:
            inputs.append(found)
    return inputs


def count_entries(inputs: Sequence[Input]) -> int:
    return sum(len(each.runs) if isinstance(each, RunTable) else 1 for each in inputs)


def entries_of(
    source: Input,
    finder: Callable[[], InstanceFinder],
    options: Mapping[str, Any],
    solver: str,
    findings: Findings,
) -> Iterator[Entry]:
    if isinstance(source, RunTable):
        yield from _in_table(source, finder(), solver, findings)
        return
    try:
        yield from _in_run_file(source, options, solver, findings)
    except InputError as error:
        findings.fail(Place(str(source.path)), str(error))


def _input(file: RunFile, options: ReadOptions, solver: str) -> Input | None:
    name = str(file.path)
    if _RUN_FILE.fullmatch(file.path.name):
        return file
    if not (file.was_named or _TABLE.fullmatch(file.path.name)):
        return None
    data = read_file(file.path)
    try:
        table = formats.read_run_table(name, data, options)
    except formats.NoRunTableError:
        if formats.may_hold_run(name, data):
            return file
        if file.was_named:
            raise
        return None
    if not (table.names_solvers or solver):
        raise InputError(
            f"{printable(name)}: there is no column named solver; add one, or give --solver NAME"
        )
    return table


def _in_table(
    table: RunTable, finder: InstanceFinder, solver: str, findings: Findings
) -> Iterator[Entry]:
    findings.read += len(table.runs) + len(table.faults)
    for doubt in table.notes:
        findings.note(doubt)
    for line, fault in table.faults.items():
        findings.fail(Place(table.name, line), f"{printable(table.name)}: {fault}")
    for run in sorted(table.runs, key=lambda run: (run.instance, run.firefighters or 0)):
        place = Place(table.name, run.line, table.unit)
        try:
            with blaming(str(place)):
                entry = _in_row(run, place, finder, solver, findings)
        except InputError as error:
            findings.fail(place, str(error))
        else:
            yield entry


def _in_row(
    run: ListedRun, place: Place, finder: InstanceFinder, solver: str, findings: Findings
) -> Entry:
    if not (run.solver or solver):
        raise InputError("it names no solver")
    instance, alias = finder.find(run.instance, run.firefighters)
    with blaming("plan"):
        plan = formats.parse_plan(run.plan, instance, partial(findings.note, place=place))
    if not plan and "[" not in run.plan:
        findings.note(_EMPTY_PLAN, place)
    loss, seconds = (math.nan if value is None else value for value in (run.loss, run.seconds))
    stated = Result(
        instance, plan, loss, run.solver or solver, {}, run.seed, seconds=seconds, error=run.error
    )
    return Entry(place, stated, run.places, alias)


def _in_run_file(
    file: RunFile, options: Mapping[str, Any], solver: str, findings: Findings
) -> Iterator[Entry]:
    place = Place(str(file.path))
    opened = opened_with(partial(formats.open_path, file.path), options)
    run = opened.stated_run
    if run is None and file.was_named:
        raise InputError(f"{place}: there is an instance in this file, but no plan")
    if run is None:
        findings.passed_over.append(place.file)
        return
    findings.read += 1
    for doubt in opened.notes:
        if doubt not in opened.run_notes:
            findings.note(doubt)
    if not (math.isnan(run.seconds) or 0 <= run.seconds < 1e200):
        raise InputError(f'{place}: "seconds" must be a number, 0 or more, not {run.seconds:g}')
    name = run.solver.strip()
    stated = replace(
        run,
        instance=opened.instance,
        solver=(solver or name or "manual") if name in _NO_SOLVER else name,
        seconds=run.seconds or math.nan,  # replays, and plans by hand, have 0
    )
    if opened.instance.fingerprint != run.instance.fingerprint:
        stated = replace(stated, history=())
    places = -int(Decimal(repr(run.loss)).normalize().as_tuple().exponent)
    yield Entry(place, stated, max(places, 0), opened.instance.name)
