"""The example instances, each with positions and a plan, so that opening one solves nothing."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import ffp2core
from explorer.assets import ASSETS
from ffp2core import Instance, Result
from ffp2core.instance import NodeId
from ffp2core.result import result_of

DEFAULT_EXAMPLE = "town"
_FOLDER = ASSETS / "examples"


@dataclass(frozen=True)
class Example:
    key: str
    title: str
    description: str
    order: tuple[NodeId, ...]
    recipe: Mapping[str, Any] | None = None
    """The arguments of `generate`, for an instance whose file would be large."""

    def load(self) -> Result:
        """The instance with the plan to open it with. Made once."""
        return played(self.instance, self.order)

    @cached_property
    def instance(self) -> Instance:
        if self.recipe is None:
            return stored_instance(_FOLDER / f"{self.key}.json")
        return ffp2core.generate(**self.recipe).replace(name=self.title)


@cache
def stored_instance(path: Path, **changes: float | None) -> Instance:
    given: dict[str, Any] = {name: value for name, value in changes.items() if value is not None}
    instance = ffp2core.load(path)
    return instance.replace(**given) if given else instance


@cache
def played(instance: Instance, order: tuple[NodeId, ...]) -> Result:
    return result_of(ffp2core.simulate(instance, order))


EXAMPLES = {
    key: Example(key, **entry | {"order": tuple(entry["order"])})
    for key, entry in tomllib.loads((_FOLDER / "gallery.toml").read_text("utf-8")).items()
}
