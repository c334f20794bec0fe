"""The students' address, /c/CODE. GET gives their page, which needs no Panel, and POST plays."""

import json
from functools import cache
from string import Template
from typing import Any

from bokeh.server.views.auth_request_handler import AuthRequestHandler
from tornado.web import authenticated

from explorer.assets import ASSETS, plain_script
from explorer.drawing.board.component import STYLE_SHEETS
from explorer.drawing.board.payloads import look_text
from explorer.drawing.graph_style import look_for
from explorer.views.challenge import rooms
from explorer.views.challenge.answers import answer
from explorer.views.challenge.nicknames import LONGEST_NAME
from ffp2core import InputError

_LARGEST_REQUEST = 500_000


class StudentHandler(AuthRequestHandler):
    @authenticated
    def get(self, code: str) -> None:
        # The page itself explains a code that is unknown, and waits in case it comes back.
        self.set_header("Cache-Control", "no-cache")
        self.write(_page())

    def post(self, code: str) -> None:
        self.set_header("Cache-Control", "no-store")
        if not self.current_user:
            self._refuse(403, "log in first")
        elif (room := rooms.find(code)) is None:
            self.write({"state": "unknown"})
        else:
            try:
                self.write(answer(room, _read(self.request.body)))
            except InputError as error:
                self._refuse(400, str(error))

    def _refuse(self, status: int, message: str) -> None:
        self.set_status(status)
        self.write({"state": "error", "message": message})


def _read(body: bytes) -> dict[str, Any]:
    try:
        request = json.loads(body) if len(body) <= _LARGEST_REQUEST else None
    except (ValueError, RecursionError):
        request = None
    if not isinstance(request, dict):
        raise InputError(f"a request is a JSON object of at most {_LARGEST_REQUEST:,} bytes")
    return request


@cache
def _page() -> str:
    """The same for every challenge, so it holds no user's text."""
    folder = ASSETS / "challenge"
    given = {
        "looks": [look_text(look_for(dark=dark)) for dark in (False, True)],
        "sheets": STYLE_SHEETS,
    }
    return Template((folder / "student.html").read_text("utf-8")).substitute(
        style=(folder / "student.css").read_text("utf-8"),
        longest_name=LONGEST_NAME,
        given=json.dumps(given).replace("<", "\\u003c"),
        script=plain_script(folder / "student.js"),
    )


ROUTES = [(r"/[cC]/(\w{1,16})/?", StudentHandler)]
