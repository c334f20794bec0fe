"""The command that runs solvers x instances x seeds."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from cyclopts import Parameter

from ffp2core import compiling
from ffp2core.cli.output import (
    INTERRUPTED,
    JsonFlag,
    MaybeWhole,
    Whole,
    listed,
    print_json,
    say,
    warn,
)
from ffp2core.cli.source import NO_SOURCE, Source
from ffp2core.errors import InputError, whole_number
from ffp2core.limits import LARGEST_COUNT, LARGEST_SEED
from ffp2core.outputs import STORE, check_output
from ffp2core.text import counted, printable

if TYPE_CHECKING:
    from ffp2core.bench.running.experiment import Experiment
    from ffp2core.bench.running.job import Executor, Job, Outcome
    from ffp2core.bench.store.writer import StoreWriter
    from ffp2core.instance import Instance

SOME_FAILED = 1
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
        By default, auto.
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
    from ffp2core.bench.contestant import parse_contestant
    from ffp2core.bench.running import cluster
    from ffp2core.bench.running.experiment import Experiment
    from ffp2core.bench.running.local import run_locally
    from ffp2core.bench.store.writer import StoreWriter
    from ffp2core.solvers import DEFAULT_SOLVER, compile_ahead, usable_cores

    contestants = [parse_contestant(text, time_limit) for text in solver or [DEFAULT_SOLVER]]
    whole_number("--runs", runs, 1, LARGEST_COUNT)
    whole_number("--seed", seed, 0, LARGEST_SEED - runs + 1)
    whole_number("--threads", threads, 1, _MOST_WORKERS)
    if workers is None:
        workers = max(usable_cores() // threads, 1)
    elif scheduler is not None:
        raise InputError("--workers is for this machine; start a cluster's with `dask worker`")
    executor = partial(run_locally, workers=whole_number("--workers", workers, 1, _MOST_WORKERS))
    check_output(out, STORE)
    for contestant in contestants if scheduler is None else ():
        compile_ahead(contestant.solver)
    failures: list[str] = []
    instances = _instances(
        paths, _suite(suite, sizes, per_setting), (source or _Sources()).options(), failures
    )
    with ExitStack() as stack:
        if scheduler is not None:
            client = stack.enter_context(closing(cluster.connect(scheduler)))
            executor = partial(cluster.run_on_cluster, client=client)
        store = stack.enter_context(closing(StoreWriter(out)))
        names = _store_all(store, instances)
        experiment = Experiment(store, list(names), contestants, range(seed, seed + runs), threads)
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


def _suite(
    name: str | None, sizes: list[str] | None, per_setting: int | None
) -> Iterator["Instance"] | None:
    from ffp2core.bench.running.instance_files import parse_counts
    from ffp2core.bench.running.suite import PAPER_SIZES, PER_SETTING, paper_suite

    if name is not None:
        chosen = parse_counts("--sizes", sizes) if sizes else PAPER_SIZES
        return paper_suite(chosen, PER_SETTING if per_setting is None else per_setting)
    if sizes or per_setting is not None:
        raise InputError(f"{'--sizes' if sizes else '--per-setting'} needs --suite paper")
    return None


def _instances(
    paths: Sequence[Path],
    generated: Iterator["Instance"] | None,
    options: dict[str, Any],
    failures: list[str],
) -> Iterator[tuple["Instance", str]]:
    """Instances with the names they came under. There is at least one."""
    from ffp2core.bench.running.instance_files import find_files, load_each, parse_counts

    counts = parse_counts("--firefighters", options.pop("firefighters", []))
    if options and not paths:
        raise InputError(f"--{next(iter(options)).replace('_', '-')} is for files, not the suite")
    if not paths and generated is None:
        raise InputError("give instance files or folders, or --suite paper")
    files, passed_over = find_files(paths)
    if passed_over:
        say(f"passing over what is no instance: {listed(passed_over, 5)}")
    found = chain(
        load_each(files, counts, options, partial(_fail, failures)),
        ((instance, instance.name) for instance in generated or ()),
    )
    if (first := next(found, None)) is None:
        raise InputError(f"no instance could be read from {listed(paths, 5)}")
    return (
        (instance.replace(firefighters=count), name)
        for instance, name in chain([first], found)
        for count in counts or [instance.firefighters]
    )


def _store_all(store: "StoreWriter", named: Iterator[tuple["Instance", str]]) -> dict[int, str]:
    """Return how messages call each instance, by its id."""
    from ffp2core.game import BOTH

    names: dict[int, str] = {}
    sourceless: set[str] = set()
    while batch := list(islice(named, _INSTANCES_PER_COMMIT)):
        for instance_id, (instance, name) in zip(store.add_instances(batch), batch, strict=True):
            crew = counted(instance.firefighters, "firefighter")
            if not (instance.state & BOTH).any() and name not in sourceless:
                sourceless.add(name)
                warn(f"{name}: {NO_SOURCE}")
            names.setdefault(instance_id, f"{name} ({crew})")
    return names


def _run(
    experiment: "Experiment", executor: "Executor", names: dict[int, str], failures: list[str]
) -> tuple[int, bool]:
    """Return how many runs were added, and whether Ctrl-C ended them."""
    from ffp2core.cli.bench_progress import progress_bar

    added = 0
    with progress_bar(experiment.present, experiment.missing) as advance:

        def hear(job: "Job", outcome: "Outcome") -> None:
            nonlocal added
            if isinstance(outcome, str):
                run = f"{job.contestant.label} on {names[job.instance_id]}, seed {job.seed}"
                _fail(failures, f"{run}: {outcome}")
            else:
                added += 1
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
