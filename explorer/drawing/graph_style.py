"""Colours, shapes and sizes, shared by the page and the exported pictures.

No state rests on colour alone: B is a triangle pointing up, F one pointing down, BF a
diamond with fire above and flood below, D a square and U a small circle. A defended node
that is lost has its elements' shape inside the square.
"""

from dataclasses import dataclass, replace

import numpy as np

from ffp2core import Instance
from ffp2core.game import BOTH, UNTOUCHED
from ffp2core.instance import DEFAULT_ELEMENTS
from ffp2core.text import capitalised

PALETTES = ("accessible", "paper")
FONTS = "Lettering, system-ui, sans-serif"
DRAWING_SIDE = 560


@dataclass(frozen=True)
class Look:
    """`fills` and `outlines` are indexed by state code."""

    dark: bool
    fills: tuple[str, ...]
    outlines: tuple[str, ...]
    fire: str
    flood: str
    background: str
    edge: str
    text: str
    faint_text: str
    accent: str
    """For what is selected or lit up."""
    series: tuple[str, ...]
    """For curves that are no state."""


_LIGHT = Look(
    dark=False,
    fills=("#ffffff", "#f2681f", "#2f8fe0", "#8a4fb8", "#0b7a5c"),
    outlines=("#7d8898", "#a83c05", "#125a9c", "#4f2473", "#04382a"),
    fire="#f2681f",
    flood="#2f8fe0",
    background="#ffffff",
    edge="#bcc4cf",
    text="#1c2430",
    faint_text="#5d6878",
    accent="#c79100",
    series=("#4653c9", "#d55e00", "#009e73", "#cc79a7", "#c79100", "#3a9fd8", "#6b7280"),
)
_DARK = Look(
    dark=True,
    fills=("#2a3342", "#ff8038", "#4aa8f5", "#b77fe6", "#5fe3b5"),
    outlines=("#93a0b4", "#ffc09a", "#b3dbfc", "#e4ccf8", "#d9fbef"),
    fire="#ff8038",
    flood="#4aa8f5",
    background="#171d27",
    edge="#455064",
    text="#e8ecf2",
    faint_text="#9ba7b8",
    accent="#ffd54a",
    series=("#93a0ff", "#ff9552", "#3fd3a5", "#ec9ccb", "#ffd54a", "#6cc7f5", "#aab2c0"),
)
_PAPER_FILLS = ("#ffffff", "#ff0000", "#0000ff", "#00ffff", "#00b000")


def look_for(palette: str = "accessible", dark: bool = False) -> Look:
    look = _DARK if dark else _LIGHT
    if palette == "paper":
        return replace(
            look,
            fills=_PAPER_FILLS,
            outlines=(look.text,) * 5,
            fire=_PAPER_FILLS[1],
            flood="#5c6cff" if dark else _PAPER_FILLS[2],
        )
    return look


def state_names(instance: Instance) -> tuple[str, ...]:
    """The legend's words, by state code."""
    if instance.elements == DEFAULT_ELEMENTS:
        return ("Untouched", "Burning", "Flooded", "Both", "Defended")
    first, second = map(capitalised, instance.elements)
    return ("Untouched", first, second, "Both", "Defended")


def elements_present(instance: Instance) -> int:
    """The flags of those that have a source."""
    return int(np.bitwise_or.reduce(instance.state)) & BOTH


def node_stakes(instance: Instance) -> np.ndarray:
    """(n,) what each node can lose to the elements that have a source."""
    present = elements_present(instance) or BOTH
    return instance.fire_loss * (present & 1) + instance.flood_loss * (present >> 1)


def node_diameters(instance: Instance, room_for: int | None = None) -> np.ndarray:
    """(n,) pixels on a square of `DRAWING_SIDE`. Area grows with the loss at stake.

    They suit a drawing of `room_for` nodes, by default of all.
    """
    stake = node_stakes(instance)
    usual = float(np.clip(0.36 * DRAWING_SIDE / np.sqrt(room_for or instance.num_nodes), 2.2, 40))
    if stake.max() == 0:
        return np.full(instance.num_nodes, usual)
    return usual * np.clip(np.sqrt(0.25 + 0.75 * stake / stake.mean()), 0.6, 1.8)


def drawn_area(points: np.ndarray) -> float:
    """Of the box that the board frames, which is never very thin. NaN is a hidden node."""
    sides = np.nanmax(points, axis=0) - np.nanmin(points, axis=0)
    return float(sides.clip(sides.max() / 5).prod()) or 1e-12


STATE_SCALE = np.array([0.85 if code == UNTOUCHED else 1.0 for code in range(5)])
"""What a node's diameter is multiplied by, by state code."""
