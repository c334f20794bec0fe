"""Links that release 1.0 handed out open the same game. The browser's tests follow whole ones."""

from urllib.parse import parse_qsl

import pytest

from explorer.tab.opening import ORIGIN_KEYS, run_of

FINGERPRINTS = {
    "example=town": "811f94807cb1",
    "example=ten-nodes-fire": "d8b800cf8eb1",
    "example=ten-nodes-fire-and-flood": "cf0769a31f7b",
    "example=grid": "11ab315a3f4d",
    "example=tree": "f553689d1473",
    "example=paper-50": "7fcbe1488273",
    "example=paper-200": "161622adc084",
    "example=karate": "fe57b9fa6b35",
    "lesson=rules": "bc8b0b803d3c",
    "lesson=order": "d8b800cf8eb1",
    "lesson=greedy": "f5fdce0d7920",
    "lesson=grid": "90c09dc6dba4",
    "lesson=compete": "420b823c3583",
    "lesson=eda": "9848b4f54010",
    "seed=1": "26638d5326c6",
    "kind=grid&nodes=49&degree=8&fires=1&floods=0&firefighters=2&losses=unit&seed=4": (
        "49b3894777d6"
    ),
    "example=town&firefighters=7": "a6b055285b41",
}


@pytest.mark.parametrize(("query", "fingerprint"), FINGERPRINTS.items())
def test_an_address_names_the_same_instance(query, fingerprint):
    origin = dict(parse_qsl(query))
    assert set(origin) <= set(ORIGIN_KEYS)
    assert run_of(origin).instance.fingerprint.startswith(fingerprint)
