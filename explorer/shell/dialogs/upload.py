"""A file chooser whose size limit holds on the server. Panel's own check it in the browser only."""

import base64
from collections.abc import Callable
from typing import Any, ClassVar

import param
from panel.custom import JSComponent

from explorer.assets import ASSETS, bundled
from explorer.server.hosting import PAGE_LIMITS
from ffp2core.limits import MEGABYTE

_MOST_FILES = 200
_TOO_MUCH = (
    f"An upload may hold at most {PAGE_LIMITS.file_bytes // MEGABYTE} MB in {_MOST_FILES} files. "
    "To open a larger run store, start the explorer with it: ffp2-explorer runs.sqlite"
)


class Upload(JSComponent):
    """Hands each upload to `received` as bytes by file name, and keeps none of it."""

    label = param.String()
    detail = param.String()
    multiple = param.Boolean()

    _esm = bundled(ASSETS / "page" / "upload.js")
    _stylesheets: ClassVar = [(ASSETS / "page" / "upload.css").read_text(encoding="utf-8")]

    def __init__(
        self,
        received: Callable[[dict[str, bytes]], None],
        refused: Callable[[str], None],
        **params: Any,
    ) -> None:
        super().__init__(sizing_mode="stretch_width", height=84, margin=6, **params)
        self._received, self._refused = received, refused
        self._files: list[tuple[str, bytearray]] = []

    def _handle_msg(self, data: Any) -> None:
        kind = data["type"]
        if kind == "begin":
            self._files = [(str(name)[:255], bytearray()) for name in data["names"]]
            self._go_on_if_within(data["bytes"])
        elif kind == "chunk" and self._files:
            self._files[data["index"]][1].extend(base64.b64decode(data["base64"]))
            self._go_on_if_within(sum(len(content) for _, content in self._files))
        elif kind == "unreadable":
            self._files = []
            self._refused("The browser cannot read that. Choose files, not a folder.")
        elif kind == "end" and self._files:
            files, self._files = self._files, []
            self._received({name: bytes(content) for name, content in files})

    def _go_on_if_within(self, size: int) -> None:
        within = size <= PAGE_LIMITS.file_bytes and len(self._files) <= _MOST_FILES
        self._send_msg(within)
        if not within:
            self._files = []
            self._refused(_TOO_MUCH)
