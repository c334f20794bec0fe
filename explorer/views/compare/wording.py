"""What Compare says about two games, or about the lack of two."""

import numpy as np

from explorer.drawing.board.wording import step_name
from ffp2core import Instance, Timeline
from ffp2core.play import first_difference, saved_only_by
from ffp2core.text import counted, loss_text

_MOST_NAMED = 5


def only_defended(own: Timeline, other: Timeline, step: int | None) -> list[int]:
    return np.flatnonzero((own.defended_at == step) & (other.defended_at != step)).tolist()


def summary(a: Timeline, b: Timeline) -> str:
    step = first_difference(a, b)
    if step is None:
        return f"Both lose {loss_text(a.loss)}."
    lines = []
    when = step_name(a.instance, step)
    for name, own, other in (("A", a, b), ("B", b, a)):
        nodes = only_defended(own, other, step)
        named = ", ".join(map(own.instance.label, nodes[:_MOST_NAMED]))
        more = f" and {len(nodes) - _MOST_NAMED} more" * (len(nodes) > _MOST_NAMED)
        only = counted(int(saved_only_by(own, other).sum()), "node")
        move = f" At {when} only {name} defends {named}{more}." if nodes else ""
        lines.append(f"{name} loses {loss_text(own.loss)}, and alone saves {only}.{move}")
    return "\n\n".join(lines)


def why_no_pair(instance: Instance, is_searching: bool, has_searched: bool) -> str:
    if not len(instance.game.sources):
        return "Nothing spreads here, so all plans are the same. Place a source in Edit."
    if is_searching:
        return "Looking for two plans to compare…"
    if has_searched:
        return "No plan was found that defends anything. Edit can bring more firefighters."
    return "There is no plan to compare yet. Make one in Play or Solve."
