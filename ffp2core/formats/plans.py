"""Plans as text and in files: an order, or a list of nodes for each step."""

import json
import re
from typing import Any

from ffp2core.errors import InputError
from ffp2core.formats import run_file, vis
from ffp2core.formats.document import Document, blaming
from ffp2core.formats.json_text import compact, parse_json
from ffp2core.formats.typed_nodes import INTEGER, parse_nodes, plan_of_entries, typed_entries
from ffp2core.instance import Instance, NodeId
from ffp2core.limits import CORE_LIMITS, Limits
from ffp2core.simulation import Plan

__all__ = ["parse_nodes", "parse_plan", "plan_text", "read_plan"]

_PLAN_KEYS = ("plan", "permutation", "order", "schedule")
_HEADING = re.compile(r'(?i)\A\s*"?(order|plan|permutation|(node[ _]?)?ids?|nodes?)"?[ \t]*[:\n]')


def parse_plan(text: str, instance: Instance) -> Plan:
    """Read typed or pasted ids or labels. Lists within a list are the steps of a schedule."""
    entries: Any = None
    if re.match(r'\s*\{\s*"[^"]*"\s*:', text):
        entries = _stored_entries(parse_json(text, CORE_LIMITS))
    elif text.lstrip().startswith("["):
        try:
            entries = json.loads(text)
        except (ValueError, RecursionError):
            entries = None
    return plan_of_entries(typed_entries(text, instance) if entries is None else entries, instance)


def plan_text(plan: Plan, instance: Instance) -> str:
    """The text that `parse_plan` reads back as `plan`."""
    entries: list[Any] = list(plan)
    if entries and isinstance(entries[0], list | tuple):
        return compact([instance.ids_at(list(map(instance.position, step))) for step in entries])
    return ", ".join(_typed(node, instance) for node in entries)


def read_plan(name: str, data: bytes, instance: Instance, limits: Limits = CORE_LIMITS) -> Plan:
    """The plan in a text file, JSON lists, a run file, `--json` output or a .vis replay."""
    document = Document(name, data, limits=limits)
    with blaming(name):
        if document.suffix == ".vis" or vis.recognises(document):
            return plan_of_entries(vis.schedule_in(document, instance), instance)
        if not document.head:
            raise InputError("the file is empty; the plan of doing nothing is []")
        text = document.text
        names = {str(node).casefold() for node in (*instance.ids, *(instance.labels or ()))}
        if not any(name.startswith("#") for name in names):
            text = re.sub(r"(?m)^[ \t]*#.*", "", text)
        if (heading := _HEADING.match(text)) and heading[1].casefold() not in names:
            text = text[heading.end() :]
        return parse_plan(text, instance)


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
