"""The lessons in assets/lessons."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from explorer.assets import ASSETS
from explorer.content.examples import played, stored_instance
from ffp2core import Instance, Result
from ffp2core.instance import NodeId

LESSON_FILES = sorted((ASSETS / "lessons").glob("*.toml"))
_PROSE = ("text", "task", "hint", "success", "question")


@dataclass(frozen=True, eq=False)
class Lesson:
    """Only `text` is Markdown. assets/lessons/README.md describes the fields."""

    key: str
    title: str
    text: str
    task: str
    hint: str
    success: str
    tool: str
    instance_file: Path
    order: tuple[NodeId, ...] = ()
    firefighters: int | None = None
    fire_chance: float | None = None
    most_loss: float | None = None
    keep_border_safe: bool = False
    solver_settings: Mapping[str, Any] = field(default_factory=dict)
    firefighter_choices: tuple[int, ...] = ()
    thresholds: tuple[float, ...] = ()
    question: str | None = None
    answers: tuple[str, ...] = ()
    right_answer: int | None = None
    replies: tuple[str, ...] = ()

    @property
    def instance(self) -> Instance:
        return stored_instance(
            self.instance_file, firefighters=self.firefighters, fire_chance=self.fire_chance
        )

    def load(self) -> Result:
        """The instance and the plan to start from."""
        return played(self.instance, self.order)


def _read(path: Path) -> Lesson:
    data = tomllib.loads(path.read_text("utf-8"))
    data.pop("solution", None)
    facts = {name: fact["value"] for name, fact in data.pop("facts").items()}
    data |= {name: data[name].format_map(facts).strip() for name in _PROSE if name in data}
    data["instance_file"] = (path.parent / data.pop("instance")).resolve()
    choices = data.pop("answers", [])
    data["answers"] = [choice["text"] for choice in choices]
    data["replies"] = [choice.get("reply", "") for choice in choices]
    data["right_answer"] = data["replies"].index("") if choices else None
    fields: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value for name, value in data.items()
    }
    return Lesson(key=path.stem.partition("-")[2], **fields)


LESSONS = tuple(map(_read, LESSON_FILES))
