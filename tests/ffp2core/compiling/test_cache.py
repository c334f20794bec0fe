"""Whatever the cache holds, and whether or not it can be written, kernels run."""

import errno
import os

import pytest

from ffp2core.compiling.jit import kernel


def doubled(number):
    return 2 * number


def loads_from_the_cache():
    compiled = kernel(doubled)
    assert compiled(21) == 42
    return bool(compiled.stats.cache_hits)


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:100] + bytes(200) + data[300:],
    ],
)
def test_a_damaged_file_is_compiled_again_and_mended(cache, suffix, damage):
    assert [loads_from_the_cache(), loads_from_the_cache()] == [False, True]
    (file,) = cache.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [loads_from_the_cache(), loads_from_the_cache()] == [False, True]


def test_a_full_disk_costs_only_the_cache(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert [loads_from_the_cache(), loads_from_the_cache()] == [False, False]
