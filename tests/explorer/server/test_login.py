"""The gate, in front of a handler that asks for no login itself."""

import asyncio
import html
import re
import threading
import time
from contextlib import contextmanager
from http.client import HTTPConnection
from urllib.parse import urlencode, urljoin, urlsplit

import pytest
from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application, RequestHandler

from explorer.server.login import Gate
from explorer.server.password import TICKET_DAYS

PROXY = "https://school.example/ffp2"


class Inside(RequestHandler):
    def get(self):
        self.write(f"inside {self.request.uri}")

    post = get


@contextmanager
def gated(password):
    sockets = bind_sockets(0, "127.0.0.1")
    stop = threading.Event()

    async def serve():
        server = HTTPServer(Application([Gate(password, 5006).rule(), (".*", Inside)]))
        server.add_sockets(sockets)
        await asyncio.to_thread(stop.wait)
        server.stop()

    thread = threading.Thread(target=asyncio.run, args=[serve()])
    thread.start()
    try:
        yield sockets[0].getsockname()[1]
    finally:
        stop.set()
        thread.join()


class Visitor:
    """Sees the server behind a proxy that strips its prefix, and follows redirects."""

    def __init__(self, port, cookie=""):
        self.port, self.cookie = port, cookie

    def ask(self, url, body=None, accept="text/html"):
        assert url.startswith(f"{PROXY}/")
        headers = {"Accept": accept, "Cookie": self.cookie}
        headers["Content-Type"] = "application/x-www-form-urlencoded"
        connection = HTTPConnection("127.0.0.1", self.port)
        connection.request("POST" if body else "GET", url.removeprefix(PROXY), body, headers)
        answer = connection.getresponse()
        self.url, self.status, self.text = url, answer.status, answer.read().decode()
        connection.close()
        self.cookie = answer.getheader("Set-Cookie", self.cookie).partition(";")[0]
        if location := answer.getheader("Location"):
            self.ask(urljoin(url, location), body if answer.status == 307 else None, accept)
        return self

    def enter(self, password):
        action = html.unescape(re.search(r'action="([^"]*)"', self.text)[1])
        return self.ask(urljoin(self.url, action), urlencode({"password": password}))

    @property
    def is_in(self):
        return self.text.startswith("inside")


@pytest.mark.parametrize(
    "link",
    [
        "/",
        "/?example=town&plan=7,9&back=a%3Db%26c",
        "/c/ABCD",
        "/c/ABCD/?x=%22%3E%3Cb%3E",
        "/?next=https://elsewhere.example/",
        "/https:elsewhere.example",
    ],
)
def test_a_link_outlasts_mistyped_passwords_behind_a_proxy(link):
    with gated("open sesame") as port:
        visitor = Visitor(port).ask(PROXY + link).enter("wrong").enter("open sesame ")
        assert "not the password" in visitor.text
        assert visitor.enter("open sesame").text == f"inside {link}"
        assert visitor.url == PROXY + link


def test_no_address_leads_to_another_host():
    with gated("word") as port:
        connection = HTTPConnection("127.0.0.1", port)
        for path in ("//elsewhere.example", "/\\elsewhere.example", "/login"):
            form = {"Content-Type": "application/x-www-form-urlencoded"}
            connection.request("POST", f"{path}?ffp2-login", "password=word", form)
            answer = connection.getresponse()
            answer.read()
            assert answer.getheader("Location").startswith("./")
            assert urlsplit(urljoin(PROXY, answer.getheader("Location"))).netloc == "school.example"
        connection.close()


@pytest.mark.parametrize(
    ("password", "typed"),
    [
        *((one, one) for one in ("pyproject.toml", '{"a": "b"}', " a  b ", "пароль🔥", "a&b=%41+")),
        ("cafe\u0301", "caf\u00e9"),
        ("from a file\n", "from a file"),
    ],
)
def test_any_password_works(password, typed):
    with gated(password) as port:
        visitor = Visitor(port).ask(f"{PROXY}/")
        assert not visitor.enter(typed[:-1]).is_in
        assert visitor.enter(typed).is_in


def test_what_is_no_page_is_refused_without_a_ticket():
    with gated("word") as port:
        for cookie in (
            "",
            "ffp2-ticket-5006=x",
            f"ffp2-ticket-5006={'0' * 32}.{'9' * 12}.{'0' * 64}",
        ):
            assert Visitor(port, cookie).ask(f"{PROXY}/ws", accept="*/*").status == 403
            assert Visitor(port, cookie).ask(f"{PROXY}/c/ABCD", "{}").status == 403


def test_a_ticket_outlasts_a_restart_but_not_a_new_password_its_time_or_a_logout(monkeypatch):
    with gated("word") as port:
        cookie = Visitor(port).ask(f"{PROXY}/").enter("word").cookie
    with gated("another") as port:
        assert not Visitor(port, cookie).ask(f"{PROXY}/").is_in
    with gated("word") as port:
        assert Visitor(port, cookie).ask(f"{PROXY}/c/ABCD", "{}", "*/*").text == "inside /c/ABCD"
        assert not Visitor(port, cookie).ask(f"{PROXY}/logout").is_in
        salt, expiry, signature = cookie.split(".")
        assert not Visitor(port, f"{salt}.{int(expiry) + 1}.{signature}").ask(f"{PROXY}/").is_in
        later = time.time() + TICKET_DAYS * 86_400 + 60
        monkeypatch.setattr(time, "time", lambda: later)
        assert not Visitor(port, cookie).ask(f"{PROXY}/").is_in


def test_a_form_left_open_in_a_second_tab_still_leads_in():
    with gated("word") as port:
        first, second = (Visitor(port).ask(f"{PROXY}/?view=play") for _ in range(2))
        second.cookie = first.enter("word").cookie
        assert second.enter("word").text == "inside /?view=play"
