"""A browser tab as the server sees it: it loads the page, listens, and presses board buttons."""

import json
import re
import threading
from itertools import count
from typing import Any, Self
from urllib.request import ProxyHandler, build_opener

from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

_PATIENCE_SECONDS = 120


class HeadlessTab:
    def __init__(self, url: str, query: str) -> None:
        page = build_opener(ProxyHandler({})).open(f"{url}?{query}").read().decode()
        token = re.findall(r'"token":\s*"([^"]+)"', page)[0]
        address = f"ws{url.removeprefix('http')}ws"
        self._socket = connect(address, subprotocols=["bokeh", token], max_size=None, proxy=None)
        self._numbers = count()
        self._scene = ""
        self._leaving = False
        self._drawn = threading.Event()
        next(text for text in self._socket if '"ACK"' in str(text))
        self._send("PULL-DOC-REQ", {})
        document = next(text for text in self._socket if '"roots"' in str(text))
        self._board = re.findall(
            r'"id":\s*"(\w+)",\s*"attributes":\s*\{"name":\s*"Board"', document
        )[0]
        self._hear(document)
        threading.Thread(target=self._listen, daemon=True).start()
        self._event("document_ready", [])
        if not self._drawn.wait(_PATIENCE_SECONDS):
            raise TimeoutError("the board was never drawn")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._leaving = True
        self._socket.close()

    def press(self, action: str) -> None:
        message = _mapping([["type", "action"], ["name", action], ["graph", 0]])
        self._event("data_event", [["model", {"id": self._board}], ["data", message]])

    def shows(self, text: str) -> bool:
        return text in self._scene

    def _listen(self) -> None:
        try:
            for message in self._socket:
                self._hear(message)
        except ConnectionClosed:
            # The server may hang up on a leaving tab without a closing frame.
            if not self._leaving:
                raise

    def _hear(self, message: str | bytes) -> None:
        if isinstance(message, str) and "litLabel" in message:
            self._scene = message
            self._drawn.set()

    def _event(self, name: str, values: list[Any]) -> None:
        data = {"type": "event", "name": name, "values": _mapping(values)}
        event = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": data}
        self._send("PATCH-DOC", {"events": [event]})

    def _send(self, kind: str, content: dict[str, Any]) -> None:
        for part in ({"msgid": str(next(self._numbers)), "msgtype": kind}, {}, content):
            self._socket.send(json.dumps(part))


def _mapping(entries: list[Any]) -> dict[str, Any]:
    return {"type": "map", "entries": entries}
