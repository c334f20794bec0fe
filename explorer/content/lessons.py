"""The lessons in assets/lessons, and the check of a learner's attempt."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from explorer.assets import ASSETS
from explorer.content.examples import stored_game
from ffp2core.game import NEVER
from ffp2core.instance import Instance, NodeId
from ffp2core.result import Result
from ffp2core.simulation import Timeline
from ffp2core.text import counted, loss_text

LESSON_FILES = sorted((ASSETS / "lessons").glob("*.toml"))
_PROSE = ("text", "task", "hint", "success", "question")


class Verdict(NamedTuple):
    passed: bool
    message: str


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
    most_loss: float | None = None
    keep_border_safe: bool = False
    solver_settings: Mapping[str, Any] = field(default_factory=dict)
    firefighter_choices: tuple[int, ...] = ()
    question: str | None = None
    answers: tuple[str, ...] = ()
    right_answer: int | None = None
    replies: tuple[str, ...] = ()

    def load(self) -> Result:
        """The instance and the plan to start from."""
        return stored_game(self.instance_file, self.order, self.firefighters)

    def check(self, timeline: Timeline, solver: str, answer: int | None = None) -> Verdict:
        """Judge a game. `solver` made its plan: "manual", or a solver's name."""
        missing = self._wrong_way(timeline.instance, solver) or self._shortfall(timeline)
        missing = missing or self._wrong_answer(answer)
        return Verdict(not missing, missing or self.success)

    def _wrong_way(self, instance: Instance, solver: str) -> str:
        own = self.load().instance
        if instance.firefighters in self.firefighter_choices:
            own = own.replace(firefighters=instance.firefighters)
        if instance.fingerprint != own.fingerprint:
            return "The instance has been changed. Open the lesson again to get its own back."
        if self.tool == "solve" and solver != "eda":
            return "The EDA has not had its turn yet. Start it, and let it finish."
        if self.tool != "solve" and solver != "manual":
            return "A solver made this plan. Now see if you can find one yourself."
        return ""

    def _shortfall(self, timeline: Timeline) -> str:
        if self.most_loss is not None and timeline.loss > self.most_loss:
            again = "Run it again, to the end." if self.tool == "solve" else "Have another go."
            return (
                f"This plan loses {loss_text(timeline.loss)}, and the goal is "
                f"{loss_text(self.most_loss)} or less. {again}"
            )
        if self.keep_border_safe:
            instance = timeline.instance
            arrival = int(timeline.burned_at[border(instance)].min())
            if arrival < NEVER:
                crew = instance.firefighters
                more = crew < max(self.firefighter_choices, default=0)
                advice = (
                    f"Is {counted(crew, 'firefighter')} enough?" if more else "Have another go."
                )
                return f"The fire reaches the border at step {arrival}. {advice}"
        return ""

    def _wrong_answer(self, answer: int | None) -> str:
        if self.question is None or answer == self.right_answer:
            return ""
        if answer is None or not 0 <= answer < len(self.answers):
            return "The plan is good. Now answer the question."
        return f"The plan is good, but not the answer. {self.replies[answer]}"


def border(grid: Instance) -> np.ndarray:
    """(n,) whether each node of a grid lacks a neighbour."""
    degrees = np.diff(grid.game.starts)
    return degrees < degrees.max()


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
