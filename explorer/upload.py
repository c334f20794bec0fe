"""A file chooser whose size limit also holds on the server."""

from collections.abc import Callable
from typing import Any

import panel_material_ui as pmui

from explorer.hosting import PAGE_LIMITS
from ffp2core.limits import MEGABYTE

_TOO_LARGE = f"An upload may hold at most {PAGE_LIMITS.file_bytes // MEGABYTE} MB."


class Upload:
    """Hands over each upload as bytes by file name, and keeps none of it."""

    def __init__(
        self,
        label: str,
        received: Callable[[dict[str, bytes]], None],
        refused: Callable[[str], None],
        **params: Any,
    ) -> None:
        self._received, self._refused = received, refused
        self._chunks: dict[str, list[bytes]] = {}
        self._size = 0
        self.widget = pmui.FileInput(
            label=label,
            uploaded_label=label,
            max_total_file_size=PAGE_LIMITS.file_bytes,
            chunk_size=2 * MEGABYTE,
            disable_elevation=True,
            sizing_mode="stretch_width",
            margin=(4, 6),
            **params,
        )
        # The stock handler trusts the browser's limit, and joins chunks in quadratic time.
        self.widget._handle_msg = self._handle

    def __panel__(self) -> Any:
        return self.widget

    def _handle(self, message: dict[str, Any]) -> None:
        if message["status"] == "upload_event":
            chunk = bytes(message["data"])
            self._size += len(chunk) + len(message["name"])
            if self._size <= PAGE_LIMITS.file_bytes + MEGABYTE:
                self._chunks.setdefault(message["name"], []).append(chunk)
            return
        chunks, size = self._chunks, self._size
        self._chunks, self._size = {}, 0
        if message["status"] == "finished":
            self.widget._send_msg({"status": "finished"})
            if size > PAGE_LIMITS.file_bytes + MEGABYTE:
                self._refused(_TOO_LARGE)
            else:
                self._received({name: b"".join(parts) for name, parts in chunks.items()})
