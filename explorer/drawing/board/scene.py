"""What a view asks the board to show. All text is shown literally."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from explorer.drawing.excerpt import Reach
from explorer.drawing.odds import Odds
from ffp2core import Timeline


@dataclass(frozen=True)
class Action:
    """A button; the view's `respond` receives its name."""

    name: str
    label: str
    primary: bool = False
    disabled: bool = False
    keys: tuple[str, ...] = ()
    help: str = ""


@dataclass(frozen=True)
class LossBar:
    label: str
    value: float
    own: bool = False


@dataclass(frozen=True)
class Card:
    """The box under the charts. Its tone is "plain", "good" or "bad"."""

    title: str
    lines: Sequence[str] = ()
    bars: Sequence[LossBar] = ()
    actions: Sequence[Action] = ()
    tone: str = "plain"


@dataclass(frozen=True)
class ActionBar:
    """A prompt under the graph. A pip is a firefighter, placed or not."""

    text: str
    actions: Sequence[Action] = ()
    pips: Sequence[bool] = ()


@dataclass(frozen=True)
class Kind:
    """One class of an overlay, drawn in the shape of the state with the code `shape`."""

    label: str
    colour: str
    shape: int = 0
    outline: str | None = None


@dataclass(frozen=True, eq=False)
class Overlay:
    """Colours that replace the states: node v is of the kind `kinds[index[v]]`.

    A map of cells adds the lines of equal arrival time of `elements` (0 fire, 1 flood).
    With a `ramp`, the legend has these colours from 0 to 100%, and each label
    once. `shares` are by node, under their words for the tooltip. One that tells of more games than
    the pane's has a `reach` of its own.
    """

    title: str
    kinds: Sequence[Kind]
    index: np.ndarray
    elements: Sequence[int] = ()
    ramp: Sequence[str] = ()
    shares: Mapping[str, np.ndarray] = field(default_factory=dict)
    reach: Callable[[], Reach] | None = None


@dataclass(frozen=True, eq=False)
class Chance:
    """Many outcomes beside the one on show, with the controls that choose an outcome or a map."""

    odds: Odds | None
    stale: bool
    """Whether the odds are still those of the plan before."""
    risk: str
    risks: Mapping[str, str]


@dataclass(frozen=True, eq=False)
class Pane:
    """One game. `paths` holds a path of positions for fire, then one for flood."""

    timeline: Timeline
    title: str = ""
    lit: Sequence[int] = ()
    paths: Sequence[Sequence[int]] = ()
    idle: Sequence[int] = ()
    chances: np.ndarray | None = None
    """(n,) how likely the tries under way are to reach each node."""


@dataclass(frozen=True, eq=False)
class Scene:
    """One or two panes on one instance. `pinned` holds the board at a `Position`'s frame.

    Under chance, a board that is held before the game's end is sent nothing of the luck to come.
    """

    panes: Sequence[Pane]
    pinned: int | None = None
    strip: bool = True
    side: bool = True
    threats: bool = False
    draggable: bool = False
    selected: int | None = None
    lit_label: str = ""
    overlay: Overlay | None = None
    chance: Chance | None = None
    card: Card | None = None
    bar: ActionBar | None = None
    cue: int = 0
    """The board begins to play when it gets a higher one than before."""
    whole: bool = False
    """Whether any node may be needed, so that none is ever hidden."""
    restless: bool = False
    """Whether one plan follows another, so that nodes must not move up when others are hidden."""
