"""The example instances, each with positions and a plan, so that opening one computes nothing."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import ffp2core
from explorer.assets import ASSETS
from ffp2core import Result
from ffp2core.instance import NodeId

DEFAULT_EXAMPLE = "town"
_FOLDER = ASSETS / "examples"


@dataclass(frozen=True)
class Example:
    key: str
    title: str
    description: str
    order: tuple[NodeId, ...]

    def load(self) -> Result:
        """The instance with the plan to open it with. Read once."""
        return stored_game(_FOLDER / f"{self.key}.json", self.order)


@cache
def stored_game(path: Path, order: tuple[NodeId, ...], firefighters: int | None = None) -> Result:
    instance = ffp2core.load(path, firefighters=firefighters)
    return Result(instance, list(order), ffp2core.simulate(instance, order).loss)


EXAMPLES = {
    key: Example(key, entry["title"], entry["description"], tuple(entry["order"]))
    for key, entry in tomllib.loads((_FOLDER / "gallery.toml").read_text("utf-8")).items()
}
