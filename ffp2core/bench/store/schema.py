"""Versions 1 and 2 of the run store. Every later release must read them.

A store stays at version 1 until it gets a game that is not the paper's, or a run without a seed or
a time. From then on the releases that know no such things refuse it, instead of misreading them.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from ffp2core import InputError

APPLICATION_ID = int.from_bytes(b"FFP2")
VERSION = 2
_OLDEST_SQLITE = (3, 9)

# Large values come last in a row, so that reading the others never follows overflow pages.
TABLES = {
    "instances": """CREATE TABLE instances (
    id INTEGER PRIMARY KEY,
    fingerprint TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    nodes INTEGER NOT NULL,
    edges INTEGER NOT NULL,
    fires INTEGER NOT NULL,
    floods INTEGER NOT NULL,
    firefighters INTEGER NOT NULL,
    content BLOB NOT NULL
)""",
    "aliases": """CREATE TABLE aliases (
    instance_id INTEGER NOT NULL REFERENCES instances,
    name TEXT NOT NULL,
    UNIQUE (instance_id, name)
)""",
    "runs": """CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    instance_id INTEGER NOT NULL REFERENCES instances,
    solver TEXT NOT NULL,
    settings TEXT NOT NULL,
    time_limit REAL,
    label TEXT NOT NULL,
    seed INTEGER NOT NULL,
    loss REAL NOT NULL,
    lower_bound REAL,
    optimal INTEGER NOT NULL,
    seconds REAL NOT NULL,
    evaluations INTEGER NOT NULL,
    ended TEXT NOT NULL,
    threads INTEGER NOT NULL,
    release TEXT NOT NULL,
    curve BLOB NOT NULL,
    plan TEXT NOT NULL,
    history BLOB NOT NULL
)""",
}
_RULES = """CREATE TABLE rules (
    instance_id INTEGER PRIMARY KEY REFERENCES instances,
    description TEXT NOT NULL
)"""
# Version 2 gets this one with its first run under chance.
_ESTIMATES = """CREATE TABLE estimates (
    run_id INTEGER PRIMARY KEY REFERENCES runs,
    error REAL NOT NULL,
    outcomes INTEGER NOT NULL
)"""
# And this form of `runs` with its first that lacks a seed or a time.
_RUNS_WITH_GAPS = (
    TABLES["runs"]
    .replace("seed INTEGER NOT NULL", "seed INTEGER")
    .replace("seconds REAL NOT NULL", "seconds REAL")
)
_TABLES_OF_VERSION = {1: TABLES, 2: TABLES | {"rules": _RULES}}
_ONE_OF_EACH_RUN = (
    "CREATE UNIQUE INDEX one_of_each_run "
    "ON runs (instance_id, solver, settings, ifnull(time_limit, -1), seed)"
)


def create_tables(connection: sqlite3.Connection) -> None:
    for statement in (*TABLES.values(), _ONE_OF_EACH_RUN):
        connection.execute(statement)
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute("PRAGMA user_version = 1")


def has_rules(connection: sqlite3.Connection) -> bool:
    return _version(connection) >= 2


def add_rules_table(connection: sqlite3.Connection) -> None:
    """From version 1 to 2. The caller's transaction makes it all or nothing."""
    connection.execute(_RULES)
    connection.execute("PRAGMA user_version = 2")


def has_estimates(connection: sqlite3.Connection) -> bool:
    query = "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = 'estimates'"
    return has_rules(connection) and connection.execute(query).fetchone() is not None


def add_estimates_table(connection: sqlite3.Connection) -> None:
    connection.execute(_ESTIMATES)


def allows_gaps(connection: sqlite3.Connection) -> bool:
    query = "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = 'runs' AND sql = ?"
    found = connection.execute(query, [_RUNS_WITH_GAPS]).fetchone()
    return has_rules(connection) and found is not None


def allow_gaps(connection: sqlite3.Connection) -> None:
    """SQLite drops a NOT NULL only with its table. The caller's transaction makes that safe."""
    if not has_rules(connection):
        add_rules_table(connection)
    query = "SELECT sql FROM sqlite_master WHERE type = 'index' AND tbl_name = 'runs'"
    indexes = [statement for (statement,) in connection.execute(query)]
    for statement in (
        "CREATE TEMP TABLE kept AS SELECT * FROM runs",
        "DROP TABLE runs",
        _RUNS_WITH_GAPS,
        "INSERT INTO runs SELECT * FROM temp.kept",
        "DROP TABLE temp.kept",
        *indexes,
    ):
        connection.execute(statement)


def check_store(connection: sqlite3.Connection, name: str) -> None:
    """Refuse all but our own tables: a view or a computed column could run for ever."""
    if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise not_a_store(name)
    version = _version(connection)
    if version > VERSION:
        raise InputError(
            f"{name} comes from a newer version of FFP2 Explorer (store version {version}; "
            f"this one reads {VERSION}): upgrade ffp2-explorer"
        )
    found = dict(connection.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table'"))
    if connection.execute("SELECT 1 FROM sqlite_master WHERE type = 'trigger'").fetchone():
        raise damaged(name, "it holds a trigger")
    optional = {"estimates": _ESTIMATES} if has_estimates(connection) else {}
    optional |= {"runs": _RUNS_WITH_GAPS} if allows_gaps(connection) else {}
    for table, statement in (_TABLES_OF_VERSION.get(version, TABLES) | optional).items():
        if version < 1 or found.get(table) != statement:
            raise damaged(name, f"its table {table} is missing or altered")


def _version(connection: sqlite3.Connection) -> int:
    return connection.execute("PRAGMA user_version").fetchone()[0]


def check_whole(connection: sqlite3.Connection, name: str, size: int) -> None:
    """SQLite itself fills up a last page that is cut short with zeros."""
    if size % connection.execute("PRAGMA page_size").fetchone()[0]:
        raise damaged(name, "it is cut short")
    (verdict,) = connection.execute("PRAGMA quick_check(1)").fetchone()
    if verdict != "ok":
        raise damaged(name, " ".join(verdict.split())[:200])


def not_a_store(name: str) -> InputError:
    return InputError(f"{name} is not a run store; `ffp2 bench` writes those")


def damaged(name: str, cause: object) -> InputError:
    return InputError(f"{name} is damaged: {cause}")


def error_code(error: Exception) -> int:
    """SQLite's primary result code, or 0."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


@contextmanager
def explained(name: str) -> Iterator[None]:
    """Turn SQLite's errors into messages about the store."""
    try:
        yield
    except UnicodeDecodeError:
        raise damaged(name, "it holds text that is not UTF-8") from None
    except sqlite3.Error as error:
        code = error_code(error)
        if code == sqlite3.SQLITE_NOTADB:
            raise not_a_store(name) from None
        if code == sqlite3.SQLITE_BUSY:
            raise InputError(f"{name} is locked by another program; try again") from None
        # Python's own errors, such as for text that it cannot decode, have no code.
        if code in (0, sqlite3.SQLITE_CORRUPT) and sqlite3.sqlite_version_info >= _OLDEST_SQLITE:
            raise damaged(name, f"{str(error)[:200]} (was it copied during a write?)") from None
        cause = f"{str(error)[:200]} (SQLite {sqlite3.sqlite_version})"
        raise InputError(f"cannot use {name}: {cause}") from None
