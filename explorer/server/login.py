"""Asking for the password, in front of every address that the server has.

The form stands in for the page that was asked for, at that page's own address. So the link is
never lost, and nothing needs to know the path that a proxy puts before it.
"""

from typing import Any

from tornado.httputil import HTTPServerRequest
from tornado.routing import Matcher, Rule
from tornado.template import Template
from tornado.web import RequestHandler

from explorer.assets import ASSETS
from explorer.server.password import TICKET_DAYS, Password

_FORM = Template((ASSETS / "page" / "login.html").read_text(encoding="utf-8"), name="login.html")
# Ends the query of a posted form, which may come from a tab that has meanwhile been let in.
_ENTERING = "ffp2-login"


class Gate(Matcher):
    """Matches the requests that must not reach any other handler."""

    def __init__(self, password: str, port: int) -> None:
        self.password = Password(password)
        # Browsers share cookies between the ports of a host.
        self.cookie = f"ffp2-ticket-{port}"

    def rule(self) -> Rule:
        return Rule(self, _Login, {"gate": self})

    def ticket_of(self, request: HTTPServerRequest) -> str:
        return request.cookies[self.cookie].value if self.cookie in request.cookies else ""

    def match(self, request: HTTPServerRequest) -> dict[str, Any] | None:
        is_ours = request.path in ("/login", "/logout") or _is_entering(request)
        return {} if is_ours or not self.password.knows(self.ticket_of(request)) else None


class _Login(RequestHandler):
    def initialize(self, gate: Gate) -> None:
        self._gate = gate

    async def prepare(self) -> None:
        gate, request = self._gate, self.request
        self.set_header("Cache-Control", "no-store")
        if request.path in ("/login", "/logout"):
            if request.path == "/logout":
                self.clear_cookie(gate.cookie)
            self.redirect("./", status=303)
        elif request.method == "POST" and _is_entering(request):
            await self._enter()
        elif await gate.password.recognises(gate.ticket_of(request)):
            self.redirect(self._address(), status=307)
        elif request.method == "GET" and "text/html" in request.headers.get("Accept", ""):
            self._ask(again=False)
        else:
            self.set_status(403)
            self.finish({"message": "This server asks for a password. Reload the page to give it."})

    async def _enter(self) -> None:
        # Not `get_argument`, which trims spaces.
        guess = self.request.body_arguments.get("password", [b""])[0].decode(errors="replace")
        if not self._gate.password.matches(guess):
            self._ask(again=True)
            return
        self.set_cookie(
            self._gate.cookie,
            await self._gate.password.new_ticket(),
            expires_days=TICKET_DAYS,
            httponly=True,
            samesite="Lax",
            secure=self.request.headers.get("Origin", "").startswith("https:"),
        )
        self.redirect(self._address(), status=303)

    def _ask(self, again: bool) -> None:
        self.finish(_FORM.generate(action=self._address(_ENTERING), again=again))

    def _address(self, *more: str) -> str:
        """The address that was asked for, relative to itself, so that it leads nowhere else."""
        parts = [part for part in self.request.query.split("&") if part not in ("", _ENTERING)]
        query = "&".join([*parts, *more])
        return f"./{self.request.path.rpartition('/')[2]}{'?' * bool(query)}{query}"


def _is_entering(request: HTTPServerRequest) -> bool:
    return request.query.rpartition("&")[2] == _ENTERING
