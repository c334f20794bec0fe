"""What holds for the whole server: its limits, and what it was started with."""

import os
from dataclasses import dataclass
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


HOSTING = Hosting(
    jobs=JOBS.checked("FFP2_JOBS", os.getenv("FFP2_JOBS", JOBS.default)),
    time_cap=TIME_CAP.checked("FFP2_TIME_CAP", os.getenv("FFP2_TIME_CAP", TIME_CAP.default)),
)
