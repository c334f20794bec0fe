"""From a draft to an instance, and the keywords that override a file."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from itertools import islice
from typing import Any

import numpy as np

from ffp2core.errors import InputError, Note, blaming, check_list, quoted, unknown_name
from ffp2core.formats.options import EDGE_OPTIONS, ReadOptions
from ffp2core.formats.reading.attributes import Attributes
from ffp2core.formats.reading.coordinates import coordinates_of
from ffp2core.formats.reading.draft import Draft, name_without_unit, simple_name
from ffp2core.formats.reading.edges import Edges, kept_edges, note_changes
from ffp2core.formats.reading.rules import (
    CLASSIC_RULES,
    NEWER_RULES,
    RULES,
    changed_rules,
    stated_rules,
)
from ffp2core.formats.reading.typed_nodes import typed_names
from ffp2core.game import DEFENDED, STATE_FLAGS
from ffp2core.instance import DEFAULT_ELEMENTS, Instance, doubt_about
from ffp2core.settings import configure, describe

_OVERRIDES = (*RULES, *STATE_FLAGS)


def split_options(keywords: Mapping[str, Any]) -> tuple[ReadOptions, dict[str, Any]]:
    """The read options and the overrides among `keywords`. None means "not given"."""
    known = (*_OVERRIDES, *describe(ReadOptions))
    given = {
        name: bool(value) if isinstance(value, np.bool_) else value
        for name, value in keywords.items()
        if value is not None
    }
    for name in given:
        if name not in known:
            raise unknown_name("option", name, known)
    overrides = {name: given.pop(name) for name in _OVERRIDES if name in given}
    return configure(ReadOptions, given, "read"), overrides


def build(
    draft: Draft, name: str, options: ReadOptions, note: Note, edges: Edges | None = None
) -> tuple[Instance, tuple[str, ...]]:
    """The instance, and the node attributes that could serve as its losses.

    Give `edges` where their faults are to be blamed on another file than those of the nodes.
    """
    if not len(draft.ids):
        raise InputError("the graph has no nodes")
    attributes = Attributes(draft, options, note)
    graph = {simple_name(key): value for key, value in draft.graph.items() if value is not None}
    _note_misspellings(draft.graph, CLASSIC_RULES, note)
    _note_misspellings(draft.columns, ("fire_loss", "flood_loss"), note)
    if draft.holds_game:
        _check_game_keys(draft, note)
    title, elements = graph.get("name"), graph.get("elements", DEFAULT_ELEMENTS)
    if not draft.ours and not (isinstance(elements, list | tuple) and len(elements) == 2):
        elements = DEFAULT_ELEMENTS
    edges = edges or kept_edges(draft, options, note)
    instance = Instance(
        draft.ids,
        edges.pairs,
        directed=edges.directed,
        fire_loss=attributes.losses("fire_loss"),
        flood_loss=attributes.losses("flood_loss"),
        state=attributes.states(),
        name=title if isinstance(title, str) and (title or draft.ours) else name,
        labels=attributes.labels(),
        coordinates=coordinates_of(attributes),
        elements=elements,
        **edges.values,
        **stated_rules(draft),
    )
    note_changes(draft, edges, instance, options, note)
    return instance, attributes.loss_candidates()


def overridden(instance: Instance, overrides: Mapping[str, Any], note: Note) -> Instance:
    """Each list of nodes replaces the file's own; a new source displaces a file's defence."""
    if not overrides:
        return instance
    state = instance.state.copy()
    for role, flag in STATE_FLAGS.items():
        if role in overrides:
            with blaming(role):
                names = _names(instance, overrides[role])
                positions = [instance.position(name) for name in names]
            if doubt := doubt_about(instance, names):
                note(f"{role}: {doubt}")
            state[state & flag > 0] -= flag
            state[positions] = state[positions] % DEFENDED | flag
    for position in np.flatnonzero(state > DEFENDED)[:1]:
        raise InputError(f"defended: node {quoted(instance.ids[position])} is also a source")
    return instance.replace(state=state, **changed_rules(instance, overrides, note))


def _check_game_keys(draft: Draft, note: Note) -> None:
    """A key that is misplaced or misspelt must not quietly leave its default in the game."""
    for key in EDGE_OPTIONS:
        if key in draft.graph:
            raise InputError(f'"{key}" belongs to each edge, not to the graph')
    _note_misspellings(draft.graph, NEWER_RULES, note)
    others = [name for name in draft.edge_names[:100] if name not in EDGE_OPTIONS]
    spelling = {simple_name(name)[:30]: name for name in others}
    for key in EDGE_OPTIONS:
        for near in get_close_matches(simple_name(key), spelling, n=1, cutoff=0.85):
            note(f"{quoted(spelling[near])} was not taken for {key}; is it misspelt?")


def _note_misspellings(keys: Iterable[Any], expected: Iterable[str], note: Note) -> None:
    spelling = {name_without_unit(key)[:30]: key for key in islice(keys, 100)}
    for name in expected:
        if simple_name(name) not in spelling:
            for near in get_close_matches(simple_name(name), spelling, n=1, cutoff=0.88):
                note(f"{quoted(spelling[near])} was not taken for {name}; is it misspelt?")


def _names(instance: Instance, nodes: Any) -> list[Any]:
    if isinstance(nodes, str):
        return typed_names(nodes, instance)
    if not isinstance(nodes, Iterable):
        return [nodes]
    check_list("it", nodes)
    return list(nodes)
