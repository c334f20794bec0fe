"""What a file was taken for, as `ffp2 info` and the page show it."""

from dataclasses import dataclass, field

from ffp2core.instance import Instance
from ffp2core.text import shortened

_NAMES_SHOWN = 5


@dataclass
class Reading:
    format: str = ""
    sheet: str = ""
    columns: list[str] = field(default_factory=list)
    """Those with the ends of the edges: their headings, or else their numbers."""
    node_sheet: str = ""
    node_column: str = ""
    """The one by which a node table was joined."""
    loss_columns: list[str] = field(default_factory=list)

    def facts(self) -> dict[str, str]:
        """For people: only what applies to this file."""
        facts = {
            "format": self.format,
            "sheet": shortened(self.sheet),
            "columns": " and ".join(map(shortened, self.columns)),
            "node sheet": shortened(self.node_sheet),
            "node column": shortened(self.node_column),
            "losses from": " and ".join(map(shortened, self.loss_columns)),
        }
        return {name: value for name, value in facts.items() if value}


def first_names(instance: Instance) -> list[str]:
    shown = range(min(instance.num_nodes, _NAMES_SHOWN))
    return [shortened(instance.label(position)) for position in shown]
