"""Opening files that are already in memory. Nothing here touches a path or warns."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from ffp2core.errors import InputError, Note, blaming
from ffp2core.formats.graphs import vis
from ffp2core.formats.own import json_file
from ffp2core.formats.reading.building import build, overridden, split_options
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft, Reading
from ffp2core.formats.reading.edge_attributes import edge_candidates, likely_chances
from ffp2core.formats.reading.edges import kept_edges, note_unused_rules
from ffp2core.formats.registry import read_draft, read_pair
from ffp2core.formats.tables.sheets import check_sheet_option
from ffp2core.instance import Instance
from ffp2core.limits import CORE_LIMITS, Limits
from ffp2core.result import Result, result_of
from ffp2core.simulation import simulate


@dataclass(frozen=True)
class Opened:
    instance: Instance
    run: Result | None
    """The plan that came with a run file or a replay."""
    notes: tuple[str, ...]
    """What was changed or is in doubt."""
    attributes: tuple[str, ...]
    """The numeric node attributes, any of which can be chosen as a loss."""
    reading: Reading
    is_run_file: bool
    """Or a replay; also where the options have made its plan illegal."""
    has_directions: bool
    """Whether the option `directed` makes some edge one-way; so also for a plain list of edges."""
    states_directions: bool
    """Whether the file itself says that its edges have them."""
    edge_attributes: tuple[str, ...]
    """The numeric edge attributes or columns, any of which can be chosen as a time or chance."""
    chance_attributes: tuple[str, ...]
    """Those that are named like chances, and count only if an option names them."""
    stated_run: Result | None
    """`run` as the file has it: on the file's own game, and with all that it claims."""
    run_notes: tuple[str, ...]
    """Those of `notes` that tell how `run` came to differ from that."""


def open_bytes(files: Mapping[str, bytes], limits: Limits = CORE_LIMITS, **options: Any) -> Opened:
    """Open one file, or a graph and its node table in either order, given by name and content.

    `options` are those of `ffp2core.load`, except for `nodes`.
    """
    if len(files) not in (1, 2):
        raise InputError(f"give one file, or an edge table and its node table, not {len(files)}")
    read_options, overrides = split_options(options)
    notes: list[str] = []
    run_notes: list[str] = []
    documents = [Document(name, data, read_options, limits, notes) for name, data in files.items()]
    with blaming(" and ".join(files)):
        check_sheet_option(documents)
    if len(documents) == 1:
        main = described_by = documents[0]
        with blaming(main.name):
            draft = read_draft(main)
    else:
        draft, main, described_by = read_pair(documents)
    with blaming(described_by.name):
        limits.check(nodes=len(draft.ids), edges=len(draft.edges))
    with blaming(main.name):
        edges = kept_edges(draft, read_options, main.note)
    with blaming(described_by.name):
        instance, attributes = build(draft, main.stem, read_options, main.note, edges)

    def note_on_run(doubt: str) -> None:
        main.note(doubt)
        run_notes.append(notes[-1])

    with blaming(main.name):
        run = stated = _stored_run(draft, instance, main)
        if stated is not None and draft.check_run is not None:
            run = draft.check_run(stated, note_on_run)
        instance = overridden(instance, overrides, main.note)
    note_unused_rules(draft, instance, read_options, overrides, main.note)
    if run is not None and instance is not run.instance:
        run = _moved(run, instance, note_on_run)
    return Opened(
        instance,
        run,
        tuple(notes),
        attributes,
        draft.reading,
        is_run_file=draft.run is not None,
        has_directions=draft.has_directions,
        states_directions=draft.directed and draft.has_directions,
        edge_attributes=edge_candidates(draft),
        chance_attributes=tuple(likely_chances(draft)),
        stated_run=stated,
        run_notes=tuple(run_notes),
    )


def may_hold_run(name: str, data: bytes) -> bool:
    """Whether it is JSON or a replay, whatever its name."""
    document = Document(name, data)
    with suppress(InputError):
        return not document.is_workbook and any(
            each.recognises(document) for each in (json_file, vis)
        )
    return False


def _stored_run(draft: Draft, instance: Instance, document: Document) -> Result | None:
    """On the game that it was made for, which the read options may have changed in `instance`."""
    if draft.run is None:
        return None
    options = document.options.leaving_the_game()
    if options != document.options:
        instance, _ = build(draft, document.stem, options, lambda _: None)
    return draft.run(instance)


def _moved(run: Result, instance: Instance, note: Note) -> Result | None:
    """On another game, a run's loss, bound and history no longer hold; its plan may."""
    if instance.fingerprint == run.instance.fingerprint:
        return replace(run, instance=instance)
    try:
        return replace(result_of(simulate(instance, run.plan)), plan=run.plan, view=run.view)
    except InputError as error:
        note(f"its plan was left out, because the options make it illegal: {error}")
        return None
