"""The replay files of Ramos, de Souza and de Rezende's firefighter-visualizer.

n, m, the number of fires, the burning nodes and m pairs; then a count and that many
`node step` pairs of defended nodes; then the same for burned nodes.
"""

from typing import Any

import numpy as np

from ffp2core.errors import InputError, Note
from ffp2core.formats.graphs.classic import SHORT_HEADER, burning_graph
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.syntax.integers import Cursor, integers, only_digits
from ffp2core.game import BURNING, DEFENDED, FLOODED, NEVER
from ffp2core.instance import Instance
from ffp2core.result import Result
from ffp2core.text import counted

SUFFIXES = (".vis",)


def recognises(document: Document) -> bool:
    """By its name, or by its counts, which must account for every number in the file."""
    if document.suffix in SUFFIXES and SHORT_HEADER.match(document.head):
        return True
    if not SHORT_HEADER.match(document.head) or not only_digits(document.text):
        return False
    try:
        numbers = integers(document.text)
    except InputError:
        return False
    at = 3 + int(numbers[2]) + 2 * int(numbers[1])
    for _ in ("defended", "burned"):
        if at >= len(numbers):
            return False
        at += 1 + 2 * int(numbers[at])
    return at == len(numbers)


def read(document: Document) -> Draft:
    draft, schedule, burned = _parts(document)
    draft.graph["firefighters"] = max([1, *map(len, schedule)])

    def run(instance: Instance) -> Result:
        return Result(instance, schedule, float(instance.fire_loss[burned].sum()), "replay")

    def checked(result: Result, note: Note) -> Result:
        replayed = np.flatnonzero(result.timeline.burned_at < NEVER)
        if not np.array_equal(replayed, burned):
            note(
                f"the file lists {counted(len(burned), 'burned node')}, but its plan burns "
                f"{len(replayed):,}, and they are not the same nodes"
            )
        return result

    draft.run, draft.check_run = run, checked
    return draft


def schedule_in(document: Document, instance: Instance) -> list[list[Any]]:
    """The replay's plan, for an instance with as many nodes."""
    draft, schedule, _ = _parts(document)
    if len(draft.ids) != instance.num_nodes:
        raise InputError(
            f"the replay is of a graph with {counted(len(draft.ids), 'node')}, and this one has "
            f"{instance.num_nodes:,}"
        )
    ids = [instance.ids[position] for position in np.argsort(_numbers(instance))]
    return [[ids[number] for number in step] for step in schedule]


def check_fits(instance: Instance) -> None:
    obstacles = {
        "a flood": (instance.state & FLOODED).any(),
        "nodes that are defended from the start": (instance.state & DEFENDED).any(),
        "losses other than 1": (instance.fire_loss != 1).any(),
        "a horizon": instance.horizon is not None,
        "directions": instance.directed,
        "travel times": (instance.fire_time != 1).any() or (instance.flood_time != 1).any(),
        "an interval other than 1": instance.interval != 1,
        "a timetable": instance.timetable is not None,
        "a delay": instance.delay is not None,
        "chances": (instance.fire_chance != 1).any() or (instance.flood_chance != 1).any(),
    }
    if present := [obstacle for obstacle, found in obstacles.items() if found]:
        raise InputError(f"a .vis file cannot hold {' or '.join(present)}; save a run file (.json)")


def vis_text(result: Result) -> str:
    """Nodes are numbered by their ids if those are 0 to n - 1, and else by position."""
    instance, timeline = result.instance, result.timeline
    check_fits(instance)
    numbers = _numbers(instance)
    fires = numbers[instance.state == BURNING].tolist()
    lines = [instance.num_nodes, instance.num_edges, len(fires), " ".join(map(str, fires))]
    lines += [f"{a} {b}" for a, b in numbers[instance.edges].tolist()]
    for steps in (timeline.defended_at, timeline.burned_at):
        events = np.column_stack([numbers, steps])[steps < NEVER].tolist()
        lines += [len(events), *(f"{node} {step}" for node, step in events)]
    return "\n".join(map(str, lines)) + "\n"


def _numbers(instance: Instance) -> np.ndarray:
    numbered = set(instance.ids) == set(range(instance.num_nodes))
    return np.array(instance.ids) if numbered else np.arange(instance.num_nodes)


def _parts(document: Document) -> tuple[Draft, list[list[Any]], np.ndarray]:
    cursor = Cursor(integers(document.text))
    draft = burning_graph(cursor, document)
    count = len(draft.ids)
    defended, burned = (_events(cursor, kind, count) for kind in ("defended", "burned"))
    if len(cursor.rest):
        raise InputError(f"the burned nodes are followed by {counted(len(cursor.rest), 'number')}")
    for node, step in defended[(defended[:, 1] < 1) | (defended[:, 1] > count)][:1]:
        raise InputError(f"step {step}: node {node} cannot be defended: steps are 1 to {count}")
    schedule: list[list[Any]] = [[] for _ in range(defended[:, 1].max(initial=0))]
    for node, step in defended.tolist():
        schedule[step - 1].append(node)
    return draft, schedule, np.unique(burned[:, 0])


def _events(cursor: Cursor, kind: str, count: int) -> np.ndarray:
    events = cursor.many(cursor.one(f"the number of {kind} nodes"), f"{kind} nodes", 2)
    for node, step in events[events[:, 0] >= count][:1]:
        raise InputError(f"step {step}: node {node} is {kind}, but the nodes are 0 to {count - 1}")
    return events
