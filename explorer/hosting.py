"""What holds for the whole server: its limits, and what it was started with."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from ffp2core.limits import MEGABYTE, Limits
from ffp2core.result import Result
from ffp2core.solvers import usable_cores

PAGE_LIMITS = Limits(nodes=100_000, edges=1_000_000, file_bytes=100 * MEGABYTE)


@dataclass
class Hosting:
    """Set once, before the first tab opens. No visitor can change it."""

    jobs: int = field(default_factory=lambda: int(os.getenv("FFP2_JOBS", max(usable_cores(), 2))))
    """How many solvers run at once, over all tabs."""
    time_cap: float = field(default_factory=lambda: float(os.getenv("FFP2_TIME_CAP", "120")))
    run: Result | None = None
    store: Path | None = None


HOSTING = Hosting()
