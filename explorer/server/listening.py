"""Starting the web server."""

import logging
import socket
import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from explorer.content.user_files import reading_text, run_or_greedy
from explorer.server.addresses import EVERYWHERE, Origin, allowed_hosts, reachable_names
from explorer.server.hosting import HOSTING, JOBS, PAGE_LIMITS, TIME_CAP
from ffp2core import InputError
from ffp2core.cli import Source, warn
from ffp2core.errors import whole_number
from ffp2core.files import is_database, start_of


def host(file: Path | None, source: Source, jobs: int | None, time_cap: float | None) -> None:
    """Set the server's limits, and read its file now, so that a bad one stops the command."""
    if jobs is not None:
        HOSTING.jobs = JOBS.checked("--jobs", jobs)
    if time_cap is not None:
        HOSTING.time_cap = TIME_CAP.checked("--time-cap", time_cap)
    if file is None:
        return
    if (file.suffix == ".sqlite" and file.is_file()) or is_database(start_of(file)):
        from explorer.server.hosted_store import snapshot

        for note in snapshot(file.resolve()).notes:
            warn(note)
        HOSTING.store = file.resolve()
        return
    opened = source.open(file)
    PAGE_LIMITS.check(opened.instance.num_nodes, opened.instance.num_edges)
    HOSTING.run = run_or_greedy(opened)
    HOSTING.reading = reading_text(opened)


def listen(
    page: Callable[[], Any],
    address: str,
    port: int,
    origins: Sequence[Origin],
    password: str | None,
    show: bool,
    routes: Sequence[Any] = (),
) -> None:
    from explorer.server.web import web_server

    logging.basicConfig(format="%(asctime)s %(message)s")
    for name in ("asyncio", "bokeh.server.views.ws"):
        logging.getLogger(name).addFilter(_is_news)
    HOSTING.addresses = [f"http://{name}:{port}/" for name in reachable_names(address)]
    HOSTING.origins = [origin.url for origin in origins if origin.url]
    HOSTING.has_routes = True
    if password == "":
        warn("the password is empty, so none is asked for")
    server = web_server(
        page, address, port, allowed_hosts(address, port, origins), password, routes
    )
    shown = "localhost" if address in EVERYWHERE or ":" in address else address
    url = f"http://{shown}:{port}/"
    server.start()
    print(f"FFP2 Explorer is at {url} (Ctrl-C stops it)", flush=True)
    if others := [one for one in (*HOSTING.origins, *HOSTING.addresses) if one != url]:
        print("Other devices can use:", *others, flush=True)
    if show:
        server.io_loop.run_in_executor(None, webbrowser.open, url)
    with suppress(KeyboardInterrupt):
        server.io_loop.start()


def _is_news(record: logging.LogRecord) -> bool:
    """A tab that closes while it is being written to is no fault."""
    error = record.exc_info and record.exc_info[1]
    closed = type(error).__name__ == "WebSocketClosedError"
    return not (closed or "connection was closed" in record.getMessage())


def free_port(address: str, port: int) -> int:
    whole_number("--port", port, 0, 65535)
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        with socket.create_server((address, port), family=family) as probe:
            return probe.getsockname()[1]
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        raise InputError(
            f"cannot listen on {address}, port {port}: {cause}; choose another --port or --address"
        ) from None
