"""The page's line to the browser: its address, its storage, downloads and messages."""

import base64
import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import param

from explorer.assets import ASSETS, bundled
from explorer.drawing.script import Script
from explorer.server.pools import explain


class Browser(Script):
    address = param.String(doc="The query string to show; empty leaves the address alone.")
    kept_instance = param.String(doc="Text that the tab keeps over a reload.")
    kept_plan = param.String()
    kept_moves = param.String()
    has_runs = param.Boolean(doc="Whether the tab has runs, which no reload brings back.")
    unkept = param.Boolean(doc="Whether leaving the page would lose work.")
    greeting = param.String(doc='Set once the page has loaded; "recall" asks for what was kept.')
    activities = param.String("[]")

    _esm = bundled(ASSETS / "page" / "browser.js")

    def __init__(self, **params: Any) -> None:
        super().__init__(width=0, height=0, margin=0, **params)
        self.on_cancel: Callable[[str], None] = lambda _: None
        self.on_challenge: Callable[[], None] = lambda: None
        """Called if the tab had opened a challenge before it was loaded again."""
        self.on_kept: Callable[[str, str, str], None] | None = None
        self.origin = ""
        """The address without its query, as the visitor sees it."""
        self._unsent: list[dict[str, Any]] | None = []

    def greet(self) -> None:
        self.greeting = "recall" if self.on_kept else "hello"

    def tell(self, text: str, tone: str = "info") -> None:
        """Show a message, literally. Its tone is "info", "warning" or "error"."""
        self._send({"type": "message", "text": text, "tone": tone})

    def warn(self, text: str) -> None:
        self.tell(text, "warning")

    def complain(self, text: str | None) -> None:
        if text is not None:
            self.tell(text, "error")

    def complaining(self, then: Callable[[], object]) -> Callable[[str | None], None]:
        """For a task whose failure leaves something to redraw."""

        def failed(text: str | None) -> None:
            self.complain(text)
            then()

        return failed

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turn an exception into a message on the page."""
        try:
            yield
        except Exception as error:
            self.complain(explain(error))

    def download(self, name: str, content: str | bytes) -> None:
        data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
        self._send({"type": "download", "name": name, "base64": base64.b64encode(data).decode()})

    def copy(self, text: str) -> None:
        self._send({"type": "copy", "text": text})

    def show_activities(self, labels: Mapping[str, str], compiling: bool) -> None:
        shown = [{"id": key, "label": label, "cancellable": True} for key, label in labels.items()]
        if compiling:
            label = "Preparing the solvers; the first start compiles them"
            shown.append({"id": "compiling", "label": label, "cancellable": False})
        self.activities = json.dumps(shown)

    def _send(self, message: dict[str, Any]) -> None:
        if self._unsent is None:
            # As text, so that Bokeh neither inspects it nor trips over broken Unicode.
            self._send_msg(json.dumps(message))
        else:
            self._unsent.append(message)

    def _handle_msg(self, data: Any) -> None:
        if data["type"] == "cancel":
            self.on_cancel(data["id"])
        elif data["type"] == "ready":
            self.origin = str(data["origin"])
            unsent, self._unsent = self._unsent or [], None
            for message in unsent:
                self._send(message)
            if data.get("challenge"):
                self.on_challenge()
            on_kept, self.on_kept = self.on_kept, None
            if on_kept:
                on_kept(*(str(data.get(name, "")) for name in ("instance", "plan", "moves")))
