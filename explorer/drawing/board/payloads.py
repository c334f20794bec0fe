"""The board's data as JSON text, with arrays in base64.

Bokeh passes a string on untouched, while it would inspect every item of a list or dict.
"""

import base64
import dataclasses
import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from explorer.drawing import edge_style
from explorer.drawing.board import general
from explorer.drawing.board.chance import chance_parts
from explorer.drawing.board.scene import Overlay, Pane, Scene
from explorer.drawing.board.wording import facts
from explorer.drawing.cells import map_colours
from explorer.drawing.crowding import crowding, least_piece
from explorer.drawing.diamond import LEAST_IN_HALVES, is_two_tone
from explorer.drawing.excerpt import Excerpt, stubs_of
from explorer.drawing.graph_style import Look, elements_present, node_diameters, state_names
from explorer.drawing.layouts import Drawing
from explorer.drawing.tries import tries_of
from ffp2core import Instance, Timeline
from ffp2core.game import BOTH, BURNING, CODE_LETTERS, FLOODED, NEVER
from ffp2core.play import exposure
from ffp2core.simulation import describe_state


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
            "edgeColours": edge_style.edge_colours(look),
            "dashes": edge_style.DASHES,
            "weights": edge_style.WEIGHTS,
            "arrowAt": edge_style.ARROW_AT,
            **map_colours(look)._asdict(),
            "twoTone": is_two_tone(look),
            "leastInHalves": LEAST_IN_HALVES,
            "variables": colours | states | {"faint": look.faint_text, "primary": look.series[0]},
        }
    )


def graph_text(instance: Instance, drawing: Drawing, serial: int) -> str:
    started = elements_present(instance) or BOTH
    present = [index for index in (0, 1) if started >> index & 1]
    return _text(
        {
            "serial": serial,
            "drawing": drawing.key,
            "name": instance.name,
            "facts": facts(instance),
            "ids": list(map(str, instance.ids)),
            "labels": instance.labels,
            "labelled": sum(map(bool, instance.labels or ())),
            **_places(instance, Excerpt.whole(drawing.coordinates)),
            "layoutNote": drawing.legend_for(instance.game.sources),
            "edges": instance.edges,
            "degrees": np.diff(instance.game.starts),
            "losses": [instance.fire_loss, instance.flood_loss],
            "elements": instance.elements,
            "present": present,
            "stateNames": state_names(instance),
            "stateWords": [describe_state(code, instance) for code in range(len(CODE_LETTERS))],
            "timed": instance.is_timed,
            "random": instance.is_random,
            **({} if instance.is_classic else general.graph_parts(instance, drawing)),
        }
    )


def excerpt_text(instance: Instance, excerpt: Excerpt | None, still: bool, serial: int) -> str:
    """Where nodes stay `still`, the board needs only to know which of them show."""
    parts: dict[str, Any] = {"serial": serial}
    if excerpt:
        parts["note"] = excerpt.note
    if excerpt and not excerpt.shown.all():
        parts |= {"shown": excerpt.shown.astype(np.uint8), "still": still}
        nodes, angles = stubs_of(instance, excerpt.coordinates)
        parts["stubs"] = {"nodes": nodes.astype(np.int32), "angles": angles.astype(np.float32)}
        parts["places"] = {} if still else _places(instance, excerpt)
    return _text(parts)


def _places(instance: Instance, excerpt: Excerpt) -> dict[str, Any]:
    x, y = excerpt.coordinates.T.astype(np.float32)
    return {
        "x": x,
        "y": y,
        "size": node_diameters(instance, excerpt.room_for).astype(np.float32),
        "crowding": crowding(instance, excerpt.coordinates),
        "leastPiece": least_piece(excerpt.room_for),
    }


def _unopposed(timeline: Timeline) -> dict[str, Any]:
    """The loss of doing nothing, at even intervals from the start to its end."""
    timed = timeline.instance.is_timed
    losses = general.losses_over_time(timeline) if timed else timeline.losses.sum(axis=1)
    return {"unopposed": losses, "unopposedEnd": _end(timeline)}


def _end(timeline: Timeline) -> float:
    """Under `retry` the last step can run on long after it began."""
    return timeline.end_time if timeline.instance.is_timed else timeline.num_steps


def _luck(timeline: Timeline) -> dict[str, Any]:
    tries = [
        tries_of(timeline, element)._asdict() | {"arrival": times}
        for element, times in enumerate((timeline.burned_time, timeline.flooded_time))
    ]
    runs_on = timeline.end_time > _end(timeline)
    # As text, since a seed has more digits than the browser's numbers.
    return {"outcome": str(timeline.seed), "tries": tries, "runsOn": runs_on}


def games_text(timelines: Sequence[Timeline], unopposed: Timeline, serials: Sequence[int]) -> str:
    return _text(
        [
            {
                "serial": serial,
                "steps": timeline.num_steps,
                "stepTimes": timeline.step_times,
                "end": _end(timeline),
                "loss": timeline.loss,
                "order": timeline.order,
                "readAt": timeline.read_at,
                **(general.in_times if timeline.instance.is_timed else _in_steps)(timeline),
                **_unopposed(unopposed),
                **(_luck(timeline) if timeline.instance.is_random else {}),
            }
            for timeline, serial in zip(timelines, serials, strict=True)
        ]
    )


def _in_steps(timeline: Timeline) -> dict[str, Any]:
    def as_times(steps: np.ndarray) -> np.ndarray:
        return np.where(steps < NEVER, steps, np.inf).astype(np.float32)

    return {
        "arrival": [as_times(timeline.burned_at), as_times(timeline.flooded_at)],
        "exposure": [as_times(exposure(timeline, element)) for element in (BURNING, FLOODED)],
        "defendedAt": as_times(timeline.defended_at),
        "counts": timeline.counts.astype(np.int32),
        "losses": timeline.losses,
    }


def scene_text(scene: Scene, serials: Sequence[int], pinned_time: float | None) -> str:
    """`serials` names the graph, its excerpt and the games that this scene goes with."""
    plain = ("pinned", "strip", "side", "threats", "draggable", "selected", "card", "bar", "cue")
    return _text(
        {name: getattr(scene, name) for name in plain}
        | {
            "serials": serials,
            "whole": scene.whole,
            "pinnedTime": pinned_time,
            "transport": scene.pinned is None,
            "litLabel": scene.lit_label,
            "overlay": scene.overlay and _overlay(scene.overlay),
            "chance": scene.chance and chance_parts(scene.chance),
            "panes": [_pane(pane) for pane in scene.panes],
        }
    )


def _pane(pane: Pane) -> dict[str, Any]:
    paths = [{"element": element, "nodes": nodes} for element, nodes in enumerate(pane.paths)]
    marks: dict[str, Any] = {"lit": pane.lit, "idle": pane.idle, "paths": paths}
    if pane.chances is not None:
        marks["chances"] = {int(node): pane.chances[node] for node in pane.chances.nonzero()[0]}
    return {"title": pane.title, "marks": marks}


def _overlay(overlay: Overlay) -> dict[str, Any]:
    counts = np.bincount(overlay.index, minlength=len(overlay.kinds)).tolist()
    kinds = [vars(kind) | {"count": n} for kind, n in zip(overlay.kinds, counts, strict=True)]
    return vars(overlay) | {"kinds": kinds, "index": overlay.index.astype(np.uint8), "reach": None}


def _text(value: object) -> str:
    return json.dumps(value, default=_plain, separators=(",", ":"))


def _plain(value: Any) -> object:
    if isinstance(value, np.ndarray):
        return {"$array": value.dtype.name, "base64": base64.b64encode(value.tobytes()).decode()}
    return vars(value) if dataclasses.is_dataclass(value) else value.item()
