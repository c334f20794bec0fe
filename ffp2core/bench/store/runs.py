"""A collection of runs: those of a store, and results in memory."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ffp2core import InputError, Instance, Result
from ffp2core.bench.contestant import settings_and_origin
from ffp2core.bench.records import CURVE_POINT, unpack_history, unpack_instance
from ffp2core.bench.store import listing, schema
from ffp2core.bench.store.database import Database
from ffp2core.errors import quoted
from ffp2core.files import PathLike
from ffp2core.formats import parse_json
from ffp2core.limits import CORE_LIMITS, Limits
from ffp2core.simulation import Plan


class Curves(NamedTuple):
    """The improvements of all runs, end to end. Under chance a loss may also rise."""

    row: np.ndarray
    """Each point's run, as a position in `Runs.frame`."""
    seconds: np.ndarray
    loss: np.ndarray


class Runs:
    """A snapshot that never changes. `Runs()` is empty; plans and histories load on demand.

    Attributes
    ----------
    frame
        A row for each run, indexed by an id that survives `refreshed` and `with_results`:
        instance, nodes, fires, floods, firefighters, rules, solver, imported, seed, loss,
        lower_bound, optimal, seconds, evaluations, time_limit, ended. `instance` and `solver` are
        names that tell namesakes and settings apart, so they may grow longer as runs are added.
        `seed` and `seconds` may be missing, and a run without a time has no curve. If some
        run is under chance, also loss_se, the standard error of its loss, and outcomes.
    instances
        Indexed by those names: fingerprint, name, nodes, edges, fires, floods, firefighters,
        and rules, which is empty for the paper's game.
    """

    def __init__(
        self,
        database: Database | None = None,
        results: Iterable[Result] = (),
        limits: Limits = CORE_LIMITS,
        stored: listing.Listing | None = None,
    ) -> None:
        if stored is None and database is not None:
            with database.reading() as connection:
                stored = listing.list_store(connection, database.name)
        self._database, self._limits, self._stored = database, limits, stored or listing.Listing()
        self._last_instance: Instance | None = None
        self.name = "" if database is None else database.name
        self.notes = [] if database is None else database.notes
        self.results = tuple(results)
        everything = listing.with_results(self._stored, self.results)
        self.instances = listing.instance_frame(everything)
        self.frame = listing.run_frame(everything, self.instances)
        self.curves = self._joined([row[-1] for row in everything.runs])

    @classmethod
    def open(cls, path: PathLike, limits: Limits = CORE_LIMITS, name: str = "") -> "Runs":
        """`name` stands for the path in messages."""
        return cls(Database(name or str(path), Path(path)), limits=limits)

    @classmethod
    def from_bytes(cls, name: str, data: bytes, limits: Limits = CORE_LIMITS) -> "Runs":
        return cls(Database(name, data), limits=limits)

    @property
    def refreshable(self) -> bool:
        return self._database is not None and self._database.path is not None

    @property
    def solvers(self) -> list[str]:
        return sorted(self.frame.solver.unique())

    def refreshed(self) -> "Runs":
        """With the runs that the file has gained."""
        if self._database is None or self._database.path is None:
            return self
        return Runs(Database(self.name, self._database.path), self.results, self._limits)

    def with_results(self, results: Iterable[Result]) -> "Runs":
        """The same store, with these results in place of any earlier ones, as runs -1, -2, ..."""
        return Runs(self._database, results, self._limits, self._stored)

    def instance(self, name: str) -> Instance:
        facts = self.instances.loc[name]
        if facts.id < 0:
            return self.results[-1 - facts.id].instance
        instance = self._last_instance
        if instance is None or instance.fingerprint != facts.fingerprint:
            ((content,),) = self._rows("instances", "content", [facts.id])
            with self._decoding(f"instance {quoted(name)}"):
                instance = unpack_instance(content, self._limits)
                if instance.fingerprint != facts.fingerprint:
                    raise InputError("it does not match its fingerprint")
        self._last_instance = instance
        return instance

    def result(self, run: int, *, history: bool = True) -> Result:
        """One run as it was stored. Its `loss` has not been checked against its plan."""
        if run not in self.frame.index:
            raise InputError(f"there is no run {run}")
        if run < 0:
            return self.results[-1 - run]
        row = self.frame.loc[run]
        instance = self.instance(row.instance)
        columns = f"solver, settings, seed, loss, plan, {'history' if history else 'NULL'}"
        ((solver, settings, seed, loss, plan, packed),) = self._rows("runs", columns, [run])
        if (seed, loss) != (None if pd.isna(row.seed) else row.seed, row.loss):
            raise self._replaced()
        error, outcomes = self._stored.estimates.get(run, (None, 0))
        with self._decoding(f"run {run}"):
            if instance.is_random == (error is None):
                raise InputError("a run has a standard error just if its game is one of chance")
            settings, origin = settings_and_origin(self._parsed(settings, dict, "settings"))
            result = Result(
                instance,
                self._parsed(plan, list, "plan"),
                loss,
                solver,
                settings,
                seed,
                lower_bound=None if np.isnan(row.lower_bound) else float(row.lower_bound),
                optimal=bool(row.optimal),
                seconds=float(row.seconds),
                evaluations=int(row.evaluations),
                ended=row.ended,
                error=error,
                outcomes=outcomes,
                origin=origin,
            )
            return replace(result, history=unpack_history(packed)) if history else result

    def plans(self, instance: str) -> dict[int, Plan]:
        """The plan of every run on an instance, by the run's id."""
        runs = self.frame.index[self.frame.instance == instance].tolist()
        stored = [run for run in runs if run > 0]
        plans = {}
        for run, (text,) in zip(stored, self._rows("runs", "plan", stored), strict=True):
            with self._decoding(f"run {run}"):
                plans[run] = self._parsed(text, list, "plan")
        return plans | {run: self.results[-1 - run].plan for run in runs if run < 0}

    def _rows(self, table: str, columns: str, ids: list[int]) -> list[Any]:
        if self._database is None or not ids:
            return []
        with self._database.reading() as connection:
            query = f"SELECT {columns} FROM {table} WHERE id = ?"
            rows = [connection.execute(query, [int(key)]).fetchone() for key in ids]
        if None in rows:
            raise self._replaced()
        return rows

    def _replaced(self) -> InputError:
        return InputError(f"{self.name} has been replaced since it was opened; refresh it")

    def _joined(self, packed: list[bytes]) -> Curves:
        points = np.frombuffer(b"".join(packed), CURVE_POINT)
        values = points.view("<f8")
        if not ((values >= 0) & (values <= 1e200)).all():
            raise schema.damaged(self.name or "a run", "a progress curve makes no sense")
        lengths = np.fromiter(map(len, packed), np.int64, len(packed)) // CURVE_POINT.itemsize
        return Curves(np.repeat(np.arange(len(packed)), lengths), points["seconds"], points["loss"])

    @contextmanager
    def _decoding(self, what: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.name}: {what} is damaged or too large: {error}") from None

    def _parsed(self, text: object, kind: type, what: str) -> Any:
        value = parse_json(text, self._limits) if isinstance(text, str) else None
        if not isinstance(value, kind):
            raise InputError(f"its {what} cannot be read")
        return value
