"""Doing the runs that a store lacks, on this machine or on a cluster."""

from ffp2core.bench.records import rules_text
from ffp2core.bench.running.cluster import connect, run_on_cluster
from ffp2core.bench.running.experiment import Experiment
from ffp2core.bench.running.instances import (
    check_exists,
    is_no_instance,
    named_instances,
    part_of_suite,
    walk,
)
from ffp2core.bench.running.job import Executor, Job, Outcome
from ffp2core.bench.running.lineup import edit_notes, line_up
from ffp2core.bench.running.local import run_locally
from ffp2core.bench.running.refusals import Refusals
