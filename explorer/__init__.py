"""The FFP2 Explorer's page. Only `show` and the `ffp2-explorer` command are public."""

from typing import TYPE_CHECKING

from ffp2core.lazy import on_first_use

if TYPE_CHECKING:
    from explorer.notebook import show

__all__ = ["show"]
__getattr__ = on_first_use(__name__, {"notebook": "show"})
