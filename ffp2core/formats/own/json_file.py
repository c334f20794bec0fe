"""A JSON file: our instance, our run, a wildfire benchmark, or anyone's node-link graph."""

import re

from ffp2core.errors import blaming
from ffp2core.formats.graphs.node_link import node_link_draft
from ffp2core.formats.graphs.wildfire import is_wildfire, wildfire_draft
from ffp2core.formats.own import instance_file, run_file
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.syntax.json_text import parse_json

SUFFIXES = (".json", ".cyjs")


def recognises(document: Document) -> bool:
    return re.match(r"""\{\s*(["'}/]|\w+\s*:|$)|\[\s*[\[{\]]""", document.head) is not None


def read(document: Document) -> Draft:
    data = parse_json(document.text, document.limits)
    kind = data.get("format") if isinstance(data, dict) else None
    if kind == instance_file.FORMAT:
        return instance_file.instance_draft(data, document.limits)
    if is_wildfire(data):
        return wildfire_draft(data, document.limits)
    if kind != run_file.FORMAT:
        return node_link_draft(data, document.options, document.limits, document.note)
    stored = run_file.stored_instance(data)
    with blaming("instance"):
        draft = instance_file.instance_draft(stored, document.limits)
    draft.run = lambda instance: run_file.stated_run(instance, data, document.note)
    draft.check_run = run_file.checked
    return draft
