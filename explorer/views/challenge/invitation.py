"""The address that students are given, and its QR code."""

from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urljoin, urlsplit

import segno

from explorer.server.hosting import HOSTING

_COMMAND = "ffp2-explorer --address 0.0.0.0"


def addresses(origin: str, code: str) -> list[str]:
    """Those that other devices can reach, best first. The teacher's page is at `origin`."""
    if not HOSTING.has_routes:
        return []
    known, host = [*HOSTING.origins, *(HOSTING.addresses or ())], _host_of(origin)
    # Phones often cannot look up a machine's own name.
    is_public = "." in host and not host.endswith(".local")
    bases = [origin, *known] if is_public else [*known, origin]
    return list(dict.fromkeys(address_at(base, code) for base in bases if not _is_local(base)))


def address_at(base: str, code: str) -> str:
    return urljoin(base, f"c/{code}")


def obstacle() -> dict[str, str]:
    """Why there is no such address, and the command that gives one."""
    if not HOSTING.has_routes:
        text = "Started by panel serve, this server has no page for students. Start it this way:"
    elif HOSTING.addresses is None:
        text = (
            "Open this page by the address that other devices know this computer by, or start the "
            "server this way:"
        )
    else:
        text = (
            "Only this computer can reach the server. With the computer on the room's network, "
            "stop the server and start it as below. Leave this tab open, and the challenge goes on."
        )
    return {"text": text, "command": _COMMAND}


def qr_rows(address: str) -> list[str]:
    """With "1" for each dark square, and without the light border."""
    return ["".join(map(str, row)) for row in segno.make_qr(address, error="m").matrix]


def _host_of(url: str) -> str:
    return urlsplit(url).hostname or "localhost"


def _is_local(url: str) -> bool:
    host = _host_of(url)
    with suppress(ValueError):
        return ip_address(host).is_loopback or ip_address(host).is_unspecified
    return host == "localhost" or host.endswith(".localhost")
