"""The run store: one SQLite file of instances and runs."""

from ffp2core.bench.contestant import IMPORTED
from ffp2core.bench.store.runs import Runs
from ffp2core.bench.store.writer import FinishedRun, StoredRun, StoreWriter
