"""The store that the server was started with. Tabs share one snapshot until the file changes."""

from functools import lru_cache
from pathlib import Path

from explorer.hosting import PAGE_LIMITS
from ffp2core.bench.runs import Runs
from ffp2core.errors import InputError


def snapshot(path: Path) -> Runs:
    try:
        status = path.stat()
    except OSError as error:
        raise InputError(f"cannot read {path.name}: {error.strerror}") from None
    return _read(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=1)
def _read(path: Path, *version: int) -> Runs:
    return Runs.open(path, PAGE_LIMITS, path.name)
