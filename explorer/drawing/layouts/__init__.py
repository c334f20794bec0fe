"""Where to draw each node. Every layout is seeded, so an instance always looks the same."""

from collections.abc import Callable

import numpy as np

from explorer.drawing.layouts.choice import is_ball
from explorer.drawing.layouts.drawing import Drawing, normalised
from explorer.drawing.layouts.force import force_layout
from explorer.drawing.layouts.rings import ring_layout
from ffp2core import InputError, Instance, compiling
from ffp2core.errors import unknown_name

__all__ = ["LAYOUTS", "Drawing", "layout", "warm_up"]

LAYOUTS = ("auto", "file", "force", "rings")


def layout(
    instance: Instance, kind: str = "auto", should_stop: Callable[[], bool] = bool
) -> Drawing:
    """Its (n, 2) places are centred, y upwards, with the longer side spanning -1 to 1.

    "file" is the instance's coordinates, and "rings" goes by distance from the sources. "auto" is
    the file's if it has any, else "force" unless that would be a ball, else "rings". Once
    `should_stop`, a rough drawing is returned.
    """
    if kind not in LAYOUTS:
        raise unknown_name("layout", kind, LAYOUTS)
    given = instance.coordinates
    if kind == "file" and given is None:
        raise InputError("this instance has no positions of its own; choose force or rings")
    # Some programs write 0, 0 for every node of a graph that was never laid out.
    if given is not None and (kind == "file" or (kind == "auto" and np.ptp(given, axis=0).any())):
        return Drawing(normalised(given))
    compiling.wait_for(__name__, should_stop)
    if kind == "rings" or (kind == "auto" and not should_stop() and is_ball(instance)):
        points, rings = ring_layout(instance, should_stop)
        return Drawing(normalised(points), kind="rings", rings=rings)
    return Drawing(normalised(force_layout(instance, should_stop)), kind="force")


def warm_up() -> None:
    """Compile or load the kernels."""
    sample = Instance(range(8), [(0, 1), (1, 2), (2, 0), (2, 3), (4, 5), (5, 6), (5, 7)])
    layout(sample, "force")
    layout(sample, "rings")
