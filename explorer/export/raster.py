"""PNG and GIF through Pillow, drawn too large and scaled down to smooth the edges."""

from collections.abc import Callable, Iterator
from io import BytesIO

import numpy as np
from PIL import Image, ImageColor, ImageDraw

from explorer.export import marks
from explorer.export.fonts import FONT_LOCK, runs

_MARKS_PER_GIF = 1_000_000
_FEWEST_FRAMES, _MOST_FRAMES = 12, 60
_MOST_DASHES = 50_000


def png_bytes(scene: marks.Scene, frame: int, checkpoint: Callable[[], None]) -> bytes:
    """At twice the scene's size, to stay sharp on a slide."""
    file = BytesIO()
    _painted(scene, frame, 4, checkpoint).reduce(2).save(file, "PNG", dpi=(192, 192))
    return file.getvalue()


def gif_bytes(scene: marks.Scene, checkpoint: Callable[[], None]) -> bytes:
    """Frames share one palette, so nothing flickers.

    Pillow merges equal frames into a longer one, but no two are equal: each names its step or time.
    """
    size = sum(len(mark.rows) for mark in scene.marks if not isinstance(mark, marks.Text))
    frames = scene.frames(int(np.clip(_MARKS_PER_GIF // size, _FEWEST_FRAMES, _MOST_FRAMES)))
    palette, scale = _palette(scene), 3 if len(frames) <= 30 else 2
    first, *others = (
        _painted(scene, frame, scale, checkpoint)
        .reduce(scale)
        .quantize(palette=palette, dither=Image.Dither.NONE)
        for frame in frames
    )
    file = BytesIO()
    first.save(
        file,
        "GIF",
        save_all=True,
        append_images=others,
        duration=marks.frame_milliseconds(len(frames)),
        loop=0,
        optimize=False,
    )
    return file.getvalue()


def _palette(scene: marks.Scene) -> Image.Image:
    """The scene's own colours, exactly, and then the blends that smoothing makes of them."""
    own = dict.fromkeys([scene.background, *_colours(scene)])
    pure = np.array([ImageColor.getrgb(colour) for colour in own], float)
    shares = np.linspace(0, 1, 9)[:, None, None, None]
    blends = (pure[:, None] * shares + pure * (1 - shares)).reshape(-1, 3)
    fades = (pure * shares + pure[0] * (1 - shares)).reshape(-1, 3)
    chosen = list(pure)
    for candidates in (fades, blends):
        distances = np.linalg.norm(candidates[:, None] - np.array(chosen), axis=2).min(axis=1)
        # Pillow looks colours up coarsely, so a blend too near a pure colour would replace it.
        while len(chosen) < 256 and distances.max() > 12:
            chosen.append(candidates[distances.argmax()])
            distances = np.minimum(distances, np.linalg.norm(candidates - chosen[-1], axis=1))
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.round(chosen).astype(np.uint8).tobytes())
    return palette


def _colours(scene: marks.Scene) -> Iterator[str]:
    for mark in scene.marks:
        yield from (mark.fill, mark.outline) if isinstance(mark, marks.Shapes) else (mark.colour,)


def _painted(
    scene: marks.Scene, frame: int, scale: int, checkpoint: Callable[[], None]
) -> Image.Image:
    image = Image.new("RGB", (marks.WIDTH * scale, marks.HEIGHT * scale), scene.background)
    pen = ImageDraw.Draw(image)
    for mark in scene.visible(frame):
        checkpoint()
        if isinstance(mark, marks.Lines):
            colour, width = ImageColor.getrgb(mark.colour), max(round(mark.width * scale), 1)
            rows = _dashes(mark) if mark.dashes else mark.rows
            for row in (rows * scale).round().tolist():
                pen.line(row, colour, width)
        elif isinstance(mark, marks.Boxes):
            _boxes(pen, mark, scale)
        elif isinstance(mark, marks.Polygons):
            colour = ImageColor.getrgb(mark.colour)
            for row in (mark.rows * scale).round().tolist():
                pen.polygon(row, colour)
        elif isinstance(mark, marks.Shapes):
            _shapes(pen, mark, scale)
        else:
            _text(pen, mark, frame, scale, scene.background)
    return image


def _dashes(mark: marks.Lines) -> np.ndarray:
    """Pillow has none of its own. In a thicket of lines, where none would show, they are solid."""
    dash, gap = mark.dashes
    starts = mark.rows[:, :2]
    ways = mark.rows[:, 2:] - starts
    lengths = np.hypot(*ways.T)
    counts = np.ceil(lengths / (dash + gap)).astype(int)
    if counts.sum() > _MOST_DASHES:
        return mark.rows
    line = np.repeat(np.arange(len(counts)), counts)
    along = (np.arange(len(line)) - (counts.cumsum() - counts)[line]) * (dash + gap)
    ends = (along - mark.width / 2, along + dash + mark.width / 2)
    shares = [(end / lengths[line]).clip(0, 1)[:, None] for end in ends]
    return np.hstack([starts[line] + share * ways[line] for share in shares])


def _boxes(pen: ImageDraw.ImageDraw, mark: marks.Boxes, scale: int) -> None:
    half = np.array(mark.size) / 2
    corners = np.hstack([mark.rows - half, mark.rows + half])
    colour = ImageColor.getrgb(mark.colour)
    for box in (corners * scale).round().tolist():
        pen.rectangle(box, colour)


def _shapes(pen: ImageDraw.ImageDraw, mark: marks.Shapes, scale: int) -> None:
    """A smaller shape on a larger one: Pillow's own wide outlines cost a whole image each."""
    if mark.shape == "circle":
        paint, corners, inradius = pen.ellipse, np.array([(-0.5, -0.5), (0.5, 0.5)]), 0.5
    else:
        paint, corners = pen.polygon, marks.CORNERS[mark.shape]
        inradius = float(np.hypot(*corners[:2].mean(axis=0)))
    centres, diameters = mark.rows[:, None, :2], mark.rows[:, None, 2:]
    outer, inner = (
        ((centres + (diameters + side * mark.width / 2 / inradius).clip(0) * corners) * scale)
        .reshape(len(centres), -1)
        .round()
        .tolist()
        for side in (1, -1)
    )
    outline, fill = ImageColor.getrgb(mark.outline), ImageColor.getrgb(mark.fill)
    for large, small in zip(outer, inner, strict=True):
        paint(large, outline)
        paint(small, fill)


def _text(
    pen: ImageDraw.ImageDraw, mark: marks.Text, frame: int, scale: int, background: str
) -> None:
    layers = [(background, round(marks.HALO * scale / 2))] * mark.halo + [(mark.colour, 0)]
    with FONT_LOCK:
        pieces = runs(mark.at(frame), mark.size * scale, mark.bold)
        ends = np.cumsum([0, *(font.getlength(piece) for piece, font in pieces)])
        lefts = mark.x * scale - mark.align * ends[-1] + ends[:-1]
        for colour, stroke in layers:
            for (piece, font), left in zip(pieces, lefts, strict=True):
                place = (left, mark.baseline * scale)
                pen.text(place, piece, colour, font, anchor="ls", stroke_width=stroke)
