import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")

_SLOW = ("tests/ffp2core/bench/running/test_processes.py", "tests/browser/", "notebooks/")


def pytest_collection_modifyitems(items):
    """Slow files first, or one worker would end on them while the other is idle."""
    items.sort(key=lambda item: not item.nodeid.startswith(_SLOW))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """In CI everything is installed, so a skip means that something went untested."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"skipped in CI: {report.longrepr}"
    return report


def pytest_make_parametrize_id(val, argname):
    """Packed samples hold the time of day, and parallel workers must agree on tests' names."""
    return argname if isinstance(val, bytes) else None
