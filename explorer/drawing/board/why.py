"""The answer to a click on a node: how it was reached, or what its firefighter saves."""

from collections.abc import Sequence

from explorer.drawing.board.scene import Action, Card, Pane, Scene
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
    if timeline.defended_at[node] < NEVER:
        extra_loss, nodes = absence(timeline, node)
        lines = [f"Defended {_when(timeline.defended_at[node])}.", _worth(extra_loss, len(nodes))]
        lit = nodes.tolist()
    else:
        lines = [_route(instance, which, path) for which, path in enumerate(paths) if path]
    return Scene(
        [Pane(timeline, lit=lit, paths=paths, idle=idle)],
        selected=node,
        lit_label="Lost without it",
        card=Card(node_title(instance, node), lines or ["Nothing ever reaches it."], (), actions),
    )


def node_title(instance: Instance, node: int) -> str:
    label = instance.labels and instance.labels[node]
    return f"{label} ({instance.ids[node]})" if label else f"Node {instance.ids[node]}"


def _when(step: int) -> str:
    return f"at step {step}" if step else "from the start"


def _worth(extra_loss: float, nodes: int) -> str:
    if extra_loss == 0:
        return "This firefighter saves nothing: the loss is the same without it."
    return (
        f"Without this firefighter the loss would be {loss_text(extra_loss)} higher, "
        f"at the {counted(nodes, 'node')} lit up."
    )


def _route(instance: Instance, which: int, path: list[int]) -> str:
    element = capitalised(instance.elements[which])
    loss = loss_text((instance.fire_loss, instance.flood_loss)[which][path[-1]])
    if len(path) == 1:
        return f"{element} starts here (loss {loss})."
    if len(path) > _LONGEST_SPELT_PATH:
        names = [*map(instance.label, path[:3]), "…", *map(instance.label, path[-3:])]
    else:
        names = list(map(instance.label, path))
    return f"{element} came at step {len(path) - 1} (loss {loss}): {' → '.join(names)}."
