"""Showing how many runs are done and how long the rest will take."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

_SECONDS_BETWEEN_LINES = 30


@contextmanager
def progress_bar(present: int, missing: int) -> Iterator[Callable[[], None]]:
    """Yield what to call after each run. A log file gets a line now and then instead of a bar."""
    console = Console(stderr=True)
    bar = Progress(
        TextColumn("runs"),
        MofNCompleteColumn(),
        BarColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}"),
        console=console,
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
    )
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
        if not console.is_terminal and now >= line_at and text:
            line_at = now + _SECONDS_BETWEEN_LINES
            print(f"{present + done:,} of {total:,} runs, {text}", file=sys.stderr)

    if console.is_terminal:
        with bar:
            yield advance
    else:
        yield advance
