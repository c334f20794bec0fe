import os
import subprocess
import sys

import pytest

from ffp2core import InputError, text
from ffp2core.files import write_atomically
from ffp2core.result import Progress, thinned


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "run.json"
    write_atomically(path, "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_text_stays_text():
    assert text.printable("a\x1b[2J\nb é") == r"a\x1b[2J\nb é"
    assert [text.spreadsheet_cell(cell) for cell in ("=1+1", "a=1", -1)] == ["'=1+1", "a=1", -1]
    assert text.latex_escaped(r"$$\x_1") == r"\$\$\textbackslash{}x\_1"
    assert list(map(text.loss_text, (0, 100, 76.254, 0.0031))) == ["0", "100", "76.25", "0.0031"]


def test_thinning_keeps_the_ends_and_the_improvements():
    history = [
        Progress(second, 0, loss=9 - (second >= 37) - (second >= 38)) for second in range(99)
    ]
    kept = [point.seconds for point in thinned(history, 10)]
    assert len(kept) == 10
    assert {0, 37, 38, 98} <= set(kept)


def test_the_core_imports_no_page_library_and_help_no_compiler():
    code = """if True:
        import sys, ffp2core.cli
        ffp2core.cli.main(["--help"])
        assert not {"numba", "pandas", "networkx", "scipy"} & set(sys.modules)
        [getattr(ffp2core, name) for name in ffp2core.__all__]
        ffp2core.solvers.registry()
        assert not {"panel", "bokeh", "holoviews"} & set(sys.modules)
    """
    assert b"simulate" in subprocess.check_output([sys.executable, "-c", code])
