"""Who takes part in a benchmark: our solvers, and those of plugins."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ffp2core import InputError, solvers
from ffp2core.bench.contestant import IMPORTED, Contestant, origin_of, parse_contestant
from ffp2core.errors import Note

if TYPE_CHECKING:
    from ffp2core.bench.store import StoreWriter


def line_up(
    texts: Sequence[str], files: Sequence[Path], time_limit: float | None, failed: Note
) -> list[Contestant]:
    """A faulty plugin costs only its own solvers, since it may be one of a whole class's."""
    faults: list[str] = []
    names = solvers.load_plugins(files, faults.append)
    solvers.end_hosts()  # the workers start their own
    texts = texts or (names if files else [solvers.DEFAULT_SOLVER])
    if faults:
        lost = [text for text in texts if not solvers.known_solver(solvers.split_solver(text)[0])]
        texts = [text for text in texts if text not in lost]
        if not texts:
            raise InputError("; ".join(faults))
        for fault in (*faults, *(f"there is no solver for --solver {text}" for text in lost)):
            failed(fault)
    return [parse_contestant(text, time_limit) for text in texts]


def edit_notes(contestants: Sequence[Contestant], store: "StoreWriter") -> Iterator[str]:
    """For the plugins of which the store has only other versions."""
    for name, origin in {one.solver: origin_of(one.settings) for one in contestants}.items():
        versions = set(map(origin_of, store.stored_settings(name))) - {"", IMPORTED}
        if versions and origin not in versions:
            yield f"{name} has been edited; the store keeps its earlier runs as another version"
