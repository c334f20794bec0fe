"""Running a solver under a progress bar, with Ctrl-C as its stop signal."""

import signal
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from ffp2core.instance import Instance
from ffp2core.result import Result
from ffp2core.solvers import find_solver, run_solver
from ffp2core.solvers.control import Control
from ffp2core.solvers.search import Update
from ffp2core.text import loss_text


def solve_with_progress(
    instance: Instance,
    solver: str,
    settings: dict[str, Any],
    seed: int,
    time_limit: float | None,
    threads: int | None,
) -> Result:
    control, console = Control(), Console(stderr=True)
    bar = Progress(
        TextColumn(find_solver(solver).name),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}"),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )
    task = bar.add_task("preparing (the first run compiles)", total=None)

    def show(update: Update) -> None:
        point = update.progress
        bound = "" if point.lower_bound is None else f", bound {loss_text(point.lower_bound)}"
        total = None if update.done is None else 1
        text = f"best loss {loss_text(point.loss)}{bound}"
        bar.update(task, description=text, completed=update.done, total=total)

    def stop(*_: object) -> None:
        # A second Ctrl-C gives up without waiting.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        control.stop()

    before = signal.signal(signal.SIGINT, stop)
    try:
        with bar:
            return run_solver(
                instance, solver, settings, seed, time_limit, threads, control, show, eager=True
            )
    finally:
        signal.signal(signal.SIGINT, before)
