"""How large an input may be, so that no memory is spent on more, and how many cores there are."""

import os
from dataclasses import dataclass

from ffp2core.errors import InputError, quoted

MEGABYTE = 1_000_000
LARGEST_COUNT = 2**31 - 2
LARGEST_SEED = 2**63 - 1
MOST_OUTCOMES = 100_000_000


@dataclass(frozen=True)
class Limits:
    nodes: int = 5_000_000
    edges: int = 50_000_000
    file_bytes: int = 2_000 * MEGABYTE
    """The size of a file, and of what it unpacks to."""

    def check(self, nodes: float = 0, edges: float = 0) -> None:
        for kind, count, most in (("nodes", nodes, self.nodes), ("edges", edges, self.edges)):
            if count > most:
                shown = f"{int(count):,}" if count < 1e18 else quoted(count)
                raise InputError(f"too many {kind}: {shown}, and the limit is {most:,}")

    def check_size(self, size: int, what: str = "the file is") -> None:
        if size > self.file_bytes:
            most = self.file_bytes / MEGABYTE
            raise InputError(f"{what} larger than the limit of {most:,g} MB")


CORE_LIMITS = Limits()
PUBLISHED_LIMITS = Limits(edges=1_000_000, file_bytes=50 * MEGABYTE)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
