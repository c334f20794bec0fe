"""A tab's line to its session, which outlasts the websockets that carry it.

Bokeh loses what is sent while a socket is down, and can only start the page anew. Here both ends
count their frames and keep those that the other has not confirmed, so a new socket goes on exactly
where the last one broke. assets/page/line.js is the other end.

Frames that start with "~" are the line's own and are not counted: "~N" confirms N frames, "~?"
asks for that, and "~=KEY" names a new line.
"""

import asyncio
import json
import secrets
import time
from collections import deque
from contextlib import suppress
from typing import Any

from bokeh.protocol.exceptions import ProtocolError
from bokeh.protocol.message import Message
from bokeh.util.token import get_session_id
from panel.io.document import extra_socket_handlers
from panel.io.server import WSHandler
from tornado.websocket import WebSocketClosedError

from ffp2core.limits import MEGABYTE

SECONDS_AWAY = 600
"""How long a session waits for its tab to come back."""
SECONDS_SOLVING_ALONE = 30
_MOST_UNCONFIRMED = 32 * MEGABYTE
# Compressing a longer frame would stall every tab.
_LONGEST_COMPRESSED = MEGABYTE
_LEFT = (1000, 1001)
_GONE = 4000
_lines: dict[str, "Line"] = {}

Frame = str | bytes


class Line:
    """Stands in for the socket in Bokeh's connection."""

    def __init__(self, socket: "LineSocket") -> None:
        self.key = secrets.token_urlsafe()
        self.socket: LineSocket | None = socket
        self.heard = 0
        self.broke_at = 0.0
        self.bokeh: tuple[Any, Any, Any] = (None, None, None)
        """The receiver, handler and connection, which each socket takes over."""
        self._application: Any = socket.application
        self._unconfirmed: deque[Frame] = deque()
        self._forgotten = self._size = 0
        self._ending: asyncio.TimerHandle | None = None

    def send_message(self, message: Message[Any]) -> asyncio.Future[None]:
        frames: list[Frame] = [message.header_json, message.metadata_json, message.content_json]
        for buffer in message.buffers:
            frames += [json.dumps(buffer.ref), buffer.to_bytes()]
        for frame in frames:
            self._unconfirmed.append(frame)
            self._size += len(frame)
            self._write(frame)
        while self._size > _MOST_UNCONFIRMED:
            self.confirm(self._forgotten + 1)
        sent = asyncio.get_running_loop().create_future()
        sent.set_result(None)
        return sent

    def ping(self, _: bytes = b"") -> None:
        self._write(f"~{self.heard}")

    def confirm(self, count: int) -> None:
        while self._forgotten < count and self._unconfirmed:
            self._size -= len(self._unconfirmed.popleft())
            self._forgotten += 1

    def can_resume(self, count: int) -> bool:
        return 0 <= count - self._forgotten <= len(self._unconfirmed)

    def resume(self, socket: "LineSocket", count: int) -> None:
        last, self.socket = self.socket, socket
        if last:
            last.close()
        if self._ending:
            self._ending.cancel()
        self.confirm(count)
        self.ping()
        for frame in self._unconfirmed:
            self._write(frame)

    def wait(self) -> None:
        self.socket, self.broke_at = None, time.monotonic()
        self._ending = asyncio.get_running_loop().call_later(SECONDS_AWAY, self.end)

    def end(self) -> None:
        connection = self.bokeh[2]
        if _lines.pop(self.key, None):
            if self._ending:
                self._ending.cancel()
            connection.session.request_expiration()
            self._application.client_lost(connection)
            last, self.socket = self.socket, None
            if last:
                last.close(_GONE)

    def _write(self, frame: Frame) -> None:
        if self.socket:
            self.socket.write_frame(frame)


class LineSocket(WSHandler):
    """`?line=new` starts a line and `?line=KEY&heard=N` resumes one. Others get Bokeh's socket."""

    _line: Line | None = None

    def open(self, *args: Any, **kwargs: Any) -> Any:
        key, heard = self.get_argument("line", None), self.get_argument("heard", "")
        if key is None or (key == "new" and self._has_session()):
            return super().open(*args, **kwargs)
        line = _lines.get(key)
        if line and heard.isdecimal() and line.can_resume(int(heard[:18])):
            self._line = line
            self.receiver, self.handler, self.connection = line.bokeh
            return line.resume(self, int(heard))
        if line:
            line.end()
        return self.close(_GONE)

    def _has_session(self) -> bool:
        """The page must be loaded again if its session has gone; Bokeh would make a bare one."""
        try:
            self.application_context.get_session(get_session_id(str(self._token)))
        except (ProtocolError, ValueError, KeyError):
            return False
        return True

    async def send_message(self, message: Message[Any]) -> None:
        if message.msgtype == "ACK" and self.get_argument("line", None) and self.connection:
            self._start_line(self.connection)
        if self._line:
            await self._line.send_message(message)
        else:
            await super().send_message(message)

    def _start_line(self, connection: Any) -> None:
        # The tab's last try, if that broke before it had heard its key.
        for other in [one for one in _lines.values() if one.bokeh[2].session is connection.session]:
            other.end()
        line = self._line = connection._socket = Line(self)
        line.bokeh = self.receiver, self.handler, connection
        _lines[line.key] = line
        self.write_frame(f"~={line.key}")
        if self.ws_connection is None:
            line.end()

    async def on_message(self, fragment: Frame) -> None:
        line = self._line
        if line is None:
            await super().on_message(fragment)
        elif line.socket is not self:
            pass  # The tab sends it again by the socket that has taken over.
        elif fragment == "~?":
            line.ping()
        elif isinstance(fragment, str) and fragment[:1] == "~" and fragment[1:].isdecimal():
            line.confirm(int(fragment[1:19]))
        else:
            line.heard += 1
            await super().on_message(fragment)

    def write_frame(self, frame: Frame) -> None:
        protocol: Any = self.ws_connection
        if protocol is None or protocol.is_closing():
            return
        compressor = protocol._compressor
        if len(frame) > _LONGEST_COMPRESSED:
            protocol._compressor = None
        with suppress(WebSocketClosedError):
            written = protocol.write_message(frame, binary=isinstance(frame, bytes))
            written.add_done_callback(lambda done: done.cancelled() or done.exception())
        protocol._compressor = compressor

    def _internal_error(self, message: str) -> None:
        self._give_up(message)

    def _protocol_error(self, message: str) -> None:
        self._give_up(message)

    def _give_up(self, message: str) -> None:
        if self._line:
            self._line.end()
        super()._internal_error(message)

    def on_close(self) -> None:
        line = self._line
        if line is None:
            if self.connection:
                self.connection.session.request_expiration()
            super().on_close()
        elif line.socket is self and self.close_code in _LEFT:
            line.end()
        elif line.socket is self:
            line.wait()


def is_deserted(session: Any) -> bool:
    """Whether its tab has closed, or has been away too long to keep others from the solvers."""
    since = time.monotonic() - SECONDS_SOLVING_ALONE
    lines = (connection._socket for connection in session._subscribed_connections)
    return all(isinstance(one, Line) and not one.socket and one.broke_at < since for one in lines)


def _dispatch(connection: Any, events: Any = None, msg: Any = None) -> list[Any]:
    if msg or events:
        connection._socket.send_message(msg or connection.protocol.create("PATCH-DOC", events))
    return []


extra_socket_handlers[Line] = _dispatch  # type: ignore[assignment]
