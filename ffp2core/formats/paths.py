"""Reading and writing files by path. No other module of the package touches one."""

import gzip
import warnings
from collections.abc import Iterable
from typing import Any

from ffp2core.errors import InputError
from ffp2core.files import PathLike, as_path, read_file, write_atomically
from ffp2core.formats.graphs import vis
from ffp2core.formats.opening import Opened, open_bytes
from ffp2core.formats.own.instance_file import instance_text
from ffp2core.formats.own.run_file import run_text
from ffp2core.instance import Instance, check_instance
from ffp2core.limits import CORE_LIMITS, Limits
from ffp2core.outputs import JSON, REPLAY, check_output
from ffp2core.result import Result
from ffp2core.text import printable


def load(path: PathLike, **options: Any) -> Instance:
    """Read an instance, or a graph in any supported format. Doubts are warnings.

    Parameters
    ----------
    firefighters, interval
        How many firefighters arrive, and how often. Like the next three, they override the file.
    timetable
        Their arrivals instead, as (time, count) pairs or as text such as "10:3, 20:3".
    horizon
        The time at which the game ends.
    delay
        How long a defence holds an element. "none" removes a delay, a horizon or a timetable.
    directed
        True lets an edge lead only from its source to its target, unless it is marked undirected.
    fire_time, flood_time
        How long that element takes to cross an edge: a number, "never", or the name of an edge
        attribute or column. Each leaves the other element as it is.
    fire_chance, flood_chance
        How likely its try to cross an edge is to succeed: a number from 0 to 1, or the name of
        an edge attribute or column. The chances of repeated edges combine.
    retry
        True lets an element try until it succeeds, each try taking the edge's time.
    burning, flooded, defended
        Replace the file's nodes in that state: a list of ids or labels, or text such as "3, 5".
    nodes
        The path of a node table with losses, states, labels or positions.
    fire_loss, flood_loss
        The node attributes that hold the losses.
    format, encoding, delimiter, decimal, header, source_column, target_column, sheet, link_ends
        Settle an ambiguous file; a message says which one is needed.
    """
    return _warned(open_path(path, **options)).instance


def load_run(path: PathLike, **options: Any) -> Result:
    """Read a run file or a .vis replay, and check its plan. `options` are those of `load`."""
    run = _warned(open_path(path, **options)).run
    if run is None:
        raise InputError(f"{printable(path)}: there is an instance in this file, but no legal plan")
    return run


def save(instance: Instance, path: PathLike, *, force: bool = False) -> None:
    """Write an instance as JSON, which `load` reads back unchanged; gzipped if named .gz.

    Only with `force` does it replace a run store.
    """
    check_instance(instance)
    check_output(path, JSON, force=force)
    _write_json(path, instance_text(instance))


def save_run(result: Result, path: PathLike, *, force: bool = False) -> None:
    """Write a run file, or a replay if the name ends in .vis.

    Only with `force` does it replace a run store.
    """
    if not isinstance(result, Result):
        raise InputError(f"expected a Result, as solve gives, not {type(result).__name__}")
    check_run_output(path, force=force)
    if _is_replay(path):
        write_atomically(path, vis.vis_text(result))
    else:
        _write_json(path, run_text(result))


def check_run_output(
    path: PathLike | None,
    inputs: Iterable[PathLike | None] = (),
    force: bool = False,
    instance: Instance | None = None,
) -> None:
    """Refuse what `save_run` would, before the run is made."""
    if path is not None:
        check_output(path, REPLAY if _is_replay(path) else JSON, inputs, force)
        if instance is not None and _is_replay(path):
            vis.check_fits(instance)


def open_path(
    path: PathLike, *, nodes: PathLike | None = None, limits: Limits = CORE_LIMITS, **options: Any
) -> Opened:
    """Like `load`, but with the notes, any run and the attributes handed back."""
    paths = [path] if nodes is None else [path, nodes]
    return open_bytes({str(each): read_file(each, limits) for each in paths}, limits, **options)


def _is_replay(path: PathLike) -> bool:
    return as_path(path).suffix.lower() in REPLAY.suffixes


def _write_json(path: PathLike, text: str) -> None:
    data = text.encode("utf-8", "backslashreplace")
    if as_path(path).suffix.lower() == ".gz":
        data = gzip.compress(data, 6, mtime=0)
    write_atomically(path, data)


def _warned(opened: Opened) -> Opened:
    for note in opened.notes:
        warnings.warn(note, stacklevel=3)
    return opened
