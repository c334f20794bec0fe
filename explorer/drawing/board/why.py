"""The answer to a click on a node: how it was reached, or what its firefighter saves."""

from collections.abc import Sequence

from explorer.drawing.board.scene import Action, Card, Pane, Scene
from explorer.drawing.board.wording import short_time, time_name
from ffp2core import Instance, Timeline
from ffp2core.game import BURNING, FLOODED, NEVER
from ffp2core.play import absence, arrival_path, idle_defenders
from ffp2core.text import capitalised, counted, loss_text

_LONGEST_SPELT_PATH = 9


def explained(
    timeline: Timeline, node: int | None, otherwise: Card, actions: Sequence[Action] = ()
) -> Scene:
    """A replay with the selected node explained, or the card `otherwise` if there is none."""
    instance, idle = timeline.instance, idle_defenders(timeline).tolist()
    if node is None:
        return Scene([Pane(timeline, idle=idle)], card=otherwise)
    paths = [arrival_path(timeline, node, element) for element in (BURNING, FLOODED)]
    lit: list[int] = []
    lines = [_route(timeline, which, path) for which, path in enumerate(paths) if path]
    if timeline.defended_at[node] < NEVER:
        extra_loss, nodes = absence(timeline, node)
        lines = [_defence(timeline, node), *lines, _worth(extra_loss, len(nodes))]
        lit = nodes.tolist()
    title = node_title(instance, node) + " in this outcome" * instance.is_random
    return Scene(
        [Pane(timeline, lit=lit, paths=paths, idle=idle)],
        selected=node,
        lit_label="Lost without it",
        card=Card(title, lines or [_spared(instance)], (), actions),
    )


def node_title(instance: Instance, node: int) -> str:
    label = instance.labels and instance.labels[node]
    return f"{label} ({instance.ids[node]})" if label else f"Node {instance.ids[node]}"


def _spared(instance: Instance) -> str:
    if instance.is_timed and instance.horizon is not None:
        return "Nothing reaches it before the game ends."
    return "Nothing ever reaches it."


def _defence(timeline: Timeline, node: int) -> str:
    instance = timeline.instance
    time = timeline.defended_time[node]
    when = f"at {time_name(instance, time)}" if time else "from the start"
    if min(timeline.burned_at[node], timeline.flooded_at[node]) == NEVER:
        return f"Defended {when}."
    return f"Defended {when}, but lost: it holds what comes for {short_time(instance.delay or 0)}."


def _worth(extra_loss: float, nodes: int) -> str:
    if extra_loss == 0:
        return "This firefighter saves nothing: the loss is the same without it."
    return (
        f"Without this firefighter the loss would be {loss_text(extra_loss)} higher, "
        f"at the {counted(nodes, 'node')} lit up."
    )


def _route(timeline: Timeline, which: int, path: list[int]) -> str:
    instance = timeline.instance
    element = capitalised(instance.elements[which])
    loss = loss_text((instance.fire_loss, instance.flood_loss)[which][path[-1]])
    if len(path) == 1:
        return f"{element} starts here (loss {loss})."
    if len(path) > _LONGEST_SPELT_PATH:
        names = [*map(instance.label, path[:3]), "…", *map(instance.label, path[-3:])]
    else:
        names = list(map(instance.label, path))
    when = time_name(instance, (timeline.burned_time, timeline.flooded_time)[which][path[-1]])
    holds = int((timeline.defended_at[path[:-1]] < NEVER).sum())
    held = f" On the way it was held at {counted(holds, 'defended node')}." if holds else ""
    return f"{element} came at {when} (loss {loss}): {' → '.join(names)}.{held}"
