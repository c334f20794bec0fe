"""Where to draw each node. Every layout is seeded, so an instance always looks the same."""

from collections.abc import Callable

import numpy as np

from explorer.drawing.layouts.force import force_layout
from explorer.drawing.layouts.rings import ring_layout
from ffp2core import InputError, Instance, compiling
from ffp2core.errors import unknown_name

LAYOUTS = ("auto", "file", "force", "rings")


def layout(
    instance: Instance, kind: str = "auto", should_stop: Callable[[], bool] = bool
) -> np.ndarray:
    """(n, 2) places, centred, y upwards, with the longer side spanning -1 to 1.

    "file" is the instance's coordinates, "rings" goes by distance from the sources, and "auto" is
    the file's if it has any, else "force". Once `should_stop`, a rough drawing is returned.
    """
    if kind not in LAYOUTS:
        raise unknown_name("layout", kind, LAYOUTS)
    if kind == "rings":
        compiling.wait_for(__name__, should_stop)
        return normalised(ring_layout(instance, should_stop))
    given = instance.coordinates
    if kind == "file":
        if given is None:
            raise InputError("this instance has no positions of its own; choose force or rings")
        return normalised(given)
    # Some programs write 0, 0 for every node of a graph that was never laid out.
    if kind == "auto" and given is not None and np.ptp(given, axis=0).any():
        return normalised(given)
    compiling.wait_for(__name__, should_stop)
    return normalised(force_layout(instance, should_stop))


def normalised(points: np.ndarray) -> np.ndarray:
    low, high = points.min(axis=0), points.max(axis=0)
    return (points - (low + high) / 2) / ((high - low).max() / 2 or 1.0)


def warm_up() -> None:
    """Compile or load the kernels."""
    sample = Instance(range(8), [(0, 1), (1, 2), (2, 0), (2, 3), (4, 5), (5, 6), (5, 7)])
    layout(sample, "force")
    layout(sample, "rings")
