"""Progress bars: of one solver, with Ctrl-C as its stop signal, and of a benchmark's runs."""

import math
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from datetime import timedelta
from typing import Any

from rich import progress
from rich.console import Console

from ffp2core import Instance, Result
from ffp2core.solvers import Control, Update, find_solver, run_solver
from ffp2core.text import loss_text

_SECONDS_BETWEEN_LINES = 30


def solve_with_progress(
    instance: Instance,
    solver: str,
    settings: dict[str, Any],
    seed: int,
    time_limit: float | None,
    threads: int | None,
) -> Result:
    control = Control()
    bar = _bar(
        progress.TextColumn(find_solver(solver).name),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
    )
    task = bar.add_task("preparing (the first run compiles)", total=None)

    def show(update: Update) -> None:
        point = update.progress
        bound = "" if point.lower_bound is None else f", bound {loss_text(point.lower_bound)}"
        total = None if update.done is None else 1
        kind = "best" if point.error is None else "expected"
        text = f"{kind} loss {loss_text(point.loss, point.error)}{bound}"
        bar.update(task, description=text, completed=update.done, total=total)

    def stop(*_: object) -> None:
        # A second Ctrl-C gives up without waiting.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        control.stop()

    before = signal.signal(signal.SIGINT, stop)
    try:
        with bar:
            return run_solver(instance, solver, settings, seed, time_limit, threads, control, show)
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def progress_bar(present: int, missing: int) -> Iterator[Callable[[], None]]:
    """Yield what to call after each run. A log file gets a line now and then instead of a bar."""
    columns = (progress.TextColumn("runs"), progress.MofNCompleteColumn(), progress.BarColumn())
    bar = _bar(*columns, refresh_per_second=4, redirect_stdout=False)
    total = present + missing
    task = bar.add_task("starting (the first run compiles)", total=total, completed=present)
    done, first_ended, line_at = 0, math.inf, time.monotonic() + _SECONDS_BETWEEN_LINES

    def advance() -> None:
        nonlocal done, first_ended, line_at
        done, now = done + 1, time.monotonic()
        # The pace is taken from the first run's end, because starting takes longer than most runs.
        first_ended = min(first_ended, now)
        left = min((now - first_ended) / max(done - 1, 1) * (missing - done), 1e12)
        text = f"about {timedelta(seconds=round(left))} left" if done > 1 else ""
        bar.update(task, completed=present + done, description=text)
        if bar.disable and now >= line_at and text:
            line_at = now + _SECONDS_BETWEEN_LINES
            print(f"{present + done:,} of {total:,} runs, {text}", file=sys.stderr)

    with nullcontext() if bar.disable else bar:
        yield advance


def _bar(*columns: progress.ProgressColumn, **options: Any) -> progress.Progress:
    console = Console(stderr=True)
    ending = (progress.TimeElapsedColumn(), progress.TextColumn("{task.description}"))
    hidden = not console.is_terminal
    return progress.Progress(
        *columns, *ending, console=console, transient=True, disable=hidden, **options
    )
