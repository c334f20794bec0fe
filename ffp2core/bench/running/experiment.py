"""Finding the runs that a store lacks, and storing each as it ends."""

import random
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING

from ffp2core.bench.contestant import Contestant
from ffp2core.bench.running.job import Executor, Job, Outcome
from ffp2core.solvers import plugins

if TYPE_CHECKING:  # a worker imports this package, and has no use for the store's pandas
    from ffp2core.bench.store import FinishedRun, StoreWriter

_LONGEST_REST = 0.1
_RUNS_IN_A_ROW_WITH_PLUGINS = 64


class Experiment:
    """Contestants x instances x seeds, less what the store already holds."""

    def __init__(
        self,
        store: "StoreWriter",
        instance_ids: Sequence[int],
        contestants: Sequence[Contestant],
        seeds: range,
        threads: int = 1,
        refused: Collection[tuple[str, int]] = (),
    ) -> None:
        """`refused` holds the solvers and instance ids that do not go together."""
        self._refused = refused
        self._store, self._seeds, self._threads = store, seeds, threads
        distinct = set(instance_ids)
        self._finished = {contestant: store.finished(contestant) for contestant in contestants}
        # With sizes mixed, the pace so far predicts the time left.
        self._instance_ids = random.Random(0).sample(sorted(distinct), len(distinct))
        self.present = sum(
            instance_id in distinct and seed in seeds
            for finished in self._finished.values()
            for instance_id, seed in finished
        )
        pairs = sum((who.solver, key) not in refused for who in self._finished for key in distinct)
        self.missing = pairs * len(seeds) - self.present

    def run(self, executor: Executor, hear: Callable[[Job, Outcome], None]) -> None:
        """Do the missing runs. `hear` is told of every one, finished or failed."""
        unsaved: list[FinishedRun] = []
        save_at = 0.0
        try:
            with closing(executor(self._jobs())) as arrivals:
                for arrived in arrivals:
                    for job, outcome in arrived:
                        if not isinstance(outcome, str):
                            unsaved.append((job.instance_id, job.contestant, job.seed, outcome))
                        hear(job, outcome)
                    if unsaved and (started := time.monotonic()) >= save_at:
                        self._store.add_runs(unsaved)
                        unsaved.clear()
                        # Very short runs share a commit, or the disk would set the pace and
                        # readers would never find the file unlocked.
                        now = time.monotonic()
                        save_at = now + min(4 * (now - started), _LONGEST_REST)
        finally:
            if unsaved:
                self._store.add_runs(unsaved)

    def _jobs(self) -> Iterator[Job]:
        """Seed by seed, so that an unfinished store treats all contestants alike."""
        outside, content = plugins(), lru_cache(maxsize=1)(self._store.content)
        # Each plugin needs a process of its own, and a worker keeps only a few.
        with_plugins = any(contestant.solver in outside for contestant in self._finished)
        cases = ((key, seed) for seed in self._seeds for key in self._instance_ids)
        while turn := list(islice(cases, _RUNS_IN_A_ROW_WITH_PLUGINS if with_plugins else 1)):
            for who, finished in self._finished.items():
                for key, seed in turn:
                    if (who.solver, key) not in self._refused and (key, seed) not in finished:
                        plugin = outside.get(who.solver)
                        yield Job(key, who, seed, self._threads, content(key), plugin)
