"""An error in someone's solver, as one line that names their file and line."""

import traceback
from collections.abc import Mapping
from pathlib import Path

from ffp2core.errors import InputError

_OURS = str(Path(__file__).parents[2])
_LONGEST_CAUSE = 500


def explained(error: BaseException, files: Mapping[str, str] | None = None) -> str:
    """`files` has the names to show for the author's paths; by default it is the file we called."""
    frames = traceback.extract_tb(error.__traceback__)
    if not files:
        called = [frame.filename for frame in frames if not frame.filename.startswith(_OURS)]
        files = {path: Path(path).name for path in called[:1]}
    if isinstance(error, SyntaxError) and error.filename and error.filename in files:
        return f"{files[error.filename]}, line {error.lineno}: {type(error).__name__}: {error.msg}"
    kind = "" if isinstance(error, InputError) else type(error).__name__
    cause = ": ".join(filter(None, (kind, " ".join(str(error).split())[:_LONGEST_CAUSE])))
    for frame in reversed(frames):
        if frame.filename in files:
            inside = "" if frame.name.startswith("<") else f", in {frame.name}"
            return f"{files[frame.filename]}, line {frame.lineno}{inside}: {cause}"
    return cause
