"""The nodes by how often they are lost, and the board's controls for a game of chance."""

from dataclasses import replace
from functools import partial

import numpy as np
from bokeh.palettes import Inferno256, Magma256

from explorer.drawing.board.scene import Chance, Kind, Overlay, Scene
from explorer.drawing.board.wording import percent
from explorer.drawing.excerpt import reach_at_risk
from explorer.drawing.graph_style import Look, elements_present
from explorer.drawing.odds import Odds
from ffp2core import Instance
from ffp2core.game import BOTH, BURNING, DEFENDED, FLOODED, UNTOUCHED
from ffp2core.text import capitalised

RISKS = ("any", "fire", "flood")
"""What a risk map can count a node as lost to."""
_SHADES = 50


def with_odds(scene: Scene, odds: Odds | None, risk: str, look: Look, stale: bool = False) -> Scene:
    """One outcome's scene with what many tell. `risk` is one of the `RISKS` for a map, or "off"."""
    instance = scene.panes[0].timeline.instance
    if not instance.is_random:
        return scene
    choices = risk_choices(instance)
    risk = risk if risk in (*choices, "off") else RISKS[0]
    scene = replace(scene, chance=Chance(odds, stale, risk, choices))
    if odds is None:
        return scene
    if scene.card and scene.selected is not None:
        line = f"It is lost in {percent(odds.risk.lost[scene.selected])} of the outcomes."
        scene = replace(scene, card=replace(scene.card, lines=[*scene.card.lines, line]))
    return scene if risk == "off" else replace(scene, overlay=risk_map(odds, risk, look))


def risk_choices(instance: Instance) -> dict[str, str]:
    """The maps that differ, with their names."""
    names = ["Either", *map(capitalised, instance.elements)]
    count = len(RISKS) if elements_present(instance) == BOTH else 1
    return dict(zip(RISKS[:count], names, strict=False))


def risk_map(odds: Odds, risk: str, look: Look) -> Overlay:
    """The sources keep their shapes, and nodes that are defended more often than not are square."""
    instance = odds.plan.instance
    shares = dict(zip(RISKS, (odds.risk.lost, odds.risk.burned, odds.risk.flooded), strict=True))
    words = ["lost", *(f"lost to {name}" for name in instance.elements)]
    titles = dict(zip(RISKS, words, strict=True))
    # Lightness alone tells the share, and the worst stands out most from the page.
    palette, low, high = (Inferno256, 45, 245) if look.dark else (Magma256, 252, 45)
    ramp = [palette[at] for at in np.linspace(low, high, _SHADES).astype(int)]
    colours = [look.fills[UNTOUCHED], *ramp]
    kinds = [Kind("Never", colours[0]), *(Kind("", colour) for colour in ramp)]
    green = look.fills[DEFENDED]
    kinds += [Kind("Mostly defended", colour, DEFENDED, green) for colour in colours]
    index = np.ceil(shares[risk] * _SHADES).astype(np.int64)
    index += len(colours) * (odds.courses.defended > 0.5)
    for code in (BURNING, FLOODED, BOTH):
        if code & {"any": BOTH, "fire": BURNING, "flood": FLOODED}[risk]:
            index[instance.state == code] = len(kinds)
            kinds.append(Kind("Source", look.fills[code], code))
    told = {
        capitalised(titles[one]): shares[one].astype(np.float32) for one in risk_choices(instance)
    }
    title, reach = f"How often {titles[risk]}", partial(reach_at_risk, odds)
    return Overlay(title, kinds, index, ramp=ramp, shares=told, reach=reach)
