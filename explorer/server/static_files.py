"""Scripts, styles and fonts: each compressed once, off the page's thread, and kept by browsers."""

import asyncio
import gzip
import mimetypes
import re
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

from bokeh.embed.bundle import extension_dirs
from bokeh.server.views.multi_root_static_handler import MultiRootStaticHandler
from bokeh.server.views.static_handler import StaticHandler
from bokeh.settings import settings
from tornado.web import HTTPError, RequestHandler, StaticFileHandler

from explorer.assets import PUBLISHED, PUBLISHED_AT

_TEXT = (".js", ".mjs", ".css", ".json", ".svg", ".ttf")
# "tabulator-tables@6.4.0/…" and "material-icons-LEZCGFVT.woff2" change their names with them.
_NAMED_BY_VERSION = re.compile(r"@\^?\d|-[A-Z0-9]{8}\.woff2?$")
_FOR_GOOD = f"max-age={StaticFileHandler.CACHE_MAX_AGE}, immutable"
_COMPRESSING = ThreadPoolExecutor(1)


def routes() -> list[Any]:
    return [
        (f"/{PUBLISHED_AT}(.*)", _PublishedFile),
        (r"/static/extensions/(.*)", _ExtensionFile, {"root": extension_dirs}),
        (r"/static/(.*)", _BokehFile),
    ]


def compress_the_largest() -> None:
    """In the background, so that the first visitor need not wait for it."""
    import panel
    import panel_material_ui

    for file in (
        settings.bokehjs_path() / "js" / "bokeh.min.js",
        Path(panel.__file__).parent / "dist" / "panel.min.js",
        Path(panel_material_ui.__file__).parent / "dist" / "panel-material-ui.bundle.js",
    ):
        if file.is_file():
            _compressed_file(file, file.stat().st_mtime)


@cache
def _compressed_file(file: Path, modified: float) -> Future[bytes]:
    return _COMPRESSING.submit(lambda: gzip.compress(file.read_bytes(), 6))


@cache
def _compressed(content: bytes) -> Future[bytes]:
    return _COMPRESSING.submit(gzip.compress, content, 6)


def _wants_gzip(handler: RequestHandler, name: str) -> bool:
    """Not Brotli, which browsers take only over https."""
    headers = handler.request.headers
    accepted = "gzip" in headers.get("Accept-Encoding", "") and "Range" not in headers
    return accepted and name.endswith(_TEXT)


class _CompressedFile(StaticFileHandler):
    async def get(self, path: str, include_body: bool = True) -> None:
        if not (include_body and _wants_gzip(self, path)):
            await super().get(path, include_body)
            return
        self.path = self.parse_url_path(path)
        found = self.validate_absolute_path(self.root, self.get_absolute_path(self.root, self.path))
        if found is None:
            raise HTTPError(404)
        self.absolute_path, self.modified = found, None
        self.set_headers()
        if self.check_etag_header():
            self.set_status(304)
            return
        file = Path(found)
        self.set_header("Content-Encoding", "gzip")
        content = await asyncio.wrap_future(_compressed_file(file, file.stat().st_mtime))
        self.write(content)

    def compute_etag(self) -> str:
        """Tornado's own would read and hash the file on the page's thread."""
        state = Path(str(self.absolute_path)).stat()
        return f'W/"{state.st_mtime_ns:x}-{state.st_size:x}"'

    def set_extra_headers(self, path: str) -> None:
        versioned = self.request.query or _NAMED_BY_VERSION.search(path)
        self.set_header("Cache-Control", _FOR_GOOD if versioned else "no-cache")


class _BokehFile(_CompressedFile, StaticHandler):
    pass


class _ExtensionFile(_CompressedFile, MultiRootStaticHandler):
    pass


class _PublishedFile(RequestHandler):
    async def get(self, name: str) -> None:
        if (content := PUBLISHED.get(name)) is None:
            raise HTTPError(404)
        kind = "text/javascript" if name.endswith(".js") else mimetypes.guess_type(name)[0]
        self.set_header("Content-Type", kind or "application/octet-stream")
        self.set_header("Cache-Control", _FOR_GOOD)
        if _wants_gzip(self, name):
            self.set_header("Content-Encoding", "gzip")
            content = await asyncio.wrap_future(_compressed(content))
        self.write(content)

    def compute_etag(self) -> None:
        return None
