"""The store that the server was started with. Tabs share one snapshot until the file changes."""

from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from explorer.server.hosting import PAGE_LIMITS
from ffp2core import InputError
from ffp2core.bench.store import Runs


def snapshot(path: Path) -> Runs:
    try:
        status = path.stat()
    except OSError as error:
        raise InputError(f"cannot read {path.name}: {error.strerror}") from None
    version = [status.st_mtime_ns, status.st_size]
    with suppress(OSError):  # in write-ahead mode, new runs change only the log
        log = Path(f"{path}-wal").stat()
        version += [log.st_mtime_ns, log.st_size]
    return _read(path, *version)


@lru_cache(maxsize=1)
def _read(path: Path, *version: int) -> Runs:
    return Runs.open(path, PAGE_LIMITS, path.name)
