"""Plans as text and in files: an order, or a list of nodes for each step."""

import json
import re
from contextlib import suppress
from typing import Any

from ffp2core.errors import InputError, Note, blaming
from ffp2core.formats.graphs import vis
from ffp2core.formats.own import run_file
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.typed_nodes import (
    INTEGER,
    note_doubt,
    plan_of_entries,
    typed_entries,
)
from ffp2core.formats.syntax.cells import SPREADSHEET_ERROR
from ffp2core.formats.syntax.json_text import compact, parse_json
from ffp2core.formats.tables.plan_table import is_plan_table, table_entries
from ffp2core.instance import Instance, NodeId
from ffp2core.limits import CORE_LIMITS, Limits
from ffp2core.simulation import Plan
from ffp2core.text import counted

_SPARE_CHARACTERS = 5_000_000
_PLAN_KEYS = ("plan", "permutation", "order", "schedule")
_HEADING = re.compile(r'(?i)\A\s*"?(order|plan|permutation|(node[ _]?)?ids?|nodes?)"?[ \t]*[:\n]')


def parse_plan(text: str, instance: Instance, note: Note = lambda _: None) -> Plan:
    """Read typed or pasted ids or labels. Lists within a list are the steps of a schedule."""
    if re.match(r'\s*\{\s*"[^"]*"\s*:', text):
        return plan_of_entries(_stored_entries(parse_json(text, CORE_LIMITS)), instance)
    _check_length(text, instance)
    entries: Any = None
    if text.lstrip().startswith("["):
        with suppress(ValueError, RecursionError):
            entries = json.loads(text)
    return _typed_plan(
        typed_entries(text, instance) if entries is None else entries, instance, note
    )


def plan_text(plan: Plan, instance: Instance) -> str:
    """The text that `parse_plan` reads back as `plan`."""
    entries: list[Any] = list(plan)
    if entries and isinstance(entries[0], list | tuple):
        return compact([instance.ids_at(list(map(instance.position, step))) for step in entries])
    return ", ".join(_typed(node, instance) for node in entries)


def read_plan(
    name: str,
    data: bytes,
    instance: Instance,
    limits: Limits = CORE_LIMITS,
    note: Note = lambda _: None,
) -> Plan:
    """The plan in a text file, a table, JSON lists, a run file, `--json` output or a replay."""
    document = Document(name, data, limits=limits)
    with blaming(name):
        plan = _plan_in(document, instance)
    for doubt in document.notes:
        note(doubt)
    return plan


def _plan_in(document: Document, instance: Instance) -> Plan:
    if document.is_workbook:
        return _typed_plan(table_entries(document, instance), instance, document.note)
    if not document.head:
        raise InputError("the file is empty; the plan of doing nothing is []")
    if not document.head.startswith("{"):
        _check_length(document.text, instance)
    if document.suffix == ".vis" or vis.recognises(document):
        return plan_of_entries(vis.schedule_in(document, instance), instance)
    names = {str(node).casefold() for node in (*instance.ids, *(instance.labels or ()))}
    if is_plan_table(document, names):
        return _typed_plan(table_entries(document, instance), instance, document.note)
    text = document.text
    if not any(name.startswith("#") for name in names):
        text = re.sub(rf"(?m)^[ \t]*(?!{SPREADSHEET_ERROR.pattern})#.*", "", text)
    if (heading := _HEADING.match(text)) and heading[1].casefold() not in names:
        text = text[heading.end() :]
    return parse_plan(text, instance, document.note)


def _typed_plan(entries: list[Any], instance: Instance, note: Note) -> Plan:
    plan = plan_of_entries(entries, instance)
    note_doubt(entries, instance, note)
    return plan


def _check_length(text: str, instance: Instance) -> None:
    """A plan names no node twice, so far more text than the graph's is not worth parsing."""
    if len(text) > _SPARE_CHARACTERS:
        names = sum(len(str(name)) for name in (*instance.ids, *(instance.labels or ())))
        if len(text) > _SPARE_CHARACTERS + 6 * names + 30 * (
            instance.num_nodes + instance.num_edges
        ):
            raise InputError(f"it is too long for a plan on {counted(instance.num_nodes, 'node')}")


def _stored_entries(data: dict[str, Any]) -> list[Any]:
    if data.get("format") == run_file.FORMAT:
        run_file.stored_instance(data)
    for key in _PLAN_KEYS:
        if isinstance(data.get(key), list):
            return data[key]
    raise InputError(f"the JSON holds no plan: it has no list called {' or '.join(_PLAN_KEYS)}")


def _typed(node: NodeId, instance: Instance) -> str:
    if not isinstance(node, str):
        return str(node)
    bare = re.fullmatch(r"[\w.+-]+", node) is not None
    if bare and INTEGER.fullmatch(node):
        bare = instance.position(int(node)) == instance.position(node)
    return node if bare else compact(node)
