import socket
from types import SimpleNamespace

import psutil
import pytest
from bokeh.server.util import check_allowlist, create_hosts_allowlist

from explorer.server.addresses import allowed_hosts, reachable_names, read_origin
from ffp2core import InputError


def is_allowed(host, address="127.0.0.1", origins=()):
    """As Bokeh decides it, for the host of a browser's Origin header."""
    given = [read_origin(origin, 5006) for origin in origins]
    return check_allowlist(host, create_hosts_allowlist(allowed_hosts(address, 5006, given), 5006))


@pytest.mark.parametrize(
    ("origin", "hosts", "url"),
    [
        ("lab.example", ["lab.example", "lab.example:5006"], None),
        ("Lab.example:8080", ["lab.example:8080"], None),
        ("lab.example:443", ["lab.example"], None),
        ("https://lab.example", ["lab.example"], "https://lab.example/"),
        ("HTTPS://lab.example:443/ffp2", ["lab.example"], "https://lab.example/ffp2/"),
        ("http://10.0.0.7:8080/a/b/", ["10.0.0.7:8080"], "http://10.0.0.7:8080/a/b/"),
        ("https://bücher.example", ["xn--bcher-kva.example"], "https://xn--bcher-kva.example/"),
        ("https://*.example", ["lab.example"], None),
    ],
)
def test_an_origin_allows_its_host_and_no_other(origin, hosts, url):
    assert read_origin(origin, 5006).url == url
    assert all(is_allowed(host, origins=[origin]) for host in hosts)
    assert not any(is_allowed(host, origins=[origin]) for host in ("other.test", "lab.example:9"))


@pytest.mark.parametrize(
    ("origin", "cause"),
    [
        *(
            (one, "no valid host")
            for one in ("", "https://", "a b", "a,b", "a..b", "http://[", ":80")
        ),
        *((one, "port") for one in ("lab:http", "lab:0", "lab:70000")),
        ("https:/lab", "no http"),
        ("ftp://lab", "neither http"),
        ("http://[::1]:80", "IPv6"),
        ("https://me@lab", "holds more"),
        ("https://lab/?a=1", "holds more"),
        ("lab/ffp2", "no http"),
    ],
)
def test_a_wrong_origin_is_refused_with_its_cause(origin, cause):
    with pytest.raises(InputError, match=f"--allow-origin .*{cause}.*; give"):
        read_origin(origin, 5006)


def test_the_local_network_comes_first_and_each_address_is_allowed(monkeypatch):
    interfaces = {
        "lo": "127.0.0.1",
        "en5": "169.254.3.4",
        "docker0": "172.17.0.1",
        "utun3": "10.8.0.2",
        "eth1": "192.168.9.9",
        "eth0": "130.1.2.3",
        "wlan0": "192.168.1.20",
    }
    entries = {
        name: [SimpleNamespace(family=socket.AF_INET, address=address)]
        for name, address in interfaces.items()
    }
    states = {name: SimpleNamespace(isup=name != "eth1") for name in interfaces}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    best_first = ["192.168.1.20", "130.1.2.3", "172.17.0.1", "10.8.0.2", "169.254.3.4"]
    for address in ("0.0.0.0", "::"):
        assert reachable_names(address) == best_first
        assert all(is_allowed(f"{name}:5006", address) for name in best_first)
    assert reachable_names("130.1.2.3") == ["130.1.2.3"]
    for address in ("127.0.0.1", "127.0.0.2", "::1", "localhost"):
        assert reachable_names(address) == []
    assert not is_allowed("192.168.1.20:5006")
