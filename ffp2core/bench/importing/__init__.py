"""Adding other programs' results to a store: every plan is replayed, and no claim is trusted."""

from ffp2core.bench.importing.adding import RunAdder
from ffp2core.bench.importing.entries import Entry, count_entries, entries_of, find_inputs
from ffp2core.bench.importing.findings import Findings
from ffp2core.bench.importing.instances import instance_finder
