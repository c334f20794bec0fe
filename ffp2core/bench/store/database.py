"""Read-only access to a store, which is untrusted. Nothing is written to it or beside it."""

import os
import shutil
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory
from urllib.parse import quote

from ffp2core import InputError
from ffp2core.bench.store import schema
from ffp2core.files import is_database

_PATIENCE_SECONDS = 20
_JOURNAL_MODE = slice(18, 20)
_ROLLBACK, _WRITE_AHEAD = b"\1\1", b"\2\2"
# One reader at a time: closing a plain handle of a file drops the whole process's locks on it.
_reading = threading.RLock()


class Database:
    """A store's file, or its bytes. Between reads no file is held open. Thread-safe."""

    def __init__(self, name: str, source: Path | bytes) -> None:
        self.name = name
        self.path = source.resolve() if isinstance(source, Path) else None
        self._memory = None if isinstance(source, Path) else _from_bytes(name, source)
        self._lacks_log = isinstance(source, bytes) and source[_JOURNAL_MODE] == _WRITE_AHEAD

    @property
    def notes(self) -> list[str]:
        """What is in doubt, as of the last reading."""
        if not self._lacks_log:
            return []
        return [
            f"{self.name} was switched to a write-ahead log (WAL) and was read without its -wal "
            "file, so if it was copied while in use, the newest runs are missing; "
            '"PRAGMA journal_mode=DELETE" on the original makes it one file again'
        ]

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """A connection to a checked store that stands still until the block ends."""
        with _reading, schema.explained(self.name):
            connection = self._memory or self._connect()
            try:
                connection.execute("PRAGMA trusted_schema = OFF")
                connection.execute("PRAGMA cell_size_check = ON")
                connection.execute("BEGIN")
                schema.check_store(connection, self.name)
                yield connection
            finally:
                connection.rollback()
                if connection is not self._memory:
                    connection.close()

    def _connect(self) -> sqlite3.Connection:
        assert self.path is not None
        try:
            with self.path.open("rb") as file:
                header = file.read(100)
            _check_header(self.name, header)
            # Another tool may have switched the journal mode, in which readers create files.
            logged = header[_JOURNAL_MODE] == _WRITE_AHEAD
            self._lacks_log = logged and not Path(f"{self.path}-wal").exists()
            if logged and not self._lacks_log and not Path(f"{self.path}-shm").exists():
                self._memory = _recovered(self.path, "-wal")
                return self._memory
            address = f"{file_address(self.path)}?mode=ro&immutable={self._lacks_log:d}"
            connection = sqlite3.connect(
                address, timeout=_PATIENCE_SECONDS, uri=True, isolation_level=None
            )
            try:
                connection.execute("PRAGMA user_version")
            except sqlite3.Error as error:
                connection.close()
                if getattr(error, "sqlite_errorname", "") != "SQLITE_READONLY_ROLLBACK":
                    raise
                connection = self._memory = _recovered(self.path, "-journal")
        except OSError as error:
            raise InputError(f"cannot read {self.name}: {error.strerror}") from None
        return connection


def file_address(path: PurePath) -> str:
    """A share's server goes into the path, because SQLite takes no host after `file://`."""
    text = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{text}" if text.startswith("/") else f"file:///{text}"


def _check_header(name: str, header: bytes) -> None:
    if not is_database(header):
        raise schema.not_a_store(name)
    if len(header) < 100:
        raise schema.damaged(name, "it is cut short")


def _in_memory() -> sqlite3.Connection:
    return sqlite3.connect(":memory:", check_same_thread=False, isolation_level=None)


def _from_bytes(name: str, data: bytes) -> sqlite3.Connection:
    _check_header(name, data[:100])
    if data[_JOURNAL_MODE] == _WRITE_AHEAD:
        data = data[: _JOURNAL_MODE.start] + _ROLLBACK + data[_JOURNAL_MODE.stop :]
    connection = _in_memory()
    with schema.explained(name):
        if hasattr(connection, "deserialize"):  # since SQLite 3.36
            connection.deserialize(data)
            return connection
        with TemporaryDirectory() as folder:
            Path(folder, "store").write_bytes(data)
            return _loaded(Path(folder, "store"))


def _recovered(path: Path, companion: str) -> sqlite3.Connection:
    """Applying a journal or a log that its writer left behind takes writing, so use a copy."""
    with TemporaryDirectory() as folder:
        copy = Path(folder, "store")
        shutil.copyfile(f"{path}{companion}", f"{copy}{companion}")
        shutil.copyfile(path, copy)
        return _loaded(copy)


def _loaded(path: Path) -> sqlite3.Connection:
    memory = _in_memory()
    with closing(sqlite3.connect(path)) as connection:
        connection.backup(memory)
    return memory
