"""The board's data as JSON text, with arrays in base64.

Bokeh passes a string on untouched, while it would inspect every item of a list or dict.
"""

import base64
import dataclasses
import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from explorer.drawing.board.scene import Drawing, Overlay, Pane, Scene
from explorer.drawing.graph_style import Look, elements_present, node_diameters, state_names
from ffp2core import Instance, Timeline, simulate
from ffp2core.game import BOTH, BURNING, FLOODED
from ffp2core.play import exposure
from ffp2core.simulation import describe_state
from ffp2core.text import counted


def look_text(look: Look) -> str:
    names = ("fire", "flood", "background", "edge", "text", "accent")
    colours = {name: getattr(look, name) for name in names}
    states = {f"state-{code}": fill for code, fill in enumerate(look.fills)}
    return _text(
        colours
        | {
            "dark": look.dark,
            "fills": look.fills,
            "outlines": look.outlines,
            "faintText": look.faint_text,
            "twoTone": len(set(look.outlines)) > 1,
            "variables": colours | states | {"faint": look.faint_text, "primary": look.series[0]},
        }
    )


def graph_text(instance: Instance, drawing: Drawing, serial: int) -> str:
    started = elements_present(instance) or BOTH
    return _text(
        {
            "serial": serial,
            "drawing": drawing.key,
            "name": instance.name,
            "facts": facts(instance),
            "ids": list(map(str, instance.ids)),
            "labels": instance.labels,
            "labelled": sum(map(bool, instance.labels or ())),
            "x": drawing.coordinates[:, 0].astype(np.float32),
            "y": drawing.coordinates[:, 1].astype(np.float32),
            "size": node_diameters(instance).astype(np.float32),
            "edges": instance.edges,
            "degrees": np.diff(instance.game.starts),
            "losses": [instance.fire_loss, instance.flood_loss],
            "elements": instance.elements,
            "present": [index for index in (0, 1) if started >> index & 1],
            "stateNames": state_names(instance),
            "stateWords": [describe_state(code, instance) for code in range(5)],
            "unopposed": simulate(instance, []).losses.sum(axis=1),
        }
    )


def facts(instance: Instance) -> str:
    parts = [counted(instance.num_nodes, "node"), counted(instance.num_edges, "edge")]
    parts.append(f"{counted(instance.firefighters, 'firefighter')} per step")
    if instance.horizon is not None:
        parts.append(f"ends after {counted(int(instance.horizon), 'step')}")
    return " · ".join(parts)


def games_text(timelines: Sequence[Timeline], serials: Sequence[int]) -> str:
    return _text(
        [
            {
                "serial": serial,
                "steps": timeline.num_steps,
                "loss": timeline.loss,
                "arrival": [timeline.burned_at, timeline.flooded_at],
                "exposure": [exposure(timeline, element) for element in (BURNING, FLOODED)],
                "defendedAt": timeline.defended_at,
                "order": timeline.order,
                "readAt": timeline.read_at,
                "counts": timeline.counts.astype(np.int32),
                "losses": timeline.losses,
            }
            for timeline, serial in zip(timelines, serials, strict=True)
        ]
    )


def scene_text(scene: Scene, serials: Sequence[int]) -> str:
    """`serials` names the graph and the games that this scene goes with."""
    plain = ("pinned", "strip", "side", "threats", "draggable", "selected", "card", "bar")
    return _text(
        {name: getattr(scene, name) for name in plain}
        | {
            "serials": serials,
            "transport": scene.pinned is None,
            "litLabel": scene.lit_label,
            "overlay": scene.overlay and _overlay(scene.overlay),
            "panes": [_pane(pane) for pane in scene.panes],
        }
    )


def _pane(pane: Pane) -> dict[str, Any]:
    paths = [{"element": element, "nodes": nodes} for element, nodes in enumerate(pane.paths)]
    return {"title": pane.title, "marks": {"lit": pane.lit, "idle": pane.idle, "paths": paths}}


def _overlay(overlay: Overlay) -> dict[str, Any]:
    counts = np.bincount(overlay.index, minlength=len(overlay.kinds)).tolist()
    kinds = [vars(kind) | {"count": n} for kind, n in zip(overlay.kinds, counts, strict=True)]
    return {"title": overlay.title, "kinds": kinds, "index": overlay.index.astype(np.uint8)}


def _text(value: object) -> str:
    return json.dumps(value, default=_plain, separators=(",", ":"))


def _plain(value: Any) -> object:
    if isinstance(value, np.ndarray):
        return {"$array": value.dtype.name, "base64": base64.b64encode(value.tobytes()).decode()}
    return vars(value) if dataclasses.is_dataclass(value) else value.item()
