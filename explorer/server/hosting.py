"""What holds for the whole server: its limits, and what it was started with."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from ffp2core import Result
from ffp2core.limits import MEGABYTE, Limits, usable_cores
from ffp2core.settings import Setting

PAGE_LIMITS = Limits(nodes=100_000, edges=1_000_000, file_bytes=100 * MEGABYTE)
JOBS = Setting(max(usable_cores(), 2), "Jobs", "Solvers at once, over all tabs.", least=1)
TIME_CAP = Setting(120.0, "Time cap", "The most seconds for one solver run.", least=0.1)


@dataclass
class Hosting:
    """Set once, before the first tab opens. No visitor can change it."""

    jobs: int
    time_cap: float
    run: Result | None = None
    reading: str = ""
    store: Path | None = None
    addresses: list[str] | None = None
    """Base URLs by which other devices reach this machine, best first. None if unknown."""
    origins: list[str] = field(default_factory=list)
    """The base URLs that `--allow-origin` gave, such as a proxy's."""
    has_routes: bool = False
    """Whether the pages beside the app, a challenge's, are served."""


HOSTING = Hosting(
    jobs=JOBS.checked("FFP2_JOBS", os.getenv("FFP2_JOBS", JOBS.default)),
    time_cap=TIME_CAP.checked("FFP2_TIME_CAP", os.getenv("FFP2_TIME_CAP", TIME_CAP.default)),
)
