"""What a layout gives."""

from dataclasses import dataclass, field
from typing import NamedTuple
from uuid import uuid4

import numpy as np


class Rings(NamedTuple):
    """(n,) each. A node that lies beside the rings has the depth -1."""

    depth: np.ndarray
    angles: np.ndarray


@dataclass(frozen=True, eq=False)
class Drawing:
    """Where the nodes are. Zoom and pan stay as they are while the `key` does."""

    coordinates: np.ndarray
    key: str = field(default_factory=lambda: uuid4().hex)
    kind: str = "file"
    """The layout that made it; never "auto"."""
    rings: Rings | None = None

    def legend_for(self, sources: np.ndarray) -> str:
        """What the rings mean, if it has any and no edit has changed the sources since."""
        if self.rings and np.array_equal(np.flatnonzero(self.rings.depth == 0), np.sort(sources)):
            return "Rings by distance from the source" + "s" * (len(sources) > 1)
        return ""


def normalised(points: np.ndarray) -> np.ndarray:
    low, high = points.min(axis=0), points.max(axis=0)
    return (points - (low + high) / 2) / ((high - low).max() / 2 or 1.0)
