import re
import subprocess
import sys

from tests import ROOT


def test_every_kind_of_component_is_defined_before_the_first_page():
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for path in (ROOT / "explorer").rglob("*.py")
        if re.search(r"^class \w+\((Script|JSComponent)\)", path.read_text("utf-8"), re.MULTILINE)
    }
    script = "import sys, explorer.shell.page; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert len(modules) > 3 and modules <= set(loaded)
