"""A student's page as the server sees it, for tests and benchmarks that need a whole class."""

import json
import secrets
from http.client import HTTPConnection
from urllib.parse import urlsplit


class Pupil:
    def __init__(self, url):
        address = urlsplit(url)
        self._path, self._line = address.path, HTTPConnection(address.netloc, timeout=60)
        self.secret, self.moves, self.scene = secrets.token_hex(16), None, None

    def load(self):
        self._line.request("GET", self._path)
        return self._line.getresponse().read()

    def ask(self, **wish):
        known = {"player": self.secret, "moves": self.moves, "drawn": self.scene is not None}
        self._line.request("POST", self._path, json.dumps(known | wish).encode())
        answer = json.load(self._line.getresponse())
        if answer["state"] == "playing":
            self.moves, self.scene = answer["moves"], json.loads(answer["parts"]["scene"])
        return answer

    def click(self, node):
        return self.ask(gesture={"type": "click", "node": int(node)})

    def press(self, name):
        return self.ask(gesture={"type": "action", "name": name})

    @property
    def has_finished(self):
        return self.scene["pinned"] is None

    def leave(self):
        self._line.close()
