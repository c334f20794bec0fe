"""Reading files within a size, and writing them so that a crash never leaves half of one."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from ffp2core.errors import InputError, blaming, quoted
from ffp2core.limits import CORE_LIMITS, Limits

PathLike = str | os.PathLike[str]
SQLITE_MAGIC = b"SQLite format 3\0"


def is_database(start: bytes) -> bool:
    """Whether a file that starts with these bytes is SQLite's, as a run store is."""
    return start.startswith(SQLITE_MAGIC)


def start_of(path: Path) -> bytes:
    """Empty for a pipe or a device, where reading would wait."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(len(SQLITE_MAGIC))
    return b""


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        hint = "; for a networkx graph, use from_networkx" if hasattr(path, "adj") else ""
        raise InputError(f"expected the path of a file, not {type(path).__name__}{hint}")
    if "\0" in str(path):
        raise InputError(f"{quoted(str(path))} cannot be the path of a file")
    return Path(path)


def read_file(path: PathLike, limits: Limits = CORE_LIMITS) -> bytes:
    source = as_path(path)
    chunks: list[bytes] = []
    size = 0
    with blaming(str(path)):
        try:
            limits.check_size(source.stat().st_size)
            with source.open("rb") as file:
                while chunk := file.read(1 << 24):  # a pipe has no size to check beforehand
                    chunks.append(chunk)
                    size += len(chunk)
                    limits.check_size(size)
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror}") from None
    return b"".join(chunks)


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Replace `path` whole or not at all. Text is written as UTF-8."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # a pipe or a device cannot be replaced
        else:
            _replace(Path(path).resolve(), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def check_writable(target: Path, in_place: bool = False) -> None:
    """Refuse a hopeless target. Unless written `in_place`, a file needs its folder writable too."""
    try:
        with suppress(FileNotFoundError, NotADirectoryError):
            target.stat()  # tells of a name that is too long, or of links in a circle
        real = Path(os.path.realpath(target))
        if target.is_dir():
            raise InputError(f"cannot write {target}: it is a folder")
        needed = [target] if target.exists() else []
        if not needed or (target.is_file() and not in_place):
            needed.append(real.parent)
            if not real.parent.is_dir():
                missing = real.parent if target.parent.is_dir() else target.parent
                raise InputError(f"cannot write {target}: there is no folder {missing}")
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}") from None
    if not all(os.access(path, os.W_OK) for path in needed):
        raise InputError(f"cannot write {target}: permission denied")


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
