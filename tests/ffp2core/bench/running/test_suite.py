import hashlib
from collections import Counter

import pytest

from ffp2core import InputError
from ffp2core.bench.records import instance_facts
from ffp2core.bench.running.suite import paper_suite


def test_the_suite_has_the_papers_settings_and_never_changes():
    suite = [instance_facts(instance) for instance in paper_suite()]
    settings = [(25, 1, 1, 1), (25, 2, 2, 2)] + [
        (n, b, b, max(b, 5)) for n in (50, 100, 150, 200) for b in range(1, n // 10 + 1)
    ]
    found = Counter((one.nodes, one.fires, one.floods, one.firefighters) for one in suite)
    assert found == dict.fromkeys(settings, 10)
    assert len({one.fingerprint for one in suite}) == len({one.name for one in suite}) == 520
    digest = hashlib.sha256("".join(one.name + one.fingerprint for one in suite).encode())
    assert digest.hexdigest()[:16] == "5d17a4947df7f46e"
    assert [instance_facts(instance) for instance in paper_suite([50])] == suite[20:70]
    assert [instance_facts(instance) for instance in paper_suite([25], 1)] == suite[:20:10]


def test_an_unknown_size_is_refused():
    with pytest.raises(InputError, match="choose from 25, 50"):
        paper_suite([30])
