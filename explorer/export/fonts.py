"""Fonts for pictures, on any machine.

Roboto, which comes with the page's widgets, covers Latin, Greek and Cyrillic. Other scripts
come from the system's fonts where it has them, and Pillow's own font is the last resort.
"""

import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

from PIL import ImageFont

from ffp2core.text import printable

Font = ImageFont.FreeTypeFont

_ROBOTO_SUBSETS = ("latin", "latin-ext", "cyrillic", "greek", "vietnamese", "cyrillic-ext")
_SYSTEM_FONTS = (
    "DejaVuSans.ttf",
    "NotoSans-Regular.ttf",
    "NotoSansCJK-Regular.ttc",
    "wqy-microhei.ttc",
    "DroidSansFallbackFull.ttf",
    "NotoSansDevanagari-Regular.ttf",
    "NotoSansThai-Regular.ttf",
    "Arial Unicode.ttf",
    "segoeui.ttf",
    "msyh.ttc",
    "malgun.ttf",
    "Nirmala.ttf",
    "seguisym.ttf",
)
_NO_FONT_HAS = "\U0010fffd"
_PROBE_SIZE = 24
_LONGEST_LINE = 200

FONT_LOCK = threading.RLock()
"""Held while a font is used: they are cached, and FreeType's are not safe to share."""


def runs(text: str, size: float, bold: bool) -> list[tuple[str, Font]]:
    """The text in pieces, each with a font that has its letters."""
    with FONT_LOCK:
        pieces = groupby(text, key=lambda letter: _file_for(letter, bold))
        if any(map(_needs_shaping, text)):
            # Joined and right-to-left scripts come out wrong when cut at their spaces.
            for file in _files(bold):
                if all(_has(file, letter) for letter in text):
                    return [(text, _font(file, size))]
        return [("".join(letters), _font(file, size)) for file, letters in pieces]


def text_width(text: str, size: float, bold: bool = False) -> float:
    with FONT_LOCK:
        measured = sum(font.getlength(piece) for piece, font in runs(text, _PROBE_SIZE, bold))
    return measured * size / _PROBE_SIZE


def fitted(text: str, room: float, size: float, bold: bool = False) -> str:
    """A user's text as one printable line, cut short with an ellipsis if it is too wide."""
    whole = printable(text[:_LONGEST_LINE])
    line, kept = whole, len(whole)
    while kept and (width := text_width(line, size, bold)) > room:
        kept = min(kept - 1, int(kept * room / width))
        line = whole[:kept] + "…"
    return line


def _needs_shaping(letter: str) -> bool:
    return "\u0590" <= letter <= "\u109f"


@lru_cache(maxsize=4096)
def _file_for(letter: str, bold: bool) -> str | None:
    return next((file for file in _files(bold) if _has(file, letter)), None)


def _files(bold: bool) -> Iterator[str]:
    yield from _roboto_files(700 if bold else 400)
    yield from _system_files()


@cache
def _roboto_files(weight: int) -> list[str]:
    spec = find_spec("panel_material_ui")  # finds the folder without importing Panel
    if spec is None or spec.origin is None:
        return []
    folder = Path(spec.origin).parent / "dist"
    patterns = (f"roboto-{subset}-{weight}-normal*.woff" for subset in _ROBOTO_SUBSETS)
    return _usable([str(path) for pattern in patterns for path in folder.glob(pattern)])


@cache
def _system_files() -> list[str]:
    return _usable(list(_SYSTEM_FONTS))


def _usable(names: list[str]) -> list[str]:
    found = []
    for name in names:
        with suppress(OSError):
            found.append(str(ImageFont.truetype(name, _PROBE_SIZE).path))
    return found


def _has(file: str, letter: str) -> bool:
    """A missing letter is drawn like one that no font has."""
    font = _font(file, _PROBE_SIZE)
    return letter == " " or bytes(font.getmask(letter)) != bytes(font.getmask(_NO_FONT_HAS))


@lru_cache(maxsize=128)
def _font(file: str | None, size: float) -> Font:
    font = ImageFont.load_default(size) if file is None else ImageFont.truetype(file, size)
    assert isinstance(font, Font)
    return font
