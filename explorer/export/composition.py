"""A game as marks: the graph, between a heading and a legend."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from explorer.drawing import graph_style
from explorer.export.fonts import fitted, text_width
from explorer.export.labels import fits_inside, inner_labels, outer_labels
from explorer.export.marks import HEIGHT, WIDTH, Lines, Mark, Scene, Shapes, Text, always
from ffp2core import Timeline
from ffp2core.game import BOTH, BURNING, DEFENDED, FLOODED, NEVER, UNTOUCHED
from ffp2core.text import loss_text, printable

_MARGIN, _TOP, _BOTTOM = 28, 84, HEIGHT - 56
_MOST_NODES_ALL_LABELLED = 60
_MOST_PIPS = 40
_PAPER_BOTH = graph_style.look_for("paper").fills[BOTH]
_SHAPES = {UNTOUCHED: "circle", BURNING: "up", FLOODED: "down", DEFENDED: "square"}


def describe(timeline: Timeline, coordinates: np.ndarray, look: graph_style.Look) -> Scene:
    instance = timeline.instance
    diameters = graph_style.node_diameters(instance)
    inside = np.zeros(instance.num_nodes, bool)
    if all_labelled := instance.num_nodes <= _MOST_NODES_ALL_LABELLED:
        inside[:] = [fits_inside(instance.label(node)) for node in range(len(inside))]
        diameters = np.where(inside, np.maximum(diameters, 25), diameters)
    points = _placed(coordinates, 0.72 * diameters.max())
    spans = _state_spans(timeline)
    outline = float(np.clip(np.median(diameters) / 14, 0.3, 1.6))
    marks = list(_edges(timeline, points, look, outline))
    for code, (since, until) in enumerate(spans):
        seen = since < until
        rows = np.column_stack([points, diameters * graph_style.STATE_SCALE[code]])[seen]
        marks += _nodes(code, rows, (since[seen], until[seen]), look, outline)
    marks += inner_labels(instance, np.flatnonzero(inside), points, diameters, spans, look)
    marks += outer_labels(instance, ~inside, all_labelled, points, diameters, look)
    marks += [*_heading(timeline, look), *_legend(timeline, look)]
    return Scene(printable(instance.name), look.background, marks, timeline.num_steps, points)


def _placed(coordinates: np.ndarray, padding: float) -> np.ndarray:
    low, high = coordinates.min(axis=0), coordinates.max(axis=0)
    room = np.array([WIDTH - 2 * _MARGIN, _BOTTOM - _TOP]) - 2 * padding
    units_per_pixel = ((high - low) / room).max() or 1.0
    centred = (coordinates - (low + high) / 2) / units_per_pixel
    return centred * (1, -1) + (WIDTH / 2, (_TOP + _BOTTOM) / 2)


def _state_spans(timeline: Timeline) -> list[tuple[np.ndarray, np.ndarray]]:
    """By state code, the steps between which each node is in that state."""
    burned, flooded, defended = timeline.burned_at, timeline.flooded_at, timeline.defended_at
    start, never = always(len(burned))
    return [
        (start, np.minimum(np.minimum(burned, flooded), defended)),
        (burned, flooded),
        (flooded, burned),
        (np.maximum(burned, flooded), never),
        (defended, never),
    ]


def _edges(
    timeline: Timeline, points: np.ndarray, look: graph_style.Look, width: float
) -> Iterator[Mark]:
    """An edge takes an element's colour once the element holds both its ends."""
    edges = timeline.instance.edges
    rows = points[edges].reshape(-1, 4)
    yield Lines(rows, *always(len(rows)), look.edge, width)
    burned, flooded = (at[edges].max(axis=1) for at in (timeline.burned_at, timeline.flooded_at))
    for since, until, colour in (
        (burned, flooded, look.fire),
        (flooded, burned, look.flood),
        (np.maximum(burned, flooded), np.full_like(burned, NEVER), look.fills[BOTH]),
    ):
        seen = since < until
        yield Lines(rows[seen], since[seen], until[seen], _faded(colour, look), 2 * width)


def _faded(colour: str, look: graph_style.Look) -> str:
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(look.background[1:]), strict=True)
    return "#" + bytes(round(0.6 * own + 0.4 * behind) for own, behind in pairs).hex()


def _nodes(
    code: int,
    rows: np.ndarray,
    span: tuple[np.ndarray, np.ndarray],
    look: graph_style.Look,
    width: float,
) -> list[Mark]:
    def painted(shape: int, paint: int) -> Shapes:
        return Shapes(rows, *span, _SHAPES[shape], look.fills[paint], look.outlines[paint], width)

    if code != BOTH:
        return [painted(code, code)]
    both = look.fills[BOTH]
    if both == _PAPER_BOTH:
        # Filled again over the outlines, where the triangles cross.
        star = [painted(part, BOTH) for part in (FLOODED, BURNING)]
        outlines = [replace(part, width=2 * width) for part in star]
        return [*outlines, *(replace(part, outline=both, width=width / 4) for part in star)]
    heart = Shapes(rows * (1, 1, 0.66), *span, "circle", both, both, width / 4)
    return [painted(FLOODED, FLOODED), painted(BURNING, BURNING), heart]


def _heading(timeline: Timeline, look: graph_style.Look) -> Iterator[Mark]:
    instance, last, right = timeline.instance, timeline.num_steps, WIDTH - _MARGIN
    names = [fitted(name, 110, 14) for name in instance.elements]

    def progress(step: int) -> str:
        return f"Step {step:,} of {last:,}"

    def total(step: int) -> str:
        return f"Loss {loss_text(timeline.losses[step].sum())}"

    def split(step: int) -> str:
        shares = zip(names, timeline.losses[step], strict=True)
        return "  ·  ".join(f"{name} {loss_text(loss)}" for name, loss in shares)

    yield Text(_MARGIN, 32, fitted(instance.name, 600, 22, True), 22, look.text, bold=True)
    yield Text(_MARGIN, 59, progress, 14, look.faint_text)
    yield Text(right, 32, total, 22, look.text, align=1, bold=True)
    if graph_style.elements_present(timeline.instance) == BOTH:
        yield Text(right, 59, split, 14, look.faint_text, align=1)
    if pips := min(last, _MOST_PIPS):
        pitch = min(240 / pips, 18)
        left = _MARGIN + 1.08 * text_width(progress(last), 14) + 10 + pitch * np.arange(pips)
        rows = np.column_stack([left, np.full(pips, 59), left + pitch - 2.5, np.full(pips, 59)])
        start, never = always(pips)
        yield Lines(rows, start, never, look.edge, 4)
        yield Lines(rows, -(-np.arange(1, pips + 1) * last // pips), never, look.text, 4)


def _legend(timeline: Timeline, look: graph_style.Look) -> Iterator[Mark]:
    """Entries keep their places as the counts change. States that cannot occur are left out."""
    present = graph_style.elements_present(timeline.instance) or BOTH
    codes = [code for code in range(5) if not code & BOTH & ~present]
    names = [fitted(name, 120, 15) for name in graph_style.state_names(timeline.instance)]

    def count(code: int, step: int) -> str:
        return f"{timeline.counts[step, code]:,}"

    name_widths = [24 + 1.05 * text_width(names[code], 15) + 6 for code in codes]
    count_widths = [text_width(f"{timeline.counts[:, code].max():,}", 15, True) for code in codes]
    gap = 28
    x = (WIDTH - sum(name_widths) - sum(count_widths) - gap * (len(codes) - 1)) / 2
    y = HEIGHT - 28
    for code, name_width, count_width in zip(codes, name_widths, count_widths, strict=True):
        yield from _nodes(
            code, np.array([[x + 8, y, 15 * graph_style.STATE_SCALE[code]]]), always(1), look, 1.2
        )
        yield Text(x + 24, y, names[code], 15, look.faint_text)
        yield Text(x + name_width, y, partial(count, code), 15, look.text, bold=True)
        x += name_width + count_width + gap
