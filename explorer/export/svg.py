"""One frame as SVG, with text that can still be edited."""

from collections.abc import Iterator
from html import escape

import numpy as np

from explorer.export import marks

_ANCHORS = {0.0: "start", 0.5: "middle", 1.0: "end"}
_ROWS_PER_PATH = 2000
"""XML readers refuse a very long attribute."""


def svg_bytes(scene: marks.Scene, frame: int) -> bytes:
    size = f'width="{marks.WIDTH}" height="{marks.HEIGHT}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {marks.WIDTH} {marks.HEIGHT}"'
        f' font-family="{marks.FONT_FAMILY}" stroke-linejoin="round">',
        f"<title>{escape(scene.title)}</title>",
        f'<rect {size} fill="{scene.background}"/>',
    ]
    for mark in scene.visible(frame):
        if isinstance(mark, marks.Lines):
            parts += _lines(mark)
        elif isinstance(mark, marks.Boxes):
            parts += _boxes(mark)
        elif isinstance(mark, marks.Polygons):
            parts += _polygons(mark)
        elif isinstance(mark, marks.Shapes):
            parts += _shapes(mark)
        else:
            parts.append(_text(mark, frame, scene.background))
    return "\n".join([*parts, "</svg>\n"]).encode()


def _lines(mark: marks.Lines) -> Iterator[str]:
    style = f'fill="none" stroke="{mark.colour}" stroke-width="{mark.width:.2f}"'
    if mark.dashes:
        dash, gap = mark.dashes
        style += f' stroke-dasharray="{dash:.2f} {gap:.2f}" stroke-linecap="round"'
    return _paths(mark.rows, "M{:.1f} {:.1f}L{:.1f} {:.1f}", style)


def _boxes(mark: marks.Boxes) -> Iterator[str]:
    half = np.array(mark.size) / 2
    corners = np.hstack([mark.rows - half, mark.rows + half])
    style = f'fill="{mark.colour}" shape-rendering="crispEdges"'
    return _paths(corners, "M{0:.1f} {1:.1f}H{2:.1f}V{3:.1f}H{0:.1f}z", style)


def _polygons(mark: marks.Polygons) -> Iterator[str]:
    corners = ["{:.1f} {:.1f}"] * (mark.rows.shape[1] // 2)
    return _paths(mark.rows, f"M{'L'.join(corners)}z", f'fill="{mark.colour}"')


def _paths(rows: np.ndarray, pattern: str, style: str) -> Iterator[str]:
    for first in range(0, len(rows), _ROWS_PER_PATH):
        some = rows[first : first + _ROWS_PER_PATH].tolist()
        path = "".join(pattern.format(*row) for row in some)
        yield f'<path d="{path}" {style}/>'


def _shapes(mark: marks.Shapes) -> Iterator[str]:
    yield f'<g fill="{mark.fill}" stroke="{mark.outline}" stroke-width="{mark.width:.2f}">'
    if mark.shape == "circle":
        for x, y, diameter in mark.rows.tolist():
            yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{diameter / 2:.1f}"/>'
    else:
        polygons = mark.rows[:, None, :2] + mark.rows[:, None, 2:] * marks.CORNERS[mark.shape]
        for corners in polygons.tolist():
            points = " ".join(f"{x:.1f},{y:.1f}" for x, y in corners)
            yield f'<polygon points="{points}"/>'
    yield "</g>"


def _text(mark: marks.Text, frame: int, background: str) -> str:
    start = (
        f'<text x="{mark.x:.1f}" y="{mark.baseline:.1f}" font-size="{mark.size:g}" '
        f'text-anchor="{_ANCHORS[mark.align]}" font-weight="{700 if mark.bold else 400}" '
        'xml:space="preserve"'
    )
    end = f">{escape(mark.at(frame))}</text>"
    # Slide programs ignore paint-order, so the halo is a text of its own.
    halo = f'{start} fill="{background}" stroke="{background}" stroke-width="{marks.HALO:g}"{end}'
    return (halo if mark.halo else "") + f'{start} fill="{mark.colour}"{end}'
