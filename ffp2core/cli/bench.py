"""The command that runs solvers x instances x seeds."""

from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from cyclopts import Parameter

from ffp2core import InputError, compiling
from ffp2core.cli.flags import NO_SOURCE, JsonFlag, MaybeWhole, PluginFlag, Source, Whole
from ffp2core.cli.output import INTERRUPTED, SOME_FAILED, print_json, say, warn
from ffp2core.errors import whole_number
from ffp2core.limits import LARGEST_COUNT, LARGEST_SEED
from ffp2core.outputs import STORE, check_output
from ffp2core.text import counted, printable

if TYPE_CHECKING:
    from ffp2core import Instance
    from ffp2core.bench.contestant import Contestant
    from ffp2core.bench.running import Executor, Experiment, Job, Outcome, Refusals
    from ffp2core.bench.store import StoreWriter

_MOST_WORKERS = 1024
_INSTANCES_PER_COMMIT = 10


@Parameter(name="*")
@dataclass(kw_only=True)
class _Sources(Source):
    firefighters: Annotated[
        list[str] | None,
        Parameter(help="Run each instance with each of these counts, such as 1,2,5-10."),
    ] = None  # type: ignore[assignment]


def bench(
    *paths: Annotated[Path, Parameter(name="FILE_OR_FOLDER")],
    suite: Literal["paper"] | None = None,
    sizes: list[str] | None = None,
    per_setting: MaybeWhole = None,
    solver: list[str] | None = None,
    plugin: PluginFlag = None,
    runs: Whole = 1,
    seed: Whole = 0,
    out: Path = Path("runs.sqlite"),
    time_limit: float | None = None,
    workers: MaybeWhole = None,
    threads: Whole = 1,
    scheduler: str | None = None,
    source: _Sources | None = None,
    as_json: JsonFlag = False,
) -> int:
    """Run solvers on instances and keep every run in one file. Only missing runs are done.

    Parameters
    ----------
    paths
        Instance or graph files, and folders of them.
    suite
        The 520 instances of the paper's recipe, the same for everyone.
    sizes
        Only these sizes of the suite, from 25,50,100,150,200.
    per_setting
        Only this many of the ten instances that the suite has for each setting.
    solver
        A solver, with any settings: eda:population=20,time_limit=5. Repeat it to compare several.
        By default those of the plugins, or else auto.
    runs
        Runs of each solver on each instance.
    seed
        The first run's seed; the others count up from it.
    out
        The store to create or add to.
    time_limit
        Seconds for each run.
    workers
        Runs at a time on this machine. By default, as many as fill its cores.
    threads
        Threads for each run.
    scheduler
        Send the runs to the Dask scheduler at this address.
    """
    from ffp2core.bench import running
    from ffp2core.bench.store import StoreWriter
    from ffp2core.limits import usable_cores

    failures: list[str] = []
    contestants = running.line_up(solver or [], plugin or [], time_limit, partial(_fail, failures))
    whole_number("--runs", runs, 1, LARGEST_COUNT)
    whole_number("--seed", seed, 0, LARGEST_SEED - runs + 1)
    whole_number("--threads", threads, 1, _MOST_WORKERS)
    if workers is None:
        workers = max(usable_cores() // threads, 1)
    elif scheduler is not None:
        raise InputError("--workers is for this machine; start a cluster's with `dask worker`")
    executor = partial(
        running.run_locally, workers=whole_number("--workers", workers, 1, _MOST_WORKERS)
    )
    check_output(out, STORE)
    if suite is None and (sizes or per_setting is not None):
        raise InputError(f"{'--sizes' if sizes else '--per-setting'} needs --suite paper")
    generated = running.part_of_suite(sizes, per_setting) if suite else None
    options = (source or _Sources()).options()
    instances = running.named_instances(paths, generated, options, say, partial(_fail, failures))
    refusals = running.Refusals(contestants)
    instances = refusals.playable(instances)
    if scheduler is None:
        instances = _compiling_for(contestants, instances)
    with ExitStack() as stack:
        if scheduler is not None:
            client = stack.enter_context(closing(running.connect(scheduler)))
            executor = partial(running.run_on_cluster, client=client)
        store = stack.enter_context(closing(StoreWriter(out)))
        names, refused = _store_all(store, instances, refusals)
        for note in running.edit_notes(contestants, store):
            warn(note)
        experiment = running.Experiment(
            store, list(names), contestants, range(seed, seed + runs), threads, refused
        )
        added, interrupted = _run(experiment, executor, names, failures)

    left = experiment.missing - added
    if as_json:
        summary = {"store": str(out), "instances": len(names), "added": added}
        print_json({**summary, "present": experiment.present, "left": left, "failures": failures})
    else:
        parts = [f"{counted(added, 'run')} added on {counted(len(names), 'instance')}"]
        parts += [f"{experiment.present:,} already there"] * bool(experiment.present)
        parts += [counted(len(failures), "failure")] * bool(failures)
        parts += [f"{left:,} left for the same command to do"] * bool(left)
        print(printable(f"{out}: {', '.join(parts)}"))
    return INTERRUPTED if interrupted else SOME_FAILED if failures else 0


def _compiling_for(
    contestants: list["Contestant"], named: Iterator[tuple["Instance", str]]
) -> Iterator[tuple["Instance", str]]:
    """Pass the instances on, and start helpers on the kernels for each kind of game among them."""
    from ffp2core.solvers import find_solver

    kinds: set[str] = set()
    for instance, name in named:
        if instance.kind not in kinds:
            kinds.add(instance.kind)
            for contestant in contestants:
                for parts in find_solver(contestant.solver).parts_for(instance.kind):
                    compiling.start(*parts)
        yield instance, name


def _store_all(
    store: "StoreWriter", named: Iterator[tuple["Instance", str]], refusals: "Refusals"
) -> tuple[dict[int, str], set[tuple[str, int]]]:
    """Return how messages call each instance, by its id, and which solvers refuse which ids."""
    from ffp2core.bench.running import rules_text
    from ffp2core.game import BOTH

    names: dict[int, str] = {}
    refused: set[tuple[str, int]] = set()
    sourceless: set[str] = set()
    while batch := list(islice(named, _INSTANCES_PER_COMMIT)):
        for instance_id, (instance, name) in zip(store.add_instances(batch), batch, strict=True):
            rules = rules_text(instance) or counted(instance.firefighters, "firefighter")
            if not (instance.state & BOTH).any() and name not in sourceless:
                sourceless.add(name)
                warn(f"{name}: {NO_SOURCE}")
            names.setdefault(instance_id, f"{name} ({rules})")
            refused.update((solver, instance_id) for solver in refusals.refusing(instance))
    for note in refusals.notes():
        warn(note)
    return names, refused


def _run(
    experiment: "Experiment", executor: "Executor", names: dict[int, str], failures: list[str]
) -> tuple[int, bool]:
    """Return how many runs were added, and whether Ctrl-C ended them."""
    from ffp2core.cli.progress import progress_bar
    from ffp2core.solvers import overrun

    added = 0
    said: set[str] = set()
    with progress_bar(experiment.present, experiment.missing) as advance:

        def hear(job: "Job", outcome: "Outcome") -> None:
            nonlocal added
            if isinstance(outcome, str):
                run = f"{job.contestant.label} on {names[job.instance_id]}, seed {job.seed}"
                _fail(failures, f"{run}: {outcome}")
            else:
                added += 1
                limit = job.contestant.time_limit
                note = job.plugin and overrun(job.plugin.solver, outcome.seconds, limit)
                if note and note not in said:
                    said.add(note)
                    warn(note)
            advance()

        try:
            if experiment.missing:
                compiling.wait_for()  # or every worker would compile the same kernels
            experiment.run(executor, hear)
        except KeyboardInterrupt:
            return added, True
    return added, False


def _fail(failures: list[str], message: str) -> None:
    failures.append(message)
    say(f"failed: {message}")
