"""Whatever the cache holds, and whether or not it can be written, kernels run."""

import errno
import os
import subprocess
import sys

import pytest

from ffp2core.compiling import inner, jit, kernel, sources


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


def test_a_file_with_another_signatures_code_is_not_used(cache):
    compiled = kernel(doubled)
    assert [compiled(2), compiled(1.25)] == [4, 2.5]
    whole, fractional = sorted(cache.rglob("*.nbc"))
    fractional.write_bytes(whole.read_bytes())
    assert kernel(doubled)(1.25) == 2.5


@pytest.mark.parametrize(
    "line",
    [
        "from ffp2core.kernels.callee import f",
        "from ffp2core.kernels import (\n    callee,\n)",
        "from ffp2core.front import f",
    ],
)
def test_a_kernel_cache_goes_stale_with_the_files_that_it_imports(tmp_path, monkeypatch, line):
    (tmp_path / "ffp2core" / "kernels").mkdir(parents=True)
    (tmp_path / "ffp2core" / "front.py").write_text("from ffp2core.kernels.callee import f")
    (tmp_path / "caller.py").write_text(line)
    monkeypatch.setattr(sources, "_ROOT", tmp_path)
    digests = set()
    for body in ("1", "from ffp2core.front import g"):
        (tmp_path / "ffp2core" / "kernels" / "callee.py").write_text(body)
        jit._digest.cache_clear()
        digests.add(jit._digest(tmp_path / "caller.py"))
    assert len(digests) == 2


def test_kernels_run_without_a_cache_folder(tmp_path):
    (tmp_path / "file").touch()
    code = """if True:
        import ffp2core
        from ffp2core import compiling
        compiling.start(compiling.parts.SIMULATION)
        assert not compiling.is_under_way()
        compiling.finish(compiling.parts.SIMULATION)
        print(ffp2core.simulate(ffp2core.Instance([0], [])).saved)
    """
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "file" / "below")}
    assert subprocess.check_output([sys.executable, "-c", code], env=environment).strip() == b"1"


def test_a_kernel_is_compiled_once_for_all_constants():
    callee = inner(doubled)
    assert kernel(lambda: callee(1) + callee(2))() == 6
    assert len(callee.signatures) == 1
