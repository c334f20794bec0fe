"""The browser's side of our components, joined into one module each without a build step."""

import re
from pathlib import Path

_LOCAL_IMPORT = re.compile(r'^import \{[^}]*\} from "(\.[^"]+)";\n', re.MULTILINE)


def bundled(entry: Path) -> str:
    """A module with those that it imports pasted before it. Top-level names must not clash."""
    sources: dict[Path, str] = {}

    def add(path: Path) -> None:
        if path not in sources:
            text = path.read_text(encoding="utf-8")
            for imported in _LOCAL_IMPORT.findall(text):
                add((path.parent / imported).resolve())
            sources[path] = _LOCAL_IMPORT.sub("", text)

    add(entry)
    return "\n".join(sources.values())
