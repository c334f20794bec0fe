"""The network between a browser and a server on this machine, for tests and benchmarks."""

import socket
import threading
from contextlib import suppress
from urllib.parse import urlsplit


class Link:
    """Relays TCP from `url` to a server. It counts what comes down, and can fail in two ways."""

    def __init__(self):
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}/"
        self._port = None
        self._sockets, self._silent = set(), set()
        self._is_up = True
        self._counting = threading.Lock()
        self._bytes = {"http": 0, "websocket": 0}

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *error):
        self.cut()
        _end(self._listener)

    def lead_to(self, url):
        self._port = urlsplit(url).port
        self.mend()
        self.bytes_down()

    def bytes_down(self):
        """Since the last call, with headers."""
        with self._counting:
            counted, self._bytes = self._bytes, dict.fromkeys(self._bytes, 0)
        return counted

    def cut(self):
        """End all connections, and new ones until `mend`."""
        self._is_up = False
        for one in list(self._sockets):
            _end(one)

    def mend(self):
        self._is_up = True

    def go_silent(self):
        """As after a sleep: the websockets that are open stay so, but carry nothing more."""
        self._silent = set(self._sockets)

    def _accept(self):
        with suppress(OSError):
            while True:
                near = self._listener.accept()[0]
                threading.Thread(target=self._serve, args=[near], daemon=True).start()

    def _serve(self, near):
        self._sockets.add(near)
        with suppress(OSError), near:
            if self._is_up:
                is_websocket = b"/ws" in near.recv(20, socket.MSG_PEEK)
                with socket.create_connection(("127.0.0.1", self._port)) as far:
                    for one in (near, far):
                        one.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    kind = "websocket" if is_websocket else "http"
                    up = (near, far, kind, False)
                    threading.Thread(target=self._copy, args=up, daemon=True).start()
                    self._copy(far, near, kind, True)
        self._sockets.discard(near)

    def _copy(self, source, target, kind, is_down):
        with suppress(OSError):
            while data := source.recv(65536):
                if kind == "websocket" and {source, target} & self._silent:
                    continue
                with self._counting:
                    self._bytes[kind] += len(data) * is_down
                target.sendall(data)
        _end(target)


def _end(one):
    with suppress(OSError):
        one.shutdown(socket.SHUT_RDWR)
    one.close()
