"""Putting stated runs into a store, unless it has them."""

import math
import time
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ffp2core import InputError, Instance
from ffp2core.bench.contestant import IMPORTED, Contestant, contestant_of
from ffp2core.bench.importing.entries import Entry
from ffp2core.bench.importing.findings import Contradiction, Findings, Place
from ffp2core.bench.importing.replaying import replayed
from ffp2core.bench.records import RunRecord, run_record
from ffp2core.bench.store import StoredRun, StoreWriter
from ffp2core.errors import blaming, quoted
from ffp2core.text import loss_text, printable

_SECONDS_BETWEEN_COMMITS = 1.0
_REPEATED = "no seed, and the plan of an earlier row; it counts as a run of its own"
_OTHER_TIME = "already there with another time, or none; kept the stored run"


class _Ready(NamedTuple):
    place: Place
    instance: Instance
    alias: str
    who: Contestant
    seed: int | None
    record: RunRecord
    contradiction: Contradiction | None


class RunAdder:
    """A run is known by its instance, solver and seed; without a seed, by its plan and time.

    The store is opened, or created, only once there is a run for it.
    """

    def __init__(self, path: Path, findings: Findings) -> None:
        self._path, self._findings = path, findings
        self._store: StoreWriter | None = None
        self._waiting: list[_Ready] = []
        self._commit_at = 0.0
        self._taken: set[tuple[str, int]] = set()
        """Files, and the stored runs without a seed that one of their rows has stood for."""

    def add(self, entries: Iterable[Entry]) -> None:
        """Those of one file."""
        seen: Counter[int] = Counter()
        for entry in entries:
            stated, repeat = entry.stated, 0
            if stated.seed is None:
                key = hash((stated.instance.fingerprint, stated.solver, repr(stated.plan)))
                repeat, seen[key] = seen[key], seen[key] + 1
            try:
                self._waiting.append(_ready(entry, repeat))
            except InputError as error:
                self._findings.fail(entry.place, str(error))
            if repeat:
                self._findings.note(_REPEATED, entry.place)
            if time.monotonic() >= self._commit_at:
                self._commit()

    def close(self) -> None:
        try:
            self._commit()
        finally:
            if self._store is not None:
                self._store.close()

    def _commit(self) -> None:
        batch, self._waiting = self._waiting, []
        if not batch:
            return
        store = self._store = self._store or StoreWriter(self._path)
        # In one transaction, so that two imports at once do not both find a run missing.
        with store.transaction():
            named = list(dict.fromkeys((run.instance, run.alias) for run in batch))
            ids = dict(zip(named, store.add_instances(named), strict=True))
            known: dict[tuple[int, Contestant], dict[int | str, list[StoredRun]]] = {}
            added = 0
            for run in batch:
                key = (ids[run.instance, run.alias], run.who)
                if key not in known:
                    known[key] = _by_seed_or_plan(store.runs_of(*key))
                same = known[key].setdefault(run.record.plan if run.seed is None else run.seed, [])
                added += self._add(store, key[0], run, same)
        self._findings.added += added
        self._commit_at = time.monotonic() + _SECONDS_BETWEEN_COMMITS

    def _add(self, store: StoreWriter, instance: int, run: _Ready, same: list[StoredRun]) -> bool:
        """`same` are the stored runs with its seed, or if it has none, with its plan."""
        findings, record = self._findings, run.record
        if same and same[0].plan != record.plan:
            findings.fail(run.place, _clash(run, same[0]))
            return False
        findings.instances.add(run.instance.fingerprint)
        if run.contradiction:
            findings.contradictions.append(run.contradiction)
        seconds = None if math.isnan(record.seconds) else record.seconds
        twin = self._twin(run, seconds, same) if run.seed is None else next(iter(same), None)
        is_new = twin is None
        if twin is None:
            (run_id,) = store.add_runs([(instance, run.who, run.seed, record)])
            twin = StoredRun(run_id, run.seed, record.plan, seconds, record.loss)
            same.append(twin)
        else:
            findings.present += 1
            if seconds is not None and not _is_same_time(seconds, twin.seconds):
                findings.note(_OTHER_TIME, run.place)
        self._taken.add((run.place.file, twin.id))
        return is_new

    def _twin(self, run: _Ready, seconds: float | None, same: list[StoredRun]) -> StoredRun | None:
        """Each stands for one row of a file: ten runs may well find one plan, and all count."""
        vague = None
        for stored in same:
            if (run.place.file, stored.id) not in self._taken:
                if _is_same_time(seconds, stored.seconds):
                    return stored
                if vague is None and None in (seconds, stored.seconds):
                    vague = stored
        return vague


def _ready(entry: Entry, repeat: int) -> _Ready:
    with blaming(str(entry.place)), blaming("plan"):
        run, contradiction = replayed(entry, repeat)
    solver = printable(unicodedata.normalize("NFC", run.solver))
    who = contestant_of(solver, run.settings, origin=IMPORTED)
    who = who._replace(label=printable(who.label))
    record = run_record(replace(run, ended=printable(run.ended)), threads=0)
    return _Ready(entry.place, run.instance, entry.alias, who, run.seed, record, contradiction)


def _by_seed_or_plan(runs: Iterable[StoredRun]) -> dict[int | str, list[StoredRun]]:
    found: dict[int | str, list[StoredRun]] = {}
    for run in runs:
        found.setdefault(run.plan if run.seed is None else run.seed, []).append(run)
    return found


def _is_same_time(a: float | None, b: float | None) -> bool:
    """A spreadsheet keeps fewer digits than a program writes."""
    return a == b if a is None or b is None else math.isclose(a, b, rel_tol=1e-9)


def _clash(run: _Ready, stored: StoredRun) -> str:
    return (
        f"{run.place}: the store already has {quoted(run.who.label)} with seed {run.seed} on "
        f"{quoted(run.instance.name)}, with another plan (it loses {loss_text(stored.loss)}, and "
        f"this one {loss_text(run.record.loss)}); give this run another seed or solver name"
    )
