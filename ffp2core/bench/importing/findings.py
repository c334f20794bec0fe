"""What an import has to tell."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ffp2core.text import loss_text, printable


class Place(NamedTuple):
    """A file, or a row of it. Places sort as the files and rows stand."""

    file: str
    line: int = 0
    unit: str = "line"

    def __str__(self) -> str:
        return printable(self.file) + (f": {self.unit} {self.line:,}" if self.line else "")


class Contradiction(NamedTuple):
    place: Place
    claimed: float
    replayed: float
    error: float | None

    def __str__(self) -> str:
        if self.error is None:
            found = f"the plan replays to {self.replayed:.12g}"
        else:
            found = f"the plan loses {loss_text(self.replayed, self.error)} on average"
        return f"{self.place}: the claimed loss is {self.claimed:.12g}, but {found}, which counts"


@dataclass
class Findings:
    read: int = 0
    """Rows and run files, sound or not."""
    added: int = 0
    present: int = 0
    instances: set[str] = field(default_factory=set)
    contradictions: list[Contradiction] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    _failures: list[tuple[Place, str]] = field(default_factory=list)
    _notes: dict[str, list[Place]] = field(default_factory=dict)

    def fail(self, place: Place, message: str) -> None:
        """`message` names the place itself."""
        self._failures.append((place, message))

    def note(self, doubt: str, place: Place | None = None) -> None:
        """A doubt is told once, however many rows it concerns."""
        self._notes.setdefault(doubt, []).extend([place] if place else [])

    @property
    def failures(self) -> list[str]:
        return [message for _, message in sorted(self._failures)]

    @property
    def notes(self) -> list[str]:
        texts = []
        for doubt, places in self._notes.items():
            more = f" and {len(places) - 1:,} more" if len(places) > 1 else ""
            texts.append(f"{min(places)}{more}: {doubt}" if places else doubt)
        return texts
