"""Adding instances and runs to a store."""

import math
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ffp2core import Instance
from ffp2core.bench.contestant import Contestant
from ffp2core.bench.records import RunRecord, instance_facts, pack_instance, rules_text
from ffp2core.bench.store import schema
from ffp2core.bench.store.listing import list_store
from ffp2core.files import PathLike
from ffp2core.text import printable

FinishedRun = tuple[int, Contestant, int | None, RunRecord]
"""The instance's id, who ran, the seed and the outcome."""


class StoredRun(NamedTuple):
    id: int
    seed: int | None
    plan: str
    seconds: float | None
    loss: float


class StoreWriter:
    """Creates the store if need be. Several processes may write to one store.

    It keeps SQLite's rollback journal. With a write-ahead log, the file alone would lack the
    newest runs, and every reader would have to create files beside it.
    """

    def __init__(self, path: PathLike) -> None:
        self._name = str(path)
        with schema.explained(self._name):
            self._connection = sqlite3.connect(
                Path(path).absolute(), timeout=1.0, isolation_level=None
            )
        try:
            with self.transaction():
                if Path(path).stat().st_size == 0:
                    schema.create_tables(self._connection)
                schema.check_store(self._connection, self._name)
                self._check_readable(Path(path))
            # If another tool has switched to a write-ahead log, keep the file itself up to date.
            self._connection.execute("PRAGMA wal_autocheckpoint = 1")
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._connection.close()

    def add_instances(self, named: Iterable[tuple[Instance, str]]) -> list[int]:
        """Store the instances that are new, note the names they came under, and give their ids."""
        ids = []
        with self.transaction():
            for instance, alias in named:
                ids.append(self._instance_id(instance))
                self._connection.executemany(
                    "INSERT OR IGNORE INTO aliases VALUES (?, ?)",
                    [(ids[-1], printable(name)) for name in (instance.name, alias)],
                )
        return ids

    def add_runs(self, runs: Iterable[FinishedRun]) -> list[int]:
        """Store all of these or none, and give the new ids. One that is there is left as it is."""
        ids = []
        with self.transaction():
            for instance, who, seed, record in runs:
                has_gap = seed is None or math.isnan(record.seconds)  # NaN is stored as NULL
                if has_gap and not schema.allows_gaps(self._connection):
                    schema.allow_gaps(self._connection)
                added = self._connection.execute(
                    f"INSERT OR IGNORE INTO runs VALUES (NULL{', ?' * 17})",
                    (instance, *who, seed, *record[:-1]),
                )
                if added.rowcount and added.lastrowid:
                    ids.append(added.lastrowid)
                    self._set_estimate(added.lastrowid, record.estimate)
        return ids

    def content(self, instance_id: int) -> bytes:
        """The packed instance."""
        with schema.explained(self._name):
            query = "SELECT content FROM instances WHERE id = ?"
            return self._patiently(query, instance_id).fetchone()[0]

    def finished(self, contestant: Contestant) -> set[tuple[int, int]]:
        """The instance ids and seeds that a contestant has run."""
        query = (
            "SELECT instance_id, seed FROM runs "
            "WHERE solver = ? AND settings = ? AND time_limit IS ?"
        )
        with schema.explained(self._name):
            return set(self._patiently(query, *contestant[:3]))

    def stored_settings(self, solver: str) -> list[str]:
        query = "SELECT DISTINCT settings FROM runs WHERE solver = ?"
        with schema.explained(self._name):
            return [settings for (settings,) in self._patiently(query, solver)]

    def runs_of(self, instance_id: int, contestant: Contestant) -> list[StoredRun]:
        query = (
            f"SELECT {', '.join(StoredRun._fields)} FROM runs "
            "WHERE instance_id = ? AND solver = ? AND settings = ? AND time_limit IS ? ORDER BY id"
        )
        with schema.explained(self._name):
            return [StoredRun(*row) for row in self._patiently(query, instance_id, *contestant[:3])]

    def _check_readable(self, path: Path) -> None:
        """Runs that are added to a damaged store are lost with it."""
        schema.check_whole(self._connection, self._name, path.stat().st_size)
        list_store(self._connection, self._name)

    def _set_estimate(self, run: int, estimate: tuple[float, int] | None) -> None:
        if schema.has_estimates(self._connection):
            # A run that was deleted by hand may have left its row behind, and its id to this one.
            self._connection.execute("DELETE FROM estimates WHERE run_id = ?", [run])
        elif estimate:
            schema.add_estimates_table(self._connection)
        if estimate:
            self._connection.execute("INSERT INTO estimates VALUES (?, ?, ?)", (run, *estimate))

    def _instance_id(self, instance: Instance) -> int:
        query = "SELECT id FROM instances WHERE fingerprint = ?"
        found = self._connection.execute(query, [instance.fingerprint]).fetchone()
        if found is not None:
            return found[0]
        self._connection.execute(
            f"INSERT INTO instances VALUES (NULL{', ?' * 8})",
            (*instance_facts(instance), pack_instance(instance)),
        )
        instance_id = self._instance_id(instance)
        if rules := rules_text(instance):
            if not schema.has_rules(self._connection):
                schema.add_rules_table(self._connection)
            self._connection.execute("INSERT INTO rules VALUES (?, ?)", (instance_id, rules))
        return instance_id

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All that is added within it is stored, or nothing. One within another joins that."""
        if self._connection.in_transaction:
            yield
            return
        with schema.explained(self._name):
            try:
                self._patiently("BEGIN IMMEDIATE")
                yield
                self._patiently("COMMIT")
            finally:
                self._connection.rollback()

    def _patiently(self, statement: str, *values: object) -> sqlite3.Cursor:
        """Outwait any lock, in short spells so that Ctrl-C is heard."""
        while True:
            try:
                return self._connection.execute(statement, values)
            except sqlite3.OperationalError as error:
                if schema.error_code(error) != sqlite3.SQLITE_BUSY:
                    raise
