"""The FFP2 Explorer's page. Only `show` and the `ffp2-explorer` command are public."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from panel.viewable import Viewable

    from ffp2core import Instance, Result, Timeline

__all__ = ["show"]


def show(
    game: "Instance | Timeline | Result",
    plan: Iterable[Any] | None = None,
    *,
    layout: str = "auto",
    dark: bool = False,
    height: int = 620,
) -> "Viewable":
    """A replay widget for a notebook.

    Parameters
    ----------
    game
        A solver's result, a timeline, or an instance to play `plan` on.
    layout
        "auto", "file", "force" or "rings".
    """
    from explorer.notebook import replay_widget

    return replay_widget(game, plan, layout, dark, height)
