"""The page's HTML: Panel's, with its fonts as files and the script that keeps the line up."""

import base64
import re
from functools import cache
from typing import Any

from panel.io.server import DocHandler

from explorer.assets import ASSETS, plain_script, publish

_INLINE_FONT = re.compile(r"data:font/woff2;base64,([\w+/=]+)")


class PageHandler(DocHandler):
    def write(self, chunk: Any) -> None:
        if isinstance(chunk, str):
            fonts = "".join(
                f'<link rel="preload" href="{_font(data)}" as="font" crossorigin>'
                for data in _INLINE_FONT.findall(chunk)
            )
            chunk = _INLINE_FONT.sub(lambda found: _font(found[1]), chunk)
            chunk = chunk.replace(
                "</title>", f'</title>{fonts}<script src="{_line()}"></script>', 1
            )
        super().write(chunk)


@cache
def _font(data: str) -> str:
    return publish(base64.b64decode(data), ".woff2")


@cache
def _line() -> str:
    """Not a module, which would run only after Bokeh has been told to connect."""
    script = plain_script(ASSETS / "page" / "line.js")
    return publish(f'(() => {{\n"use strict";\n{script}}})();\n'.encode(), ".js")
