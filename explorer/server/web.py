"""The web server: Panel's, with our handlers in front of its own."""

from collections.abc import Callable, Sequence
from typing import Any

import panel as pn

from explorer.drawing.script import Script
from explorer.server import delivery, static_files
from explorer.server.line import LineSocket
from explorer.server.login import Gate
from explorer.server.page_handler import PageHandler

# How long a slow link may take from the page's first byte to its websocket.
_SECONDS_TO_CONNECT = 300


def web_server(
    page: Callable[[], Any],
    address: str,
    port: int,
    allowed_hosts: list[str],
    password: str | None,
    routes: Sequence[Any],
) -> Any:
    def session() -> Any:
        delivery.keep_styles_local()
        return page().__panel__()

    gate = Gate(password, port) if password else None
    server: Any = pn.serve(
        session,
        # Tornado's "::" is IPv6 alone, and no address at all is both kinds.
        address=None if address == "::" else address,
        port=port,
        websocket_origin=allowed_hosts,
        extra_patterns=list(routes),
        title="FFP2 Explorer",
        location=False,
        show=False,
        start=False,
        verbose=False,
        compress_response=True,
        keep_alive_milliseconds=10_000,
        check_unused_sessions_milliseconds=5_000,
        unused_session_lifetime_milliseconds=_SECONDS_TO_CONNECT * 1000,
        session_token_expiration=2 * _SECONDS_TO_CONNECT,
        # These would be copied into the page, and come back in the websocket's headers.
        exclude_headers=["Cookie", "Referer", "Authorization"],
        exclude_cookies=[gate.cookie] if gate else None,
    )
    application = server._tornado
    app = {"application_context": application._applications["/"], "bokeh_websocket_path": "/ws"}
    ours = [
        ("/", PageHandler, app),
        ("/ws", LineSocket, app | {"compression_level": 1}),
        *static_files.routes(),
    ]
    application.add_handlers(".*", [gate.rule(), *ours] if gate else ours)
    Script.is_published = True
    static_files.compress_the_largest()
    return server
