"""The names by which visitors reach the server: this machine's own, and those given to it."""

import re
import socket
from collections.abc import Sequence
from dataclasses import dataclass
from ipaddress import IPv4Address, ip_address
from urllib.parse import urlsplit

from ffp2core import InputError

EVERYWHERE = ("0.0.0.0", "::", "")
_DEFAULT_PORTS = {"http": 80, "https": 443}
_HOST = re.compile(r"(?:[\w-]+|\*)(?:\.(?:[\w-]+|\*))*\.?", re.ASCII)
_PATH = re.compile(r"[\w/.~%+@:,=-]*", re.ASCII)
# Containers, virtual machines and VPNs, as Linux, macOS and Windows name them.
_VIRTUAL = re.compile(
    r"docker|br-|bridge|virbr|veth|vmnet|vmware|vbox|virtualbox|lx[cd]|cni|podman|flannel"
    r"|u?tun|tap|wg|wireguard|tailscale|zt|zerotier|ppp|ipsec|.*vpn",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Origin:
    """One `--allow-origin`."""

    hosts: tuple[str, ...]
    """What a websocket may come from, in Bokeh's form, where no port means the scheme's own."""
    url: str | None


def read_origin(text: str, own_port: int) -> Origin:
    def refusal(cause: str) -> InputError:
        return InputError(
            f"--allow-origin {text!r} {cause}; give name, name:port or https://name/path"
        )

    try:
        parts = urlsplit(text if "://" in text else f"//{text}")
        host = (parts.hostname or "").encode("idna").decode()
    except ValueError:
        raise refusal("has no valid host name") from None
    try:
        port = parts.port
    except ValueError:
        port = 0
    if parts.scheme not in ("", *_DEFAULT_PORTS):
        raise refusal("is neither http nor https")
    if ":" in host:
        raise refusal("is an IPv6 address, which Bokeh cannot allow")
    if not _HOST.fullmatch(host) or re.search(r"\s", text):
        raise refusal("has no valid host name")
    if port == 0:
        raise refusal("has a port that is not a number from 1 to 65535")
    if "@" in parts.netloc or parts.query or parts.fragment or not _PATH.fullmatch(parts.path):
        raise refusal("holds more than a host, a port and a path")
    if not parts.scheme:
        if parts.path.strip("/"):
            raise refusal("has a path but no http:// or https://")
        ports = [f":{port}"] if port else ["", f":{own_port}"]
        return Origin(tuple(host + suffix.replace(":443", "") for suffix in ports), None)
    if port not in (None, _DEFAULT_PORTS[parts.scheme]):
        host = f"{host}:{port}"
    url = f"{parts.scheme}://{host}{parts.path.rstrip('/')}/"
    return Origin((host,), None if "*" in host else url)


def reachable_names(address: str) -> list[str]:
    """What other devices can call a server that listens on `address`, best first."""
    if address in EVERYWHERE:
        return _interface_addresses()
    try:
        local = ip_address(address).is_loopback
    except ValueError:
        local = address.lower().partition(".")[0] == "localhost"
    # Bokeh takes no IPv6 address for an origin.
    return [] if local or ":" in address else [address.lower()]


def allowed_hosts(address: str, port: int, origins: Sequence[Origin]) -> list[str]:
    names = ["localhost", "127.0.0.1", *reachable_names(address)]
    if address in EVERYWHERE:
        machine = socket.gethostname().lower()
        names += [machine, f"{machine.partition('.')[0]}.local"]
    elif ":" not in address:
        names.append(address.lower())
    given = [host for origin in origins for host in origin.hosts]
    return list(dict.fromkeys([*(f"{name}:{port}" for name in names), *given]))


def _interface_addresses() -> list[str]:
    """The IPv4 addresses of the interfaces that are up, read without any network traffic."""
    import psutil

    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        (interface, IPv4Address(entry.address))
        for interface, entries in psutil.net_if_addrs().items()
        for entry in entries
        if interface in up and entry.family == socket.AF_INET
    ]
    found.sort(
        key=lambda one: (one[1].is_link_local, bool(_VIRTUAL.match(one[0])), not one[1].is_private)
    )
    return [str(address) for _, address in found if not address.is_loopback]
